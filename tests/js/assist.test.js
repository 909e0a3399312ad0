import "./sheet.js";
import assert from "node:assert/strict";
import { test } from "node:test";

const from = (path) => import(`../../static/js/${path}.js`);
const { Phrases } = await from("assist/phrases");
const { opposite, oppositeDeviation } = await from("assist/opposites");
const { withCarriedSeverity } = await from("assist/carrying");
const { ratingsToTake } = await from("assist/grounds");
const { readAbbreviations } = await from("assist/abbreviations");
const { isBegun, named } = await from("grid/suggestions");
const { testFor } = await from("grid/filter");
const { namingTag } = await from("worksheet/facets");
const { referenceIn } = await from("worksheet/reference-text");

test("a word completes by the words before it, and a whole word is marked as such", () => {
  const phrases = new Phrases();
  for (const text of ["Válvula FV-101 fails open, tank overfills", "Pump fault", "Seal fault", "Fire", "Firewater"])
    phrases.learn(text);
  assert.equal(phrases.words("Motor fa").words[0], "fault");
  assert.equal(phrases.words("FV-101 fa").words[0], "fails");
  assert.deepEqual(phrases.words("Check fv-"), { words: ["FV-101"], mayBeWhole: false });
  assert.deepEqual(phrases.words("Valv").words, ["Válvula"]);
  assert.deepEqual(phrases.words("Pool fire"), { words: ["firewater"], mayBeWhole: true });
  assert.deepEqual(phrases.ahead("FV-101 fails"), [" open", ", tank", " overfills"]);
});

test("the opposite turns the last word that has one", () => {
  assert.equal(opposite("High pressure valve fails OPEN"), "High pressure valve fails CLOSED");
  assert.equal(opposite("Low reading of LT-1"), "High reading of LT-1");
  assert.equal(opposite("Válvula falha fechada"), "Válvula falha aberta");
  assert.equal(opposite("XV-1 fails to open"), "XV-1 fails to close");
  assert.equal(opposite("Low level trip does not stop"), "Low level trip does not start");
  assert.equal(opposite("Blower trips"), undefined);
  const all = ["No flow", "More flow", "Less flow", "Nível alto", "Nível baixo", "Leak"].map((text) => ({ text }));
  const opposites = all.map((each) => oppositeDeviation(each, all)?.text);
  assert.deepEqual(opposites, ["More flow", "No flow", "More flow", "Nível baixo", "Nível alto", undefined]);
  const flows = ["Vazão nula", "Vazão alta", "Vazão baixa"].map((text) => ({ text }));
  assert.deepEqual(
    flows.map((each) => oppositeDeviation(each, flows)),
    [flows[1], flows[0], flows[1]],
  );
});

test("severity carries into a stage that is begun, and follows until it is changed", () => {
  const rated = (overall, likelihood = "3") => ({ likelihood, severity: { overall } });
  const typed = { current: { severity: { overall: "5" } } };
  assert.deepEqual(withCarriedSeverity({ before: rated("4") }, { after: { likelihood: "1" } }), {
    after: rated("4", "1"),
  });
  assert.deepEqual(withCarriedSeverity({ current: rated("4"), after: rated("4") }, typed).after, typed.current);
  assert.deepEqual(withCarriedSeverity({ current: rated("4"), after: rated("2") }, typed), typed);
  assert.deepEqual(withCarriedSeverity({ current: rated("4") }, typed), typed);
  const cleared = { current: { severity: { overall: null } } };
  assert.deepEqual(withCarriedSeverity({ current: rated("4"), after: rated("4") }, cleared), cleared);
  const split = { current: { severity: { overall: null, people: "5" } } };
  assert.deepEqual(withCarriedSeverity({ current: rated("4"), after: rated("4") }, split).after, split.current);
});

test("a lower severity comes along only with what lowered it, and never against the team's own", () => {
  const rated = (...levels) =>
    Object.fromEntries(levels.flatMap((overall, i) => (overall ? [[stages[i], { severity: { overall } }]] : [])));
  const stages = ["before", "current", "after"];
  const taken = (source, own, ...grounds) =>
    ratingsToTake({ parts: ["severity"], stages }, source, own, (stage) => grounds.includes(stage));
  const falling = rated("5", "3", "2");
  assert.deepEqual(taken(falling, {}, "current", "after"), falling);
  assert.deepEqual(taken(falling, {}, "current"), rated("5", "3"));
  assert.deepEqual(taken(falling, {}, "after"), rated("5"));
  assert.deepEqual(taken(rated("4", "4", "4"), {}), rated("4", "4", "4"));
  assert.deepEqual(taken(falling, rated("5"), "current"), rated("", "3"));
  assert.deepEqual(taken(falling, rated("", "5"), "current", "after"), {});
  assert.deepEqual(taken(rated("", "3"), rated("5"), "current"), {});
});

test("a choice is never taken for letters inside it", () => {
  const choices = ["Mariana Reis", "Not applicable", "Rui Lima"].map((text) => ({ text }));
  assert.deepEqual([isBegun(choices[0], "Ana"), isBegun(choices[0], "rei")], [false, true]);
  const pasted = ["Ana", "No", "applicable", "rui"].map((text) => named(choices, text)?.text);
  assert.deepEqual(pasted, [undefined, undefined, undefined, "Rui Lima"]);
});

test("a filter tells a value from one that holds it, and a tag from its neighbours", () => {
  const lines = ["Tolerable", "Not tolerable", "Intolerable", ""];
  const passing = (text) => lines.filter(testFor({ values: (line) => [line] }, text, lines));
  assert.deepEqual([passing("tolerable"), passing("into"), passing("(blank)")], [["Tolerable"], ["Intolerable"], [""]]);
  const texts = ["LT101", "lt 101 fails", "21LT–101", "LT-101A/B", "LT-101A", "LT-1010", "PLT-101"];
  assert.deepEqual(texts.filter(namingTag("LT-101")), texts.slice(0, 5));
  assert.deepEqual(texts.filter(namingTag("LT-101B")), texts.slice(0, 4));
});

test("a reference is told from words that only begin as one", () => {
  const read = (text, row = "{node}.{deviation}.{cause}.{row}") => referenceIn(text, { row });
  assert.deepEqual(read("See 2.1.3.1."), { name: "2.1.3.1", isNumber: true });
  assert.deepEqual(read("ver linha S-014", "S-{n:03}"), { name: "S-014", isNumber: true });
  assert.deepEqual(read("see P-101"), { name: "P-101", isNumber: false });
  assert.equal(read("Seepage under the tank"), undefined);
});

test("abbreviations are read from lines or from two columns", () => {
  assert.deepEqual(readAbbreviations("fo = fails open\n\nloc\tloss = bad \n"), { fo: "fails open", loc: "loss = bad" });
  assert.match(readAbbreviations("fails open"), /“fails open” needs/);
});
