/** What was added, removed or re-bound among entries and exports. Declarations are compared elsewhere. */
import {
  EXPORT_EQUALS,
  type ExportBinding,
  symbolOf,
  type ExternalStar,
  Meaning,
  type Meanings,
  type Module,
} from "../../model/api.js";
import { mapPair } from "../../util/collections.js";
import { ambientModulesOf } from "../match/declaration-index.js";
import type { EntryPair, ExportPair } from "../match/exports.js";
import { lostToAugmentations } from "./augmentations.js";
import type { Cursor, ComparisonContext } from "./cursor.js";
import { type Finding, createFinding } from "./finding.js";
import { compareTags } from "./tags.js";
import { comparesMembersAsValues } from "./values.js";

export function compareEntries({ entry, old: oldEntry, new: newEntry }: EntryPair, cursor: Cursor): Finding[] {
  const { declarations, match } = cursor.context;
  if (!oldEntry || !newEntry) {
    const others = oldEntry ? declarations.newEntries : declarations.oldEntries;
    const isCondition = others.some(({ subpath }) => subpath === entry.subpath);
    const detail = isCondition ? { detail: entry.conditions.join(", ") || "default" } : {};
    if (oldEntry) return [createFinding(isCondition ? "condition-removed" : "entry-removed", cursor, detail)];
    return [createFinding(isCondition ? "condition-added" : "entry-added", cursor, detail)];
  }
  const findings: Finding[] = [];
  const other = (only: string): string => (only === "import" ? "require" : "import");
  if (oldEntry.only !== newEntry.only && newEntry.only)
    findings.push(createFinding("condition-removed", cursor, { detail: other(newEntry.only) }));
  if (oldEntry.only !== newEntry.only && oldEntry.only)
    findings.push(createFinding("condition-added", cursor, { detail: other(oldEntry.only) }));

  const declared = (module: Module): Map<string, string> =>
    new Map([
      ...(module.umdName === undefined ? [] : [[`umd ${module.umdName}`, `global.${module.umdName}`] as const]),
      ...Array.from(ambientModulesOf(module).keys(), (name) => [`module ${name}`, name] as const),
    ]);
  const [oldDeclared, newDeclared] = [declared(oldEntry), declared(newEntry)];
  // An augmentation that became part of the declaration itself takes nothing away.
  for (const symbol of declarations.augmentedBy(oldEntry)) {
    const lost = lostToAugmentations(symbol, [oldEntry, newEntry], cursor.context);
    if (lost === "all" || lost.length > 0)
      findings.push(createFinding("augmentation-removed", { ...cursor, path: match.labelOf(symbol) }));
  }
  for (const [key, path] of oldDeclared)
    if (!newDeclared.has(key)) findings.push(createFinding("augmentation-removed", { ...cursor, path }));
  for (const [key, path] of newDeclared)
    if (!oldDeclared.has(key)) findings.push(createFinding("augmentation-added", { ...cursor, path }));

  // The names of a package that is not installed cannot be listed.
  const unlisted = ({ symbol }: Module): ExternalStar[] => symbol.namespace?.stars ?? [];
  for (const [from, to, rule] of [
    [oldEntry, newEntry, "export-removed"],
    [newEntry, oldEntry, "export-added"],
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

/** Whether an export is a type, a value or both. A namespace is left out, as its members are compared one by one. */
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

function isAssignment(binding: ExportBinding, { declarations }: ComparisonContext): boolean {
  const assigns = (entry: Module): boolean => declarations.exportsOf(entry).get(EXPORT_EQUALS) === binding;
  return declarations.oldEntries.some(assigns) || declarations.newEntries.some(assigns);
}

export function compareBindings(
  { old: oldBinding, new: newBinding, container, isAugmentation }: ExportPair,
  cursor: Cursor,
): Finding[] {
  const { fingerprints } = cursor.context;
  if (!oldBinding || !newBinding) {
    const isValueOnly = meaningsOf((oldBinding ?? newBinding)!) === Meaning.Value;
    if (container && isValueOnly && comparesMembersAsValues(container, cursor.context)) return [];
    if (isAugmentation) return [createFinding(oldBinding ? "augmentation-removed" : "augmentation-added", cursor)];
    const cause = `${cursor.path.slice(cursor.path.lastIndexOf(".") + 1)} ${fingerprints.keyOfTarget((oldBinding ?? newBinding)!.target)}`;
    // The path of `export =` is a local name, which consumers never imported.
    const change = isAssignment((oldBinding ?? newBinding)!, cursor.context)
      ? `The module ${oldBinding ? "no longer has" : "now has"} an \`export =\``
      : undefined;
    const group = container && oldBinding && `names of ${cursor.context.match.labelOf(container[0])}`;
    return [createFinding(oldBinding ? "export-removed" : "export-added", cursor, { cause, change, group })];
  }
  const [oldSymbol, newSymbol] = [symbolOf(oldBinding.target), symbolOf(newBinding.target)];
  const [wasFunction, isFunction] = mapPair(
    [oldSymbol, newSymbol],
    (symbol) => symbol && cursor.context.declarations.kindOf(symbol, Meaning.All) === "function",
  );
  const kept = oldSymbol && newSymbol ? oldSymbol.meanings & newSymbol.meanings : Meaning.All;
  const findings =
    wasFunction === isFunction
      ? compareTags(tagsOf(oldBinding, kept, cursor.context), tagsOf(newBinding, kept, cursor.context), cursor)
      : compareTags(oldBinding.tags, newBinding.tags, cursor);
  const [oldSource, newSource] =
    oldSymbol && newSymbol ? [oldSymbol.alias, newSymbol.alias] : [oldBinding.target, newBinding.target];
  if ((oldSource && fingerprints.keyOfTarget(oldSource)) !== (newSource && fingerprints.keyOfTarget(newSource))) {
    return [...findings, createFinding("re-export-changed", cursor, { isCertain: false })];
  }
  const [lost, gained] = [
    meaningsOf(oldBinding) & ~meaningsOf(newBinding),
    meaningsOf(newBinding) & ~meaningsOf(oldBinding),
  ];
  const removal = (meanings: Meanings, detail: string): Finding => {
    const unstable = oldSymbol ? cursor.context.declarations.unstableMeaningsOf(oldSymbol) : 0;
    const isUnstable = cursor.isUnstable || !(meanings & ~unstable);
    return createFinding("meaning-removed", { ...cursor, isUnstable }, { detail });
  };
  if (lost) findings.push(removal(lost, describe(lost)));
  // Behind `export type`, a value can still be named after `typeof`.
  else if (oldBinding.isTypeOnly && oldSymbol && newSymbol && oldSymbol.meanings & ~newSymbol.meanings & Meaning.Value)
    findings.push(removal(Meaning.Value, "after `typeof`"));
  if (gained) findings.push(createFinding("meaning-added", cursor, { detail: describe(gained) }));
  return findings;
}
