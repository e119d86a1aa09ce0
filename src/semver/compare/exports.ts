/** What was added, removed or re-bound among entries and exports. Declarations are compared elsewhere. */
import {
  type ExportBinding,
  symbolOf,
  type ExternalStar,
  Meaning,
  type Meanings,
  type Module,
} from "../../model/api.js";
import { ambientModulesOf } from "../match/declaration-index.js";
import { comparesMembersAsValues } from "./values.js";
import { compareTags } from "./tags.js";
import type { EntryPair, ExportPair } from "../match/exports.js";
import { type Finding, createFinding, type Cursor, type ComparisonContext } from "./cursor.js";

export function compareEntries({ entry, old, new: now }: EntryPair, cursor: Cursor): Finding[] {
  const { declarations, match } = cursor.context;
  if (!old || !now) {
    const others = old ? declarations.newEntries : declarations.oldEntries;
    const isCondition = others.some(({ subpath }) => subpath === entry.subpath);
    const detail = isCondition ? { detail: entry.conditions.join(", ") || "default" } : {};
    if (old) return [createFinding(isCondition ? "condition-removed" : "entry-removed", cursor, detail)];
    return [createFinding(isCondition ? "condition-added" : "entry-added", cursor, detail)];
  }
  const findings: Finding[] = [];
  const other = (only: string): string => (only === "import" ? "require" : "import");
  if (old.only !== now.only && now.only)
    findings.push(createFinding("condition-removed", cursor, { detail: other(now.only) }));
  if (old.only !== now.only && old.only)
    findings.push(createFinding("condition-added", cursor, { detail: other(old.only) }));

  const declared = (module: Module): Map<string, string> =>
    new Map([
      ...(module.umdName === undefined ? [] : [[`umd ${module.umdName}`, `global.${module.umdName}`] as const]),
      ...Array.from(ambientModulesOf(module).keys(), (name) => [`module ${name}`, name] as const),
      ...declarations
        .augmentedBy(module)
        .map((symbol) => [`own ${match.idOf(symbol)}`, match.labelOf(symbol)] as const),
    ]);
  const [before, after] = [declared(old), declared(now)];
  // An augmentation that became part of the declaration itself takes nothing away.
  const isStillApart = (key: string): boolean =>
    !key.startsWith("own ") || declarations.newEntries.some((one) => declared(one).has(key));
  for (const [key, path] of before)
    if (!after.has(key) && isStillApart(key)) findings.push(createFinding("augmentation-removed", { ...cursor, path }));
  for (const [key, path] of after)
    if (!before.has(key) && !key.startsWith("own "))
      findings.push(createFinding("augmentation-added", { ...cursor, path }));

  // The names of a package that is not installed cannot be listed.
  const unlisted = ({ symbol }: Module): ExternalStar[] => symbol.namespace?.stars ?? [];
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
          createFinding(
            rule,
            { ...cursor, path: `* from "${star.module.specifier}"` },
            { isCertain: rule === "export-added" },
          ),
        );
    }
  }
  return findings;
}

/** A namespace counts through its members, so only types and values do here. */
function meaningsOf({ target, isTypeOnly }: ExportBinding): Meanings {
  const symbol = symbolOf(target);
  const meanings = symbol && !symbol.alias ? symbol.meanings : Meaning.All;
  return meanings & (isTypeOnly ? Meaning.Type : Meaning.Type | Meaning.Value);
}

function describe(meanings: Meanings): string {
  return meanings === Meaning.Type ? "as a type" : meanings === Meaning.Value ? "as a value" : "as a type and a value";
}

function tagsOf({ target, tags }: ExportBinding, meanings: Meanings, { declarations }: ComparisonContext): string[] {
  const symbol = symbolOf(target);
  // A function's tags are compared overload by overload.
  const isFunction = symbol && declarations.kindOf(symbol, Meaning.All) === "function";
  return [...tags, ...(symbol && !isFunction ? declarations.tagsOf(symbol, meanings) : [])];
}

export function compareBindings({ old, new: now, container, isAugmentation }: ExportPair, cursor: Cursor): Finding[] {
  const { fingerprints } = cursor.context;
  if (!old || !now) {
    const isValueOnly = meaningsOf((old ?? now)!) === Meaning.Value;
    if (container && isValueOnly && comparesMembersAsValues(container, cursor.context)) return [];
    if (isAugmentation) return [createFinding(old ? "augmentation-removed" : "augmentation-added", cursor)];
    const cause = `${cursor.path.slice(cursor.path.lastIndexOf(".") + 1)} ${fingerprints.keyOfTarget((old ?? now)!.target)}`;
    return [createFinding(old ? "export-removed" : "export-added", cursor, { cause })];
  }
  const [before, after] = [symbolOf(old.target), symbolOf(now.target)];
  const kinds = [before, after].map(
    (symbol) => symbol && cursor.context.declarations.kindOf(symbol, Meaning.All) === "function",
  );
  const kept = before && after ? before.meanings & after.meanings : Meaning.All;
  const findings =
    kinds[0] === kinds[1]
      ? compareTags(tagsOf(old, kept, cursor.context), tagsOf(now, kept, cursor.context), cursor)
      : compareTags(old.tags, now.tags, cursor);
  const [oldSource, newSource] = before && after ? [before.alias, after.alias] : [old.target, now.target];
  if ((oldSource && fingerprints.keyOfTarget(oldSource)) !== (newSource && fingerprints.keyOfTarget(newSource))) {
    return [...findings, createFinding("re-export-changed", cursor, { isCertain: false })];
  }
  const [lost, gained] = [meaningsOf(old) & ~meaningsOf(now), meaningsOf(now) & ~meaningsOf(old)];
  const isUnstable =
    cursor.isUnstable || (before !== undefined && !(lost & ~cursor.context.declarations.unstableMeaningsOf(before)));
  if (lost) findings.push(createFinding("meaning-removed", { ...cursor, isUnstable }, { detail: describe(lost) }));
  if (gained) findings.push(createFinding("meaning-added", cursor, { detail: describe(gained) }));
  return findings;
}
