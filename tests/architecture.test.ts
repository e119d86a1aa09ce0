import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";

/** The first column of the layer table, so that the page cannot drift from the code. */
const LAYERS = Array.from(
  /## Layers\n(.*?)\n## /s.exec(fs.readFileSync("docs/architecture.md", "utf8"))[1].matchAll(/^\| `([^`]+)`/gm),
  ([, name]) => name,
);

const FILES = fs
  .readdirSync("src", { recursive: true, encoding: "utf8" })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => file.endsWith(".ts"));

/** A file is in the layer that names it, or else in that of its folder. */
function layerOf(file) {
  const folder = path.posix.dirname(file);
  return LAYERS.indexOf(LAYERS.includes(file) ? file : folder === "." ? "*.ts" : `${folder}/`);
}

/** Type imports and imports on demand too. */
function importsOf(file) {
  const specifiers = fs.readFileSync(`src/${file}`, "utf8").matchAll(/(?:from |import\()"(\.[^"]+)\.js"/g);
  return Array.from(specifiers, ([, specifier]) => path.posix.join(path.posix.dirname(file), `${specifier}.ts`));
}

test("the layer table has every folder of src/, and no other", () => {
  expect(FILES.filter((file) => layerOf(file) === -1)).toEqual([]);
  expect(LAYERS.filter((_, index) => !FILES.some((file) => layerOf(file) === index))).toEqual([]);
});

test("a file imports only its own layer and those above it in the table", () => {
  const imports = FILES.flatMap((file) => importsOf(file).map((imported) => [file, imported]));
  expect(imports.length).toBeGreaterThan(FILES.length);
  expect(imports.filter(([file, imported]) => layerOf(imported) > layerOf(file))).toEqual([]);
});

/** These write, serve only `diff` or `bundle`, or read only what is an input already. */
const MAY_USE_DISK = [
  /^(?:baseline|release|bundle|cache|cli)\//,
  /^util\/(?:files|git|rename|temporary)\.ts$/,
  /^compiler\/(?:process|nesting-guard|standard-libs)\.ts$/,
  /^(?:golden\/store|declarations\/encoding)\.ts$/,
];

test("a check looks at the disk through util/, which tells the cache", () => {
  const direct = FILES.filter((file) => /"node:(?:fs|child_process)/.test(fs.readFileSync(`src/${file}`, "utf8")));
  expect(direct.filter((file) => !MAY_USE_DISK.some((pattern) => pattern.test(file)))).toEqual([]);
});
