import "./frame.js";
import { showToolbar } from "../grid/toolbar.js";

showToolbar();
