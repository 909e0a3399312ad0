// The matrix as it is being edited. It is saved as a whole, because only a whole one can be valid.
import { nameOf, word } from "../core/matrix.js";
import { writtenInFull } from "../core/numbers.js";

/** @typedef {import("../core/matrix.js").Level} Level */
/** @typedef {import("../core/matrix.js").Matrix} Matrix */
/** @typedef {"likelihoods" | "severities" | "categories" | "classes" | "detections"} Scale */

/** @type {Scale[]} */
const SCALES = ["likelihoods", "severities", "categories", "classes", "detections"];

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
    /** An FMEA's. @type {Record<string, any> | undefined} */
    this.limits = definition.action_limits && { ...definition.action_limits };
    this.detections = (definition.detections ?? []).map(editable);
    /** @type {Level[]} */
    this.categories = definition.categories.map((level) => ({ ...editable(level), unit: level.unit ?? "" }));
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
      targets: new Map(this.categories.map((each) => [each, writtenInFull(level.tolerable_frequencies?.[each.code])])),
      from: new Map(this.categories.map((each) => [each, writtenInFull(each.limits?.[s - 1])])),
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
      severities: {
        tolerable_frequency: "",
        descriptions: new Map(),
        targets: new Map(),
        from: new Map(),
        cells: new Map(),
      },
      categories: { unit: "" },
      detections: {},
      classes: { colour: "#f59e0b", tolerability: levels[index - 1]?.tolerability ?? "tolerable" },
    };
    levels.splice(index, 0, { code: String(number), name: "", ...blank[scale] });
    return levels[index];
  }

  /** @type {(severity: Level, likelihood: Level) => Level | undefined} */
  classAt(severity, likelihood) {
    return this.classes.find((each) => each === severity.cells.get(likelihood));
  }

  /** @returns {Draft} */
  copy() {
    return Object.assign(Object.create(Draft.prototype), structuredClone({ ...this }));
  }

  /** As the server takes it. */
  definition() {
    const [likelihoods, severities, categories, classes, detections] = SCALES.map((scale) =>
      this[scale].map(({ was, cells, from, ...level }) => /** @type {Level} */ ({ ...level, code: level.code.trim() })),
    );
    for (const [index, level] of likelihoods.entries()) level.lower_limit = (index && level.lower_limit.trim()) || null;
    for (const level of severities) {
      level.tolerable_frequency = level.tolerable_frequency.trim() || null;
      /** @type {(texts: Map<Level, string>) => [string, string][]} */
      const byCode = (texts) => this.categories.map((each) => [each.code.trim(), texts.get(each) ?? ""]);
      level.descriptions = Object.fromEntries(byCode(level.descriptions));
      level.tolerable_frequencies = Object.fromEntries(byCode(level.targets).filter(([, text]) => text.trim()));
      delete level.targets;
    }
    for (const [index, category] of this.categories.entries()) {
      const limits = this.severities.slice(1).map((level) => level.from.get(category)?.trim());
      categories[index].limits = limits.filter(Boolean);
    }
    const cells = this.severities.map((severity) =>
      this.likelihoods.map((each) => this.classAt(severity, each)?.code.trim() ?? null),
    );
    // What is sent is merged into the stored matrix, so only a null takes these away.
    const fmea = { detections: this.limits ? detections : null, action_limits: this.limits ?? null };
    return { likelihoods, severities, categories, classes, cells, fuzzy: this.fuzzy, ...fmea };
  }
}
