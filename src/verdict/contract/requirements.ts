/** Compares what two versions' declaration files ask of a consumer's compiler, lib and options. */
import intersects from "semver/ranges/intersects.js";
import minVersion from "semver/ranges/min-version.js";
import { type Api, entryKey } from "../../model/api.js";
import {
  BASE_COMPILER,
  type CompilerRequirement,
  COMPILERS,
  isOlder,
  type LibRequirement,
  type Requirement,
  requirementsAt,
  type RequirementsPair,
  ofRequirementKind,
  yearOf,
} from "../../model/requirements.js";
import type { Consumers } from "../../project/package/schema.js";
import { isRange } from "../../read/contract/ranges.js";
import type { Change } from "../../results.js";
import { groupBy } from "../../util/collections.js";
import { changeOf, type ContractFinding } from "./finding.js";

type Finding = Omit<ContractFinding, "place" | "path"> & { requirement: Requirement };

interface Support {
  consumers: Consumers;
  /** The old version's, since its consumers are the ones that can break. */
  peerRange: string | undefined;
}

function whyUnsupported(compilers: readonly string[], { consumers, peerRange }: Support): string | undefined {
  const { typescript } = consumers;
  if (typescript !== undefined)
    return compilers.every((one) => isOlder(one, typescript)) ? `"consumers.typescript" is ${typescript}` : undefined;
  if (peerRange === undefined || !isRange(peerRange)) return undefined;
  const isOutside = compilers.every((one) => !intersects(`~${one}.0`, peerRange, { loose: true }));
  return isOutside ? `the peer range of typescript is ${peerRange}` : undefined;
}

/** A compiler before the base counts only if the package names one as old, which a range such as `*` does not. */
function oldestCompiler({ consumers, peerRange }: Support): string {
  const floor = peerRange !== undefined && isRange(peerRange) ? minVersion(peerRange, { loose: true }) : undefined;
  const named = consumers.typescript ?? (floor?.major ? `${floor.major}.${floor.minor}` : BASE_COMPILER);
  return isOlder(named, BASE_COMPILER) ? named : BASE_COMPILER;
}

function compilerRequirements(all: Requirement[], oldest: string): CompilerRequirement[] {
  return ofRequirementKind(all, "typescript").flatMap((requirement) => {
    const failing = requirement.failing.filter((compiler) => !isOlder(compiler, oldest));
    return failing.length > 0 ? { ...requirement, failing } : [];
  });
}

function unlessSkipLibCheck({ isHiddenBySkipLibCheck }: Requirement): string {
  return isHiddenBySkipLibCheck ? ", unless they set skipLibCheck" : "";
}

/** The sure requirements that the other version does not have too. */
function onlyIn<T extends Requirement>(requirements: T[], others: T[]): T[] {
  const known = new Set(others.flatMap(({ what, isUnsure }) => (isUnsure ? what : [])));
  return requirements.filter(({ what, isUnsure }) => !isUnsure && !known.has(what));
}

function compareCompilers(oldAll: Requirement[], newAll: Requirement[], support: Support): Finding[] {
  const oldest = oldestCompiler(support);
  const [oldRequirements, newRequirements] = [
    compilerRequirements(oldAll, oldest),
    compilerRequirements(newAll, oldest),
  ];
  const sure = oldRequirements.filter(({ isUnsure }) => !isUnsure);
  const failedAtAll = new Set(sure.flatMap(({ failing }) => failing));
  const failedToParse = new Set(
    sure.flatMap((requirement) => (requirement.isHiddenBySkipLibCheck ? [] : requirement.failing)),
  );
  const raised = onlyIn(newRequirements, oldRequirements).flatMap((requirement): Finding[] => {
    // With skipLibCheck, a compiler got past all but syntax errors, so a new one of those still breaks it.
    const failedBefore = requirement.isHiddenBySkipLibCheck ? failedAtAll : failedToParse;
    const lost = requirement.failing.filter((compiler) => !failedBefore.has(compiler));
    if (lost.length === 0) return [];
    const impact = {
      breaks: "setups",
      whom: `projects on TypeScript ${lost.length > 1 ? `${lost[0]} to ` : ""}${lost.at(-1)}${unlessSkipLibCheck(requirement)}`,
      advice: 'To keep them, do without it, or give them other files through "typesVersions" or a "types@" condition.',
      unsupported: whyUnsupported(lost, support),
    } as const;
    return [
      { rule: "typescript-raised", requirement, detail: `${requirement.version}, for ${requirement.what}`, impact },
    ];
  });
  const failsNow = new Set(newRequirements.flatMap(({ failing }) => failing));
  const gone = onlyIn(oldRequirements, newRequirements).find(({ failing }) =>
    failing.some((compiler) => !failsNow.has(compiler)),
  );
  if (raised.length > 0 || !gone) return raised;
  const first = gone.failing.find((compiler) => !failsNow.has(compiler));
  return [{ rule: "typescript-lowered", requirement: gone, detail: `${first}, which failed on ${gone.what}` }];
}

