import { bumpOf } from "../../src/policy/release/bumps.js";

const BASE = { package: "pkg", entry: ".", conditions: [], rule: "member-removed", bump: "major", certain: true };

export const change = (path, more = {}) => ({ ...BASE, path, message: "It changed.", via: [], ...more });

/** What `diff` returns for these changes, which keep their order. */
export function diffResult(changes, more = {}) {
  const packages = [{ package: "pkg", status: "changed", bump: bumpOf(changes) }];
  return { bump: bumpOf(changes), changes, packages, diffs: [], warnings: [], errors: [], ...more };
}
