/** Compares what two versions' declaration files ask of a consumer's compiler, lib and options. */
import intersects from "semver/ranges/intersects.js";
import { type Api, entryKey } from "../../model/api.js";
import {
  COMPILERS,
  isOlder,
  type LibNeed,
  type Need,
  needsAt,
  type NeedsPair,
  ofNeedKind,
  yearOf,
} from "../../model/needs.js";
import type { Consumers } from "../../project/package/schema.js";
import { isRange } from "../../read/contract/ranges.js";
import type { Change } from "../../results.js";
import { groupBy } from "../../util/collections.js";
import { changeOf, type ContractFinding } from "./finding.js";

type Finding = Omit<ContractFinding, "place" | "path"> & { need: Need };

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

function unlessSkipLibCheck({ isHiddenBySkipLibCheck }: Need): string {
  return isHiddenBySkipLibCheck ? ", unless they set skipLibCheck" : "";
}

/** The sure needs that the other version does not have too. */
function onlyIn<T extends Need>(needs: T[], others: T[]): T[] {
  const known = new Set(others.flatMap(({ what, isUnsure }) => (isUnsure ? what : [])));
  return needs.filter(({ what, isUnsure }) => !isUnsure && !known.has(what));
}

function compareCompilers(oldAll: Need[], newAll: Need[], support: Support): Finding[] {
  const [oldNeeds, newNeeds] = [ofNeedKind(oldAll, "typescript"), ofNeedKind(newAll, "typescript")];
  const sure = oldNeeds.filter(({ isUnsure }) => !isUnsure);
  const failedAtAll = new Set(sure.flatMap(({ failing }) => failing));
  const failedToParse = new Set(sure.flatMap((need) => (need.isHiddenBySkipLibCheck ? [] : need.failing)));
  const raised = onlyIn(newNeeds, oldNeeds).flatMap((need): Finding[] => {
    // With skipLibCheck, a compiler got past all but syntax errors, so a new one of those still breaks it.
    const failedBefore = need.isHiddenBySkipLibCheck ? failedAtAll : failedToParse;
    const lost = need.failing.filter((compiler) => !failedBefore.has(compiler));
    if (lost.length === 0) return [];
    const impact = {
      breaks: "setups",
      whom: `projects on TypeScript ${lost.length > 1 ? `${lost[0]} to ` : ""}${lost.at(-1)}${unlessSkipLibCheck(need)}`,
      advice: 'To keep them, do without it, or give them other files through "typesVersions" or a "types@" condition.',
      unsupported: whyUnsupported(lost, support),
    } as const;
    return [{ rule: "typescript-raised", need, detail: `${need.version}, for ${need.what}`, impact }];
  });
  const failsNow = new Set(newNeeds.flatMap(({ failing }) => failing));
  const gone = onlyIn(oldNeeds, newNeeds).find(({ failing }) => failing.some((compiler) => !failsNow.has(compiler)));
  if (raised.length > 0 || !gone) return raised;
  const first = gone.failing.find((compiler) => !failsNow.has(compiler));
  return [{ rule: "typescript-lowered", need: gone, detail: `${first}, which failed on ${gone.what}` }];
}

/** A year's lib holds the earlier ones. A part of `esnext` is often added alone, so it stands only for itself. */
function isCovered({ lib }: LibNeed, others: LibNeed[]): boolean {
  return others.some(
    (other) => other.lib === lib || (yearOf(other.lib) < Infinity && yearOf(other.lib) >= yearOf(lib)),
  );
}

function compareLibs(oldAll: Need[], newAll: Need[], { consumers }: Support): Finding[] {
  const [oldNeeds, newNeeds] = [ofNeedKind(oldAll, "lib"), ofNeedKind(newAll, "lib")];
  const raised = newNeeds.flatMap((need): Finding[] => {
    if (isCovered(need, oldNeeds)) return [];
    const isPromised = consumers.lib !== undefined && yearOf(consumers.lib) >= yearOf(need.lib);
    const impact = {
      breaks: "setups",
      whom: `projects whose lib and global types lack ${need.what}${unlessSkipLibCheck(need)}`,
      advice: `To keep them, declare it in the package, or add /// <reference lib="${need.lib}" preserve="true" /> to the file.`,
      unsupported: isPromised ? `"consumers.lib" is ${consumers.lib}` : undefined,
    } as const;
    return [{ rule: "lib-raised", need, detail: `${need.lib}, for ${need.what}`, impact }];
  });
  const gone = oldNeeds.find((need) => !isCovered(need, newNeeds));
  return raised.length > 0 || !gone ? raised : [{ rule: "lib-lowered", need: gone, detail: gone.lib }];
}

/** From this compiler on, `esModuleInterop` is on and turning it off is an error. */
const ALWAYS_INTEROP = "6.0";

function compareInterop(oldAll: Need[], newAll: Need[], support: Support): Finding[] {
  const [oldNeeds, newNeeds] = [ofNeedKind(oldAll, "interop"), ofNeedKind(newAll, "interop")];
  const before = oldNeeds.find(({ isUnsure }) => !isUnsure);
  if (before) return newNeeds.length > 0 ? [] : [{ rule: "interop-dropped", need: before }];
  const [need] = onlyIn(newNeeds, oldNeeds);
  // An import that was there all along, and needs the option, means that consumers have it on.
  if (!need || newNeeds.some((one) => !one.isUnsure && oldNeeds.some(({ what }) => what === one.what))) return [];
  const compilers = COMPILERS.filter((compiler) => isOlder(compiler, ALWAYS_INTEROP));
  const impact = {
    breaks: "setups",
    whom: `projects without esModuleInterop or allowSyntheticDefaultImports${unlessSkipLibCheck(need)}`,
    advice: "To keep them, write import name = require(…), or import by name.",
    unsupported:
      support.consumers.node10 === false ? '"consumers.node10" is false' : whyUnsupported(compilers, support),
  } as const;
  return [{ rule: "interop-required", need, detail: `for ${need.what}`, impact }];
}

/** Compares entry by entry, since a consumer loads only what it imports. Each syntax or name is reported once. */
export function needsChanges(name: string, oldApi: Api, newApi: Api, needs: NeedsPair, consumers: Consumers): Change[] {
  const peers = oldApi.contract.peers ?? newApi.contract.peers;
  const support = { consumers, peerRange: peers?.get("typescript")?.range };
  const findings = needs.entries.flatMap((entry) => {
    const oldNeeds = needsAt(needs.old, entry);
    const newNeeds = needs.new.get(entryKey(entry));
    if (!oldNeeds || !newNeeds) return [];
    const libs = compareLibs(oldNeeds, newNeeds, support);
    const broken = new Set(libs.flatMap(({ need, impact }) => (impact && !impact.unsupported ? need.what : [])));
    return [
      ...compareCompilers(oldNeeds, newNeeds, support).filter(({ need }) => !broken.has(need.what)),
      ...libs,
      ...compareInterop(oldNeeds, newNeeds, support),
    ].map((finding) => ({ ...finding, entry }));
  });
  const groups = groupBy(findings, ({ rule, need, impact }) => `${rule} ${need.what} ${!impact?.unsupported}`);
  return Array.from(groups.values(), ([first]) => {
    const { need, ...finding } = first!;
    // What is gone has no line in the new version.
    return changeOf(
      name,
      { ...finding, path: need.path, place: finding.impact ? need.place() : [] },
      newApi.manifestFile,
    );
  });
}
