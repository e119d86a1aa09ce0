/** What was added, removed or re-bound among entries and exports. Declarations are compared elsewhere. */
import { type Binding, entityOf, type ExternalStar, Meaning, type Meanings, type Module } from "../../model/api.js";
import { ambientModulesOf } from "../match/declaration-index.js";
import { comparesMembersAsValues } from "./values.js";
import { compareTags } from "./tags.js";
import type { EntryPair, ExportPair } from "../match/exports.js";
import { type Finding, found, type Site, type World } from "./cursor.js";

export function compareEntries({ entry, old, new: now }: EntryPair, site: Site): Finding[] {
  const { catalog, match } = site.world;
  if (!old || !now) {
    const others = old ? catalog.newEntries : catalog.oldEntries;
    const isCondition = others.some(({ subpath }) => subpath === entry.subpath);
    const detail = isCondition ? { detail: entry.conditions.join(", ") || "default" } : {};
    if (old) return [found(isCondition ? "condition-removed" : "entry-removed", site, detail)];
    return [found(isCondition ? "condition-added" : "entry-added", site, detail)];
  }
  const findings: Finding[] = [];
  const other = (only: string): string => (only === "import" ? "require" : "import");
  if (old.only !== now.only && now.only) findings.push(found("condition-removed", site, { detail: other(now.only) }));
  if (old.only !== now.only && old.only) findings.push(found("condition-added", site, { detail: other(old.only) }));

  const declared = (module: Module): Map<string, string> =>
    new Map([
      ...(module.umdName === undefined ? [] : [[`umd ${module.umdName}`, `global.${module.umdName}`] as const]),
      ...Array.from(ambientModulesOf(module).keys(), (name) => [`module ${name}`, name] as const),
      ...catalog.augmentedBy(module).map((entity) => [`own ${match.idOf(entity)}`, match.labelOf(entity)] as const),
    ]);
  const [before, after] = [declared(old), declared(now)];
  // An augmentation that became part of the declaration itself takes nothing away.
  const isStillApart = (key: string): boolean =>
    !key.startsWith("own ") || catalog.newEntries.some((one) => declared(one).has(key));
  for (const [key, path] of before)
    if (!after.has(key) && isStillApart(key)) findings.push(found("augmentation-removed", { ...site, path }));
  for (const [key, path] of after)
    if (!before.has(key) && !key.startsWith("own ")) findings.push(found("augmentation-added", { ...site, path }));

  // The names of a package that is not installed cannot be listed.
  const unlisted = ({ entity }: Module): ExternalStar[] => entity.namespace?.stars ?? [];
  for (const [from, to, rule] of [
    [old, now, "export-removed"],
    [now, old, "export-added"],
  ] as const) {
    for (const star of unlisted(from)) {
      const isKept = unlisted(to).some(
        (one) => one.module.specifier === star.module.specifier && (star.isTypeOnly || !one.isTypeOnly),
      );
      if (!isKept && !star.members())
        findings.push(
          found(rule, { ...site, path: `* from "${star.module.specifier}"` }, { isCertain: rule === "export-added" }),
        );
    }
  }
  return findings;
}

/** A namespace counts through its members, so only types and values do here. */
function meaningsOf({ target, isTypeOnly }: Binding): Meanings {
  const entity = entityOf(target);
  const meanings = entity && !entity.alias ? entity.meanings : Meaning.All;
  return meanings & (isTypeOnly ? Meaning.Type : Meaning.Type | Meaning.Value);
}

function describe(meanings: Meanings): string {
  return meanings === Meaning.Type ? "as a type" : meanings === Meaning.Value ? "as a value" : "as a type and a value";
}

function tagsOf({ target, tags }: Binding, meanings: Meanings, { catalog }: World): string[] {
  const entity = entityOf(target);
  // A function's tags are compared overload by overload.
  const isFunction = entity && catalog.kindOf(entity, Meaning.All) === "function";
  return [...tags, ...(entity && !isFunction ? catalog.tagsOf(entity, meanings) : [])];
}

export function compareBindings({ old, new: now, container, isAugmentation }: ExportPair, site: Site): Finding[] {
  const { identity } = site.world;
  if (!old || !now) {
    const isValueOnly = meaningsOf((old ?? now)!) === Meaning.Value;
    if (container && isValueOnly && comparesMembersAsValues(container, site.world)) return [];
    if (isAugmentation) return [found(old ? "augmentation-removed" : "augmentation-added", site)];
    const cause = `${site.path.slice(site.path.lastIndexOf(".") + 1)} ${identity.keyOfTarget((old ?? now)!.target)}`;
    return [found(old ? "export-removed" : "export-added", site, { cause })];
  }
  const [before, after] = [entityOf(old.target), entityOf(now.target)];
  const kinds = [before, after].map(
    (entity) => entity && site.world.catalog.kindOf(entity, Meaning.All) === "function",
  );
  const kept = before && after ? before.meanings & after.meanings : Meaning.All;
  const findings =
    kinds[0] === kinds[1]
      ? compareTags(tagsOf(old, kept, site.world), tagsOf(now, kept, site.world), site)
      : compareTags(old.tags, now.tags, site);
  const [oldSource, newSource] = before && after ? [before.alias, after.alias] : [old.target, now.target];
  if ((oldSource && identity.keyOfTarget(oldSource)) !== (newSource && identity.keyOfTarget(newSource))) {
    return [...findings, found("re-export-changed", site, { isCertain: false })];
  }
  const [lost, gained] = [meaningsOf(old) & ~meaningsOf(now), meaningsOf(now) & ~meaningsOf(old)];
  const isUnstable =
    site.isUnstable || (before !== undefined && !(lost & ~site.world.catalog.unstableMeaningsOf(before)));
  if (lost) findings.push(found("meaning-removed", { ...site, isUnstable }, { detail: describe(lost) }));
  if (gained) findings.push(found("meaning-added", site, { detail: describe(gained) }));
  return findings;
}
