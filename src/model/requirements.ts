/**
 * A requirement is syntax or a name in a declaration file that not every consumer's compiler, lib or options take.
 * Goldens do not record requirements.
 */
import { type EntryId, entryKey, type Place } from "./api.js";

interface RequirementBase {
  /** The syntax or name, as in `NoInfer` or `a const type parameter`. */
  what: string;
  /** The declaration and member that use it. */
  path: string;
  place(): Place;
  /** The error is no syntax error, so a consumer with `skipLibCheck` does not see it. */
  isHiddenBySkipLibCheck: boolean;
  /** The published files may not have this requirement, as when it rests on a package that is not installed. */
  isUnsure?: boolean;
}

export interface CompilerRequirement extends RequirementBase {
  kind: "typescript";
  /** The first compiler that takes it. */
  version: string;
  /** The compilers that load it and fail. One that gets a fallback from package.json does not load it. */
  failing: string[];
  /** A build that bundles the declarations leaves it out. */
  isLostToBundler?: boolean;
}

export interface LibRequirement extends RequirementBase {
  kind: "lib";
  /** The first lib that declares it, as in `es2022.error`. */
  lib: string;
}

export interface InteropRequirement extends RequirementBase {
  kind: "interop";
}

export type Requirement = CompilerRequirement | LibRequirement | InteropRequirement;

/** The requirements of the files that each entry loads, by `entryKey`. */
export type Requirements = Map<string, Requirement[]>;

export interface RequirementsPair {
  /** Those of the new version, with the conditions that have no golden of their own. */
  entries: EntryId[];
  old: Requirements;
  new: Requirements;
}

/** A condition without requirements of its own has those of the default one. */
export function requirementsAt(requirements: Requirements, entry: EntryId): Requirement[] | undefined {
  return requirements.get(entryKey(entry)) ?? requirements.get(entryKey({ ...entry, conditions: [] }));
}

/** The releases before the pinned one whose syntax and libs are known. */
export const COMPILERS: readonly string[] =
  "3.7 3.8 3.9 4.0 4.1 4.2 4.3 4.4 4.5 4.6 4.7 4.8 4.9 5.0 5.1 5.2 5.3 5.4 5.5 5.6 5.7 5.8 5.9 6.0 7.0".split(" ");

/** The compiler that is taken for granted, unless a package says that it supports an older one. */
export const BASE_COMPILER = "4.5";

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

export function ofRequirementKind<Kind extends Requirement["kind"]>(
  requirements: readonly Requirement[],
  kind: Kind,
): (Requirement & { kind: Kind })[] {
  return requirements.filter((requirement): requirement is Requirement & { kind: Kind } => requirement.kind === kind);
}
