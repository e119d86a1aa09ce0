import { describe, expect, test } from "@jest/globals";
import { diff, type DiffOptions } from "../../src/index.js";
import { type Files, folder } from "../support/project.js";
import { witnessedChanges } from "./witnessed.js";

export type Version = string | Files;

export const F = "export declare function f";
export const G = "export declare function g";
export const CLASS = "export declare class";
export const GROWS = "export interface O { a: 1; «b: 1» }";

const MANIFEST = { name: "pkg", version: "1.0.0", type: "module", types: "index.d.ts" };

function filesOf(side: string, version: Version) {
  const files = typeof version === "string" ? { "index.d.ts": `${version}\nexport {};` } : version;
  const all = Object.entries({ "package.json": MANIFEST, ...files });
  return Object.fromEntries(all.map(([name, text]) => [`${side}/${name}`, text]));
}

/** The options of `diff` for two versions. A string is the package's `index.d.ts`. */
export function sidesOf(oldVersion: Version, newVersion: Version) {
  return { cwd: folder({ ...filesOf("old", oldVersion), ...filesOf("new", newVersion) }), old: "./old", new: "./new" };
}

/** Each major that can break a compile must have a witness. */
export async function changesBetween(oldVersion: Version, newVersion: Version, strict = false) {
  return witnessedChanges({ ...sidesOf(oldVersion, newVersion), strict });
}

/** In one text for both versions, `«a»` is only in the new one and `«a¦b»` changes from a to b. */
export function versionsOf(edit: string): [string, string] {
  const pick = (side: number) =>
    edit.replace(/«(?:([^¦»]*)¦)?([^»]*)»/g, (_, oldText = "", newText) => (side === 0 ? oldText : newText));
  return [pick(0), pick(1)];
}

/** Each change as `bump rule path`, with `?` after a bump that is not certain. */
export async function verdict(edit: string | [Version, Version], strict = false) {
  const [oldVersion, newVersion] = typeof edit === "string" ? versionsOf(edit) : edit;
  const changes = await changesBetween(oldVersion, newVersion, strict);
  return changes.map(({ bump, certain, rule, path }) => `${bump}${certain ? "" : "?"} ${rule} ${path}`);
}

/** Each edit is a namespace of its own, so that one `diff` judges a whole table. */
export async function changesOfEach(edits: string[], options: Partial<DiffOptions> = {}) {
  const body = edits.map((edit, index) => `export declare namespace n${index} { ${edit} }`).join("\n");
  const { changes } = await diff({ ...sidesOf(...versionsOf(body)), ...options });
  const isOf = (index: number, { path, via }) => new RegExp(`^n${index}\\b`).test(via[0]?.name ?? path);
  return edits.map((_, index) => changes.filter((change) => isOf(index, change)));
}

/** By topic, each edit with all that it must report. */
export type Edits = Record<string, [string, ...string[]][]>;

export function testEdits(topics: Edits) {
  describe.each(Object.entries(topics))("%s", (_, edits) => {
    test.each(edits.map(([edit, ...expected]) => ({ edit, expected })))("$edit", async ({ edit, expected }) => {
      expect((await verdict(edit)).sort()).toEqual(expected.sort());
    });
  });
}
