import { one } from "../core/dom.js";

one("#print").addEventListener("click", () => print());
