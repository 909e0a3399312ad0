import { ask, toast } from "../core/dialogs.js";
import { h, select } from "../core/dom.js";
import { matrix, nameOf } from "../core/matrix.js";
import { deleting, store } from "../core/store.js";
import { format } from "../core/text.js";
import { linkOf } from "./results.js";

/** Asks for a class or a severity, and sends every row at or above it to LOPA. */
export async function sendMany() {
  /** @type {(levels: import("../core/matrix.js").Level[]) => [string, string][]} */
  const options = (levels) => [
    ["", "—"],
    ...levels.map((level) => /** @type {[string, string]} */ ([level.code, nameOf(level)])),
  ];
  const { classes, severities } = matrix();
  const risk = select(options(classes), classes.at(-1)?.code ?? "");
  const severity = select(options(severities), "");
  const form = h(
    "div",
    { class: "stack" },
    h("label", {}, gettext("Rows in this class or a worse one"), risk),
    h("label", {}, gettext("And also rows with this severity or a worse one"), severity),
    h("p", { class: "muted" }, gettext("A row's rating before safeguards counts, and so does its current one.")),
  );
  if (!(await ask(gettext("Send rows to LOPA"), form, [[gettext("Send"), true]]))) return;
  const [result] = await store.edit([{ op: "send_to_lopa", values: { risk: risk.value, severity: severity.value } }]);
  if (result.status !== "ok") return;
  const { count } = /** @type {any} */ (result);
  const sent = format(ngettext("%(count)s row sent to LOPA.", "%(count)s rows sent to LOPA.", count), { count });
  toast(count ? sent : gettext("No other row is rated that high."));
}

/**
 * Makes the row follow its scenario's frequency, or stop following it.
 * @param {import("../grid/types.js").Item | undefined} scenario
 */
export async function adopt(scenario) {
  if (!scenario) return;
  const link = linkOf(scenario);
  const step = link ? deleting(link) : { op: "link_frequency", values: { row: scenario.row, scenario: scenario.id } };
  const [result] = await store.edit([step]);
  if (result.status !== "ok") return;
  toast(link ? gettext("The row's frequency is no longer linked.") : gettext("The row's frequency now follows LOPA."));
}
