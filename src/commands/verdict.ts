/** What the difference between two versions of an API means. */
import type { Compiler } from "../compiler/session.js";
import type { Change } from "../results.js";
import { changesOf, respelledEntry } from "../semver/changes.js";
import { judge } from "../semver/judge.js";
import type { Api } from "./read-api.js";

/** For two APIs whose goldens differ, so there is always at least one change. Files are absolute. */
export function judgeApis(
  compiler: Compiler,
  name: string,
  before: Api,
  after: Api,
  options: { strict: boolean },
): Change[] {
  const findings = judge(
    before.entries,
    after.entries,
    { compiler, dir: after.dir, paths: after.paths },
    options.strict,
  );
  const changes = changesOf(name, findings, (origin, isOld) => (isOld ? before : after).placeOf(origin));
  return changes.length > 0 ? changes : [respelledEntry(name, after.entries[0]?.subpath ?? ".")];
}
