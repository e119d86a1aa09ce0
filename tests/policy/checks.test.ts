import { expect, test } from "@jest/globals";
import { check, diff, update } from "../../src/index.js";
import { governed, violations } from "../support/policies.js";
import { cli, MANIFEST, TSCONFIG, write } from "../support/project.js";

const LEAKY = "/** @beta */ interface Options {}\nexport function run(options: Options) {}";

test("a check is off by default, passes as a warning, and fails check as an error", async () => {
  const cwd = governed({}, LEAKY);
  expect(await violations(cwd)).toEqual([]);
  write(cwd, { "api-guard.json": { checks: { "unexported-type": "warn", "unstable-type": "off" } } });
  const message = "run(options) uses the type Options, which no entry exports.";
  const violation = {
    package: "pkg",
    rule: "unexported-type",
    path: "Options",
    message,
    file: "src/index.ts",
    line: 2,
  };
  expect(await check({ cwd })).toMatchObject({ ok: true, violations: [{ ...violation, severity: "warn" }] });

  write(cwd, { "api-guard.json": { checks: { "unstable-type": "error" } } });
  expect((await update({ cwd })).ok).toBe(true);
  const { status, stdout } = cli(cwd, ["check", "--format", "github"]);
  expect(stdout).toMatch(/^::error file=src\/index.ts,line=2.*uses Options, which is @beta/m);
  expect(status).toBe(1);
});

test("a violation can be accepted, and diff does not call that acceptance unused", async () => {
  const accept = [{ rule: "unexported-type", path: "Options", reason: "It is opaque." }];
  const cwd = governed({ checks: { "unexported-type": "error" }, accept }, LEAKY);
  expect(await update({ cwd })).toMatchObject({ violations: [], warnings: [] });
  expect((await diff({ cwd, old: "golden" })).warnings).toEqual([]);
  write(cwd, { "src/index.ts": LEAKY.replace("interface", "export interface") });
  expect((await check({ cwd })).warnings).toMatchObject([{ message: expect.stringContaining("matches nothing") }]);
});

test("a type is unexported only if consumers have no way to name it", async () => {
  const source = `import type { InOther } from "./other.js";
    import type { InSpace } from "./space.js";
    export * as space from "./space.js";
    interface Hidden { deeper: Deeper }
    interface Deeper {}
    interface InValue {}
    interface OnlyIgnored {}
    class Base {}
    declare const value: { a: InValue };
    export interface _Ignored {}
    export declare function _ignored(a: OnlyIgnored): void;
    export declare function fine<T>(a: InOther, b: InSpace, c: _Ignored, d: Date, e: T, f: Added): void;
    export class Box extends Base {
      a?: Hidden;
      b?: Hidden[];
      private c?: Deeper;
    }
    export type Value = typeof value;
    declare global { interface Added {} }`;
  const cwd = governed({ checks: { "unexported-type": "error" }, ignore: ["_*"] }, source, {
    "package.json": { ...MANIFEST, exports: { ...MANIFEST.exports, "./other": "./dist/other.js" } },
    "src/other.ts": "export interface InOther {}",
    "src/space.ts": "export interface InSpace {}",
  });
  expect(await violations(cwd)).toEqual([
    "unexported-type InValue src/index.ts:9",
    "unexported-type Base src/index.ts:13",
    "unexported-type Hidden src/index.ts:14",
  ]);
});

test("only stable signatures must keep away from unstable types", async () => {
  const source = `/** @beta */ export interface Beta { self: Beta }
    /** @alpha */ export namespace Lab { export interface Inside { beta: Beta } }
    interface ByStatement {}
    /** @internal */ export type { ByStatement };
    export enum Kind { A,
      /** @experimental */ B }
    interface Hidden { beta: Beta }
    /** @beta */ export declare function unstable(a: Beta): void;
    export interface Stable {
      /** @beta */ tagged: Beta;
      method(/** @beta */ tagged: Beta): Hidden;
      inside: Lab.Inside;
      byStatement: ByStatement;
      fine: Kind.A | Kind;
      member: Kind.B;
    }
    /** @internal */ export declare function overloaded(a: Beta): void;
    export declare function overloaded(a: string): void;
    export type Overloaded = typeof overloaded;
    export * as self from "./index.js";`;
  const cwd = governed({ checks: { "unstable-type": "error" } }, source);
  expect((await update({ cwd })).violations.map(({ line, message }) => `${line} ${message}`)).toEqual([
    "7 Hidden.beta, which Stable reaches, is stable and uses Beta, which is @beta.",
    "12 Stable.inside is stable and uses Lab.Inside, which is @alpha.",
    "13 Stable.byStatement is stable and uses ByStatement, which is @internal.",
    "15 Stable.member is stable and uses Kind.B, which is @experimental.",
  ]);
});

test("an @internal type is found when it is ignored, and when stripInternal removes it", async () => {
  const source = `import type { Far } from "./far.js";
    /** @internal */ export interface Near {}
    export declare function near(a: Near, fine: Date): void;
    export declare function far(a: Far): void;`;
  const config = { checks: { "unstable-type": "error" }, ignore: ["@internal"] };
  const cwd = governed(config, source, { "src/far.ts": "/** @internal */ export interface Far {}" });
  const expected = ["unstable-type near(a) src/index.ts:3", "unstable-type far(a) src/index.ts:4"];
  expect(await violations(cwd)).toEqual(expected);
  write(cwd, {
    "tsconfig.json": { ...TSCONFIG, compilerOptions: { ...TSCONFIG.compilerOptions, stripInternal: true } },
  });
  expect(await violations(cwd)).toEqual(expected);
});
