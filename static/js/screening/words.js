// FURIA's fields and codes, as screening/services/code_wording.py words them on the server.
import { fixed } from "../core/numbers.js";

/** @typedef {import("../core/records.js").Item} Item */

const CLOUD = [
  "frequency",
  "distance_m",
  "inventory_t",
  "substance",
  "process_temperature_c",
  "boiling_point_c",
  "molar_mass",
];

/** Each accident, with the fields that it needs. @type {Record<string, {name: string, needs: string[]}>} */
export const ACCIDENTS = {
  contamination: { name: gettext("Environmental contamination"), needs: ["frequency", "inventory_t"] },
  jet_fire: { name: gettext("Jet fire"), needs: CLOUD.slice(0, 2) },
  confined_explosion: { name: gettext("Confined explosion"), needs: CLOUD.slice(0, 3) },
  pool_fire: { name: gettext("Pool fire"), needs: CLOUD.slice(0, 3) },
  vapour_cloud_explosion: { name: gettext("Vapour cloud explosion"), needs: [...CLOUD, "lfl_percent"] },
  flash_fire: { name: gettext("Flash fire"), needs: [...CLOUD, "lfl_percent"] },
  toxic_cloud: { name: gettext("Toxic cloud"), needs: [...CLOUD, "idlh_ppm"] },
};

export const PROPERTIES = ["molar_mass", "boiling_point_c", "lfl_percent", "idlh_ppm"];

/** @type {Record<string, string>} */
export const LABELS = {
  frequency: gettext("Frequency, a year"),
  distance_m: gettext("Distance to the population, m"),
  inventory_t: gettext("Inventory released, t"),
  substance: gettext("Substance"),
  process_temperature_c: gettext("Process temperature, °C"),
  vaporisation_index: gettext("Vaporisation index, °C"),
  molar_mass: gettext("Molar mass, g/mol"),
  boiling_point_c: gettext("Boiling point, °C"),
  lfl_percent: gettext("Lower flammable limit, vol%"),
  idlh_ppm: gettext("IDLH, ppm"),
};

/** @type {Record<string, string>} */
export const BANDS = {
  minor: pgettext("FURIA band", "Minor"),
  moderate: pgettext("FURIA band", "Moderate"),
  critical: pgettext("FURIA band", "Critical"),
};

/**
 * Python rounds a value that lies exactly halfway to the even digit, and JavaScript rounds it up.
 * @param {number} risk
 */
export function shownRisk(risk) {
  return fixed(risk % 1 === 0.25 ? risk - 0.05 : risk, 1);
}

/**
 * @param {Item | undefined} substance
 * @param {string} property
 */
export function sourceOf(substance, property) {
  const tabulated = substance?.reference?.[property];
  if (substance?.[property] == null) return "";
  return tabulated?.value === substance[property] ? tabulated.source : gettext("Typed by the team");
}

/**
 * What the library calls the substance, so that a wrong match stands out.
 * @param {Item | undefined} substance
 */
export function identityOf(substance) {
  return [substance?.reference?.name, substance?.reference?.formula].filter(Boolean).join(" · ");
}
