/** What a package's declaration files ask of a consumer's setup. Goldens do not record it. */
import { type EntryId, entryKey, type Place } from "./api.js";

interface NeedBase {
  /** The syntax or name, as in `NoInfer` or `a const type parameter`. */
  what: string;
  /** The declaration and member that use it. */
  path: string;
  place(): Place;
  /** The error is no syntax error, so a consumer with `skipLibCheck` does not see it. */
  isHiddenBySkipLibCheck: boolean;
  /** The published files may not have this need, as when it rests on a package that is not installed. */
  isUnsure?: boolean;
}

export interface CompilerNeed extends NeedBase {
  kind: "typescript";
  /** The first compiler that takes it. */
  version: string;
  /** The compilers that load it and fail. One that gets a fallback from package.json does not load it. */
  failing: string[];
  /** A build that bundles the declarations leaves it out. */
  isLostInBundle?: boolean;
}

export interface LibNeed extends NeedBase {
  kind: "lib";
  /** The first lib that declares it, as in `es2022.error`. */
  lib: string;
}

export interface InteropNeed extends NeedBase {
  kind: "interop";
}

export type Need = CompilerNeed | LibNeed | InteropNeed;

/** The needs of the files that each entry loads, by `entryKey`. */
export type Needs = Map<string, Need[]>;

export interface NeedsPair {
  /** Those of the new version, with the conditions that have no golden of their own. */
  entries: EntryId[];
  old: Needs;
  new: Needs;
}

/** A condition without needs of its own has those of the default one. */
export function needsAt(needs: Needs, entry: EntryId): Need[] | undefined {
  return needs.get(entryKey(entry)) ?? needs.get(entryKey({ ...entry, conditions: [] }));
}

/** The releases from the one that is taken for granted to the last before 7.0. */
export const COMPILERS: readonly string[] = "4.5 4.6 4.7 4.8 4.9 5.0 5.1 5.2 5.3 5.4 5.5 5.6 5.7 5.8 5.9 6.0".split(
  " ",
);

/** The year of the lib that is taken for granted. */
export const BASE_YEAR = 2020;

let byNumber: Intl.Collator | undefined;

/** For versions such as `5.4`. */
export function isOlder(version: string, other: string): boolean {
  return (byNumber ??= new Intl.Collator("en", { numeric: true })).compare(version, other) < 0;
}

/** 2022 for `es2022` and `es2022.error`, Infinity for `esnext`, and 0 for `es5`. */
export function yearOf(lib: string): number {
  return /^esnext/i.test(lib) ? Infinity : Number(/^es(\d{4})/i.exec(lib)?.[1] ?? 0);
}

export function ofNeedKind<Kind extends Need["kind"]>(needs: readonly Need[], kind: Kind): (Need & { kind: Kind })[] {
  return needs.filter((need): need is Need & { kind: Kind } => need.kind === kind);
}
