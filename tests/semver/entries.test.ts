import { expect, test } from "@jest/globals";
import { changesBetween } from "./support.js";

const ALL = 'export * from "./shared.js";';

function version(shared: string, second = ALL) {
  return {
    "package.json": { name: "pkg", type: "module", exports: { "./a": "./a.d.ts", "./b": "./b.d.ts" } },
    "a.d.ts": ALL,
    "b.d.ts": second,
    "shared.d.ts": shared,
  };
}

const BOX = "export declare class Box { size: number }";

test.each([
  ["a changed declaration once", version(BOX.replace("number", "string")), ["./a type-changed Box.size"]],
  [
    "a lost meaning for each entry",
    version("export interface Box { size: number }"),
    ["./a meaning-removed Box", "./b meaning-removed Box"],
  ],
  [
    "a type-only export in the later entry",
    version(BOX, 'export type * from "./shared.js";'),
    ["./b meaning-removed Box", "./b typescript-raised b.d.ts"],
  ],
  [
    "a tag in the later entry",
    version(BOX, '/** @beta */\nexport { Box } from "./shared.js";'),
    ["./b stability-reduced Box"],
  ],
  [
    "another declaration in the later entry",
    version(BOX, "export declare class Box { size: string }"),
    ["./b type-changed Box.size"],
  ],
])("entries that share an export report %s", async (_, now, expected) => {
  const changes = await changesBetween(version(BOX), now);
  const breaking = changes.filter(({ bump }) => bump === "major");
  expect(breaking.map(({ entry, rule, path }) => `${entry} ${rule} ${path}`)).toEqual(expected);
});
