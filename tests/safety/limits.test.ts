import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { check, diff, update } from "../../src/index.js";
import { LIMITS } from "../../src/limits.js";
import { goldenText, refusal } from "../support/outcomes.js";
import { read, ROOT, sourcePackage, typesPackage, write } from "../support/project.js";

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const nested = (open: string, close: string, depth: number) =>
  `\nexport type A = ${open.repeat(depth)}1${close.repeat(depth)};`;

test("the limits are documented", () => {
  const page = read(ROOT, "docs/reference/limits.md");
  const { fileBytes, typeNesting, costlyNesting, fileNesting, entries } = LIMITS;
  for (const figure of [
    `${fileBytes / 2 ** 20} MiB`,
    `${typeNesting} levels`,
    ...[costlyNesting, fileNesting, entries].map((one) => one.toLocaleString("en")),
  ])
    expect(page).toContain(figure);
});

test("a file past the limit is refused", async () => {
  const dir = sourcePackage({ "src/index.ts": "" });
  fs.truncateSync(`${dir}/src/index.ts`, LIMITS.fileBytes + 1);
  expect(await refusal(dir)).toMatch(/^limit src\/index.ts The file has 65 MiB, past the limit of 64 MiB/);
});

test("nesting past the limit is refused at its source, and nesting below it works", async () => {
  for (const code of [nested("{a:", "}", 3_000), nested("Array<", ">", 600), nested("(", ")", 20_000)])
    expect(await refusal(sourcePackage({ "src/index.ts": code }))).toMatch(/^limit src\/index.ts:2 .*500 levels/);
  expect(await refusal(typesPackage({ "index.d.ts": nested("[", "]", 600) }))).toMatch(/^limit index.d.ts:2 /);
  const braces = `export const text = "${"{".repeat(600)}";`;
  expect(await goldenText(sourcePackage({ "src/index.ts": braces + nested("{a:", "}", 300) }))).toContain("a: 1;");
});

const DEEP = 100_000;
const chain = (open: string, middle: string, close = "") => open.repeat(DEEP) + middle + close.repeat(DEEP);
const NAMESPACES = `\nexport declare ${chain("namespace a{", "", "}")}`;

test.each(
  Object.entries({
    "object types": nested("{a:", "}", DEEP),
    "type arguments": nested("Array<", ">", DEEP),
    parentheses: nested("(", ")", DEEP),
    tuples: nested("[", "]", DEEP),
    arrays: nested("", "[]", DEEP),
    "function types": nested("()=>", "", DEEP),
    "conditional types": nested("1 extends 2?3:", "", DEEP),
    keyof: nested("keyof ", "", DEEP),
    "indexed access": nested("", '["a"]', DEEP),
    templates: nested("`${", "}`", DEEP),
    "qualified names": `\nexport type A = ${chain("a.", "a")};`,
    namespaces: NAMESPACES,
    "dotted namespaces": `\nexport declare namespace ${chain("a.", "a")} {}`,
    "binding patterns": `\nexport declare function f(${chain("[", "a", "]")}: any): void;`,
  }),
)("a declaration file with 100,000 levels of %s is refused", async (_, code) => {
  expect(await refusal(typesPackage({ "index.d.ts": code }))).toMatch(/^limit index.d.ts:2 .*nested more than/);
});

test.each([
  ["object literals", chain("{a:", "1", "}")],
  ["array literals", `${"[".repeat(3_000)}${"]".repeat(3_000)}`],
  ["arrow functions", `${"()=>".repeat(3_000)}1`],
  ["sums", chain("1+", "1")],
  ["calls", chain("", "f", ".a()")],
])("source with too many levels of %s is refused", async (_, code) => {
  const dir = sourcePackage({ "src/index.ts": `\nexport const a = ${code};` });
  expect(await refusal(dir)).toMatch(/^limit src\/index.ts:2 .*nested more than/);
});

