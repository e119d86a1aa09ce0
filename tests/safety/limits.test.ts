import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { check } from "../../src/index.js";
import { LIMITS } from "../../src/limits.js";
import { goldenText, refusal } from "../support/outcomes.js";
import { read, ROOT, sourcePackage, typesPackage, write } from "../support/project.js";

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const nested = (open: string, close: string, depth: number) =>
  `\nexport type A = ${open.repeat(depth)}1${close.repeat(depth)};`;

test("the limits are documented", () => {
  const page = read(ROOT, "docs/limits.md");
  const { fileBytes, typeNesting, entries } = LIMITS;
  for (const figure of [`${fileBytes / 2 ** 20} MiB`, `${typeNesting} levels`, entries.toLocaleString("en")])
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
