/** Tells of the own imports that consumers cannot resolve: in the contract, and in warnings. */
import { textOf } from "../../../compiler/syntax.js";
import type { Contract } from "../../../model/contract.js";
import { RESOLVERS } from "../../../model/resolution.js";
import type { Notice } from "../../../results.js";
import { groupBy } from "../../../util/collections.js";
import { quote } from "../../../util/text.js";
import type { Places } from "../../declarations/places.js";
import type { BrokenImport } from "./own-imports.js";

export function markBrokenImports({ resolutions }: Contract, broken: readonly BrokenImport[]): void {
  for (const { subpath, resolver, isCertain } of broken)
    if (isCertain) resolutions!.get(subpath)!.resolvers[resolver]!.hasBrokenImports = true;
}

/** One warning for the first import of each kind, since a package may have thousands. */
export function brokenImportWarnings(name: string, places: Places, broken: readonly BrokenImport[]): Notice[] {
  return Array.from(groupBy(broken, ({ advice }) => advice).values(), (group) => {
    const { node, advice, isCertain } = group[0]!;
    const resolvers = RESOLVERS.filter((one) => group.some((other) => other.node === node && other.resolver === one));
    const others = new Set(group.map((one) => one.node)).size - 1;
    const what = `the import ${quote(textOf(node))}${others > 0 ? ` and ${others} more like it` : ""}`;
    const start = isCertain ? "Consumers" : "If tsc alone builds the declarations, consumers";
    const message = `${start} cannot resolve ${what} (${resolvers.join(", ")}). ${advice}`;
    return {
      package: name,
      message,
      ...places.placeOfImport({ file: node.getSourceFile().fileName, position: node.end }),
    };
  });
}
