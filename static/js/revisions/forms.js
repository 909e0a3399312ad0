// These forms can take a while on a large study. Each says so, and cannot be sent twice.
import { all, h } from "../core/dom.js";

for (const form of all("form[data-working]")) {
  form.addEventListener("submit", () => {
    for (const button of form.querySelectorAll("button")) button.disabled = true;
    form.querySelector(".actions")?.append(h("span", { class: "muted", role: "status" }, form.dataset.working));
  });
}
