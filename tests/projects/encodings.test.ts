import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { check } from "../../src/index.js";
import { goldenText, refusal } from "../support/outcomes.js";
import { folder, MANIFEST, TSCONFIG, write } from "../support/project.js";

const FILES = {
  "package.json": JSON.stringify(MANIFEST, undefined, 2),
  "tsconfig.json": `// Réglages\n{ "extends": "./base.json", }`,
  "base.json": JSON.stringify(TSCONFIG, undefined, 2),
  "api-guard.json": '{\n  /* Entrées */ "entries": { "./é": "src/mes données.ts", },\n}',
  "src/index.ts":
    '/** @deprecated */\nexport const text = `é\n😀`;\nexport type Lines = `a\n${string}`;\nexport * from "./shipped.js";\nexport const id = ID;\n',
  "src/shipped.d.ts": 'export type Größe = "groß";\nexport type Two = `a\nb`;\n',
  "src/globals.d.ts": "declare const ID: 7;\n",
  "src/mes données.ts": "export interface Données {\n  clé: string;\n}\n",
};

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");
const SAVED: [string, (text: string) => string | Buffer][] = [
  ["a byte-order mark", (text) => `\ufeff${text}`],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["UTF-16 LE", utf16],
  ["UTF-16 BE with CRLF", (text) => utf16(text.replaceAll("\n", "\r\n")).swap16()],
];

test.each(SAVED)("files with %s give the same goldens, and such goldens pass", async (_, save) => {
  const plain = folder(FILES);
  const expected = await goldenText(plain);
  const dir = folder(Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, save(text)])));
  expect(await goldenText(dir)).toBe(expected);
  write(dir, { "golden/index.d.ts": save(fs.readFileSync(`${plain}/golden/index.d.ts`, "utf8")) });
  expect((await check({ cwd: dir })).diffs).toEqual([]);
});

test("spaces, accents, glob characters and links in the path change nothing", async () => {
  const expected = await goldenText(folder(FILES));
  const top = folder();
  const dir = write(`${top}/Mes Projets (é) [1] #%20$&`, FILES);
  expect(await goldenText(dir)).toBe(expected);
  fs.symlinkSync(dir, `${top}/link`, "junction");
  expect((await check({ cwd: `${top}/link` })).diffs).toEqual([]);
  fs.renameSync(`${dir}/src`, `${top}/elsewhere`);
  write(top, { "package.json": { type: "module" } });
  fs.symlinkSync(`${top}/elsewhere`, `${dir}/src`, "junction");
  expect((await check({ cwd: dir })).diffs).toEqual([]);
});

test("a wildcard follows a linked folder, and not around a loop", async () => {
  const dir = folder({
    "package.json": { name: "pkg", exports: { "./*": "./dist/*.js" } },
    "src/a.ts": "export const a = 1;",
    "shared/b.ts": "export const b = 1;",
  });
  fs.symlinkSync(`${dir}/shared`, `${dir}/src/linked`, "junction");
  fs.symlinkSync(`${dir}/src`, `${dir}/src/loop`, "junction");
  expect((await goldenText(dir)).match(/entry "[^"]*"/g)).toEqual(['entry "./a"', 'entry "./linked/b"']);
});

test("a legacy code page is refused where it reaches the API, and is harmless in a comment", async () => {
  const latin1 = (text: string) => folder({ ...FILES, "src/index.ts": Buffer.from(text, "latin1") });
  expect(await goldenText(latin1("// © café\n/** é */\nexport const a = 1;"))).toContain("const a = 1;");
  expect(await refusal(latin1('\nexport type A = "café";'))).toMatch(/^syntax src\/index.ts:2 .*Save it as UTF-8/);
  expect(await refusal(latin1("export type Café = 1;"))).toMatch(/^syntax src\/index.ts:1 .*Save it as UTF-8/);
  const config = { "api-guard.json": Buffer.from('{\n"goldenDir": "référence"}', "latin1") };
  expect(await refusal(folder({ ...FILES, ...config }))).toMatch(/^config api-guard.json:2 .*Save it as UTF-8/);
});
