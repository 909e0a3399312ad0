// The matrix as it is being edited. It is saved as a whole, because only a whole one can be valid.
import { nameOf, word } from "../core/matrix.js";
import { writtenInFull } from "../core/numbers.js";

/** @typedef {import("../core/matrix.js").Level} Level */
/** @typedef {import("../core/matrix.js").Matrix} Matrix */
/** @typedef {"likelihoods" | "severities" | "categories" | "classes"} Scale */

/** @type {Scale[]} */
const SCALES = ["likelihoods", "severities", "categories", "classes"];

/** Cells and descriptions point at levels themselves, so codes can be changed freely. */
export class Draft {
  /**
   * @param {Matrix} definition
   * @param {string} preset
   * @param {boolean} isStudysOwn its levels then remember the codes that rows know them by, in `was`
   */
  constructor(definition, preset, isStudysOwn) {
    /** @type {(level: Level) => Level} */
    const editable = (level) => ({
      ...level,
      name: level.name && nameOf(level),
      was: isStudysOwn ? level.code : undefined,
    });
    this.preset = preset;
    this.fuzzy = { ...definition.fuzzy };
    this.categories = definition.categories.map(editable);
    this.classes = definition.classes.map(editable);
    /** @type {Level[]} */
    this.likelihoods = definition.likelihoods.map((level) => ({
      ...editable(level),
      description: word(level.description),
      lower_limit: writtenInFull(level.lower_limit),
    }));
    /** @type {Level[]} */
    this.severities = definition.severities.map((level, s) => ({
      ...editable(level),
      tolerable_frequency: writtenInFull(level.tolerable_frequency),
      descriptions: new Map(this.categories.map((each) => [each, word(level.descriptions[each.code])])),
      cells: new Map(
        this.likelihoods.map((each, l) => [each, this.classes.find(({ code }) => code === definition.cells[s][l])]),
      ),
    }));
  }

  /**
   * @param {Scale} scale
   * @param {number} index
   */
  insert(scale, index) {
    const levels = this[scale];
    let number = levels.length + 1;
    while (levels.some((level) => level.code === String(number))) number += 1;
    const blank = {
      likelihoods: { description: "", lower_limit: "" },
      severities: { tolerable_frequency: "", descriptions: new Map(), cells: new Map() },
      categories: {},
      classes: { colour: "#f59e0b", tolerability: levels[index - 1]?.tolerability ?? "tolerable" },
    };
    levels.splice(index, 0, { code: String(number), name: "", ...blank[scale] });
  }

  /** @type {(severity: Level, likelihood: Level) => Level | undefined} */
  classAt = (severity, likelihood) => this.classes.find((each) => each === severity.cells.get(likelihood));

  /** As the server takes it. */
  definition() {
    const [likelihoods, severities, categories, classes] = SCALES.map((scale) =>
      this[scale].map(({ was, cells, ...level }) => /** @type {Level} */ ({ ...level, code: level.code.trim() })),
    );
    for (const [index, level] of likelihoods.entries()) level.lower_limit = (index && level.lower_limit.trim()) || null;
    for (const level of severities) {
      level.tolerable_frequency = level.tolerable_frequency.trim() || null;
      level.descriptions = Object.fromEntries(
        this.categories.map((each) => [each.code.trim(), level.descriptions.get(each) ?? ""]),
      );
    }
    const cells = this.severities.map((severity) =>
      this.likelihoods.map((each) => this.classAt(severity, each)?.code.trim() ?? null),
    );
    return { likelihoods, severities, categories, classes, cells, fuzzy: this.fuzzy };
  }
}
