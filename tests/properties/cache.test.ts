/** API_GUARD_RUNS sets how many sequences of edits are tried, and API_GUARD_SEED which. */
import fs from "node:fs";
import { afterEach, expect, jest, test } from "@jest/globals";
import fc from "fast-check";
import { check, update } from "../../src/index.js";
import { cachedWorkspace } from "../support/cached-workspace.js";
import { read, write } from "../support/project.js";
import { seed } from "../support/seed.js";

const numRuns = Number(process.env.API_GUARD_RUNS ?? 12);

afterEach(() => void jest.restoreAllMocks());

/** Swaps two texts of one length, and puts the file's time back. */
const swap = (file, one, other) => (cwd) => {
  const [text, { atime, mtime }] = [read(cwd, file), fs.statSync(`${cwd}/${file}`)];
  write(cwd, { [file]: text.includes(one) ? text.replace(one, other) : text.replace(other, one) });
  fs.utimesSync(`${cwd}/${file}`, atime, mtime);
};

/** Adds a file, or takes it away again. */
const toggle = (file, content) => (cwd) => write(cwd, { [file]: fs.existsSync(`${cwd}/${file}`) ? null : content });

function relink(cwd) {
  const link = `${cwd}/node_modules/linked`;
  const other = fs.realpathSync(link).endsWith("one") ? "two" : "one";
  fs.unlinkSync(link);
  fs.symlinkSync(`${cwd}/store/${other}`, link, "junction");
}

const EDITS = {
  "a member's source": swap("packages/leaf/src/index.ts", "own = 1", "own = 2"),
  "a sibling's source": swap("packages/core/src/value/index.ts", "1", "2"),
  "a dependency": swap("node_modules/dep/index.d.ts", "1", "2"),
  "a dependency's manifest": swap("node_modules/dep/package.json", "index", "other"),
  "a nearer dependency": toggle("packages/leaf/node_modules/dep/index.d.ts", "export declare const size: 3, deep: 1;"),
  "a new file in a dependency": toggle("node_modules/dep/many/d.d.ts", "export declare const deep: 2;"),
  "a link's target": relink,
  "a file that wins over a folder": toggle("packages/core/src/value.ts", "export const value = 3;"),
  "a new file with globals": toggle("packages/leaf/src/more.d.ts", "interface Settings { more: 1 }"),
  "a module that gains globals": swap(
    "packages/leaf/src/aside.ts",
    "const   unused = { inter:    {  more: 1 } }",
    "declare global { interface Settings { a:1}}",
  ),
  "a wildcard's new match": toggle("packages/core/src/parts/b.ts", "export const b = 1;"),
  "a source for the entry": toggle("packages/shipped/src/index.ts", "export const fromSource = 1;"),
  "the shared tsconfig": swap("tsconfig.base.json", '"strict": true ', '"strict": false'),
  "a nearer tsconfig": toggle("packages/leaf/tsconfig.build.json", {
    compilerOptions: { strict: false },
    include: ["src"],
  }),
  "the config": toggle("api-guard.json", { ignore: ["own"] }),
  "a manifest": swap("packages/shipped/package.json", ">=20", ">=22"),
  "a golden": swap("packages/shipped/golden/index.d.ts", "Shipped", "Shopped"),
  "a stale golden": toggle(
    "packages/leaf/golden/gone.d.ts",
    '// api-guard golden v2: entry "./gone". Update with `api-guard update`.\n',
  ),
};

const names = Object.keys(EDITS);

async function expectSameAnswers(cwd, options = {}) {
  const answer = await check({ cwd, witnesses: false, ...options });
  expect(await check({ cwd, witnesses: false, ...options, cache: true })).toEqual(answer);
  return answer;
}

/** Files count as long untouched, so that the cache trusts their stamps. */
function skipAhead() {
  const now = Date.now.bind(Date);
  jest.spyOn(Date, "now").mockImplementation(() => now() + 60_000);
}

test.each(names)("the cache does not hide %s", async (name) => {
  const cwd = await cachedWorkspace();
  skipAhead();
  expect((await check({ cwd, cache: true })).ok).toBe(true);
  EDITS[name](cwd);
  expect((await expectSameAnswers(cwd)).ok).toBe(name === "the config");
});

test(
  "after any sequence of edits, the answer with the cache is the one without",
  async () => {
    const step = fc.record({
      edit: fc.constantFrom(...names),
      accepts: fc.boolean(),
      options: fc.constantFrom({}, {}, { filter: ["leaf"] }, { ignore: ["size"] }),
    });
    const property = fc.asyncProperty(
      fc.boolean(),
      fc.array(step, { minLength: 3, maxLength: 6 }),
      async (trustsStamps, steps) => {
        const cwd = await cachedWorkspace();
        jest.restoreAllMocks();
        if (trustsStamps) skipAhead();
        await check({ cwd, cache: true });
        for (const { edit, accepts, options } of steps) {
          EDITS[edit](cwd);
          if (accepts) await update({ cwd, witnesses: false });
          await expectSameAnswers(cwd, options);
        }
      },
    );
    await fc.assert(property, { numRuns, seed });
  },
  60_000 + numRuns * 20_000,
);
