/** Compares who resolves the entries that both versions have, and as which kind of module. */
import type { Api, EntryId } from "../../model/api.js";
import { type Resolution, type Resolved, resolvedUnder, type Resolver, RESOLVERS } from "../../model/resolution.js";
import type { Consumers } from "../../project/package/schema.js";
import { printResolution } from "../../read/contract/resolution/facts.js";
import { groupBy } from "../../util/collections.js";
import { isInternalEntry } from "../match/internal-names.js";
import { UNLIKELY } from "../unlikely/reasons.js";
import type { ContractFinding } from "./finding.js";

interface Version {
  entry: EntryId;
  resolution: Resolution;
}

/** A way to import an entry that one version has and the other lacks. */
interface Way {
  resolver: Resolver;
  /** The resolver, with its custom conditions. */
  label: string;
  /** Both versions have types that way, and only one has JavaScript. */
  isCodeOnly: boolean;
}

type Difference = Pick<ContractFinding, "rule" | "detail" | "impact">;

export function compareResolutions(oldApi: Api, newApi: Api, consumers: Consumers): ContractFinding[] {
  const [oldVersions, newVersions] = [versionsOf(oldApi), versionsOf(newApi)];
  const found = [...newVersions].flatMap(([subpath, newVersion]) => {
    const oldVersion = oldVersions.get(subpath);
    if (!oldVersion) return [];
    const differences = [
      ...lossOf(waysOnlyIn(oldVersion, newVersion), subpath, consumers),
      ...importChangesOf(oldVersion.resolution, newVersion.resolution, consumers),
      ...formatChangeOf(oldVersion.resolution, newVersion.resolution),
      ...sharingChangeOf(oldVersion.resolution, newVersion.resolution),
      ...gainOf(waysOnlyIn(newVersion, oldVersion)),
    ];
    return differences.map((difference) => ({ difference, oldVersion, newVersion }));
  });
  // One edit of package.json may do the same to hundreds of entries.
  const groups = groupBy(found, ({ difference }) => `${difference.rule} ${difference.detail}`);
  return Array.from(groups.values(), (group) => {
    const { difference, oldVersion, newVersion } =
      group.find((one) => one.newVersion.entry.subpath === ".") ??
      group.find((one) => !isInternalEntry(one.newVersion.entry.subpath)) ??
      group[0]!;
    const { entry } = newVersion;
    const count = group.length > 1 ? `, in ${group.length} entries` : "";
    return {
      ...difference,
      ...(difference.impact &&
        isInternalEntry(entry.subpath) && { impact: { ...difference.impact, unlikely: UNLIKELY.internalName } }),
      detail: `${difference.detail}${count}`,
      path: entry.subpath,
      entry,
      old: printResolution(oldVersion.resolution).join("; "),
      new: printResolution(newVersion.resolution).join("; "),
      place: { subpath: entry.subpath, fields: fieldsFor(difference) },
    };
  });
}

function versionsOf({ entries, contract }: Api): Map<string, Version> {
  return new Map(
    entries.flatMap((entry) => {
      const resolution = entry.conditions.length === 0 ? contract.resolutions?.get(entry.subpath) : undefined;
      return resolution ? [[entry.subpath, { entry, resolution }] as const] : [];
    }),
  );
}

/** The fields of package.json that may be to blame, the likeliest first. */
function fieldsFor({ rule, detail }: Difference): string[] {
  const legacy = ["typesVersions", "typings", "types", "main"];
  if (rule.startsWith("module-format")) return ["type", "exports", ...legacy];
  return detail === "node10" ? [...legacy, "exports"] : ["exports", ...legacy];
}

function waysOnlyIn(one: Version, other: Version): Way[] {
  const way = (resolver: Resolver, label: string, has?: Resolved, otherHas?: Resolved): Way[] =>
    has && (!otherHas || (otherHas.isTypesOnly && !has.isTypesOnly))
      ? [{ resolver, label, isCodeOnly: otherHas !== undefined }]
      : [];
  const [own, theirs] = [one.resolution, other.resolution];
  const plain = RESOLVERS.flatMap((name) => way(name, name, own.resolvers[name], theirs.resolvers[name]));
  const customs = groupBy([...own.conditions, ...theirs.conditions], ({ names }) => names.join(" and "));
  const custom = [...customs].flatMap(([label, [first]]) =>
    way("bundler", `bundler with ${label}`, resolvedUnder(own, first!.names), resolvedUnder(theirs, first!.names)),
  );
  const ways = [...plain, ...custom];
  // `condition-removed` and `condition-added` tell of a whole `import` or `require`, and of `main` that goes with it.
  const { only } = other.entry;
  if (only === undefined || only === one.entry.only) return ways;
  return ways.filter(
    ({ resolver }) => resolver !== "node10" && (resolver === "node16 from CommonJS") === (only === "require"),
  );
}

