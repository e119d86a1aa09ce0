import { expect, test } from "@jest/globals";
import { check, diff, flatten } from "../../src/index.js";
import { goldenText } from "../support/outcomes.js";
import { governed, violations } from "../support/policies.js";
import { cli, read, TSCONFIG, write } from "../support/project.js";

test("each export needs a tag, on a declaration, its export statement or a namespace around it", async () => {
  const source = `/** @public */ export class Tagged { member = 1 }
    export function bare(): Hidden { return {} }
    interface Hidden {}
    /** @beta */ export function overloaded(a: string): void;
    export function overloaded(a: number): void;
    export function overloaded(a: unknown) {}
    /** @public */ export { byStatement } from "./other.js";
    export * as all from "./more.js";
    export { inner, inner as twice } from "./more.js";
    /** @public */ export namespace Space { export const covered = 1 }
    export const _ignored = 1;
    /** @public */ export default { a: 1 };
    declare global { interface Window { added: 1 } }`;
  const cwd = governed({ ignore: ["_*"], tags: { exports: { require: ["@public", "@beta"] } } }, source, {
    "src/other.ts": "export const byStatement = 1;",
    "src/more.ts": "\nexport const inner = 1;",
    "tsconfig.json": { ...TSCONFIG, compilerOptions: { ...TSCONFIG.compilerOptions, removeComments: true } },
  });
  expect(await violations(cwd)).toEqual(["missing-tag bare src/index.ts:2", "missing-tag inner src/more.ts:2"]);
  const { status, stdout } = cli(cwd, ["check"]);
  expect(stdout).toMatch(/src\/index.ts:2.* The export bare needs one of the tags @public, @beta\. \[missing-tag\]/);
  expect(status).toBe(1);
});

test("each kind of place has bans of its own", async () => {
  const source = `/** @a */ export function one(
      /** @c */ first: Hidden,
      /** @a @b */ second: {
        /** @b */ deep(): void },
    ) {}
    interface Hidden {
      /** @b */ inHidden: 1 }
    /** @b @c */ export enum Two {
      /** @b */ A }
    export class Three {
      /** @b */ private unseen = 1;
      constructor(
        /** @c */ size: number) {}
    }`;
  const tags = { exports: { ban: ["@a"] }, members: { ban: ["@b"] }, parameters: { ban: ["@c"] } };
  expect(await violations(governed({ tags }, source))).toEqual([
    "banned-tag one src/index.ts:1",
    "banned-tag one(first) src/index.ts:2",
    "banned-tag one(second).deep src/index.ts:4",
    "banned-tag Hidden.inHidden src/index.ts:7",
    "banned-tag Two.A src/index.ts:9",
    "banned-tag Three.constructor(size) src/index.ts:13",
  ]);
});

test("members and parameters can be made to have a tag, once for overloads and accessors", async () => {
  const source = `export declare class Box {
      private constructor();
      /** @since 1 */ get size(): number;
      set size(value: number);
      /** @since 1 */ put(this: Box, /** @since 1 */ item: string): void;
      put(item: number, more: number): void;
      bare: 1;
    }`;
  const tags = { members: { require: ["@since"] }, parameters: { require: ["@since"] } };
  expect(await violations(governed({ tags }, source))).toEqual([
    "missing-tag Box.put(more) src/index.ts:6",
    "missing-tag Box.bare src/index.ts:7",
  ]);
});

test("copied tags are in the golden, which stays the same when it is flattened again", async () => {
  const source = `/** Prose. @since 2.0 @public @other */ export class Box {
      /** @virtual @deprecated */ put(/** @since 3 */ item: string) {}
    }
    export enum Kind {
      /** @since 1 */ A }
    const local = 1;
    /** @public */ export { local };`;
  const cwd = governed({ tags: { copy: ["@virtual", "@since", "@public"] } }, source);
  const golden = await goldenText(cwd);
  const comments = ["@public @since", "@deprecated @virtual", "@since", "@since", "@public"];
  expect(golden.match(/(?<=\/\*\* ).*(?= \*\/)/g)).toEqual(comments);
  expect((await flatten({ cwd, entry: "golden/index.d.ts" })).text).toBe((await flatten({ cwd })).text);

  write(cwd, { "golden/index.d.ts": read(cwd, "golden/index.d.ts").replaceAll("\n", "\r\n") });
  expect((await check({ cwd })).ok).toBe(true);
  expect((await diff({ cwd, old: governed({}, source) })).bump).toBe("none");
  write(cwd, { "src/index.ts": source.replace("@virtual", "") });
  expect(await check({ cwd })).toMatchObject({ ok: false, bump: "patch" });
});
