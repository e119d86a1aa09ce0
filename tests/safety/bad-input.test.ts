import { expect, test } from "@jest/globals";
import { check, update } from "../../src/index.js";
import { goldenText, refusal } from "../support/outcomes.js";
import {
  cli,
  folder,
  MANIFEST,
  read,
  readTree,
  sourcePackage,
  TSCONFIG,
  typesPackage,
  write,
} from "../support/project.js";

const index = (code: string) => ({ "src/index.ts": code });

const REFUSED: [string, object, RegExp][] = [
  ["no package.json", { "package.json": null }, /^package \. There is no package.json in this folder. Run/],
  ["a broken package.json", { "package.json": '{\n"name": }' }, /^package package.json:2 This is not valid JSON/],
  ["an empty package.json", { "package.json": "" }, /^package package.json:1 This is not valid JSON/],
  ["a broken tsconfig", { "tsconfig.json": '{\n"compilerOptions": {' }, /^config tsconfig.json:2 .*Fix the tsconfig/],
  [
    "a broken tsconfig that is extended",
    { "tsconfig.json": { extends: "./base.json" }, "base.json": '{\n"compilerOptions": {' },
    /^config base.json:2 /,
  ],
  [
    "a tsconfig that extends what is not installed",
    { "tsconfig.json": { extends: "@tsconfig/none" } },
    /^config tsconfig.json.*@tsconfig\/none.*install/,
  ],
  [
    "a broken pnpm-workspace.yaml",
    { "pnpm-workspace.yaml": "packages:\n  - a\n b: [" },
    /^package pnpm-workspace.yaml:3 This is not valid YAML/,
  ],
  [
    "no entry with types",
    { "package.json": { name: "pkg", main: "a.js" }, "a.js": "", src: null },
    /^entry package.json No entry point has types. Set "types"/,
  ],
  [
    "a target that is neither built nor traceable",
    { "package.json": { ...MANIFEST, exports: { ...MANIFEST.exports, "./x": "./dist/x.js" } } },
    /^entry package.json:\d+ The entry ".\/x" points to ".\/dist\/x.js".*\{ "entries": \{ ".\/x": /,
  ],
  [
    "a wildcard that is neither built nor traceable",
    { "package.json": { ...MANIFEST, exports: { ...MANIFEST.exports, "./x/*": "./dist/x/*.js" } } },
    /^entry package.json:\d+ The pattern ".\/x\/\*" matches no file/,
  ],
  [
    "exports that mix subpaths and conditions",
    { "package.json": { exports: { ".": "./a.js", import: "./b.js" } } },
    /^package package.json.* mixes subpaths/,
  ],
  [
    "a syntax error",
    { ...index('export * from "./a.js";'), "src/a.ts": "\nexport interface {" },
    /^syntax src\/a.ts:2 .*Fix the syntax/,
  ],
  [
    "conflict markers in source",
    index("export {};\n<<<<<<< HEAD\n=======\n>>>>>>> b\n"),
    /^syntax src\/index.ts:2 Merge conflict/,
  ],
  [
    "a binary file as source",
    { "src/index.ts": Buffer.from([0x47, 0, 0xff, 0xc0, 1, 2, 0x80]) },
    /^syntax src\/index.ts:1 /,
  ],
  [
    "a declaration that cannot be emitted",
    index("\nexport const make = () => class { private a = 1 };"),
    /^syntax src\/index.ts:2 .*TS4094.*annotation/,
  ],
  [
    "a type from a package that is not installed",
    index('\nimport type { A } from "absent";\nexport type B = A;'),
    /^unresolved src\/index.ts:2 .*"absent".*Install/,
  ],
  [
    "a value inferred from one",
    index('import { a } from "absent";\nconst b = () => ({ c: a() });\nexport const d = b();'),
    /^unresolved src\/index.ts:1 .*"absent"/,
  ],
  [
    "a dynamic import of one",
    index('\nexport const load = () => import("absent");'),
    /^unresolved src\/index.ts:2 .*"absent"/,
  ],
  [
    "a base class from one",
    index('import { A } from "absent";\nexport class B extends A {}'),
    /^unresolved src\/index.ts:1 .*"absent"/,
  ],
  [
    "a contextual type from one",
    index('import type { F } from "absent";\nconst f: F = 1;\nexport const g = { f };'),
    /^unresolved src\/index.ts:1 .*"absent"/,
  ],
  [
    "a default parameter from one",
    index('import { a } from "absent";\nexport function f(b = a): void {}'),
    /^unresolved src\/index.ts:1 /,
  ],
  [
    "a default export from one",
    index('import { a } from "absent";\nexport default a();'),
    /^unresolved src\/index.ts:1 /,
  ],
  [
    "a spread from one",
    index('import { a } from "absent";\nexport const b = { ...a, c: 1 };'),
    /^unresolved src\/index.ts:1 /,
  ],
  [
    "a property that the constructor assigns from one",
    index('import { a } from "absent";\nexport class B { c; constructor() { this.c = a(); } }'),
    /^unresolved src\/index.ts:1 /,
  ],
  [
    "a variable assigned later from one",
    index('import { a } from "absent";\nexport function f() { let b; b = a(); return b; }'),
    /^unresolved src\/index.ts:1 /,
  ],
  [
    "an enum value from one",
    index('import { a } from "absent";\nexport enum E { A = a }'),
    /^unresolved src\/index.ts:1 /,
  ],
  [
    "a value inferred from a component",
    {
      ...index('import A from "./A.vue";\nexport const all = [A];'),
      "src/env.d.ts": 'declare module "*.vue" { const c: Set<any>; export default c; }',
    },
    /^unresolved src\/index.ts:1 .*--from types/,
  ],
  [
    "a star export of a missing file",
    index('\nexport * from "./gone.js";'),
    /^unresolved src\/index.ts:2 .*Correct the import/,
  ],
  [
    "a missing export",
    { ...index('export { b } from "./a.js";'), "src/a.ts": "export const a = 1;" },
    /^unresolved src\/index.ts:1 .*has no export "b"/,
  ],
  [
    "an unknown type",
    index("\nexport function f(a: Buffer): void {}"),
    /^unresolved src\/index.ts:2 The name "Buffer" is unknown/,
  ],
  ["an unknown value", index("\nexport const cwd = process.cwd();"), /^unresolved src\/index.ts:2 The name "process"/],
  [
    "JSX without its types",
    {
      "tsconfig.json": { compilerOptions: { jsx: "react-jsx" } },
      "src/index.ts": null,
      "src/index.tsx": "\nexport const A = () => <div />;",
    },
    /^unresolved src\/index.tsx:2 /,
  ],
  [
    "a component that only a framework's compiler can read",
    {
      ...index('export { default as A } from "./A.vue";'),
      "src/A.vue": "<template />",
      "src/env.d.ts": 'declare module "*.vue" { const c: object; export default c; }',
    },
    /^unresolved src\/index.ts:1 .*--from types/,
  ],
];

test.each(REFUSED)("%s is refused, and no golden is touched", async (_, files, expected) => {
  const golden = '// api-guard golden v1: entry ".".\nexport {};\n';
  const dir = write(sourcePackage({ ...index("export const a = 1;"), "golden/index.d.ts": golden }), files as never);
  expect(await refusal(dir)).toMatch(expected);
  expect(readTree(`${dir}/golden`)).toEqual({ "index.d.ts": golden });
});

test("the command exits 2 with one line and no stack", () => {
  const { status, stdout, stderr } = cli(sourcePackage(index("\nexport const = 1;")), ["update"]);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^error: src\/index.ts:2: [^\n]*Fix the syntax.\n$/);
});

test("a syntax error in shipped declarations is refused", async () => {
  const dir = typesPackage({ "index.d.ts": 'export * from "./a.js";', "a.d.ts": "\n\nexport type = ;" });
  expect(await refusal(dir)).toMatch(/^syntax a.d.ts:3 /);
  expect(await refusal(folder(), { dirs: ["nowhere"] })).toMatch(/^package nowhere This is not a folder/);
});

test("faults that the API does not need stop nothing", async () => {
  const dir = sourcePackage({
    ...index(
      'import { a } from "absent";\nimport "./side.js";\nimport { b } from "./b.js";\nexport function f(): number { const n: number = "text"; return a(unknownName, b); }\nexport const g = (x: any) => { a(); return x; };',
    ),
    "src/side.ts": "export {};",
    "src/b.ts": "export const b = () => class { private a = 1 };",
    "src/unused.ts": "export const = ;",
    "src/script.ts": "const = ;",
  });
  expect(await goldenText(dir)).toContain("export declare function f(): number;");
});

test("a flaw that the package ships gets a warning", async () => {
  const dir = sourcePackage({
    "package.json": {
      ...MANIFEST,
      peerDependencies: { absent: "*" },
      peerDependenciesMeta: { absent: { optional: true } },
    },
    "tsconfig.json": { ...TSCONFIG, compilerOptions: { ...TSCONFIG.compilerOptions, stripInternal: true } },
    ...index('import type { A } from "absent";\n/** @internal */\nexport type Gone = 1;\nexport type B = [A, Gone];'),
  });
  const { warnings } = await update({ cwd: dir });
  expect(warnings.map(({ message }) => message).join()).toMatch(/"Gone".*"absent"/);
  expect(read(dir, "golden/index.d.ts")).toContain('from "absent"');
});

test("a golden with conflict markers fails check, and update rewrites it", async () => {
  const dir = sourcePackage(index("export const a = 1;"));
  const golden = await goldenText(dir);
  write(dir, { "golden/index.d.ts": `<<<<<<< HEAD\n${golden}=======\n${golden}>>>>>>> other\n` });
  const { ok, warnings } = await check({ cwd: dir });
  expect([ok, warnings[0]?.message]).toEqual([false, expect.stringContaining("merge-conflict markers")]);
  expect(await goldenText(dir)).toBe(golden);
});

test("the package's code and scripts never run", async () => {
  const mark = 'require("fs").writeFileSync("ran", "")';
  const scripts = Object.fromEntries(["build", "prepare", "prepack"].map((name) => [name, `node -e '${mark}'`]));
  const dir = sourcePackage({
    "package.json": { ...MANIFEST, scripts },
    "tsup.config.cjs": mark,
    ...index(`${mark};\nexport const a = 1;`),
  });
  const before = Object.keys(readTree(dir));
  expect(cli(dir, ["update"]).status).toBe(0);
  expect(Object.keys(readTree(dir))).toEqual(["golden/index.d.ts", ...before]);
});
