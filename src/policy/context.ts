/** What the tag rules and the checks need to know about an API. */
import { reach } from "../model/reach.js";
import { type Entity, type Meanings, meaningsOfDeclaration, type Module, type Part } from "../model/api.js";
import type { Origin } from "../model/nodes.js";
import { memoize, unique } from "../util/collections.js";
import { type Export, exportsOf } from "./exports.js";
import type { ViolationRule } from "./schema.js";
import { type Spot, spotOf } from "./taggable-nodes.js";

export interface Breach {
  rule: ViolationRule;
  path: string;
  message: string;
  origin: Origin;
}

export class Survey {
  /** The modules, whose members are the exports. */
  readonly roots: Entity[];
  /** The blocks that declare globals, or add to another package. */
  readonly scopes: Entity[];
  /** Everything that the goldens hold. */
  readonly reached: ReadonlyMap<Entity, { parts: Part[] }>;
  /** Also those that are left out of the goldens, since consumers can still import them. */
  readonly allExports: Export[];
  private readonly paths = new Map<Entity, string>();

  constructor(modules: Module[], beforeIgnoring: Export[] = []) {
    const { entities, effects } = reach(modules);
    this.roots = unique(modules.map(({ entity }) => entity));
    this.scopes = effects.flatMap((effect) => ("scope" in effect ? effect.scope : []));
    this.reached = entities;
    this.allExports = [...exportsOf([...this.roots, ...this.scopes]), ...beforeIgnoring];
    for (const { entity, path } of this.allExports) if (entity && !this.paths.has(entity)) this.paths.set(entity, path);
  }

  /** Whether consumers can name it. */
  isExported(entity: Entity): boolean {
    return this.paths.has(entity) || this.roots.includes(entity);
  }

  pathOf(entity: Entity): string {
    const outer = entity.parent?.name ? `${this.pathOf(entity.parent)}.` : "";
    return this.paths.get(entity) ?? outer + (entity.name || "default");
  }

  partsOf(entity: Entity, meaning: Meanings): Part[] {
    const parts = this.reached.get(entity)?.parts ?? [];
    // A class is both a type and a value, and each of the two leads to the other.
    if (parts.some(({ declaration }) => declaration.kind === "class")) return parts;
    return parts.filter(({ declaration }) => meaningsOfDeclaration(declaration) & meaning);
  }

  spotsOf(entity: Entity, meaning: Meanings): Spot[] {
    return this.partsOf(entity, meaning).map((part) => this.spotsByPart(entity).get(part)!);
  }

  private readonly spotsByPart = memoize(
    (entity: Entity) => new Map(entity.parts.map((part) => [part, spotOf(part, this.pathOf(entity))])),
  );
}
