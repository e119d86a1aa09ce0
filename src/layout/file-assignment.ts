/**
 * Gives each declaration and each effect the one file in which it is written.
 *
 * Importing from a file also loads its globals and augmentations. So a declaration may only live in a file whose
 * effects are loaded anyway by every entry that reaches the declaration.
 */
import {
  type Binding,
  type Effect,
  type Entity,
  entityOf,
  type Entry,
  EXPORT_EQUALS,
  membersOf,
  type Part,
  type Target,
} from "../model/api.js";
import { isKeptTag } from "../model/nodes.js";
import { append, closure, getOrCreate, groupBy, memoize } from "../util/collections.js";
import { canExportInline, type Nesting, primaryExports } from "./containment.js";
import { type Reach, targetsOf } from "../model/reach.js";

/** One output file. */
export interface Unit {
  /** Absent for a support file. */
  entry: Entry | undefined;
  isScript: boolean;
  /** The effects that whoever imports this file has loaded. */
  context: Effect[];
  roots: Entity[];
  effects: Effect[];
}

export interface Homes {
  units: Unit[];
  homeOf: Map<Entity | Effect, Unit>;
  /** The parts that an augmentation adds for some entries only, which are written as an augmentation again. */
  optionalParts: Map<Part, Entity>;
}

type Item = Entity | Effect;
type User = Unit | "several";
type Edges = Map<Item, Set<Entity>>;

function edgesOf(reach: Reach, { rootOf }: Nesting, isApart: (part: Part) => boolean): Edges {
  const edges: Edges = new Map();
  const link = (from: Item, target: Target): void => {
    if (target.kind !== "entity" || !reach.entities.has(target.entity)) return;
    getOrCreate(edges, from, () => new Set()).add(rootOf(target.entity));
  };
  const scopes = new Map(reach.effects.flatMap((effect) => ("scope" in effect ? [[effect.scope, effect]] : [])));
  for (const [entity, reached] of reach.entities) {
    const root = rootOf(entity);
    const parts = reached.parts.filter((part) => !isApart(part));
    for (const target of targetsOf(entity, { ...reached, parts })) {
      if (target.kind !== "entity" || rootOf(target.entity) !== root) link(scopes.get(root) ?? root, target);
    }
    for (const { addedBy, references } of reached.parts.filter(isApart)) {
      link(addedBy!, { kind: "entity", entity, path: [] });
      for (const { target } of references) link(addedBy!, target);
    }
  }
  return edges;
}

/** Spreads values along the edges until nothing changes. */
function propagate<V>(
  values: Map<Item, V>,
  edges: Edges,
  join: (to: Entity, known: V | undefined, from: V) => V,
): void {
  const queue = new Set(values.keys());
  for (const item of queue) {
    queue.delete(item);
    for (const next of edges.get(item) ?? []) {
      const joined = join(next, values.get(next), values.get(item)!);
      if (joined === values.get(next)) continue;
      values.set(next, joined);
      queue.add(next);
    }
  }
}

/** Entries that load the same effects form an audience. Each item gets one bit for each audience that reaches it. */
function audiencesOf(audiences: Entry[][], reach: Reach, nesting: Nesting, edges: Edges): Map<Item, bigint> {
  const bits = new Map<Item, bigint>();
  audiences.forEach((entries, index) => {
    const add = (item: Item): unknown => bits.set(item, (bits.get(item) ?? 0n) | (1n << BigInt(index)));
    for (const entry of entries) {
      entry.effects.forEach(add);
      exportedRoots(entry, reach, nesting).forEach(add);
    }
  });
  propagate(bits, edges, (_, known = 0n, from) => known | from);
  return bits;
}

function exportedRoots(entry: Entry, reach: Reach, { rootOf }: Nesting): Entity[] {
  return [...reach.exports.get(entry)!.values()].flatMap(({ target }) =>
    target.kind === "entity" && reach.entities.has(target.entity) ? [rootOf(target.entity)] : [],
  );
}

