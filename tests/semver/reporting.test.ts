import { expect, test } from "@jest/globals";
import { flatten } from "../../src/index.js";
import { folder } from "../support/project.js";
import { changesBetween, F, verdict, versionsOf } from "./support.js";

const changesOf = (edit) => changesBetween(...versionsOf(edit));
const inFiles = (files) =>
  [0, 1].map((side) =>
    Object.fromEntries(
      Object.entries(files).map(([name, text]) => [name, typeof text === "string" ? versionsOf(text)[side] : text]),
    ),
  );
const manifest = (more) => ({ "package.json": { name: "pkg", version: "1.0.0", ...more } });

test.each([
  ["export interface Call { (a: string«¦, b: 1»): void }", "(a: string, b: 1): void;"],
  ["export interface Make { new (a: 1): Date; new (a: 2«¦, b: 1»): Date }", "new (a: 2, b: 1): Date;"],
  [`${F}(a: 1): void; ${F}(a: 2«¦, b: 1»): void;`, "function f(a: 2, b: 1): void;"],
  ["export interface O { m(a: 1): void; m(a: 2«¦, b: 1»): void }", "m(a: 2, b: 1): void;"],
  ["export default function run(a: «1¦2»): void;", "function run(a: 2): void;"],
  [
    "export declare namespace base { interface Options { a?: 1 } } «export interface Options extends base.Options {}»",
    "interface Options extends base.Options {}",
  ],
  ["«export interface Error extends globalThis.Error {}»", "interface Error extends globalThis.Error {}"],
  ['«export { Thing as Other } from "absent";»', 'export { Thing as Other } from "absent";'],
])("the excerpt of %s", async (edit, excerpt) => {
  expect((await changesOf(edit)).map((change) => change.new)).toContain(excerpt);
});

test("a long excerpt keeps what differs, and stays a union", async () => {
  const arms = Array.from({ length: 60 }, (_, index) => `"arm${index + 10}"`).join(" | ");
  const [change] = await changesOf(`export type T = ${arms}« | "arm50x"¦»; ${F}(t: T): void;`);
  expect(change.old).toBe('type T =\n  | "arm10"\n  /* … */\n  | "arm50x"\n  /* … */\n  | "arm69";');
  expect(change.new).toBe('type T =\n  | "arm10"\n  /* … */\n  | "arm69";');
});

test("an edit in the import and the require declarations is one finding", async () => {
  const exports = { import: { types: "./index.d.mts" }, require: { types: "./index.d.cts" } };
  const files = inFiles({
    ...manifest({ exports }),
    "index.d.mts": "export interface S { a«?¦»: 1 } export default function k(s: S, n: «1¦2»): void;",
    "index.d.cts":
      "declare namespace k { interface S { a«?¦»: 1 } } declare function k(s: k.S, n: «1¦2»): void; export = k;",
  });
  expect(await verdict(files)).toEqual(["major type-changed default(n)", "major member-made-required S.a"]);
});

test("a type that only passes a change on is no finding", async () => {
  const edit = `type Verb = "A" | "B"« | "C"»; type Open<T> = T | 0; export type Method = Open<Verb>; ${F}(m: Method): void;`;
  expect(await verdict(edit)).toEqual(["minor type-widened Verb"]);
});

test("a user that gives another type argument is a cause of its own", async () => {
  const edit = `export interface O<T> { a«?¦»: T } ${F}(o: O<«string¦number»>): void;`;
  expect((await changesOf(edit)).map(({ path }) => path)).toEqual(["f(o)", "O.a"]);
});

test("the names that a namespace loses stay apart, in one group", async () => {
  const changes = await changesOf(
    "export declare namespace ns { interface A {} interface B {} interface C {} «export { C };» }",
  );
  expect(changes.map(({ path, group }) => [path, group])).toEqual([
    ["ns.A", "names of ns in ."],
    ["ns.B", "names of ns in ."],
  ]);
});

test("the local name behind `export =` is not called an export", async () => {
  const files = inFiles({ ...manifest({}), "index.d.ts": "declare function k(): void; «export = k¦export { k }»;" });
  const [removal] = await changesBetween(...files);
  expect(removal.message).toMatch(/^The module no longer has an `export =`/);
});

test("an entry that keeps its JavaScript has lost only its declarations", async () => {
  const kept = { ...manifest({ main: "index.js" }), "index.js": "" };
  const types = { "index.d.ts": `${F}(): void;` };
  expect(await verdict([{ ...kept, ...types }, kept])).toEqual(["major resolution-lost ."]);
  const two = {
    ...manifest({ exports: { ".": "./index.js", "./b": "./b.js" } }),
    ...types,
    "index.js": "",
    "b.js": "",
  };
  expect(await verdict([{ ...two, "b.d.ts": `${F}(): void;` }, two])).toEqual(["major resolution-lost ./b"]);
});

test("the entries that go with a pattern are in its group", async () => {
  const files = Object.fromEntries(
    ["index", "a"].flatMap((name) => [
      [`${name}.d.ts`, `${F}(): void;`],
      [`${name}.js`, ""],
    ]),
  );
  const version = (more) => ({ ...manifest({ exports: { ".": "./index.js", ...more } }), ...files });
  const changes = await changesBetween(version({ "./*": "./*.js" }), version({}));
  expect(changes.map(({ rule }) => rule)).toEqual(expect.arrayContaining(["deep-imports-closed", "entry-removed"]));
  expect(new Set(changes.map(({ group }) => group))).toEqual(new Set(["deep-imports-closed"]));
});

test("a global of Node gets no warning, and an unknown one does", async () => {
  const cwd = folder({ ...manifest({}), "index.d.ts": `${F}(a: Buffer, b: NodeJS.Timeout, c: Unheard): void;` });
  const { warnings } = await flatten({ cwd });
  expect(new Set(warnings.map(({ message }) => /"(\w+)"/.exec(message)[1]))).toEqual(new Set(["Unheard"]));
});
