/** What the verdict reports where it saves work. How long it takes is measured in bench/. */
import { expect, test } from "@jest/globals";
import { diff } from "../../src/index.js";
import { F, sidesOf, versionsOf } from "./support.js";

async function majors(edit: string) {
  const { changes } = await diff({ ...sidesOf(...versionsOf(edit)), witnesses: false });
  return changes.flatMap(({ bump, certain, rule, path }) =>
    bump === "major" ? `${rule}${certain ? "" : "?"} ${path}` : [],
  );
}

const times = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("");

test("overloads that a literal tells apart do not count towards the bound on shadowing", async () => {
  expect(await majors(times(110, (id) => `${F}(a: string, event: "e${id}"): 1« | 2¦»;`))).toEqual([]);
});

test("overloads that share one of their literals can shadow each other", async () => {
  expect(await majors(`«${F}(event: "b" | "c"): string;» ${F}(event: "a" | "b"): number;`)).toEqual([
    "overload-shadowed f",
  ]);
});

test("past the bound, an overload may be shadowed", async () => {
  const byCount = (count: number) => times(count, (id) => `${F}(${times(id, (at) => `a${at}: string,`)}): 1« | 2¦»;`);
  expect(await majors(byCount(100))).toEqual([]);
  expect(await majors(byCount(101))).toEqual(["overload-shadowed? f"]);
});

test("a change at the end of a deep type is found", async () => {
  const deep = `${F}(tree: ${"{ a: ".repeat(60)}«number¦1»${" }".repeat(60)}): void;`;
  expect(await majors(deep)).toEqual([`type-narrowed f(tree)${".a".repeat(60)}`]);
});

test("a lookup reads each version's own schema, and fills in `this` and type arguments", async () => {
  const schemas = "interface S { all: { a: { id: «number¦string» }; b: { id: 1 } } }";
  expect(await majors(`${schemas} ${F}(): [S["all"]["a"], S["all"]["b"]];`)).toEqual(["type-changed f()[0].id"]);
  const box = "interface Box<T> { inner: { self: { it: this }; item: { it: T } } }";
  expect(await majors(`${box} ${F}(): «{ it: 1 }¦Box<1>["inner"]["item"]»;`)).toEqual([]);
  expect(await majors(`${box} ${F}(): «{ it: Box<1> }¦Box<1>["inner"]["self"]»;`)).toEqual([]);
});

test("a builder that computes its next argument in another way is one finding", async () => {
  const builder = `«type Merge<A, B> = A extends unknown ? Omit<A, keyof B> & B : never;»
    export type Builder<T> = { get(): T; set(value: T): void; with<U>(more: U): Builder<«T & U¦Merge<T, U>»> };`;
  expect(await majors(builder)).toEqual([expect.stringMatching(/^type-\w+\?? Builder\.with\(\)$/)]);
});

test("a chain of computed types that is too costly for the checker is not taken for the same", async () => {
  const testing = (checked: string, edit = "1") => `export type Options = { a: 1 } | { b: 1 };
    export type Or<T, Else> = T extends Else ? T : Else;
    export type Same<T> = T;
    export type O<T> = [«${checked}¦Same<${checked}>»] extends [{ a: 1 }] ? ${edit} : 0;`;
  const [short, long] = ["Or<T, Options>", "Or<Or<Or<T, Options>, Options>, Options>"];
  expect(await majors(testing(short))).toEqual([]);
  expect(await majors(testing(long))).toEqual(["type-changed? O"]);
  expect(await majors(testing(long, "«1¦2»"))).toEqual(["type-changed O"]);
});