/** A script cannot import, so it can only hold globals that name nothing but globals. */
function fitsInScript(effect: Effect, reach: Reach): boolean {
  if (effect.kind !== "global") return effect.kind === "ambient-module";
  let fits = true;
  closure([effect.scope], (entity) =>
    targetsOf(entity, reach.entities.get(entity)!).flatMap((target) => {
      if (target.kind === "entity" && target.entity.parent === entity) return [target.entity];
      fits &&= target.kind === "global" && target.loadedBy === undefined;
      return [];
    }),
  );
  return fits;
}

/** `entries` come in the order in which they may claim a declaration. With `isSolo`, the one entry holds everything. */
export function findHomes(entries: readonly Entry[], reach: Reach, nesting: Nesting, isSolo: boolean): Homes {
  const effectIds = new Map(reach.effects.map((effect, index) => [effect, index]));
  const keyOf = (effects: Effect[]): string => effects.map((effect) => effectIds.get(effect)).join();
  const audiences = [...groupBy(entries, ({ effects }) => keyOf(effects)).values()];

  const optionalParts = findOptionalParts(audiences, reach, nesting);
  const augmenting = new Set([...optionalParts.keys()].map(({ addedBy }) => addedBy));
  const effects = reach.effects.filter((effect) => effect.kind !== "own-augmentation" || augmenting.has(effect));
  const edges = edgesOf(reach, nesting, (part) => optionalParts.has(part));
  const bits = audiencesOf(audiences, reach, nesting, edges);

  const contexts = new Map<string, Effect[]>();
  const contextOf = memoize((audience: bigint): Effect[] => {
    const common = effects.filter((effect) => (bits.get(effect)! & audience) === audience);
    return getOrCreate(contexts, keyOf(common), () => common);
  });
  const contextOfItem = (item: Item): Effect[] => contextOf(bits.get(item) ?? 0n);

  const units = new Map<Entry, Unit>();
  audiences.forEach((audience, index) => {
    const context = contextOf(1n << BigInt(index));
    for (const entry of audience) {
      const canBeScript = !isSolo || context.every((effect) => fitsInScript(effect, reach));
      const isScript = entry.isScript && canBeScript && entry.directives.every(({ kind }) => kind !== "import");
      units.set(entry, { entry, isScript, context, roots: [], effects: [] });
    }
  });
  const supports: Unit[] = [];
  const supportFor = (item: Item, isScript: boolean = false): Unit => {
    const context = contextOfItem(item);
    const known = supports.find((unit) => unit.context === context && unit.isScript === isScript);
    if (!known) supports.push({ entry: undefined, isScript, context, roots: [], effects: [] });
    return known ?? supports.at(-1)!;
  };

  const homeOf = new Map<Item, Unit>();
  const entryUnits = entries.map((entry) => units.get(entry)!);
  const canHost = (unit: Unit, effect: Effect): boolean => {
    if (effect.kind === "ambient-module") return unit.isScript || isSolo;
    return !unit.isScript || unit.context.every((other) => fitsInScript(other, reach));
  };
  for (const effect of effects) {
    const host = entryUnits.find((unit) => unit.context === contextOfItem(effect) && canHost(unit, effect));
    homeOf.set(effect, host ?? supportFor(effect, effect.kind === "ambient-module"));
  }
  const canOwn = ownershipTest(optionalParts, nesting, contextOfItem);
  claimExports(entryUnits, reach, nesting, homeOf, canOwn, supportFor);

  // What is left is hidden. It stays with its users if they share a file.
  const fixed = new Set(homeOf.keys());
  const users = new Map<Item, User>(homeOf);
  const addUser = (to: Entity, known: User | undefined, user: User): User =>
    fixed.has(to) ? known! : !known || known === user ? user : "several";
  for (const unit of entryUnits) {
    for (const root of exportedRoots(unit.entry!, reach, nesting))
      users.set(root, addUser(root, users.get(root), unit));
  }
  propagate(users, edges, addUser);
  for (const [item, user] of users) homeOf.set(item, user === "several" ? supportFor(item) : user);

  for (const [item, unit] of homeOf) {
    if ("kind" in item) unit.effects.push(item);
    else unit.roots.push(item);
  }
  return { units: [...entryUnits, ...supports], homeOf, optionalParts };
}

