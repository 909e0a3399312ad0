// Rewording a closed action opens it again. Whoever did so must hear of it, as the worksheet shows no status.
import { config } from "../core/config.js";
import { toast } from "../core/dialogs.js";
import { numberOf } from "../core/numbering.js";
import { store } from "../core/store.js";
import { format } from "../core/text.js";

export default function tellOfReopening() {
  store.onChanges((changes) => {
    for (const { kind, action, key, after, user } of changes) {
      const reopens = kind === "recommendation" && action === "update" && after?.text && after.status === "open";
      if (!reopens || user !== config.user) continue;
      const news = gettext("%(number)s was closed. Reworded, it is open again and unsigned. Ctrl+Z takes it back.");
      toast(format(news, { number: numberOf(store.records.get(kind, key)) }));
    }
  });
}
