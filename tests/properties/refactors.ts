/** Pairs of APIs that differ by what looks like a refactor, made of parts that the compiler treats in special ways. */
import type { Dice } from "./apis.js";

/** `@` is the declaration's name, `T` its type parameter, and `#` a use of an earlier one. */
const ALIASED = [
  "{ a: string }",
  "{ a?: # }",
  "{ a: #; m(): # }",
  "{}",
  "{ [key: string]: # }",
  "#",
  "# | 1",
  "# & { b: 1 }",
  '"line"',
  "null",
  "true",
  '"a" | "b"',
  "string",
  "any",
  "never",
  "undefined",
  "void",
  "`a${string}`",
  "string & {}",
  '"a" | (string & {})',
  "string & { readonly brand: unique symbol }",
  "#[]",
  "readonly #[]",
  "[#]",
  "[a: 1, b?: #]",
  "keyof Shape",
  'Shape["x"]',
  "Shape",
  "Box<#>",
  "Promise<#>",
  "Many<string[]>",
  "Many<string[]> | string[]",
  "Key<number>",
  "Partial<Shape>",
  "{ [K in keyof Shape]: 1 }",
  "(a: #) => #",
  "<U>(u: U) => U",
  "<U>(u: U) => U extends (U extends [infer V] ? V : 0) ? 1 : 0",
];
const GENERIC = ["T | T[]", "{ name: string }", "{ v: T }", "{ v?: T }", "T extends string ? 1 : 0", "keyof T", "[T]"];
const VALUES = [
  ["function @(a: #): 1;", "(a: #) => 1"],
  ["function @(a: string): 1; declare function @(a: 'line'): 2;", "{ (a: string): 1; (a: 'line'): 2 }"],
  ["const @: #;", "#"],
  ["const @: unique symbol;", "symbol"],
  ['const @ = "line";', '"line"'],
];
const NAMED = ["interface @ { a: # }", "interface @<T> { name: string }", "declare class @ { private p; a: # }"];

/** `#` is the use. */
const PLACES = [
  "#",
  "#",
  "#",
  "#",
  "#[]",
  "# | undefined",
  '"s" | (string & #)',
  "# & { c: 1 }",
  "# & {}",
  "{ p: # }",
  "[#]",
  "{ [K in #]: 1 }",
  "# extends string ? 1 : 0",
  "[...#]",
  "Many<#>",
  "Box<#>",
  "(a: #) => void",
  "keyof #",
  "string & #",
  "symbol | #",
];

export const SHARED = `
export interface Shape { readonly x?: 1; y: 2 }
export interface Box<T> { v: T }
export type Many<T> = T | T[];
export type Key<T> = { name: string };`;

interface Hidden {
  /** With `@` for the name. */
  text: string;
  /** How it is used, with `@` for the name. */
  use: string;
  /** What a use may be replaced by. */
  content?: string;
}

/** A use before and after the edit. */
type Pair = [string, string];

/** Parentheses change some meanings, so a type only gets them where it needs them. */
function placed(place: string, type: string) {
  const isLoose = /[|&]|=>|extends|^(keyof|readonly|typeof)/.test(type.replace(/\{.*\}|<.*>/g, ""));
  const isOperand = /#(\[| [|&]| extends)|(& |keyof |\.\.\.)#/.test(place);
  return place.replaceAll("#", () => (isLoose && isOperand ? `(${type})` : type));
}

function randomHidden(dice: Dice, earlier: string): Hidden {
  const filled = (text: string) => placed(text, earlier);
  const kind = dice.below(10);
  if (kind < 6) {
    const content = filled(dice.pick(kind < 5 ? ALIASED : GENERIC));
    const parameter = kind < 5 ? "" : "<T>";
    return { text: `type @${parameter} = ${content};`, use: `@${parameter}`, content };
  }
  if (kind === 6) {
    const [text, content] = dice.pick(VALUES).map(filled);
    return { text: `declare ${text}`, use: "typeof @", content };
  }
  // A copy keeps the enum's name, and a renaming does not.
  if (kind === 7) return { text: "declare namespace @ { enum Kind { A, B } }", use: "@.Kind" };
  const text = filled(dice.pick(NAMED));
  return { text, use: text.includes("<T>") ? "@<T>" : "@" };
}

export function randomRefactor(dice: Dice) {
  const declarations: Pair[] = [];
  const hidden: (Hidden & { names: Pair })[] = [];
  const declare = (one: Hidden, names: Pair) => {
    const [before, after] = names.map((name) => one.text.replaceAll("@", name));
    declarations.push([before, names[1].startsWith("Enum") ? after.replace("Kind", "Sort") : after]);
    hidden.push({ ...one, names });
  };
  for (let index = 0, count = 1 + dice.below(2); index < count; index++) {
    const earlier = hidden
      .at(-1)
      ?.use.replace("@", `A${index - 1}`)
      .replace("<T>", "<1>");
    const one = randomHidden(dice, earlier ?? "number");
    // The names `A0` and `A1` stay declared, since a later declaration may use them.
    declare(one, [`A${index}`, `A${index}`]);
    if (index === count - 1) declare(one, ["B", dice.pick(["B", "Z", one.use === "@.Kind" ? "Enum" : "Z"])]);
  }

  const [original, twin] = hidden.slice(-2);
  const edit = dice.pick(["none", "twin", "write out", "write out", "write out"]);
  const use = (place: string, argument: string): Pair => {
    const one = dice.oneIn(2) ? original : twin;
    const named = ({ use, names }: typeof one, side: number) =>
      use.replace("@", names[side]).replace(/^Enum\.Kind/, "Enum.Sort");
    const isEdited = dice.oneIn(2);
    const written = isEdited && edit === "write out" ? one.content : undefined;
    const after = written ?? named(isEdited && edit === "twin" ? original : one, 1);
    const complete = (type: string) => placed(place, type.replace(/\bT\b/g, argument));
    return [complete(named(one, 0)), complete(after)];
  };
  const place = dice.pick(PLACES);
  const statement = (text: string, argument: string, where: string = place) =>
    use(where, argument).map((type) => text.replace("#", () => type));
  const exported = [
    statement("export declare function get(): #;", "string[]"),
    statement("export declare function other(): #;", dice.pick(["string[] | undefined", '1 | "a"', "Shape"])),
    statement("export declare function put(value: #): void;", "string[]"),
    statement("export declare function infer<T>(value: #): T;", "T"),
    statement("export interface Emitter { on(event: #): 1 } export interface Emitter { on(event: any): 2 }", "1"),
    statement("export type Generic<T> = #;", "T"),
    statement("export type Check<T> = # extends [unknown] ? T : 0;", "T", "#"),
  ];
  const [before, after] = [0, 1].map((side) =>
    [
      ...[...declarations, ...exported].map((pair) => pair[side]),
      "export declare function make(): Generic<number>; export declare function take<T>(value: Generic<T>): T;",
      "export declare function first<T>(value: Many<T>): T; export declare function lookUp<T>(key: Key<T>): T;",
    ].join("\n"),
  );
  return { old: `${before}${SHARED}\nexport {};`, new: `${after}${SHARED}\nexport {};` };
}
