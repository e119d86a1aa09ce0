/** Entries in, a plan of their golden files out. */
import {
  type Binding,
  type Entity,
  type Entry,
  EXPORT_EQUALS,
  type ExternalModule,
  Meaning,
  type Target,
} from "../model/api.js";
import { compareNames, getOrCreate, groupBy, memoize, unique } from "../util/collections.js";
import { blocksOf } from "./blocks.js";
import { type Declared, declarer } from "./declared.js";
import { assignDirectives, type Needs } from "./directives.js";
import { nameFiles } from "./file-names.js";
import { findHomes, type Homes, type Unit } from "./file-assignment.js";
import { FileNamer, meaningsOfDeclared, mixinBaseNames } from "./names.js";
import { nest, type Nesting, primaryExports } from "./containment.js";
import { type FilePlan, isSource, type Plan, type Source } from "./plan.js";
import { type Reach, reach as reachFrom, targetsOf } from "../model/reach.js";
import { hiddenSuffixes } from "./suffixes.js";

export interface LayoutOptions {
  /** One self-contained file for the one entry. */
  isSolo: boolean;
  /** The doc tags that the files keep. */
  tags: readonly string[];
  /** Prints a declaration roughly, for telling namesakes apart by their content. */
  sketch(declared: Declared, labelOf: (entity: Entity) => string): string;
}

/** The main entry first, then the shallowest subpath, then by name. Conditional goldens come last. */
export function compareEntries(
  a: Pick<Entry, "subpath" | "conditions">,
  b: Pick<Entry, "subpath" | "conditions">,
): number {
  return (
    a.conditions.length - b.conditions.length ||
    compareNames(a.conditions.join(), b.conditions.join()) ||
    a.subpath.split("/").length - b.subpath.split("/").length ||
    compareNames(a.subpath, b.subpath)
  );
}

export function layOut(unordered: readonly Entry[], options: LayoutOptions): Plan {
  const entries = unordered.toSorted(compareEntries);
  const reach = reachFrom(entries, new Set(options.isSolo ? [] : entries.map(({ entity }) => entity)));
  const nesting = nest(entries, reach);
  const homes = findHomes(entries, reach, nesting, options.isSolo);
  const paths = nameFiles(homes.units);
  const files = new Map(homes.units.map((unit) => [unit, emptyPlan(unit, paths.get(unit)!, reach)]));
  const locate = locator(files, homes, reach, nesting);
  const declare = declarer(reach, nesting, (part) => homes.optionalParts.has(part));
  markEqualEntries(files, options.tags);

  const renamed = mixinBaseNames(nesting.publicNames);
  const labelOf = (entity: Entity): string =>
    nesting.publicNames.get(entity)?.key ?? nesting.containers.get(entity)?.name ?? renamed.get(entity) ?? entity.name;
  const naming = {
    renamed,
    publicNames: nesting.publicNames,
    hiddenSuffixes: hiddenSuffixes(reach, nesting, (entity, marked) =>
      options.sketch(declare(entity, ""), (other) => (other === marked ? "?" : labelOf(other))),
    ),
  };
  const namers = new Map(Array.from(files, ([unit, file]) => [unit, new FileNamer(file, naming)]));
  const declareRoots = (unit: Unit, file: FilePlan): void => {
    namers.get(unit)!.nameHidden(unit.roots);
    file.declarations = unit.roots.map((root) => declare(root, file.names.get(root)!));
    for (const declared of file.declarations) file.scope.set(declared.name, meaningsOfDeclared(declared));
  };
  // Other files import a support file's names, so those come first.
  for (const [unit, file] of files) {
    namers.get(unit)!.nameExported(unit.roots);
    if (!unit.entry) declareRoots(unit, file);
  }
  const targets = targetsByUnit(homes, reach, nesting);
  const needs = new Map<FilePlan, Needs>();
  for (const [unit, file] of files) {
    const sourceOf = (target: Target | undefined): Source[] => {
      const root = target?.kind === "entity" || target?.kind === "external" ? locate(target, file).root : undefined;
      return root && isSource(root) ? [root] : [];
    };
    const exported = [...file.exports.values()].map(({ target }) => target);
    const needed = [
      ...(targets.get(unit) ?? []),
      ...[...file.exports].flatMap((one) => needsImport(one, file, locate)),
    ];
    const sources = unique(needed.flatMap(sourceOf));
    namers.get(unit)!.nameImports(sources, (source, name) => {
      const target = file.exports.get(name)?.target;
      return sourceOf(target)[0] === source && locate(target as Target & { kind: "entity" }, file).path.length === 0;
    });
    for (const source of sources) file.scope.set(file.names.get(source)!, Meaning.All);
    if (unit.entry) declareRoots(unit, file);
    file.blocks = blocksOf(unit, homes, declare, (entity) => locate({ kind: "entity", entity, path: [] }, file));
    file.loads = unit.entry
      ? unique(unit.context.map((effect) => files.get(homes.homeOf.get(effect)!)!)).filter((one) => one !== file)
      : [];
    const froms = [...sources, ...exported.flatMap(sourceOf)].flatMap(({ from }) => ("path" in from ? [from] : []));
    file.imports = unique([...froms, ...file.loads, ...(file.sameAs ? [file.sameAs] : [])]);
    const named = [...(targets.get(unit) ?? []), ...exported];
    const externals = [
      ...named.flatMap((one) => ("module" in one ? one.module : [])),
      ...file.stars.map(({ module }) => module),
    ];
    needs.set(file, {
      imported: unique(externals.map(({ specifier }) => specifier)),
      forGlobals: unique(named.flatMap((one) => ("loadedBy" in one && one.loadedBy) || [])),
    });
  }
  assignDirectives(needs);
  return { files: [...files.values()], locate };
}

