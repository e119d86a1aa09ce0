/** Runs every file in `cases/`. README.md gives their format. */
import fs from "node:fs";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { format } from "prettier";
import { exitCodeOf } from "../../src/cli/terminal.js";
import { check, update } from "../../src/index.js";
import { builtFiles } from "../support/build.js";
import { bundled } from "../support/bundling.js";
import { compileErrors, packageOfGoldens } from "../support/consumer.js";
import { type Flattened, flattenPackage } from "../support/flattening.js";
import { type Files, folder, MANIFEST, sourcePackage } from "../support/project.js";

const CASES = new URL("cases/", import.meta.url);

function readCase(name: string) {
  const [head, ...sections] = fs.readFileSync(new URL(name, CASES), "utf8").split(/^-- (.+) --\r?\n/m);
  const patterns = (key: string) =>
    Array.from(head.matchAll(new RegExp(`^${key}: *(.*)$`, "gm")), ([, pattern]) => new RegExp(pattern, "m"));
  const files: Files = {};
  const edits: Record<string, Files> = {};
  let consumer = "";
  for (let index = 0; index < sections.length; index += 2) {
    const [title, text] = [sections[index], sections[index + 1]];
    const [, edit, file] = /^@((?:same|differs|refused) [^/]+)\/(.+)$/.exec(title) ?? [];
    if (title === "@consumer.ts") consumer = text;
    else if (edit) (edits[edit] ??= {})[file] = text.trim() === "<deleted>" ? null : text;
    else files[title] = text;
  }
  const isGoldensOnly = /^goldens-only: *\S/m.test(head);
  return { contains: patterns("contains"), lacks: patterns("lacks"), isGoldensOnly, files, edits, consumer };
}

function packageFolder(files: Files) {
  const hasSource = Object.keys(files).some((name) => name.startsWith("src/"));
  return hasSource ? sourcePackage(files) : folder({ "package.json": MANIFEST, ...files });
}

function flattenFiles(files: Files) {
  return flattenPackage(packageFolder(files));
}

/** The consumer's own errors against the package as it would be published. */
function errorsAgainstOriginal(files: Files, consumer: string) {
  const dir = packageFolder(files);
  return compileErrors(dir, builtFiles(dir), consumer).filter((error) => !error.startsWith("node_modules/"));
}

async function reformatted(texts: Record<string, string>) {
  const style = { parser: "typescript", singleQuote: true, semi: false, printWidth: 60, endOfLine: "crlf" } as const;
  const files = Object.entries(texts).map(async ([name, text]) => [name, await format(text, style)]);
  return Object.fromEntries(await Promise.all(files));
}

function editsOf(edits: Record<string, Files>, kind: string) {
  return Object.entries(edits).filter(([label]) => label.startsWith(kind));
}

describe.each(fs.readdirSync(CASES))("%s", (name) => {
  const { contains, lacks, isGoldensOnly, files, edits, consumer } = readCase(name);
  let flattened: Flattened;
  beforeAll(() => void (flattened = flattenFiles(files)));

  test("the goldens are as the case says", async () => {
    const { texts } = flattened;
    const text = Object.values(texts).join("\n");
    for (const pattern of contains) expect(text).toMatch(pattern);
    for (const pattern of lacks) expect(text).not.toMatch(pattern);
    expect(consumer).toContain("pkg");
    expect(compileErrors(flattened.dir, packageOfGoldens(flattened), consumer)).toEqual([]);
    const someErrors = expect.arrayContaining([expect.any(String)]);
    expect(errorsAgainstOriginal(files, consumer)).toEqual(isGoldensOnly ? someErrors : []);
    expect(flattened.again()).toEqual(texts);
    expect(flattened.again(await reformatted(texts))).toEqual(texts);

    const after = (edit: Files) => flattenFiles({ ...files, ...edit }).texts;
    for (const [label, edit] of editsOf(edits, "same")) expect({ label, ...after(edit) }).toEqual({ label, ...texts });
    for (const [, edit] of editsOf(edits, "refused")) {
      expect(() => after(edit)).toThrow(expect.objectContaining({ name: "ApiGuardError" }));
    }
  });

  test("the bundle has the goldens of its source", async () => {
    const bundle = await bundled(flattened);
    expect(compileErrors(flattened.dir, bundle.files, consumer)).toEqual([]);
    expect(bundle.goldens).toEqual(bundle.sourceGoldens);
  });

  if (editsOf(edits, "differs").length === 0) return;
  test("check exits 1 after each edit that differs", async () => {
    const original = packageFolder(files);
    await update({ cwd: original });
    for (const [label, edit] of editsOf(edits, "differs")) {
      const cwd = packageFolder({ ...files, ...edit });
      fs.cpSync(`${original}/golden`, `${cwd}/golden`, { recursive: true });
      const result = await check({ cwd, witnesses: false });
      expect({ label, code: exitCodeOf(result) }).toEqual({ label, code: 1 });
    }
  });
});
