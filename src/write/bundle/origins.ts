/** Finds where each declaration of a printed file was read from. */
import type * as ast from "typescript/ast";
import { isGlobalBlock, isQuotedModule, nameOf } from "../../compiler/syntax.js";
import { type DeclarationPart, membersOf, symbolOf } from "../../model/api.js";
import type { Origin } from "../../model/nodes.js";
import { append } from "../../util/collections.js";
import type { Declared } from "../layout/declared.js";
import type { FilePlan } from "../layout/plan.js";

/** By dotted name, such as `Client.send`. Overloads and merged declarations have several. */
export type Origins = Map<string, Origin[]>;

export function originsIn({ declarations, blocks, exports }: FilePlan): Origins {
  const origins: Origins = new Map();
  const addParts = (name: string, parts: DeclarationPart[]): void => {
    for (const { origin, declaration } of parts) {
      append(origins, name, origin);
      for (const member of "extends" in declaration ? declaration.members : [])
        if (typeof member.key === "string") append(origins, `${name}.${member.key}`, member.origin);
    }
  };
  const add = (prefix: string, { name, parts, namespace, symbol }: Declared): void => {
    addParts(prefix + name, parts);
    if (symbol.namespace) append(origins, prefix + name, symbol.namespace.origin);
    for (const inner of namespace?.inner ?? []) add(`${prefix}${name}.`, inner);
  };
  for (const declared of declarations) add("", declared);
  for (const block of blocks) {
    if (block.kind !== "ambient-module") for (const inner of block.scope.namespace!.inner) add("", inner);
    else if (block.body)
      for (const [name, { target }] of membersOf(block.body.symbol)) addParts(name, symbolOf(target)?.parts ?? []);
  }
  for (const [name, { origin }] of exports) if (!origins.has(name)) origins.set(name, [origin]);
  return origins;
}

/** The origins of the innermost of these nested declarations that has any. */
export function originsAt(origins: Origins, path: ast.Node[]): Origin[] {
  const names = path.filter((node) => !isGlobalBlock(node) && !isQuotedModule(node)).map(nameOf);
  return names.map((_, index) => origins.get(names.slice(0, index + 1).join("."))).findLast(Boolean) ?? [];
}
