/** What the cross-examination finds by itself. Every finding of the rules is thrown away before it starts. */
import { expect, jest, test } from "@jest/globals";

jest.unstable_mockModule("../../src/verdict/spellings.js", () => ({
  withProvedSpellings: (_context, _exports, findings) =>
    // Values are only passed on where a member is new.
    findings.filter(({ rule, exception }) => rule === "member-added" && !exception),
}));
const { changesOfEach } = await import("../semver/support.js");

async function brokenPaths(edits: string[]) {
  const changes = await changesOfEach(edits);
  const pathsOf = (all) => all.flatMap(({ rule, path, witness }) => (rule === "use-broken" && witness ? path : []));
  return edits.map((edit, index) => [
    edit,
    pathsOf(changes[index])
      .join()
      .replace(/n\d+\./g, ""),
  ]);
}

test("a use that no longer compiles is found, and reported once", async () => {
  const rows = [
    ["function f(a: string«, b: 1»): void", "f()"],
    ["function f(a: string«, b?: 1¦»): void", "f(b)"],
    ["function f(a: 'x' | 'y'« | 'z'¦»): void", "f(a)"],
    ["function f(...all: «string¦number»[]): void", "f(all)"],
    ["function f(o: { a: { b: { c: { d?: 1; «e?: 2¦» } } } }): void", "f(o).a.b.c"],
    ["function f(o: «{ a?: 1; b?: 2 }¦{ a?: 1; b?: never } | { a?: never; b?: 2 }»): void", "f(o)"],
    ["function f(o: «object¦{ a?: 1 }»): void", "f(o)"],
    ["function f(run: «(a: string) => void¦unknown»): void", "f(run)"],
    ["function f(run: (a: string« | null») => void): void", "f(run)(a)"],
    ["function f(run: () => string« | 1¦»): void", "f(run)()"],
    ["function f(): Promise<{ rows: { id: «number¦string» }[] }>", "f().rows.id"],
    ["function f(): [1, { a«?»: 1 }]", "f()[1].a"],
    ["function f(): { t: 'a' } | { t: 'b'; «x?: 1¦» }", "f().x"],
    ["function f<T>(a: T): { value: T«[]» }", "f().value"],
    ["function f(): «any¦unknown»", "f()"],
    ["class C { constructor(a«?¦»: 1) }", "C()"],
    ["class C { size: number« | string¦» }", "C.size"],
    ["interface B { get w(): 1; set w(a: 1 | 2) } function f(): «B¦Pick<B, 'w'>»", "f().w"],
    ["interface O { a: 1« | 2¦» } function f(o: Partial<O>): void", "f(o).a"],
    ["interface A { k: 1; v: 1 } function f(): A & { «k: 2» }", "f().k"],
    ["interface O { a?: 1; «s?: 1» } interface D { a: 1; «s?: 2» } function d(): D; function f(o: O): void", "f(o).s"],
  ];
  expect(await brokenPaths(rows.map(([edit]) => edit))).toEqual(rows);
});

test("no use goes against a type's direction, or counts on what the policy lets change", async () => {
  const edits = [
    "interface R { a: 1; «b: 1» } function f(): R",
    "interface R { a: 1« | 2¦» } function f(): R",
    "interface O { a«?»: 1« | 2» } function f(o: O): void",
    "function f(): { t: 'a'; x: 1 }« | { t: 'b'; y: 2 }¦»",
    "function f(): { a: 1 }« | { b: 2 }¦»",
    "function f(): string« | { b: 2 }¦»",
    "function f(): { run«?¦»: () => void; done«?¦»: Promise<1> }",
    "type U = 'a' | 'b'« | 'c'»; function f(): Extract<U, 'a'>",
    "function f(): Promise<«void¦string»>",
    "function f(): «undefined¦void»",
    "interface H { a(): void; «b(): void» } function f(): H; function g(h: H | null«, x?: 1»): void",
    "const L: readonly ['a'«, 'b'»]",
    "class P { a(): void; «b(): void» } export function f(p: P | undefined«, x?: 1»): void; export {}",
    "class P { «b(): void» } export function f(p: P[]«, x?: 1»): void; export {}",
    "\n/** @sealed */\ninterface P { a: 1; «b: 1» } function f(p: P | null«, x?: 1»): void",
    "\n/** @beta */\nfunction f(a: «1¦2»): void",
    "function f(o: {\n/** @beta */\na?: «1¦2»; b?: 1; c?: 1 }): void",
    "function f(o: {\n/** @beta */\na: «1¦2»; b?: 1 }): void",
    "interface O { id?: 1; «s?: 1» } interface D { id: 1; x: 1; «s?: 2» } function d(): D; function f(o: O): void",
  ];
  expect(await brokenPaths(edits)).toEqual(edits.map((edit) => [edit, ""]));
});
