// As much of a browser as the store needs, with a server whose answers the test gives. Import it first.

const ordered = (parent, more = {}) => ({
  parent,
  ordered: true,
  references: { [parent]: parent },
  links: {},
  ...more,
});
const alone = { parent: null, ordered: false, references: {}, links: {} };

export const PAGE = {
  study: 1,
  born: 5,
  user: "owner",
  role: "editor",
  base: "/studies/1/",
  query: {},
  kinds: {
    study: alone,
    safeguard: alone,
    cause: { ...alone, ordered: true },
    row: ordered("cause", { links: { safeguards: "safeguard" } }),
  },
  data: {
    sequence: 10,
    notes: {},
    records: {
      study: [{ id: 1, key: "study" }],
      cause: [{ id: 1, key: "cause", position: 1 }],
      row: [1, 2].map((id) => ({ id, key: `row${id}`, cause: 1, position: id, notes: "", safeguards: [] })),
    },
  },
};

/** Its entries are its own keys, as in a browser. */
class Storage {
  getItem(key) {
    return this[key] ?? null;
  }
  setItem(key, value) {
    this[key] = value;
  }
  removeItem(key) {
    delete this[key];
  }
}

class Element {
  textContent = JSON.stringify(PAGE);
  dataset = {};
  setAttribute() {}
  replaceChildren() {}
  appendChild(child) {
    return child;
  }
}

const arrived = [];
const waiting = [];

/** The next request that the outbox makes: its `edits`, and functions that end it. */
export function nextRequest() {
  return arrived.length ? Promise.resolve(arrived.shift()) : new Promise((resolve) => waiting.push(resolve));
}

/** Lets everything happen that does not wait for a timer. */
export const settled = () => new Promise(setImmediate);

function ajax(_verb, _path, { values, handler }) {
  return new Promise((resolve) => {
    const { edits } = JSON.parse(values.edits);
    const end = (status, responseText = "") => {
      handler(null, { xhr: { status, responseText } });
      resolve();
      return settled();
    };
    const answer = (result = { status: "ok" }, changes = []) => {
      const results = Object.fromEntries(edits.map((edit) => [edit.id, edit.steps.map(() => result)]));
      return end(200, JSON.stringify({ results, changes }));
    };
    (waiting.shift() ?? ((request) => arrived.push(request)))({ edits, end, answer });
  });
}

const window = new EventTarget();
Object.assign(globalThis, {
  HTMLElement: Element,
  localStorage: new Storage(),
  sessionStorage: new Storage(),
  location: { pathname: PAGE.base },
  addEventListener: window.addEventListener.bind(window),
  dispatchEvent: window.dispatchEvent.bind(window),
  gettext: (text) => text,
  htmx: { ajax },
  document: Object.assign(new EventTarget(), {
    cookie: "",
    body: new Element(),
    querySelector: () => new Element(),
    createElement: () => new Element(),
  }),
});
