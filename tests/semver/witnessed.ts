import { expect } from "@jest/globals";
import { diff, type DiffOptions } from "../../src/index.js";
import { withAttempts } from "../support/attempts.js";

/** The majors that cannot have a witness. Neither can those about package.json, which are tested elsewhere. */
const NO_WITNESS = {
  "stability-reduced": "It is major by policy, and all code still compiles.",
  "enum-value-changed": "Only stored or inlined values break, at run time.",
  "condition-removed": "Only a resolver with that condition gets other declarations.",
};

const CONTRACT_RULES =
  /^(?:bin|deep-imports|dependency|engines|interop|lib|module-format|package|peer|resolution|typescript)-/;

/** A "may break" is a doubt, which a row may expect although no code breaks. */
function canHaveWitness({ rule, certain }) {
  return certain && !(rule in NO_WITNESS) && !CONTRACT_RULES.test(rule);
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