function emptyPlan({ entry, isScript }: Unit, path: string, reach: Reach): FilePlan {
  return {
    path,
    entry,
    isScript,
    exports: entry ? reach.exports.get(entry)! : new Map(),
    stars: entry?.entity.namespace?.stars ?? [],
    sameAs: undefined,
    declarations: [],
    blocks: [],
    directives: [],
    loads: [],
    imports: [],
    names: new Map(),
    scope: new Map(),
  };
}

function locator(files: Map<Unit, FilePlan>, homes: Homes, reach: Reach, nesting: Nesting): Plan["locate"] {
  const sources = new Map<FilePlan | ExternalModule, Map<string | boolean, Source>>();
  const sourceFor = (from: FilePlan | ExternalModule, name: string | undefined, isRequired: boolean): Source =>
    getOrCreate(
      getOrCreate(sources, from, () => new Map()),
      name ?? isRequired,
      () => ({ from, name, isRequired }),
    );
  const entryFiles = new Map([...files.values()].toReversed().map((file) => [file.entry?.entity, file]));
  const exportsOf = memoize((file: FilePlan) => primaryExports(file.exports));

  return (target, file) => {
    if (target.kind === "external") {
      return {
        root: sourceFor(target.module, target.path[0], target.isRequired),
        path: target.path.slice(1),
        entities: [],
      };
    }
    if (!reach.entities.has(target.entity)) {
      return { root: sourceFor(entryFiles.get(target.entity)!, undefined, false), path: target.path, entities: [] };
    }
    const entities = [target.entity];
    let { path } = target;
    for (let outer = nesting.containers.get(target.entity); outer; outer = nesting.containers.get(outer.container)) {
      entities.unshift(outer.container);
      path = [outer.name, ...path];
    }
    const root = entities[0]!;
    const home = files.get(homes.homeOf.get(root)!)!;
    if (home === file) return { root, path, entities };
    const name = home.entry ? exportsOf(home).get(root)![0] : home.names.get(root)!;
    return { root: sourceFor(home, name, name === EXPORT_EQUALS), path, entities };
  };
}

function targetsByUnit(homes: Homes, reach: Reach, nesting: Nesting): Map<Unit, Set<Target>> {
  const targets = new Map<Unit, Set<Target>>();
  const add = (unit: Unit | undefined, added: Target[]): void => {
    const known = getOrCreate(targets, unit!, () => new Set());
    for (const target of added) known.add(target);
  };
  const scopes = new Map(reach.effects.flatMap((effect) => ("scope" in effect ? [[effect.scope, effect]] : [])));
  for (const [entity, reached] of reach.entities) {
    const root = nesting.rootOf(entity);
    const parts = reached.parts.filter((part) => !homes.optionalParts.has(part));
    const isScope = scopes.has(root);
    const named = targetsOf(entity, { ...reached, parts });
    const isInner = (target: Target): boolean => target.kind === "entity" && nesting.rootOf(target.entity) === root;
    add(homes.homeOf.get(scopes.get(root) ?? root), isScope ? named.filter((target) => !isInner(target)) : named);
  }
  for (const { addedBy, references } of homes.optionalParts.keys()) {
    add(
      homes.homeOf.get(addedBy!),
      references.map(({ target }) => target),
    );
  }
  return targets;
}

/** Most re-exports are written with `from`, and need no local name. */
export function isDirectReExport(name: string, root: Entity | Source, path: string[]): root is Source {
  if (!isSource(root) || path.length > 0 || root.isRequired || name === EXPORT_EQUALS) return false;
  // `export * as` cannot name a module with `export =`.
  return root.name !== undefined || !("specifier" in root.from && root.from.isAssigned);
}

function needsImport([name, { target }]: [string, Binding], file: FilePlan, locate: Plan["locate"]): Target[] {
  if (target.kind !== "entity" && target.kind !== "external") return [];
  const { root, path } = locate(target, file);
  return isDirectReExport(name, root, path) || (file.sameAs && name !== "default") ? [] : [target];
}

function markEqualEntries(files: Map<Unit, FilePlan>, keptTags: readonly string[]): void {
  const ids = new Map<object, number>();
  const idOf = (item: object): number => getOrCreate(ids, item, () => ids.size);
  const describe = ([name, { target, isTypeOnly, tags }]: [string, Binding]): string => {
    const root = target.kind === "entity" ? idOf(target.entity) : target.kind === "external" ? idOf(target.module) : "";
    return JSON.stringify([name, root, target.path, isTypeOnly, keptTags.filter((tag) => tags.includes(tag))]);
  };
  const candidates = [...files].filter(([, { exports }]) => exports.size > 2 && !exports.has(EXPORT_EQUALS));
  const groups = groupBy(candidates, ([unit, { exports, stars }]) =>
    [
      idOf(unit.context),
      ...stars.map(({ module, isTypeOnly }) => `${idOf(module)} ${isTypeOnly}`).sort(),
      ...[...exports]
        .filter(([name]) => name !== "default")
        .map(describe)
        .sort(),
    ].join(),
  );
  for (const [first, ...others] of groups.values()) for (const [, file] of others) file.sameAs = first![1];
}
