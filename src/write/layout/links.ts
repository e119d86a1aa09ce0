/**
 * Decides which links of a bundle's doc comments get an import, so that they find a target in another file. A link
 * never moves a declaration, and gets no import that would make its file need more than it does: another package, a
 * global, or an ES module.
 */
import { type ApiSymbol, type Entry, symbolOf, type Target } from "../../model/api.js";
import type { DocLink } from "../../model/nodes.js";
import type { Reach } from "../../model/reach.js";
import { closure, getOrCreate, groupBy, memoize } from "../../util/collections.js";
import { type BundleLayout, hostOf } from "./bundle-files.js";
import type { Containment } from "./containment.js";
import type { FileAssignment, OutputFile } from "./file-assignment.js";

interface Planned {
  reach: Reach;
  containment: Containment;
  assignment: FileAssignment;
  /** What the declarations of each file name. */
  targets: ReadonlyMap<OutputFile, ReadonlySet<Target>>;
}

/** The compiler drops an import that only a comment or a body uses. Such a link goes to the one export of its name. */
function exportedByName({ exports }: Reach): (path: string[]) => Target | undefined {
  const byName = groupBy(
    [...exports.values()].flatMap((bindings) => [...bindings]),
    ([name]) => name,
  );
  return ([name, ...path]) => {
    const [symbol, other] = new Set(byName.get(name!)?.map(([, { target }]) => symbolOf(target)));
    return symbol && !other ? { kind: "symbol", symbol, path } : undefined;
  };
}

export function linkTargets(
  { reach, containment, assignment, targets }: Planned,
  layout: BundleLayout,
): Map<OutputFile, Map<DocLink, Target>> {
  const holders = new Map<ApiSymbol | undefined, OutputFile | undefined>([
    ...assignment.outputs.map((output) => [output.entry?.symbol, output] as const),
    ...reach.ambientBlocks.flatMap((block) =>
      "scope" in block ? [[block.scope, assignment.outputFileOf.get(block)] as const] : [],
    ),
  ]);
  const holderOf = (symbol: ApiSymbol): OutputFile | undefined => {
    const root = containment.rootOf(symbol);
    return assignment.outputFileOf.get(root) ?? holders.get(root);
  };
  const exportsOf = (entry: Entry | undefined): Target[] =>
    Array.from((entry && reach.exports.get(entry)?.values()) ?? [], ({ target }) => target);
  const namedBy = memoize((output: OutputFile) => {
    const named = [...(targets.get(output) ?? []), ...exportsOf(output.entry)];
    const { entry, loadedAmbients } = output;
    return {
      files: new Set(named.flatMap((target) => (target.kind === "symbol" && holderOf(target.symbol)) || [])),
      demands: new Set<unknown>([
        ...loadedAmbients,
        ...named.flatMap((target) => (target.kind === "external" ? target.module : [])),
        ...(entry?.symbol.namespace?.stars ?? []).map(({ module }) => module),
        ...(entry?.directives ?? []).map((directive) => JSON.stringify(directive)),
        ...(layout.isEsModule(hostOf(output, layout)) ? ["ES module"] : []),
      ]),
    };
  });
  const demandsOf = memoize(
    (output: OutputFile) =>
      new Set([...closure([output], (one) => namedBy(one).files)].flatMap((one) => [...namedBy(one).demands])),
  );
  const canImport = memoize((from: OutputFile) =>
    memoize((to: OutputFile) => to === from || [...demandsOf(to)].every((demand) => demandsOf(from).has(demand))),
  );
  const canName = (output: OutputFile, target: Target): boolean => {
    if (target.kind === "external") return !output.isScript && demandsOf(output).has(target.module);
    const holder = target.kind === "symbol" ? holderOf(target.symbol) : undefined;
    if (target.kind !== "symbol" || holder === undefined || output.isScript) return false;
    // What stands in an ambient block cannot be imported.
    const isDeclaration = assignment.outputFileOf.has(containment.rootOf(target.symbol));
    return (
      (isDeclaration || (holder.entry?.symbol === target.symbol && holder !== output)) && canImport(output)(holder)
    );
  };

  const byName = exportedByName(reach);
  const found = new Map<OutputFile, Map<DocLink, Target>>();
  for (const [symbol, { parts }] of reach.symbols) {
    for (const part of parts) {
      const output = assignment.optionalParts.has(part) ? assignment.outputFileOf.get(part.addedBy!) : holderOf(symbol);
      for (const link of part.links ?? []) {
        const target = link.target ?? byName(link.path);
        if (output && target && canName(output, target)) getOrCreate(found, output, () => new Map()).set(link, target);
      }
    }
  }
  return found;
}
