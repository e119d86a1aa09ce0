/**
 * Holds the verdict's own resolver of members to the checker. Where it gives an answer, the checker must agree.
 * API_GUARD_RUNS sets how many types are tried, in tens, and API_GUARD_SEED which.
 */
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { openCompiler } from "../../src/compiler/session.js";
import { Meaning, symbolOf } from "../../src/model/api.js";
import type { TypeNode } from "../../src/model/nodes.js";
import { referenceTo } from "../../src/model/type-queries.js";
import { readPackage } from "../../src/project/package/manifest.js";
import { packageContextOf } from "../../src/project/package/select.js";
import { readApi } from "../../src/read/read-api.js";
import { mayReduce } from "../../src/verdict/compare/reduced.js";
import { DeclarationIndex } from "../../src/verdict/match/declaration-index.js";
import { matchEntries, matchExports } from "../../src/verdict/match/exports.js";
import { Fingerprints } from "../../src/verdict/match/fingerprints.js";
import { Match } from "../../src/verdict/match/match.js";
import { typeNodeOf } from "../../src/verdict/members/object-type.js";
import { TypeResolver } from "../../src/verdict/members/type-resolver.js";
import { onOneLine } from "../../src/write/print/text.js";
import { printType } from "../../src/write/print/types.js";
import { compileErrors } from "../support/consumer.js";
import { folder, typesPackage } from "../support/project.js";
import { seed } from "../support/seed.js";
import { Dice } from "./apis.js";

const count = 10 * Number(process.env.API_GUARD_RUNS ?? 30);
const BATCH = 500;

const KEYS = ["a", "b", "c"];
const VALUES = ["string", "number", '"x"', '"y"', '"x" | "y"', "1", "boolean", "true", "null", "string | undefined"];

const GENERICS = `
export type OwnPick<T, K extends keyof T> = { [P in K]: T[P] };
export type Mutable<T> = { -readonly [P in keyof T]: T[P] };
export type Full<T> = { [P in keyof T]-?: T[P] };
export type Lists<T> = { readonly [P in keyof T]?: T[P][] };
export interface Base<T> { readonly base?: T; a?: unknown }
export interface Heir<T> extends Base<T[]> { a: T }`;

const CHECKS = `
type Fits<A, B> = [A] extends [B] ? ([B] extends [A] ? true : false) : false;
type Modifiers<T> = { [K in keyof T]: 0 };
type Values<A, B> = { [K in keyof A]-?: K extends keyof B ? Fits<A[K], B[K]> : false }[keyof A];
type Same<A, B> = false extends Equal<Modifiers<A>, Modifiers<B>> | Values<A, B> ? false : true;
type IsNever<T> = [T] extends [never] ? true : false;`;

function randomMember(dice: Dice, key: string) {
  const value = dice.pick(VALUES);
  return dice.pick([
    `${key}: ${value}`,
    `${dice.pick(["", "readonly "])}${key}${dice.pick(["", "?"])}: ${value}`,
    `${key}?: ${value}`,
    `${key}${dice.pick(["", "?"])}(value: ${value}): void`,
    `get ${key}(): ${value}`,
    `get ${key}(): ${value}; set ${key}(value: ${value} | 2)`,
  ]);
}

/** An object type that has the member `a`. */
function randomObject(dice: Dice, depth: number): string {
  const inner = () => randomObject(dice, depth - 1);
  const members = () => KEYS.filter((key) => key === "a" || dice.oneIn(2)).map((key) => randomMember(dice, key));
  if (depth === 0) return `{ ${members().join("; ")} }`;
  return dice.pick([
    () => `${dice.pick(["Partial", "Required", "Readonly", "Mutable", "Full", "Lists"])}<${inner()}>`,
    () => `${dice.pick(["Pick", "OwnPick"])}<${inner()}, "a">`,
    () => `Omit<${inner()}, "${dice.pick(["b", "c"])}">`,
    () => `Record<keyof ${inner()}, ${dice.pick(VALUES)}>`,
    () => `Heir<${dice.pick(VALUES)}>`,
    inner,
  ])();
}

function randomType(dice: Dice) {
  const object = () => randomObject(dice, dice.below(3));
  const value = () => dice.pick(VALUES);
  return dice.pick([
    object,
    object,
    () => `${object()} & ${object()}`,
    () => `{ value: ${object()}["a"] }["value"] extends ${value()} ? { yes: 1 } : { no: 1 }`,
    () => `${object()} extends { a: ${value()} } ? { yes: 1 } : { no: 1 }`,
  ])();
}

/** For each type, a line that compiles if the resolver is right about it. It is empty where the resolver gives up. */
function claimsAbout(declarations: string, length: number) {
  const dir = typesPackage({ "index.d.ts": declarations });
  const compiler = openCompiler(dir);
  try {
    const selection = { configFile: undefined, overrides: {} };
    const { entries } = readApi(compiler, packageContextOf(readPackage(dir), undefined, selection));
    const index = new DeclarationIndex(entries, entries);
    const match = new Match(index, matchExports(index, matchEntries(index)));
    const resolver = new TypeResolver(index, match, new Fingerprints(index, match));
    const nameOf = ({ target }) => (symbolOf(target) ? `p.${target.symbol.name}` : target.path.join("."));
    const print = (type: TypeNode) => onOneLine(printType(type, { nameOf, tags: [] }));
    return Array.from({ length }, (_, id) => {
      const type = referenceTo(index.exportsOf(entries[0]).get(`T${id}`)!.target, Meaning.Type);
      const object = resolver.objectTypeOf(type);
      if (!object || object.unresolvedBases.length > 0) return "";
      const same = `Same<p.T${id}, ${print(typeNodeOf(object))}>`;
      const claim = `expectTrue<IsNever<p.T${id}> extends true ? ${mayReduce(type, resolver)} : ${same}>();`;
      const writes = [...object.membersById.values()]
        .filter(({ isReadonly, setterType }) => !isReadonly && setterType)
        .map(({ key, setterType }) => `own.${key as string} = null! as ${print(setterType!)};`);
      return `${claim} (own: IsNever<p.T${id}> extends true ? any : p.T${id}) => { ${writes.join(" ")} };`;
    });
  } finally {
    compiler.stop();
  }
}

test(
  "the resolver lists the members that the checker does",
  () => {
    const streams = fc.sample(fc.noBias(fc.infiniteStream(fc.nat())), { seed, numRuns: Math.ceil(count / BATCH) });
    const wrong = [];
    let answered = 0;
    for (const stream of streams) {
      const dice = new Dice(stream);
      const types = Array.from({ length: Math.min(BATCH, count) }, () => randomType(dice));
      const declarations = GENERICS + types.map((type, id) => `\nexport type T${id} = ${type};`).join("");
      const claims = claimsAbout(declarations, types.length);
      const consumer = `${claims.join("\n")}\nimport type * as p from "pkg";${CHECKS}`;
      const files = { "package.json": '{"types":"index.d.ts"}', "index.d.ts": declarations };
      for (const error of compileErrors(folder(), files, consumer, { lib: ["lib.es2015.d.ts"] })) {
        const line = Number(/^consumer\.ts:(\d+)/.exec(error)?.[1]) - 1;
        wrong.push({ type: types[line], claim: claims[line], error });
      }
      answered += claims.filter(Boolean).length;
    }
    expect(wrong).toEqual([]);
    expect(answered / count).toBeGreaterThan(0.6);
  },
  60_000 + count * 20,
);
