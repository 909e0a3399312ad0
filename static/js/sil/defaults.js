import "../core/study.js";
import { showToolbar } from "../grid/toolbar.js";
import { singleRecord } from "./single.js";

singleRecord("srs_defaults");
showToolbar();
