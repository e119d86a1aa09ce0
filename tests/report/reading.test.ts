/** What makes a report readable: its length, its order, and the next step. */
import { expect, test } from "@jest/globals";
import { checkReport, diffReport, updateReport } from "../../src/report/from-results.js";
import { asAnnotations } from "../../src/report/github.js";
import { asMarkdown } from "../../src/report/markdown.js";
import { asText } from "../../src/report/text.js";
import { NO_COLOURS, wrapped } from "../../src/report/text-layout.js";
import { change, diffResult } from "./support.js";

const plain = { palette: NO_COLOURS };
const terminal = (columns) => ({ ...plain, screen: { columns, widthOf: (text) => text.length } });
const COMMANDS = { update: "api-guard update", init: "api-guard init" };
const many = (count, prefix, more) => Array.from({ length: count }, (_, index) => change(`${prefix}${index}`, more));
const textOf = (changes, more = {}, options = {}) =>
  asText(diffReport(diffResult(changes, more)), { ...plain, ...options });
const formatsOf = (report) => [asText(report, plain), asMarkdown(report), asAnnotations(report, String)];
const fileDiff = (lines, more = {}) => ({
  package: "pkg",
  golden: "golden/index.d.ts",
  status: "changed",
  diff: `--- a\n+++ b\n${"+line\n".repeat(lines)}`,
  ...more,
});
const guardResult = (changes, more = {}) =>
  diffResult(changes, { ok: false, entries: [], violations: [], diffs: [fileDiff(1)], ...more });
const UNLIKELY = { unlikely: "Nobody builds one." };

test("a long report stays within 140 lines and counts what it leaves out, and --all has everything", () => {
  const witness = { code: "use();\n".repeat(8), error: "TS1: No." };
  const changes = [
    ...many(50, "likely", { witness }),
    ...many(30, "rare", UNLIKELY),
    ...many(40, "small", { bump: "minor" }),
  ];
  const diffs = [fileDiff(500)];
  const text = textOf(changes, { diffs });
  expect(text.trimEnd().split("\n").length).toBeLessThanOrEqual(140);
  expect(text).toMatch(/likely0 .*\n.*It changed.\n.*no longer compiles/);
  expect(text).toMatch(/likely19 {2}It changed.*\n\n30 more likely breaks: see --all/);
  expect(text).toMatch(/10 more unlikely breaks.*25 more minor changes.*has 502 lines: see --all/s);
  const whole = textOf(changes, { diffs }, { all: true });
  expect(whole.match(/no longer compiles/g)).toHaveLength(50);
  expect(whole.match(/^\+line$/gm)).toHaveLength(500);
  expect(whole).toMatch(/rare29.*small39/s);
  expect(whole).not.toContain("--all");

  const report = diffReport(diffResult(changes));
  expect(asMarkdown(report).match(/no longer compiles/g)).toHaveLength(20);
  expect(asMarkdown(report)).toMatch(/<summary>30 more likely breaks<.*likely49/s);
  expect(asMarkdown(report, { all: true }).match(/no longer compiles/g)).toHaveLength(50);
});

test("a short report has every break in full, and the diff", () => {
  const text = textOf(many(20, "likely", { old: "a: 1;" }), { diffs: [fileDiff(30)] });
  expect([text.match(/- a: 1;/g).length, text.match(/^\+line$/gm).length]).toEqual([20, 30]);
});

test("an addition is one line, unless its message says more", () => {
  const added = (message) =>
    change("Queue.drain", { bump: "minor", message, new: "drain(\n  limit: number,\n): void;" });
  const harmless = added("The member is new, which breaks no one.");
  expect(textOf([harmless])).toMatch(/\npkg\n {2}minor {5}Queue.drain {2}\+ drain\(limit: number\): void;\n$/);
  expect(asMarkdown(diffReport(diffResult([harmless])))).toContain("`+ drain(limit: number): void;`\n");
  expect(textOf([added("The member is new, which can break a subclass.")])).toContain("can break a subclass");
});

