/** The library. Each function returns what its command prints with `--format json`. */
import type {
  BundleOptions,
  CheckOptions,
  DiffOptions,
  FlattenOptions,
  GuardOptions,
  VerifyOptions,
} from "./options.js";
import type { BundleResult, DiffResult, FlattenResult, GuardResult, VerifyResult } from "./results.js";

export { ApiGuardError, type ErrorCode } from "./errors.js";
export type {
  BundleOptions,
  CheckOptions,
  DiffOptions,
  FlattenOptions,
  GuardOptions,
  Progress,
  VerifyOptions,
} from "./options.js";
export type * from "./results.js";

/** Compares the API with the goldens. It writes nothing but the cache, if that is on. */
export async function check(options: CheckOptions = {}): Promise<GuardResult> {
  return (await import("./commands/guard/guard.js")).guard(options, false);
}

/** Writes the goldens, and deletes stale ones. */
export async function update(options: GuardOptions = {}): Promise<GuardResult> {
  return (await import("./commands/guard/guard.js")).guard(options, true);
}

/** Compares two versions, and names the semver bump. */
export async function diff(options: DiffOptions): Promise<DiffResult> {
  return (await import("./commands/diff/diff.js")).diff(options);
}

/** Holds the files that would be published to the goldens. */
export async function verify(options: VerifyOptions = {}): Promise<VerifyResult> {
  return (await import("./commands/verify/verify.js")).verify(options);
}

/** Gives one entry point, or one file, as a self-contained declaration file. */
export async function flatten(options: FlattenOptions = {}): Promise<FlattenResult> {
  return (await import("./commands/flatten.js")).flatten(options);
}

/** Writes the declaration files that package.json promises. */
export async function bundle(options: BundleOptions = {}): Promise<BundleResult> {
  return (await import("./commands/bundle.js")).bundle(options);
}
