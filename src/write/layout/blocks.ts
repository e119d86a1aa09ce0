/** The `declare global` and `declare module` blocks of a file. */
import {
  type ApiSymbol,
  createSymbol,
  type DeclarationPart,
  EXPORT_EQUALS,
  type ExternalModule,
  Meaning,
  type Meanings,
} from "../../model/api.js";
import { allMembersOf } from "../../model/reach.js";
import { append } from "../../util/collections.js";
import { type Declare, type Declared, mergeDeclared } from "./declared.js";
import type { FileAssignment, OutputFile } from "./file-assignment.js";
import type { Block, FilePlan, Located, ImportSource } from "./plan.js";

function allMeanings(names: Iterable<string>): Map<string, Meanings> {
  return new Map(Array.from(names, (name) => [name, Meaning.All]));
}

function wrap(symbol: ApiSymbol, name: string, inner: Declared, names: Iterable<string>): Declared {
  const namespace = { tags: [], mustBeValue: false, inner: [inner], exports: [], foreignNames: allMeanings(names) };
  return { symbol, name, parts: [], alias: undefined, namespace };
}

/**
 * The body of an augmentation that adds this part: the part, wrapped in the namespaces that lead to it in its golden.
 */
function augmentationScope(part: DeclarationPart, { root, path, symbols }: Located): Declared {
  const { from, name } = root as ImportSource;
  const names = [name!, ...path];
  const symbol = symbols.at(-1)!;
  let declared: Declared = { symbol, name: names.at(-1)!, parts: [part], alias: undefined, namespace: undefined };
  for (let index = symbols.length - 2; index >= 0; index--) {
    declared = wrap(symbols[index]!, names[index]!, declared, allMembersOf(symbols[index]!).keys());
  }
  // The members of an `export =` namespace are the module's own.
  if (name === EXPORT_EQUALS && declared.namespace) return declared;
  const file = from as FilePlan;
  return wrap(createSymbol("", Meaning.Namespace), "", declared, file.entry ? file.exports.keys() : file.scope.keys());
}

export function blocksOf(
  output: OutputFile,
  assignment: FileAssignment,
  declare: Declare,
  locate: (symbol: ApiSymbol) => Located,
): Block[] {
  const globals: Declared[] = [];
  const augmented = new Map<FilePlan | ExternalModule, Declared[]>();
  const blocks: Block[] = [];
  for (const ambientBlock of output.ambientBlocks) {
    if (ambientBlock.kind === "ambient-module") blocks.push(ambientBlock);
    else if (ambientBlock.kind === "global") globals.push(declare(ambientBlock.scope, ""));
    else if (ambientBlock.kind === "augmentation")
      append(augmented, ambientBlock.module, declare(ambientBlock.scope, ""));
    else {
      for (const [part, symbol] of assignment.optionalParts) {
        if (part.addedBy !== ambientBlock) continue;
        const located = locate(symbol);
        append(augmented, (located.root as ImportSource).from, augmentationScope(part, located));
      }
    }
  }
  if (globals.length > 0) blocks.push({ kind: "global", scope: mergeDeclared(globals) });
  for (const [of, scopes] of augmented) blocks.push({ kind: "augmentation", of, scope: mergeDeclared(scopes) });
  return blocks;
}
