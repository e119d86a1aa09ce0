import { existsSync } from "node:fs";
import path from "node:path";
import { expect } from "@jest/globals";
import { diff, type DiffOptions } from "../../src/index.js";
import { ruleOf } from "../../src/verdict/rules.js";
import { withAttempts } from "../support/attempts.js";
import { compileErrors } from "../support/consumer.js";
import { read } from "../support/project.js";
import { OWN_CONSUMERS } from "./own-consumers.js";

/** A "may break" is a doubt, which a row may expect although no code breaks. */
function canHaveWitness({ rule, certain }) {
  return certain && ruleOf(rule).witness !== "none";
}

/** Whether the tests have their own consumer for this finding in these versions. If so, it must break. */
function breaksOwnConsumer({ cwd, old: oldSide, new: newSide }: DiffOptions, { rule, path: findingPath }) {
  const dirs = [oldSide, newSide].map((side) => path.join(cwd, side));
  if (!dirs.every((dir) => existsSync(`${dir}/index.d.ts`))) return false;
  const texts = dirs.map((dir) => read(dir, "index.d.ts"));
  const [, , code] =
    OWN_CONSUMERS.find(
      ([finding, piece]) => finding === `${rule} ${findingPath}` && texts.some((text) => text.includes(piece)),
    ) ?? [];
  if (code === undefined) return false;
  const [oldErrors, newErrors] = dirs.map((dir, index) =>
    compileErrors(dir, { "index.d.ts": texts[index] }, `import * as p from "pkg";\n${code}`),
  );
  expect(oldErrors).toEqual([]);
  expect(newErrors).not.toEqual([]);
  return true;
}

/**
 * Compares two versions, and fails unless the compiler confirms each certain major. It returns the changes as they are without
 * witnesses, so that a test still sees what the comparison alone could not decide.
 */
export async function witnessedChanges(options: DiffOptions) {
  const { result, attempts } = await withAttempts(() => diff(options));
  expect(result.warnings.filter(({ message }) => message.includes("witnesses"))).toEqual([]);
  const unproved = result.changes
    .filter((change) => change.bump === "major" && !change.witness && canHaveWitness(change))
    .filter((change) => !breaksOwnConsumer(options, change))
    .map(({ rule, path }) => ({
      noWitnessFor: `${rule} ${path}`,
      tried: attempts
        .filter((one) => one.rule === rule && one.path === path)
        .map(({ code, outcome }) => `${code}// ${outcome}`),
    }));
  expect(unproved).toEqual([]);
  if (attempts.some(({ isCertain }) => !isCertain)) return (await diff({ ...options, witnesses: false })).changes;
  return result.changes.map((change) => ({ ...change, witness: undefined, unproved: undefined }));
}
