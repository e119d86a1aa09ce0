/** Holds docs/reference/rules.md to the rule table, and runs each of its examples. */
import { describe, expect, test } from "@jest/globals";
import { diff } from "../../src/index.js";
import {
  ALWAYS,
  type BreaksWhen,
  COMMON_EXCEPTIONS,
  NEVER,
  type Rule,
  RULES,
  WHEN_USED,
} from "../../src/verdict/rules.js";
import { Direction, EVERY_KEY } from "../../src/verdict/variance/direction.js";
import { folder, read, ROOT } from "../support/project.js";
import { archive, under } from "../support/versions.js";
import { changesBetween, type Version } from "./support.js";

const PAGE = read(ROOT, "docs/reference/rules.md");
const TABLE = Object.entries<Rule>(RULES);

const ROW = /^\| `([a-z-]+)` +\| (.+?) +\| `(.+?)` +\| `(.+?)` +\| (.+?) +\|$/gm;
const EXCEPTION =
  /^- `([a-z-]+)` \((.+?)\): (.+)\n +- Old: `(.+)`\n +- New: `(.+)`\n +- Bump: (.+?)(?:, as `(.+)`)?$/gm;

const rows = Array.from(PAGE.matchAll(ROW), ([, rule, when, oldCell, newCell, bump]) => ({
  rule,
  when,
  versions: [oldCell!, newCell!].map((cell) => cell.replaceAll("\\|", "|")),
  bump: bump!,
}));

const exceptions = PAGE.split("\n### ").flatMap((section) => {
  const heading = section.slice(0, section.indexOf("\n")).replaceAll("`", "");
  return Array.from(section.matchAll(EXCEPTION), ([, name, when, why, oldText, newText, bump, rule]) => ({
    heading,
    name,
    when,
    why,
    rule: rule ?? heading,
    versions: [oldText!, newText!],
    bump: bump!,
  }));
});

const WORDS = new Map<number, string>([
  [Direction.Out, "handed out"],
  [Direction.In, "supplied"],
  [Direction.PartlyIn | Direction.DeeplyPartlyIn, "partly supplied"],
  [Direction.Written, "assigned"],
  [EVERY_KEY, "keys handed out"],
  [Direction.KeysIn, "keys supplied"],
  [Direction.DeeplyWhollyIn, "supplied in full"],
]);

function inWords(when: BreaksWhen) {
  if (when === ALWAYS) return "always";
  if (when === NEVER) return "never";
  if (when === WHEN_USED) return "used";
  const named = [...WORDS].filter(([bits]) => when & bits);
  expect(named.reduce((all, [bits]) => all | bits, 0)).toBe(when);
  return named.map(([, words]) => words).join(", ");
}

/** An example is a declaration file, or fields of a package.json that name the files or packages `a` and `b`. */
function versionOf(example: string): Version {
  if (!example.startsWith('"')) return example;
  const fields = JSON.parse(`{${example}}`);
  const files = ["a", "b"].flatMap((name) => [
    [`${name}.d.ts`, `export const ${name}: 1;`],
    [`${name}/index.d.ts`, `export const ${name}: 1;`],
    [`${name}/package.json`, { name, types: "index.d.ts" }],
  ]);
  const manifest = { name: "pkg", type: "module", private: "workspaces" in fields, ...fields };
  const usesB = {
    "uses-b.d.ts": 'export * from "b";',
    "node_modules/b/package.json": { name: "b", version: "1.0.0" },
    "node_modules/b/index.d.ts": "export const b: 1;",
  };
  const builds = {
    "c.d.cts": "export class C { #private }",
    "c.d.mts": "export class C { #private }",
    "full.mjs": "export const a = 1;",
    "empty.mjs": "",
    "wrapper.d.mts": 'export * from "./c.cjs";',
  };
  return { ...Object.fromEntries(files), ...usesB, ...builds, "package.json": manifest };
}

async function changesBetweenArchives(before, after) {
  const cwd = folder({ "old.tgz": archive(under("package", before)), "new.tgz": archive(under("package", after)) });
  return (await diff({ cwd, old: "old.tgz", new: "new.tgz" })).changes;
}

async function expectExample({ rule, versions, bump }: Omit<(typeof rows)[number], "when">) {
  const [expected, flag] = bump.split(" with ");
  const [before, after] = versions.map(versionOf);
  // A folder may be unbuilt, so only an archive can lack a file.
  const changes = await (rule === "file-missing"
    ? changesBetweenArchives(before, after)
    : changesBetween(before, after, flag === "`--strict`"));
  expect(changes.filter((change) => change.rule === rule).map((change) => change.bump)).toEqual([expected]);
}

test("the page lists every rule with its directions, and no other", () => {
  expect(rows.map(({ rule, when }) => `${rule}: ${when}`).sort()).toEqual(
    TABLE.map(([rule, { breaks }]) => `${rule}: ${inWords(breaks?.[0] ?? NEVER)}`).sort(),
  );
});

test("the page lists every exception with its directions and its reason, and no other", () => {
  const all = [
    ["Every rule", COMMON_EXCEPTIONS] as const,
    ...TABLE.map(([id, rule]) => [id, rule.exceptions] as const),
  ];
  expect(exceptions.map(({ heading, name, when, why }) => [heading, name, when, why])).toEqual(
    all.flatMap(([heading, own]) =>
      Object.entries(own ?? {}).map(([name, { when, why }]) => [heading, name, inWords(when), why]),
    ),
  );
});

test("a rule with exceptions says whom it breaks", () => {
  expect(TABLE.filter(([, rule]) => rule.exceptions && !rule.breaks)).toEqual([]);
});

describe("the example gives its rule and its bump", () => {
  test.each(rows)("$rule", (row) => expectExample(row));
  test.each(exceptions)("$rule, $name", (exception) => expectExample(exception));
});
