// Writing again a line that someone else deleted under the cursor, with what was typed in it since.
import { toast } from "../core/dialogs.js";
import { button, h } from "../core/dom.js";
import { store } from "../core/store.js";
import { inputsOf } from "./copying.js";
import { LEVELS, PARENT_OF } from "./lines.js";

/** @param {import("../grid/types.js").Line} line */
function restore(line) {
  const typed = [...store.problems.values()].filter(({ step }) => line.keys.includes(step.key));
  store.batch(() => {
    for (const [depth, kind] of LEVELS.entries()) {
      const [item, key] = [line[kind], line.keyOf[kind]];
      const isWanted = item || typed.some(({ step }) => LEVELS.slice(depth).some((each) => each === step.kind));
      if (store.records.get(kind, key) || !isWanted) continue;
      const parent = depth ? store.records.get(LEVELS[depth - 1], line.keyOf[LEVELS[depth - 1]]) : line.node;
      const above = store.records.children(kind, parent).findLast((each) => each.position < item?.position);
      const values = { ...(item && inputsOf(item)), [PARENT_OF[kind]]: parent.key };
      store.edit([{ op: "create", kind, key, values, after: above?.key ?? null }]);
    }
    store.edit(typed.map(({ step }) => step));
  });
  toast(gettext("The line is back, with what you typed. Its LOPA and comments are not."));
}

/** @param {import("../grid/grid.js").Grid} grid */
export function offerRestoring(grid) {
  const goneLine = () => grid.lines.find((line) => line.gone && store.records.get("node", line.node.key));
  const press = () => {
    grid.editor.commit();
    const line = goneLine();
    if (line) restore(line);
    grid.focus();
  };
  const words = gettext("Someone has just deleted this line. What you type in it is kept, but not saved.");
  const bar = h("div", { class: "filters", hidden: true }, h("span", { class: "spacer" }, words));
  bar.append(button(gettext("Write the deleted line again"), press));
  grid.scroller.after(bar);
  grid.addEventListener("move", () => {
    bar.hidden = !goneLine();
  });
}
