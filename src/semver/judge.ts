/** The verdict's pipeline: match the two versions, compare the exports, then the changed types that they reach. */
import { labelTarget } from "../print/render.js";
import type { Entity, Entry } from "../model/api.js";
import { KEPT_TAGS } from "../model/nodes.js";
import { getOrCreate } from "../util/collections.js";
import { Catalog } from "./match/declaration-index.js";
import { bitsOf } from "./variance/direction.js";
import { Identity } from "./match/fingerprints.js";
import { compareHidden, entryJobs, exportJobs, type Job } from "./tasks.js";
import { matchEntries, matchExports } from "./match/exports.js";
import { Match } from "./match/match.js";
import { Oracle, type ProbeSite } from "./checker/assignability.js";
import { Shapes } from "./members/type-resolver.js";
import { type Finding, isFinding, type Visit, type World } from "./compare/cursor.js";
import { Usage } from "./variance/usage.js";

export interface EntryFinding extends Finding {
  entry: Entry;
}

export function judge(
  old: readonly Entry[],
  now: readonly Entry[],
  probe: ProbeSite,
  isStrict: boolean,
): EntryFinding[] {
  const catalog = new Catalog(old, now);
  const entries = matchEntries(catalog);
  const exports = matchExports(catalog, entries);
  const match = new Match(catalog, exports);
  const identity = new Identity(catalog, match);
  const oracle = new Oracle(probe, catalog, match, identity);
  const world: World = {
    catalog,
    match,
    identity,
    oracle,
    isStrict,
    shapes: new Shapes(catalog, match, identity),
    usage: new Usage(catalog, match, identity, oracle, exports, isStrict, "old"),
    newUsage: new Usage(catalog, match, identity, oracle, exports, isStrict, "new"),
    style: {
      nameOf: ({ target }) => labelTarget(target, (entity) => entity.name || match.labelOf(entity)),
      tags: KEPT_TAGS,
    },
  };
  try {
    return runJobs(world, [...entryJobs(world, entries), ...exportJobs(world, exports)]);
  } finally {
    oracle.dispose();
  }
}

/** Breadth-first, so that the way in that a finding shows is a shortest one. */
function runJobs({ oracle }: World, first: Job[]): EntryFinding[] {
  const findings: EntryFinding[] = [];
  const visited = new Map<Entity, Map<Entity, Set<string>>>();
  function isNew({ pair: [old, now], meaning, site }: Visit): boolean {
    const seen = getOrCreate(
      getOrCreate(visited, old, () => new Map()),
      now,
      () => new Set<string>(),
    );
    const keys = bitsOf(site.flow).map((bit) => `${meaning} ${bit} ${site.isUnstable}`);
    const count = seen.size;
    for (const key of keys) seen.add(key);
    return old !== now && seen.size > count;
  }
  for (let jobs = first; jobs.length > 0;) {
    const results = oracle.settle(jobs.map(({ run }) => run));
    jobs = jobs.flatMap(({ entry }, index) =>
      results[index]!.flatMap((outcome): Job[] => {
        if (isFinding(outcome)) findings.push({ ...outcome, entry });
        else if (isNew(outcome)) return [{ entry, run: () => compareHidden(outcome) }];
        return [];
      }),
    );
  }
  return findings;
}
