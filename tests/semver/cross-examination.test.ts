/** How the cross-examination and the rules make one verdict. */
import { expect, test } from "@jest/globals";
import { diff } from "../../src/index.js";
import { changesOfEach, sidesOf, versionsOf } from "./support.js";

const SWAP = "class A { m(a?: 1): 1 } class B { m(): 1; n: 1 }";

async function rulesOf(edits: string[], options = {}) {
  const changes = await changesOfEach(edits, options);
  return edits.map((edit, index) => [edit, changes[index].map(({ bump, rule }) => `${bump} ${rule}`).join(", ")]);
}

test("it adds what the rules miss, and neither repeats nor overrules them", async () => {
  const rows = [
    [`${SWAP} function f(): «A¦B»`, "major use-broken, minor type-narrowed"],
    [
      "interface O { a: «1¦2» } function f(o: Partial<O>«, b?: 1»): void",
      "major type-changed, minor optional-parameter-added",
    ],
    ["interface B { a: 1« | 2» } interface O extends B { b?: 1 } function f(): O", "major type-widened"],
    ["class B<T> { v: T } function f(): B<'a'« | 'b'¦»>", "minor type-narrowed"],
    ["const V: «'1'¦'2'»", "patch constant-changed"],
    ["function f(): { a: «string¦any» }", "minor type-widened"],
  ];
  expect(await rulesOf(rows.map(([edit]) => edit))).toEqual(rows);
});

test("without witnesses the bump is the same, and no code is shown", async () => {
  const [[change]] = await changesOfEach([`${SWAP} function f(): «A¦B»`], { witnesses: false });
  expect(change).toMatchObject({ rule: "use-broken", bump: "major", breaks: "callers", certain: true });
  expect(change.witness).toBeUndefined();
});

test("a warning names what its limits left out, and a large export does not hide a small one", async () => {
  const members = Array.from({ length: 420 }, (_, index) => `m${index}: 1« | 2»`).join("; ");
  const edit = `export declare function big(o: { ${members.replaceAll(":", "?:")} }): void;
    export declare namespace small { ${SWAP} function f(): «A¦B» }`;
  const { changes, warnings } = await diff(sidesOf(...versionsOf(edit)));
  expect(warnings).toMatchObject([{ message: expect.stringMatching(/reached its limits.* parts of big\.$/) }]);
  expect(changes[0]).toMatchObject({ rule: "use-broken", path: "small.f().m(a)" });
});

test("only a proof says that two spellings mean the same", async () => {
  const same = [
    "function f<«T¦U»>(«a: T¦b: U»): «a is T¦b is U» & string",
    "type A = { x: 1; y: 2 | 3 }; export function f(a: «A¦{ y: 3 | 2; x: 1 }»): void; export {}",
    "interface L { next?: L; m(a: 1): 1 } interface K { m(b: 1): 1; next?: K } function f(): «L¦K»",
    "function f(a: «Array<string>¦string[]», b: «boolean¦true | false», c?: 1« | undefined»): void",
    "type M<T> = { [«K¦P» in keyof T]: T[«K¦P»] }",
    "«function f(a: 1): 2¦const f: (b: 1) => 2»",
    "class C { constructor(«a¦b»: 1) }",
    "function f(): «Pick<{ a: 1; b: 2 }, 'a'>¦{ a: 1 }»",
  ];
  const unproved = [
    "function f(): { «m(a: Date): 1¦m: (a: Date) => 1» }",
    "function f(): «{ a: 1 } | { a: 2 }¦{ a: 1 | 2 }»",
    "«function f(a: 1, b?: 2): 1¦function f(a: 1): 1; function f(a: 1, b: 2 | undefined): 1»",
    "interface I {«\n/** @deprecated */\n¦» a: 1 }",
    "function f<T extends unknown[]>(a: T): «[...T]¦T»",
  ];
  expect(await rulesOf([...same, ...unproved])).toEqual([
    ...same.map((edit) => [edit, "patch respelled"]),
    ...unproved.map((edit) => [edit, "patch rewritten"]),
  ]);
});

test("only a new export or entry is said to break no one", async () => {
  const changes = await changesOfEach(["const a: 1; «const b: 1»", "function f(«a?: 1»): void"]);
  expect(changes.flat().map(({ message }) => message)).toEqual([
    "The export is new, which breaks no one.",
    "The parameter is new and optional.",
  ]);
});
