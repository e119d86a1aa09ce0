/** Compares what two versions promise besides their types. */
import type { Api } from "../../model/api.js";
import type { Consumers } from "../../project/package/schema.js";
import type { Change } from "../../results.js";
import { compareDeepImports } from "./deep-imports.js";
import { compareDependencies, withoutRepeatedPeers } from "./dependencies.js";
import { changeOf, type ContractFinding } from "./finding.js";
import { compareCommands, compareEngines, comparePeers } from "./manifest.js";
import { compareResolutions } from "./resolution.js";

/** A fact that one side does not know is never a finding. */
function ifKnown<T>(
  oldFact: T | undefined,
  newFact: T | undefined,
  compare: (oldFact: T, newFact: T) => ContractFinding[],
): ContractFinding[] {
  return oldFact === undefined || newFact === undefined ? [] : compare(oldFact, newFact);
}

export function contractChanges(name: string, oldApi: Api, newApi: Api, consumers: Consumers): Change[] {
  const [oldContract, newContract] = [oldApi.contract, newApi.contract];
  const findings = [
    ...compareResolutions(oldApi, newApi, consumers),
    ...compareDeepImports(oldApi, newApi),
    ...ifKnown(oldContract.commands, newContract.commands, compareCommands),
    ...compareDependencies(oldApi, newApi),
    ...ifKnown(oldContract.peers, newContract.peers, comparePeers),
    ...ifKnown(oldContract.engines, newContract.engines, compareEngines),
  ];
  return withoutRepeatedPeers(findings).map((finding) => changeOf(name, finding, newApi.manifestFile));
}
