/** Tells the entries that people import from those that only reach the same declarations. */
import type { ApiSymbol, Entry } from "../../model/api.js";
import { reach } from "../../model/reach.js";
import { compareNames, groupBy, memoize } from "../../util/collections.js";
import type { DeclarationIndex } from "./declaration-index.js";
import { isInternalEntry } from "./internal-names.js";

/** The conditions that a resolver or bundler sets by itself. */
const USUAL_CONDITIONS: readonly string[] = ["import", "require", "node", "browser"];

/** Whether consumers must set a condition themselves to get this variant. */
export function needsCustomCondition({ conditions }: Entry): boolean {
  return conditions.some((condition) => !USUAL_CONDITIONS.includes(condition));
}

export class EntryRoles {
  private readonly oldBySubpath: Map<string, Entry[]>;
  private readonly newBySubpath: Map<string, Entry[]>;
  private readonly reachOf = memoize((entry: Entry) => reach([entry]).symbols);

  constructor(private readonly declarations: DeclarationIndex) {
    this.oldBySubpath = groupBy(declarations.oldEntries, ({ subpath }) => subpath);
    this.newBySubpath = groupBy(declarations.newEntries, ({ subpath }) => subpath);
  }

  /**
   * A pattern such as `"./*"` also reaches the copies that are kept for old compilers, or for another module format. A
   * copy has a folder in front of its original's subpath, and exported the same names: `./ts3.8/utils` for `./utils`.
   */
  readonly originalOf = memoize((subpath: string): string => {
    const namesAt = (one: string): string | undefined => {
      const [entry] = this.oldBySubpath.get(one) ?? [];
      return entry && [...this.declarations.exportsOf(entry).keys()].sort().join();
    };
    const [names, segments] = [namesAt(subpath), subpath.split("/")];
    const ends = segments.slice(2).map((_, index) => `./${segments.slice(-1 - index).join("/")}`);
    const candidates = ends[0] === "./index" ? [".", ...ends] : ends;
    return (names && candidates.find((one) => namesAt(one) === names)) || subpath;
  });

  /** Lower for the entries that more people import. A finding stands at the first entry that has it. */
  rankOf(entry: Entry): number {
    const { subpath } = entry;
    const isCopy = this.originalOf(subpath) !== subpath;
    return (isCopy ? 4 : 0) + (needsCustomCondition(entry) ? 2 : 0) + (isInternalEntry(subpath) ? 1 : 0);
  }

  /** Whether only one version has types of its own for the entry's conditions. In the other, they fall through. */
  hasOwnTypesOnce({ subpath, conditions }: Entry): boolean {
    const has = (variants: Entry[] = []): boolean =>
      variants.some((one) => one.conditions.join() === conditions.join());
    const [oldVariants, newVariants] = [this.oldBySubpath.get(subpath), this.newBySubpath.get(subpath)];
    return conditions.length > 0 && !!oldVariants && !!newVariants && has(oldVariants) !== has(newVariants);
  }

  /** For a declaration that only an internal entry exports, a public entry whose exports lead to it. */
  publicEntryFor(oldSymbol: ApiSymbol, entry: Entry): Entry | undefined {
    if (this.rankOf(entry) !== 1) return undefined;
    return this.declarations.oldEntries
      .filter((one) => this.rankOf(one) === 0)
      .sort((a, b) => compareNames(a.subpath, b.subpath))
      .find((one) => this.reachOf(one).has(oldSymbol));
  }
}