test.each([
  ["deep.d.ts", { "index.d.ts": 'export * from "./deep.js";' }, NAMESPACES],
  ["node_modules/dep/index.d.ts", { "index.d.ts": 'export * from "dep";' }, NAMESPACES],
  ["a.json", { "index.d.ts": 'export { default } from "./a.json";' }, `\n${chain('{"a":', "1", "}")}`],
  [
    "index.js",
    {
      "package.json": { name: "pkg", main: "index.js" },
      "tsconfig.json": { compilerOptions: { allowJs: true, declaration: true } },
    },
    `\n/** @type {${chain("{a:", "1", "}")}} */\nexport let a;`,
  ],
])("deep nesting in %s is refused there", async (file, files, code) => {
  expect(await refusal(typesPackage({ ...files, [file]: code }))).toContain(`limit ${file}:2 The file is nested`);
});

test("deep nesting in a golden or in a side of diff is refused", async () => {
  const dir = typesPackage({ "index.d.ts": "export type A = 1;" });
  const deep = typesPackage({ "index.d.ts": NAMESPACES });
  await expect(diff({ cwd: dir, old: deep, new: dir })).rejects.toMatchObject({ code: "limit" });
  await update({ cwd: dir });
  const [golden] = fs.readdirSync(`${dir}/golden`).filter((name) => name.endsWith(".ts"));
  fs.appendFileSync(`${dir}/golden/${golden}`, NAMESPACES);
  const result = await check({ cwd: dir });
  expect(result.ok).toBe(false);
  expect(JSON.stringify(result)).toContain("This golden is not valid");
});

test("brackets in text, and deep types outside the API, are accepted", async () => {
  const text = "{[(a.".repeat(30_000);
  const code = `// ${text}\n/** @see ${"{".repeat(30_000)} */\ntype Text = "${text}" | \`${text}\`;`;
  const unused = nested("{a:", "}", 1_000).replace("export ", "");
  const dir = typesPackage({ "index.d.ts": `${code}${unused}\nexport type B = 2;\nexport {};` });
  expect(await goldenText(dir)).toContain("type B = 2");
});

test("too many entries are refused", async () => {
  const exports = Object.fromEntries(times(LIMITS.entries + 1, (index) => [`./${index}`, "./a.js"]));
  expect(await refusal(typesPackage({ "package.json": { exports } }))).toMatch(
    /^limit package.json .*50001 entry points/,
  );
});

test("long is not deep: 5,000 re-exports, 5,000 references and 20,000 arms are guarded to their end", async () => {
  const last = (arms: number) => ({
    "m5000.d.ts": [
      "export { T0 };",
      ...times(5_000, (index) => `type T${index} = T${index + 1}[];`),
      `type T5000 = ${times(arms, (index) => `"${index}"`).join(" | ")};`,
    ].join("\n"),
  });
  const links = times(5_000, (index) => [
    index === 0 ? "index.d.ts" : `m${index}.d.ts`,
    `export ${index % 2 ? "*" : "{ T0 }"} from "./m${index + 1}.js";`,
  ]);
  const dir = typesPackage({ ...Object.fromEntries(links), ...last(20_000) });
  expect(await goldenText(dir)).toContain('| "19999"');
  write(dir, last(20_001));
  const { diffs } = await check({ cwd: dir });
  expect(diffs.map(({ diff }) => diff.match(/^[+-] .*/gm))).toEqual([['+  | "20000"']]);
});

test("a file of 10 MB is read", async () => {
  const code = times(2_000, (index) => `/** ${"prose ".repeat(900)}*/\nexport interface I${index} { a: 1 }`).join("\n");
  expect(code.length).toBeGreaterThan(10 * 2 ** 20);
  expect(await goldenText(sourcePackage({ "src/index.ts": code }))).toContain("interface I1999 {");
});

test("10,000 subpaths each get a golden", async () => {
  const exports = Object.fromEntries(times(10_000, (index) => [`./icon${index}`, `./icon${index % 100}.js`]));
  const icons = Object.fromEntries(
    times(100, (index) => [`icon${index}.d.ts`, `export declare const icon: ${index};`]),
  );
  const dir = typesPackage({ "package.json": { name: "icons", exports }, ...icons });
  expect((await goldenText(dir)).match(/: entry /g)).toHaveLength(10_000);
});