/** An augmentation is merged into its target unless some entry reaches the target without loading it. */
function findOptionalParts(audiences: Entry[][], reach: Reach, nesting: Nesting): Map<Part, Entity> {
  const optional = new Map<Part, Entity>();
  if (audiences.length < 2 || !reach.effects.some(({ kind }) => kind === "own-augmentation")) return optional;
  const edges = edgesOf(reach, nesting, ({ addedBy }) => addedBy !== undefined);
  const bits = audiencesOf(audiences, reach, nesting, edges);
  for (const [entity, { parts }] of reach.entities) {
    const audience = bits.get(nesting.rootOf(entity)) ?? 0n;
    for (const part of parts) if (part.addedBy && audience & ~bits.get(part.addedBy)!) optional.set(part, entity);
  }
  return optional;
}

type CanOwn = (unit: Unit, entity: Entity, name: string, binding: Binding) => boolean;

/** An augmentation has to name its target, so that must be exported as it is declared. */
function ownershipTest(
  optionalParts: Map<Part, Entity>,
  { rootOf }: Nesting,
  contextOf: (item: Item) => Effect[],
): CanOwn {
  const augmented = new Set(optionalParts.values());
  const augmentedRoots = new Set(Array.from(augmented, rootOf));
  return (unit, entity, name, binding) => {
    if (unit.context !== contextOf(entity)) return false;
    if (name === EXPORT_EQUALS) return !augmented.has(entity);
    return !augmentedRoots.has(entity) || canExportInline(entity, name, binding);
  };
}

function claimExports(
  units: Unit[],
  reach: Reach,
  nesting: Nesting,
  homeOf: Map<Item, Unit>,
  canOwn: CanOwn,
  supportFor: (item: Item) => Unit,
): void {
  const claims = new Map<Entity, { unit: Unit; name: string; binding: Binding }[]>();
  const exportsByRoot = new Map<Entity, Binding[]>();
  const note = (binding: Binding, holder?: Entity): void => {
    const root = binding.target.kind === "entity" ? nesting.rootOf(binding.target.entity) : undefined;
    if (root && root !== holder) append(exportsByRoot, root, binding);
  };
  for (const unit of units) {
    const exports = reach.exports.get(unit.entry!)!;
    for (const binding of exports.values()) note(binding);
    for (const [entity, [name, binding]] of primaryExports(exports)) {
      if (reach.entities.has(entity) && !nesting.containers.has(entity))
        append(claims, entity, { unit, name, binding });
    }
  }
  for (const [entity, { members }] of reach.entities) {
    for (const binding of members.values()) note(binding, nesting.rootOf(entity));
  }
  for (const [entity, claimants] of claims) {
    const owner = claimants.find(
      ({ unit, name, binding }) =>
        canOwn(unit, entity, name, binding) &&
        (units.length === 1 || (isImportable(unit, name) && servesAll(binding, exportsByRoot.get(entity)!))),
    );
    homeOf.set(entity, owner?.unit ?? supportFor(entity));
  }
}

/** Beside `export =`, an import finds no value, and a type only by way of what is assigned, which may be circular. */
function isImportable({ entry }: Unit, name: string): boolean {
  return name === EXPORT_EQUALS || !membersOf(entry!.entity).has(EXPORT_EQUALS);
}

/** Whoever re-exports from the owner inherits its `type` and its tags, so it must have none that they lack. */
function servesAll(owner: Binding, others: Binding[]): boolean {
  const tags = owner.tags.filter(isKeptTag);
  if (!owner.isTypeOnly && tags.length === 0) return true;
  return others.every((other) => {
    const isWhole = entityOf(other.target) === entityOf(owner.target);
    // A member is re-exported through `import a = b.c`, which cannot pass a type-only export.
    const losesValue = owner.isTypeOnly && !(other.isTypeOnly && isWhole);
    return !losesValue && (!isWhole || tags.every((tag) => other.tags.includes(tag)));
  });
}