test.each(["major", "minor"])("an unlikely break that is %s is counted apart, and follows with its reason", (bump) => {
  const changes = [change("rare", { ...UNLIKELY, bump, unproved: "not-found" }), change("real", { entry: "./b" })];
  const report = diffReport(diffResult(changes));
  for (const output of formatsOf(report)) {
    expect(output).toMatch(/API bump: major \(1 breaking for callers, 1 unlikely to break\)(?!,)/);
    expect(output).toMatch(/real.*rare.*Nobody builds one\./s);
  }
  expect(asText(report, plain)).toMatch(/^ {2}unlikely {2}rare {2}It changed. Nobody builds one. \[member-removed\]$/m);
});

test("a gate that trips on unlikely breaks alone says so, and no other does", () => {
  const namesSetting = (report) => formatsOf(report).map((output) => /Only unlikely.*"lenient"/.test(output));
  const tooSmall = (changes) => {
    const versionCheck = { ok: false, declared: "1.1.0", required: "2.0.0" };
    return diffResult(changes, { packages: [{ package: "pkg", bump: "major", oldVersion: "1.0.0", versionCheck }] });
  };
  const [alone, mixed] = [[change("rare", UNLIKELY)], [change("rare", UNLIKELY), change("real")]];
  const gates = (changes) => [
    diffReport(diffResult(changes), "major"),
    diffReport(tooSmall(changes)),
    checkReport(guardResult(changes), COMMANDS, "major"),
  ];
  expect(gates(alone).flatMap(namesSetting)).not.toContain(false);
  const others = [
    ...gates(mixed),
    ...gates([change("rare", { ...UNLIKELY, bump: "minor" })]),
    diffReport(diffResult(alone)),
    diffReport(diffResult(alone), "minor"),
    checkReport(guardResult(alone), COMMANDS),
  ];
  expect(others.flatMap(namesSetting)).not.toContain(true);
});

test("a terminal ends with the verdict and the next step, and a pipe starts with the verdict", () => {
  const report = checkReport(guardResult([change("gone")]), COMMANDS);
  expect(asText(report, terminal(80))).toMatch(/^pkg: .*\n\nAPI bump: major[^\n]*\n\nThe API .*api-guard update\n$/s);
  expect(asText(report, plain)).toMatch(/^API bump: major.*api-guard update\n$/s);
});

test("prose wraps at words, and code and commands stay whole", () => {
  const text = 'It takes `a: string | number` now. Set "from": "types" and run api-guard update --trim beta, or stop.';
  expect(wrapped(text, terminal(16), "> ", 2)).toEqual([
    "> It takes",
    "  `a: string | number`",
    "  now. Set",
    '  "from": "types"',
    "  and",
    "  run api-guard update --trim beta,",
    "  or stop.",
  ]);
  expect(wrapped("aaaa ::error::b", terminal(5))).toHaveLength(1);
  const code = "use(one, two, three, four, five, six, seven);";
  const proved = change("a", { old: code, witness: { code, error: "TS1: No." } });
  expect(textOf([proved], {}, terminal(30)).split(code)).toHaveLength(3);
});

test("check and update do not offer the config's list, which would not make them pass", () => {
  const result = guardResult([change("gone")]);
  for (const output of [checkReport(result, COMMANDS), updateReport(result)].flatMap(formatsOf))
    expect(output).not.toContain('"accept"');
});

test("check points to init for missing goldens, and to update if others differ too", () => {
  const added = change("new", { package: "new", rule: "package-added", bump: "minor", message: "The package is new" });
  const first = fileDiff(1, { package: "new", status: "added" });
  for (const output of formatsOf(checkReport(guardResult([added], { diffs: [first] }), COMMANDS))) {
    expect(output).toMatch(/API bump: minor \(1 package without goldens\).*no goldens for new.*api-guard init/s);
    expect(output).not.toContain("is new");
  }
  const both = guardResult([change("gone"), added], { diffs: [first, fileDiff(1)] });
  expect(asText(checkReport(both, COMMANDS), plain)).toMatch(/1 package without goldens.*api-guard update\n$/s);
});

test("the way to a type reads like a path", () => {
  const via = [
    ["export", "createCache"],
    ["parameter", "options"],
    ["type", "CacheOptions"],
    ["member", '"a-b"'],
    ["member", "load"],
    ["return", ""],
  ].map(([kind, name]) => ({ kind, name }));
  expect(textOf([change("a", { usage: { direction: "supplied", via } })])).toContain(
    'Consumers can supply it through createCache(options)["a-b"].load()\n',
  );
});
