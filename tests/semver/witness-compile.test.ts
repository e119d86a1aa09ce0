/** The compiling of witnesses, with candidates that are written by hand. */
import { expect, jest, test } from "@jest/globals";
import { folder } from "../support/project.js";

let write;
jest.unstable_mockModule("../../src/witness/candidates/candidates.js", () => ({
  candidatesFor: ({ cursor }) => write(cursor.path),
}));
const { diff } = await import("../../src/index.js");

const MANIFEST = { name: "pkg", version: "1.0.0", type: "module", types: "index.d.ts" };
const proving = (code, more = {}) => ({ code, provingLines: [code.split("\n").length], ...more });

/** Each file is the same in both versions, or a pair. */
function compare(files, candidates) {
  write = typeof candidates === "function" ? candidates : (path) => candidates[path] ?? [];
  const sides = Object.entries({ "package.json": MANIFEST, ...files }).flatMap(([name, text]) =>
    ["old", "new"].map((side, index) => [`${side}/${name}`, Array.isArray(text) ? text[index] : text]),
  );
  return diff({ cwd: folder(Object.fromEntries(sides)), old: "./old", new: "./new" });
}

const F = {
  "index.d.ts": ["export function f(a: string): void; export const g: 1;", "export function f(a: number): void;"],
};
const CALL = 'import { f } from "pkg";\nf("");';

test.each([
  ["fails against old", proving('import { f } from "pkg";\nf(true);')],
  ["compiles against new", proving('import { f } from "pkg";\nf;')],
  ["fails on another line", proving('import { f, g } from "pkg";\nf;')],
  ["fails with another error", proving(CALL, { errorCodes: [2554] })],
  ["does not parse", proving(`${CALL} }`)],
])("a candidate that %s is no witness, and the next one is tried", async (_, candidate) => {
  const pick = ({ changes }) => changes.find(({ path }) => path === "f(a)");
  expect(pick(await compare(F, { "f(a)": [candidate] }))).toMatchObject({ bump: "major", unproved: "not-found" });
  const { witness } = pick(await compare(F, { "f(a)": [...Array(6).fill(candidate), proving(CALL)] }));
  expect(witness).toEqual({ code: CALL, error: expect.stringMatching(/^TS2345: /) });
});

test("endless candidates are cut off, and a fault in one finding's spares the others", async () => {
  const { changes, warnings } = await compare(F, function* (path) {
    if (path === "g") throw new Error("out of order");
    for (;;) yield proving("1;");
  });
  expect(changes.map(({ unproved }) => unproved)).toEqual(["not-tried", "not-found"]);
  expect(warnings).toMatchObject([{ message: expect.stringContaining("out of order") }]);
});

test("a witness makes a doubtful finding certain", async () => {
  const version = (key) =>
    `export type Is<T> = T extends \`\${string}${key}\` ? (T extends \`x\${string}\` ? Uppercase<T> : 0) : 0;`;
  const files = { "index.d.ts": [version("a"), version("b")] };
  expect((await compare(files, {})).changes).toMatchObject([
    { certain: false, message: expect.stringContaining("may break") },
  ]);
  const { changes } = await compare(files, () => [
    proving('import type { Is } from "pkg";\nconst a: Is<"xa"> = "XA";'),
  ]);
  expect(changes).toMatchObject([{ certain: true, message: expect.stringContaining("which breaks") }]);
  expect(changes[0].message).not.toContain("no break seen");
});

test("a candidate does not see the globals that another one loads or declares", async () => {
  const files = {
    ...F,
    "package.json": { ...MANIFEST, exports: { ".": "./index.d.ts", "./setup": "./setup.d.ts" } },
    "setup.d.ts": "declare global { const loaded: string }\nexport {};",
  };
  const using = (name) => proving(`import { f } from "pkg";\nf(${name});`);
  const others = [proving('import "pkg/setup";'), proving("declare global { const declared: string }")];
  const { changes } = await compare(files, { "f(a)": [using("loaded"), using("declared")], g: others });
  expect(changes.map(({ unproved }) => unproved)).toEqual(["not-found", "not-found"]);
});

test("a candidate does not pass because another one took the error for a type that is too deep", async () => {
  const deep = "export type Deep<T> = T extends 0 ? never : Deep<[T]>;";
  const files = { "index.d.ts": F["index.d.ts"].map((text) => deep + text) };
  const candidate = proving('import { f, type Deep } from "pkg";\ndeclare const text: Deep<1>;\nf("");');
  const { changes } = await compare(files, { "f(a)": Array(4).fill(candidate) });
  expect(changes[1]).toMatchObject({ path: "f(a)", unproved: "not-found" });
});

test.each([
  ["browser", CALL, true],
  ["require", 'import pkg = require("pkg");\npkg.f("");', true],
  ["require", CALL, false],
])("an entry under %s is what %j gets: %s", async (condition, code, isProved) => {
  const file = condition === "require" ? "other.d.cts" : "other.d.ts";
  const files = {
    "package.json": { ...MANIFEST, exports: { [condition]: `./${file}`, default: "./index.d.ts" } },
    "index.d.ts": "export function f(a: string): void; export const more: 1;",
    [file]: ["export function f(a: string): void;", "export function f(a: number): void;"],
  };
  const { changes } = await compare(files, { "f(a)": [proving(code)] });
  expect(changes.map(({ conditions, witness }) => [conditions, witness !== undefined])).toEqual([
    [[condition], isProved],
  ]);
});

test("each version has its own dependencies, and the error names no folder of this machine", async () => {
  const files = {
    "index.d.ts": [
      'export * from "./a.js"; export const n: import("dep").N;',
      'export * from "./a.js"; export const n: import("dep").M;',
    ],
    "a.d.ts": ["export const a: 1;", "export {};"],
    "node_modules/dep/index.d.ts": ["export type N = 1;", "export type M = 2;"],
  };
  const candidates = {
    a: [proving('import * as pkg from "pkg";\npkg.a;')],
    n: [proving('import { n } from "pkg";\nconst one: 1 = n;')],
  };
  expect((await compare(files, candidates)).changes.flatMap(({ witness }) => witness?.error ?? [])).toEqual([
    `TS2339: Property 'a' does not exist on type 'typeof import("pkg")'.`,
    "TS2322: Type '2' is not assignable to type '1'.",
  ]);
});
