/** Where comparisons start: at an entry, an export, or a non-exported declaration that one of those reaches. */
import { printParts } from "../print/declaration-parts.js";
import { labelTarget } from "../print/render.js";
import { type Binding, type Entity, entityOf, type Entry, Meaning, type Meanings } from "../model/api.js";
import { firstMeetings } from "../util/collections.js";
import { compareAsTypes } from "./compare/declarations.js";
import { compareBindings, compareEntries } from "./compare/exports.js";
import { compareTags } from "./compare/tags.js";
import { compareAsValues } from "./compare/values.js";
import { Flow } from "./variance/direction.js";
import type { EntryPair, ExportPair } from "./match/exports.js";
import type { Pair } from "./match/match.js";
import {
  entering,
  type Finding,
  found,
  isFinding,
  type Outcome,
  type Quote,
  type Site,
  type Visit,
  type World,
} from "./compare/cursor.js";

/** One comparison, which runs again when the checker has answered its questions. */
export interface Job {
  entry: Entry;
  run: () => Outcome[];
}

/** Ample for real declarations, and it bounds the time that two unrelated generics can take. */
const UNFOLDING_BUDGET = 3000;

function afresh(): Pick<Site, "scope" | "isConstant" | "written" | "unfolding" | "objectDepth" | "budget"> {
  return {
    scope: [],
    isConstant: false,
    written: undefined,
    unfolding: [],
    objectDepth: 0,
    budget: { left: UNFOLDING_BUDGET },
  };
}

function startAt(world: World, path: string): Site {
  return {
    ...afresh(),
    via: undefined,
    world,
    path,
    trail: { step: { kind: "export", name: path }, previous: undefined },
    flow: Flow.Both,
    owner: undefined,
    isUnstable: false,
    old: undefined,
    now: undefined,
  };
}

function quoteDeclaration(entity: Entity, name: string, { catalog, style }: World): Quote {
  const parts = catalog.partsOf(entity);
  const prefix = { isExported: false, needsDeclare: false };
  return {
    text: () => (parts.length > 0 ? printParts(name, parts, prefix, style).join("\n") : `namespace ${name}`),
    origin: parts[0]?.origin ?? entity.namespace?.origin,
  };
}

function quoteBinding(binding: Binding | undefined, path: string, world: World): Quote | undefined {
  const entity = binding && entityOf(binding.target);
  if (entity) return quoteDeclaration(entity, path.slice(path.lastIndexOf(".") + 1), world);
  return binding && { text: () => labelTarget(binding.target, ({ name }) => name), origin: binding.origin };
}

export function entryJobs(world: World, entries: readonly EntryPair[]): Job[] {
  return entries.map((pair) => ({
    entry: pair.entry,
    run: () => compareEntries(pair, startAt(world, pair.entry.subpath)),
  }));
}

export function exportJobs(world: World, exports: readonly ExportPair[]): Job[] {
  const isUncompared = firstMeetings<Entity, Entity>();
  return exports.map((pair) => {
    const { entry, path, old, new: now, isUnstable } = pair;
    const [before, after] = [old && entityOf(old.target), now && entityOf(now.target)];
    const isFirst = before && after && world.identity.isAffected(before) && isUncompared(before, after);
    const run = (): Outcome[] => {
      const site = {
        ...startAt(world, path),
        isUnstable,
        old: quoteBinding(old, path, world),
        now: quoteBinding(now, path, world),
      };
      const findings = compareBindings(pair, site);
      return isFirst ? compareExported([before, after], { ...site, owner: before }, findings) : findings;
    };
    return { entry, run };
  });
}

function compareIn(meaning: Meanings, pair: Pair, site: Site): Outcome[] {
  return meaning === Meaning.Type ? compareAsTypes(pair, site) : compareAsValues(pair, site);
}

function orRespelled(pair: Pair, site: Site, outcomes: Outcome[]): Outcome[] {
  const isQuiet = site.world.identity.isRewritten(pair) && !outcomes.some(isFinding);
  return isQuiet ? [...outcomes, found("respelled", site)] : outcomes;
}

function compareExported(pair: Pair, site: Site, findings: Finding[]): Outcome[] {
  const [old, now] = pair;
  const outcomes = [Meaning.Type, Meaning.Value].flatMap((meaning) => {
    if (!(old.meanings & now.meanings & meaning)) return [];
    // Only unstable declarations lead to one with no flow.
    const flow = site.world.usage.flowOf(old, meaning);
    const assumed = meaning === Meaning.Type ? Flow.Both : Flow.Out;
    return compareIn(meaning, pair, { ...site, flow: flow || assumed, isUnstable: flow === 0 });
  });
  return orRespelled(pair, site, [...findings, ...outcomes]);
}

export function compareHidden({ pair, meaning, site: user }: Visit): Outcome[] {
  const { world } = user;
  const [old, now] = pair;
  const site: Site = {
    ...entering(user, old),
    ...afresh(),
    old: quoteDeclaration(old, old.name, world),
    now: quoteDeclaration(now, now.name, world),
  };
  // No one can name it, so of its own tags only a deprecation shows.
  const [before, after] = pair.map((entity) => world.catalog.tagsOf(entity).filter((tag) => tag === "deprecated"));
  return orRespelled(pair, site, [...compareTags(before!, after!, site), ...compareIn(meaning, pair, site)]);
}
