/** The `resolves:` lines of an entry's golden. */
import type { EntryId } from "../../../model/api.js";
import type { Contract } from "../../../model/contract.js";
import { type ModuleFormat, type Resolution, type Resolved, RESOLVERS } from "../../../model/resolution.js";
import { type Fact, parseWords, printWord, valuesOf } from "../../../project/golden/header.js";

const KEY = "resolves";
const NOWHERE = "nowhere";
const TYPES_ONLY = "types only";
const BROKEN_IMPORTS = "broken imports";
const SHARES = "shares declarations with CommonJS";
const FORMATS: ModuleFormat[] = ["ES module", "CommonJS"];

function printResolvers(resolvers: Resolution["resolvers"]): string {
  const printed = RESOLVERS.flatMap((resolver) => {
    if (!resolvers[resolver]) return [];
    const { format, codeFormat, isTypesOnly, hasBrokenImports, sharesWithRequire } = resolvers[resolver];
    const notes = [
      format,
      codeFormat && `${codeFormat} at run time`,
      isTypesOnly && TYPES_ONLY,
      hasBrokenImports && BROKEN_IMPORTS,
      sharesWithRequire && SHARES,
    ].filter(Boolean);
    return notes.length > 0 ? `${resolver} (${notes.join("; ")})` : resolver;
  });
  return printed.join(", ") || NOWHERE;
}

function parseResolvers(text: string): Resolution["resolvers"] {
  const resolvers: Resolution["resolvers"] = {};
  for (const item of text.split(", ")) {
    const [name, ...notes] = item.split(/ \(|; |\)/);
    const resolver = RESOLVERS.find((one) => one === name);
    if (resolver === undefined) continue;
    resolvers[resolver] = {
      format: FORMATS.find((format) => notes.includes(format)),
      codeFormat: FORMATS.find((format) => notes.includes(`${format} at run time`)),
      isTypesOnly: notes.includes(TYPES_ONLY),
      hasBrokenImports: notes.includes(BROKEN_IMPORTS),
      sharesWithRequire: notes.includes(SHARES) || undefined,
    };
  }
  return resolvers;
}

/** One line for the default conditions, and one such as `nowhere when browser` for each exception. */
export function printResolution({ resolvers, conditions }: Resolution): string[] {
  const exceptions = conditions.map(
    ({ names, resolved }) => `${printResolvers({ bundler: resolved })} when ${names.map(printWord).join(" ")}`,
  );
  return [printResolvers(resolvers), ...exceptions];
}

/** The lines stand in the subpath's first golden, and not in those of its conditions. */
export function printResolutionFacts({ resolutions }: Contract, { subpath, conditions }: EntryId): Fact[] {
  const resolution = conditions.length === 0 ? resolutions?.get(subpath) : undefined;
  return resolution ? printResolution(resolution).map((line) => [KEY, line]) : [];
}

export function parseResolutions(
  entries: readonly (EntryId & { facts: Fact[] | undefined })[],
): Pick<Contract, "resolutions"> {
  const resolutions = new Map<string, Resolution>();
  for (const { subpath, facts = [] } of entries) {
    const [first, ...exceptions] = valuesOf(facts, KEY);
    if (first === undefined) continue;
    const conditions = exceptions.map((line) => {
      const [resolvers = "", names = ""] = line.split(/ when (.*)/);
      return { names: parseWords(names), resolved: parseResolvers(resolvers).bundler };
    });
    resolutions.set(subpath, { resolvers: parseResolvers(first), conditions });
  }
  return resolutions.size > 0 ? { resolutions } : {};
}

/** Takes from `other` what `contract` does not know, and the format that `other` could only assume. */
export function withMissingResolutions(contract: Contract, other: Contract): Pick<Contract, "resolutions"> {
  if (!contract.resolutions || !other.resolutions) return {};
  const resolutions = new Map(other.resolutions);
  for (const [subpath, own] of contract.resolutions) {
    const [known, theirs] = [own, resolutions.get(subpath)].map((one) => one?.resolvers["node16 from ESM"]);
    const filled: Resolved | undefined = known && {
      ...known,
      format: theirs?.isAssumed ? theirs.format : known.format,
      sharesWithRequire: known.sharesWithRequire ?? theirs?.sharesWithRequire,
    };
    resolutions.set(subpath, filled ? { ...own, resolvers: { ...own.resolvers, "node16 from ESM": filled } } : own);
  }
  return { resolutions };
}
