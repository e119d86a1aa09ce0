/**
 * Finds the entries that are another entry with some exports added or replaced. Such a golden is an `export *` from the
 * other, its base, followed by what differs. An export by name wins over one that the star brings.
 */
import { type ApiSymbol, EXPORT_EQUALS, type ExportBinding } from "../../model/api.js";
import { exists } from "../../model/reach.js";
import { getOrCreate, groupBy, memoize, unique } from "../../util/collections.js";
import type { OutputFile } from "./file-assignment.js";
import type { Base, FilePlan } from "./plan.js";

/** A golden that would inherit fewer names than this reads better if it lists them. */
const MIN_INHERITED = 3;

export function findBases(
  files: Map<OutputFile, FilePlan>,
  holderOf: (symbol: ApiSymbol) => FilePlan | undefined,
  keptTags: readonly string[],
): Map<FilePlan, Base> {
  const ids = new Map<object, number>();
  const idOf = (item: object): number => getOrCreate(ids, item, () => ids.size);
  const describe = memoize(({ target, isTypeOnly, tags, doc }: ExportBinding): string => {
    const root =
      target.kind === "symbol"
        ? idOf(target.symbol)
        : target.kind === "external" && [idOf(target.module), target.isRequired];
    return JSON.stringify([root, target.path, isTypeOnly, keptTags.filter((tag) => tags.includes(tag)), doc?.text]);
  });
  const holderOfExport = ({ target }: ExportBinding): FilePlan | undefined =>
    target.kind === "symbol" ? holderOf(target.symbol) : undefined;
  // What an augmentation adds to a golden comes with a star from it, also where that entry does not load it.
  const starredExports = memoize((file: FilePlan): Map<string, ExportBinding> => {
    const isStarred = (binding: ExportBinding): boolean =>
      holderOfExport(binding) === file || exists(binding, (block) => file.entry!.ambientBlocks.includes(block));
    return new Map([...file.exports].filter(([name, binding]) => name !== "default" && isStarred(binding)));
  });
  const starsOf = memoize(({ stars }: FilePlan): string =>
    stars
      .map(({ module, isTypeOnly }) => `${idOf(module)} ${isTypeOnly}`)
      .sort()
      .join(),
  );

  const candidates = [...files].filter(
    ([, { exports }]) => exports.size >= MIN_INHERITED && !exports.has(EXPORT_EQUALS),
  );
  const bases = new Map<FilePlan, Base>();
  const equals = groupBy(candidates, ([output, file]) => {
    const named = [...file.exports].filter(([name]) => name !== "default");
    const described = named.map(([name, binding]) => JSON.stringify(name) + describe(binding));
    return [idOf(output.loadedAmbients), starsOf(file), ...described.sort()].join();
  });
  for (const [first, ...others] of equals.values()) {
    const inherited = new Set([...first![1].exports.keys()].filter((name) => name !== "default"));
    for (const [, file] of others) bases.set(file, { file: first![1], inherited });
  }

  const order = new Map(candidates.map(([, file], index) => [file, index]));
  const asBase = (file: FilePlan, other: FilePlan): Base[] => {
    // A further star of another package could bring one of the base's names, and two stars must not.
    if (!order.has(other) || starsOf(other) !== starsOf(file)) return [];
    const starred = starredExports(other);
    // Stars must not form a cycle, so of two entries with the same names only the later one has a base.
    const lead = starredExports(file).size - starred.size || order.get(file)! - order.get(other)!;
    if (lead <= 0 || [...starred.keys()].some((name) => !file.exports.has(name))) return [];
    const inherited = [...starred].flatMap(([name, binding]) =>
      describe(binding) === describe(file.exports.get(name)!) && holderOfExport(binding) !== file ? [name] : [],
    );
    const isWorthIt = inherited.length >= MIN_INHERITED && inherited.length > starred.size - inherited.length;
    return isWorthIt ? [{ file: other, inherited: new Set(inherited) }] : [];
  };
  for (const [, file] of candidates) {
    if (bases.has(file)) continue;
    // The file imports these goldens anyway, so a star from one loads no further globals.
    const holders = unique([...starredExports(file).values()].flatMap((binding) => holderOfExport(binding) ?? []));
    const [best] = holders
      .flatMap((other) => asBase(file, other))
      .sort((a, b) => b.inherited.size - a.inherited.size || order.get(a.file)! - order.get(b.file)!);
    if (best) bases.set(file, best);
  }
  return bases;
}