function detailOf(ways: Way[]): string {
  return ways.map(({ label, isCodeOnly }) => (isCodeOnly ? `JavaScript for ${label}` : label)).join(", ");
}

function lossOf(ways: Way[], subpath: string, consumers: Consumers): Difference[] {
  if (ways.length === 0) return [];
  const finding = { rule: "resolution-lost", detail: detailOf(ways) } as const;
  if (ways.every(({ resolver }) => resolver === "node10")) {
    const field = subpath === "." ? 'a top-level "types"' : '"typesVersions"';
    const impact = {
      breaks: "setups",
      whom: 'projects whose "moduleResolution" is "node" or "node10"',
      advice: `To keep them, let ${field} lead to the declarations.`,
      unsupported: consumers.node10 === false ? '"consumers.node10" is false' : undefined,
    } as const;
    return [{ ...finding, impact }];
  }
  const needed = ways.every(({ isCodeOnly }) => isCodeOnly) ? "JavaScript" : 'declarations, with a "types" condition';
  const advice = `To keep it working, give each of these a target in "exports" that starts with "./" and leads to the ${needed}.`;
  return [{ ...finding, impact: { breaks: "callers", advice } }];
}

/** Both versions have types for the resolver, and in one it cannot follow their imports. */
function importChangesOf(oldResolution: Resolution, newResolution: Resolution, consumers: Consumers): Difference[] {
  const brokenOnlyIn = (one: Resolution, other: Resolution): Resolver[] =>
    RESOLVERS.filter(
      (name) =>
        one.resolvers[name]?.hasBrokenImports && other.resolvers[name] && !other.resolvers[name].hasBrokenImports,
    );
  const [lost, gained] = [brokenOnlyIn(newResolution, oldResolution), brokenOnlyIn(oldResolution, newResolution)];
  const detailFor = (resolvers: Resolver[]): string => `its own imports for ${resolvers.join(", ")}`;
  const isNode10 = lost.join() === "node10";
  const impact = {
    breaks: isNode10 ? "setups" : "callers",
    advice: "To keep it working, let the declarations import each other by relative paths that name the file in full.",
    unsupported: isNode10 && consumers.node10 === false ? '"consumers.node10" is false' : undefined,
  } as const;
  return [
    ...(lost.length > 0 ? [{ rule: "resolution-lost", detail: detailFor(lost), impact } as const] : []),
    ...(gained.length > 0 ? [{ rule: "resolution-added", detail: detailFor(gained) } as const] : []),
  ];
}

function sharingChangeOf(...resolutions: Resolution[]): Difference[] {
  const [before, after] = resolutions.map(({ resolvers }) => resolvers["node16 from ESM"]?.sharesWithRequire);
  if (before === undefined || after === undefined || before === after) return [];
  if (after) return [{ rule: "module-format-switched", detail: "import now shares the declarations of require" }];
  const advice = "To keep it working, let the ES module re-export the declarations of the CommonJS build.";
  return [{ rule: "declarations-copied", detail: "its classes and interfaces", impact: { breaks: "callers", advice } }];
}

function gainOf(ways: Way[]): Difference[] {
  return ways.length > 0 ? [{ rule: "resolution-added", detail: detailOf(ways) }] : [];
}

function formatChangeOf(
  { resolvers: oldResolvers }: Resolution,
  { resolvers: newResolvers }: Resolution,
): Difference[] {
  const [oldRequired, newRequired] = [oldResolvers["node16 from CommonJS"], newResolvers["node16 from CommonJS"]];
  const [oldImported, newImported] = [oldResolvers["node16 from ESM"], newResolvers["node16 from ESM"]];
  const codeFormatOf = (resolved?: Resolved): string | undefined =>
    resolved?.isTypesOnly ? undefined : (resolved?.codeFormat ?? resolved?.format);
  const required = [
    { part: "declarations", old: oldRequired?.format, new: newRequired?.format },
    { part: "JavaScript", old: codeFormatOf(oldRequired), new: codeFormatOf(newRequired) },
  ].filter((format) => format.old && format.new && format.old !== format.new);

  const broken = required.filter((format) => format.new === "ES module");
  if (broken.length > 0) {
    const advice = 'To keep them, let a "require" condition lead to a .cjs file and its .d.cts.';
    const detail = `its ${broken.map(({ part }) => part).join(" and ")}`;
    return [{ rule: "module-format-changed", detail, impact: { breaks: "callers", advice } }];
  }
  if (required.length > 0) return [{ rule: "module-format-switched", detail: "require now finds CommonJS" }];
  if (!oldImported || !newImported || oldImported.format === newImported.format) return [];
  if (oldImported.isAssumed || newImported.isAssumed) return [];
  const format = newImported.format === "CommonJS" ? "CommonJS" : "an ES module";
  return [{ rule: "module-format-switched", detail: `import now finds ${format}` }];
}