/** A year's lib holds the earlier ones. A part of `esnext` is often added alone, so it stands only for itself. */
function isCovered({ lib }: LibRequirement, others: LibRequirement[]): boolean {
  return others.some(
    (other) => other.lib === lib || (yearOf(other.lib) < Infinity && yearOf(other.lib) >= yearOf(lib)),
  );
}

function compareLibs(oldAll: Requirement[], newAll: Requirement[], { consumers }: Support): Finding[] {
  const [oldRequirements, newRequirements] = [ofRequirementKind(oldAll, "lib"), ofRequirementKind(newAll, "lib")];
  const raised = newRequirements.flatMap((requirement): Finding[] => {
    if (isCovered(requirement, oldRequirements)) return [];
    const isPromised = consumers.lib !== undefined && yearOf(consumers.lib) >= yearOf(requirement.lib);
    const impact = {
      breaks: "setups",
      whom: `projects whose lib and global types lack ${requirement.what}${unlessSkipLibCheck(requirement)}`,
      advice: `To keep them, declare it in the package, or add /// <reference lib="${requirement.lib}" preserve="true" /> to the file.`,
      unsupported: isPromised ? `"consumers.lib" is ${consumers.lib}` : undefined,
    } as const;
    return [{ rule: "lib-raised", requirement, detail: `${requirement.lib}, for ${requirement.what}`, impact }];
  });
  const gone = oldRequirements.find((requirement) => !isCovered(requirement, newRequirements));
  return raised.length > 0 || !gone ? raised : [{ rule: "lib-lowered", requirement: gone, detail: gone.lib }];
}

/** From this compiler on, `esModuleInterop` is on and turning it off is an error. */
const ALWAYS_INTEROP = "6.0";

function compareInterop(oldAll: Requirement[], newAll: Requirement[], support: Support): Finding[] {
  const [oldRequirements, newRequirements] = [
    ofRequirementKind(oldAll, "interop"),
    ofRequirementKind(newAll, "interop"),
  ];
  const before = oldRequirements.find(({ isUnsure }) => !isUnsure);
  if (before) return newRequirements.length > 0 ? [] : [{ rule: "interop-dropped", requirement: before }];
  const [requirement] = onlyIn(newRequirements, oldRequirements);
  // An import that was there all along, and needs the option, means that consumers have it on.
  if (
    !requirement ||
    newRequirements.some((one) => !one.isUnsure && oldRequirements.some(({ what }) => what === one.what))
  )
    return [];
  const compilers = COMPILERS.filter((compiler) => isOlder(compiler, ALWAYS_INTEROP));
  const impact = {
    breaks: "setups",
    whom: `projects without esModuleInterop or allowSyntheticDefaultImports${unlessSkipLibCheck(requirement)}`,
    advice: "To keep them, write import name = require(…), or import by name.",
    unsupported:
      support.consumers.node10 === false ? '"consumers.node10" is false' : whyUnsupported(compilers, support),
  } as const;
  return [{ rule: "interop-required", requirement, detail: `for ${requirement.what}`, impact }];
}

/** Compares entry by entry, since a consumer loads only what it imports. Each syntax or name is reported once. */
export function requirementChanges(
  name: string,
  oldApi: Api,
  newApi: Api,
  requirements: RequirementsPair,
  consumers: Consumers,
): Change[] {
  const peers = oldApi.contract.peers ?? newApi.contract.peers;
  const support = { consumers, peerRange: peers?.get("typescript")?.range };
  const findings = requirements.entries.flatMap((entry) => {
    const oldRequirements = requirementsAt(requirements.old, entry);
    const newRequirements = requirements.new.get(entryKey(entry));
    if (!oldRequirements || !newRequirements) return [];
    const libs = compareLibs(oldRequirements, newRequirements, support);
    const broken = new Set(
      libs.flatMap(({ requirement, impact }) => (impact && !impact.unsupported ? requirement.what : [])),
    );
    return [
      ...compareCompilers(oldRequirements, newRequirements, support).filter(
        ({ requirement }) => !broken.has(requirement.what),
      ),
      ...libs,
      ...compareInterop(oldRequirements, newRequirements, support),
    ].map((finding) => ({ ...finding, entry }));
  });
  const groups = groupBy(
    findings,
    ({ rule, requirement, impact }) => `${rule} ${requirement.what} ${!impact?.unsupported}`,
  );
  return Array.from(groups.values(), ([first]) => {
    const { requirement, ...finding } = first!;
    // What is gone has no line in the new version.
    return changeOf(
      name,
      { ...finding, path: requirement.path, place: finding.impact ? requirement.place() : [] },
      newApi.manifestFile,
    );
  });
}
