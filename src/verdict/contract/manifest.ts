/** Compares the commands, engines and peers of two versions. */
import type { Peer } from "../../model/contract.js";
import { isRange, majorsOf, versionsOnlyIn } from "../../read/contract/ranges.js";
import { unique } from "../../util/collections.js";
import type { ContractFinding } from "./finding.js";

export function compareCommands(oldNames: string[], newNames: string[]): ContractFinding[] {
  const at = (name: string): Pick<ContractFinding, "path" | "place"> => ({ path: `bin.${name}`, place: ["bin", name] });
  const impact = { breaks: "callers", advice: 'To keep them working, leave the old name in "bin".' } as const;
  return [
    ...oldNames
      .filter((name) => !newNames.includes(name))
      .map((name) => ({ rule: "bin-removed" as const, ...at(name), impact })),
    ...newNames.filter((name) => !oldNames.includes(name)).map((name) => ({ rule: "bin-added" as const, ...at(name) })),
  ];
}

/** How a range changed. What is no range, such as a tag, may have lost any version. */
function compareRanges(name: string, oldRange: string, newRange: string): Pick<ContractFinding, "detail" | "impact"> {
  const advice = `To keep them, let the range take ${oldRange}.`;
  if (newRange !== "*" && (!isRange(oldRange) || !isRange(newRange)))
    return { impact: { breaks: "setups", advice, isUncertain: true } };
  const lost = versionsOnlyIn(oldRange, newRange);
  if (lost !== undefined) {
    const whom = `projects on those versions of ${name}`;
    return {
      detail: `loses ${lost}`,
      impact: { breaks: "setups", whom, advice: "To keep them, widen the range again." },
    };
  }
  const gained = versionsOnlyIn(newRange, oldRange);
  return { detail: gained && `gains ${gained}` };
}

export function compareEngines(oldEngines: Map<string, string>, newEngines: Map<string, string>): ContractFinding[] {
  return unique([...oldEngines.keys(), ...newEngines.keys()]).flatMap((name) => {
    const [oldRange, newRange] = [oldEngines.get(name) ?? "*", newEngines.get(name) ?? "*"];
    if (oldRange === newRange) return [];
    const difference = compareRanges(name, oldRange, newRange);
    const rule = difference.impact ? "engines-narrowed" : "engines-widened";
    return { rule, path: `engines.${name}`, place: ["engines", name], old: oldRange, new: newRange, ...difference };
  });
}

function rangeOf({ range, stated }: Peer): string | undefined {
  return range ?? stated?.range;
}

/** Whether a release of the sibling made the new range from the old, and nobody chose to narrow it. */
function isRewrite(oldPeer: Peer, newPeer: Peer): boolean {
  if (newPeer.range !== undefined || !oldPeer.stated || oldPeer.stated.form === "other") return false;
  return newPeer.stated?.form === "no version" || majorsOf(rangeOf(oldPeer)!) === majorsOf(rangeOf(newPeer)!);
}

export function comparePeers(oldPeers: Map<string, Peer>, newPeers: Map<string, Peer>): ContractFinding[] {
  const textOf = (peer: Peer | undefined): string | undefined =>
    peer && `${rangeOf(peer) ?? "from the workspace"}${peer.isOptional ? ", optional" : ""}`;
  return unique([...oldPeers.keys(), ...newPeers.keys()]).flatMap((name) => {
    const [oldPeer, newPeer] = [oldPeers.get(name), newPeers.get(name)];
    const difference = comparePeer(name, oldPeer, newPeer);
    const where = { path: `peerDependencies.${name}`, place: ["peerDependencies", name] };
    return difference ? { ...where, old: textOf(oldPeer), new: textOf(newPeer), ...difference } : [];
  });
}

function comparePeer(
  name: string,
  oldPeer: Peer | undefined,
  newPeer: Peer | undefined,
): Pick<ContractFinding, "rule" | "detail" | "impact"> | undefined {
  if (!newPeer) return { rule: "peer-widened", detail: "it is no peer any more" };
  if (!newPeer.isOptional && (oldPeer?.isOptional ?? true)) {
    const advice = 'To keep them, mark it as optional in "peerDependenciesMeta", or make it a dependency.';
    const impact = { breaks: "setups", whom: `projects that do not install ${name}`, advice } as const;
    return { rule: "peer-narrowed", detail: "it is now required", impact };
  }
  if (!oldPeer) return { rule: "peer-added" };
  const [oldRange, newRange] = [rangeOf(oldPeer), rangeOf(newPeer)];
  if (oldRange !== undefined && newRange !== undefined && oldRange !== newRange && !isRewrite(oldPeer, newPeer)) {
    const difference = compareRanges(name, oldRange, newRange);
    return { rule: difference.impact ? "peer-narrowed" : "peer-widened", ...difference };
  }
  return newPeer.isOptional === oldPeer.isOptional ? undefined : { rule: "peer-widened", detail: "it is now optional" };
}
