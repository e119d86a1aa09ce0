import { expect, test } from "@jest/globals";
import { check, diff, flatten, update } from "../../src/index.js";
import { goldenText } from "../support/outcomes.js";
import { governed } from "../support/policies.js";
import { cli, read, TSCONFIG, typesPackage, write } from "../support/project.js";

const SOURCE = `
export interface ɵReached { size: number }
export function ɵalone(a: string) {}
export function ɵɵinject() {}
export function make(): ɵReached { return { size: 1 }; }
`;

test("an ignored export is not guarded, unless a kept one reaches it", async () => {
  const cwd = governed({ ignore: ["ɵ*", "!ɵɵinject"] }, SOURCE);
  const golden = await goldenText(cwd);
  expect(golden).not.toContain("ɵalone");
  expect(golden).toContain("export declare function ɵɵinject");
  expect(golden).toMatch(/^interface ɵReached/m);

  write(cwd, { "src/index.ts": SOURCE.replace("a: string", "a: number") });
  expect((await check({ cwd })).ok).toBe(true);
  write(cwd, { "src/index.ts": SOURCE.replace("size: number", "size?: number") });
  expect((await check({ cwd })).changes).toMatchObject([{ path: "ɵReached.size", bump: "major" }]);
});

test("--ignore replaces the config's list, in print and in the command that check offers", () => {
  const cwd = governed({ ignore: ["make"] }, SOURCE);
  const { stdout } = cli(cwd, ["print", "--ignore", "ɵa*", "--ignore", "ɵɵ*"]);
  expect(stdout.match(/(?<=function )[^(]+/g)).toEqual(["make"]);
  expect(cli(cwd, ["check", "--ignore", "_*"]).stdout).toContain("api-guard init --ignore '_*'");
});

test("both sides of diff are trimmed alike, also stored goldens, so a new pattern is no removal", async () => {
  const old = governed({}, SOURCE);
  await update({ cwd: old });
  const cwd = governed({ ignore: ["ɵ*"] }, SOURCE.replace("ɵalone", "ɵrenamed"));
  expect(await diff({ cwd, old })).toMatchObject({ bump: "none", diffs: [] });
  expect(await diff({ cwd, old: `${old}/golden` })).toMatchObject({ bump: "none", diffs: [] });
  expect(await diff({ cwd, old: ".", new: `${old}/golden` })).toMatchObject({ bump: "none", diffs: [] });
  expect((await check({ cwd: old, ignore: ["ɵ*"] })).ok).toBe(true);
});

test("a tag leaves out only what it covers whole, and is seen under removeComments", async () => {
  const source = `
    /** @hidden */ export class Gone {}
    /** @hidden */ export { other as goneByStatement } from "./other.js";
    export { other } from "./other.js";
    /** @hidden */ export function overloaded(a: string): void;
    export function overloaded(a: number): void;
    export function overloaded(a: unknown) {}
    /** @hidden */ export const Pair = 1;
    export type Pair = number;
    /** @hidden @public */ export const spared = 1;
    export const later = 1;`;
  const tsconfig = { ...TSCONFIG, compilerOptions: { ...TSCONFIG.compilerOptions, removeComments: true } };
  const more = { "src/other.ts": "export const other = 1;", "tsconfig.json": tsconfig };
  const cwd = governed({ ignore: ["@hidden", "!@public"] }, source, more);
  const golden = await goldenText(cwd);
  expect(golden).not.toMatch(/gone/i);
  for (const kept of ["overloaded(a: string)", "const Pair", "const other", "spared"]) expect(golden).toContain(kept);

  const old = governed({}, source, more);
  expect((await diff({ cwd, old })).bump).toBe("none");
  write(cwd, { "src/index.ts": source.replace("export const later", "/** @hidden */ $&") });
  expect((await check({ cwd })).changes).toMatchObject([{ rule: "export-removed", path: "later" }]);
});

test("members of namespaces are left out too, but not those that a kept export shows", async () => {
  const source = `
    export * as utils from "./utils.js";
    export * as whole from "./whole.js";
    export namespace Space { export const _gone = 1; export interface _Used { a: 1 } export declare const used: _Used; }
    export namespace Shown { export const _seen = 1; }
    export declare const all: typeof Shown;`;
  const more = { "src/utils.ts": "export const _gone = 1, a = 2;", "src/whole.ts": "export const _spared = 1;" };
  const cwd = governed({ ignore: ["_*", "!whole"] }, source, more);
  const golden = await goldenText(cwd);
  expect(golden).not.toContain("_gone");
  for (const kept of ["interface _Used", "_seen", "_spared"]) expect(golden).toContain(kept);

  write(cwd, { "golden/index.d.ts": read(cwd, "golden/index.d.ts").replaceAll("\n", "\r\n") });
  expect((await check({ cwd })).ok).toBe(true);
  write(cwd, { "src/index.ts": `${source}\nexport const added = 1;` });
  expect((await check({ cwd })).changes).toMatchObject([{ path: "added" }]);
});

test("patterns reach into export =, ambient modules and odd names, and leave globals alone", async () => {
  const assigned = typesPackage({
    "index.d.cts": "declare function f(): void; declare namespace f { const _a: 1, b: 1 } export = f;",
  });
  const { text } = await flatten({ cwd: assigned, entry: "index.d.cts", ignore: ["*", "!b"] });
  expect(text).toMatch(/export = [^]*const b|const b[^]*export = /);
  expect(text).not.toContain("_a");

  const ambient = typesPackage({ "index.d.ts": 'declare const _global: 1; declare module "m" { const _a: 1, b: 1 }' });
  expect((await goldenText(ambient, { ignore: ["_*"] })).match(/const \w+/g)?.sort()).toEqual([
    "const _global",
    "const b",
  ]);

  const odd = typesPackage({ "index.d.ts": 'declare const a: 1; export { a as "_x/.y", a as $z, a as z };' });
  expect((await flatten({ cwd: odd, ignore: ["_*", "$*"] })).text).toBe("export declare const z: 1;\n");
});
