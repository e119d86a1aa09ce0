/** The `declare global` and `declare module` blocks of a file. */
import { createEntity, type Entity, type ExternalModule, Meaning, type Meanings, type Part } from "../model/api.js";
import { append } from "../util/collections.js";
import { allMembersOf } from "../model/reach.js";
import { type Declare, type Declared, mergeDeclared } from "./declared.js";
import type { Homes, Unit } from "./file-assignment.js";
import type { Block, FilePlan, Located, Source } from "./plan.js";

function allMeanings(names: Iterable<string>): Map<string, Meanings> {
  return new Map(Array.from(names, (name) => [name, Meaning.All]));
}

function wrap(entity: Entity, name: string, inner: Declared, names: Iterable<string>): Declared {
  const namespace = { tags: [], mustBeValue: false, inner: [inner], exports: [], foreignNames: allMeanings(names) };
  return { entity, name, parts: [], alias: undefined, namespace };
}

/** A part that only some entries load, inside the namespaces that lead to it from its golden. */
function augmentationScope(part: Part, { root, path, entities }: Located): Declared {
  const { from, name } = root as Source;
  const names = [name!, ...path];
  const entity = entities.at(-1)!;
  let declared: Declared = { entity, name: names.at(-1)!, parts: [part], alias: undefined, namespace: undefined };
  for (let index = entities.length - 2; index >= 0; index--) {
    declared = wrap(entities[index]!, names[index]!, declared, allMembersOf(entities[index]!).keys());
  }
  // The members of an `export =` namespace are the module's own.
  if (name === "export=" && declared.namespace) return declared;
  const file = from as FilePlan;
  return wrap(createEntity("", Meaning.Namespace), "", declared, file.entry ? file.exports.keys() : file.scope.keys());
}

export function blocksOf(unit: Unit, homes: Homes, declare: Declare, locate: (entity: Entity) => Located): Block[] {
  const globals: Declared[] = [];
  const augmented = new Map<FilePlan | ExternalModule, Declared[]>();
  const blocks: Block[] = [];
  for (const effect of unit.effects) {
    if (effect.kind === "ambient-module") blocks.push(effect);
    else if (effect.kind === "global") globals.push(declare(effect.scope, ""));
    else if (effect.kind === "augmentation") append(augmented, effect.module, declare(effect.scope, ""));
    else {
      for (const [part, entity] of homes.optionalParts) {
        if (part.addedBy !== effect) continue;
        const located = locate(entity);
        append(augmented, (located.root as Source).from, augmentationScope(part, located));
      }
    }
  }
  if (globals.length > 0) blocks.push({ kind: "global", scope: mergeDeclared(globals) });
  for (const [of, scopes] of augmented) blocks.push({ kind: "augmentation", of, scope: mergeDeclared(scopes) });
  return blocks;
}
