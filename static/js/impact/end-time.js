// The end of a bypass is typed in the reader's own time zone, and sent as a moment.
const MINUTE = 60_000;

/** @param {HTMLInputElement} field @param {HTMLInputElement} sent */
function follow(field, sent) {
  const end = sent.value ? new Date(sent.value) : new Date(Date.now() + Number(field.dataset.hours) * 60 * MINUTE);
  field.value = new Date(end.getTime() - end.getTimezoneOffset() * MINUTE).toISOString().slice(0, 16);
  field.addEventListener("input", () => {
    const typed = new Date(field.value);
    sent.value = Number.isNaN(typed.getTime()) ? field.value : typed.toISOString();
  });
}

const field = document.querySelector("input[data-hours]");
const sent = document.querySelector("input[name=ends]");
if (field instanceof HTMLInputElement && sent instanceof HTMLInputElement) follow(field, sent);
