/**
 * Goldens of format 1 do not record `@private`. A version that is compared with them is read without the tag, or else
 * each one would look newly added.
 */
import type { Snapshots } from "../baseline/pairs.js";
import type { PackageSnapshot } from "../baseline/sides.js";
import { type Api, membersOf, withAmbientBodies } from "../model/api.js";
import { childrenOf, type Declaration, type Tagged, type TypeNode, type TypeParameter } from "../model/nodes.js";
import { reach } from "../model/reach.js";
import { typesOfDeclaration } from "../model/type-queries.js";
import { parseHeader } from "../project/golden/header.js";
import type { Golden } from "../project/golden/store.js";
import { readText } from "../util/files.js";

export function hasPrivateTag(goldens: readonly Pick<Golden, "text">[]): boolean {
  return goldens.some(({ text }) => text.includes("@private"));
}

/** Goldens of format 1 have the tag only if the config copies it. */
export function omitsPrivateTag(goldens: readonly Pick<Golden, "format" | "text">[]): boolean {
  return goldens.some(({ format }) => format === 1) && !hasPrivateTag(goldens);
}

function drop(tagged: Pick<Tagged, "tags">): void {
  if (tagged.tags.includes("private")) tagged.tags = tagged.tags.filter((tag) => tag !== "private");
}

function dropInType(type: TypeNode): void {
  if (type.kind === "object") type.members.forEach(drop);
  if (type.kind === "function") type.signature.parameters.forEach(drop);
  childrenOf(type).forEach(dropInType);
}

function dropInDeclaration(declaration: Declaration): void {
  if (declaration.kind === "enum") return declaration.members.forEach(drop);
  const parameters: TypeParameter[] = "typeParameters" in declaration ? declaration.typeParameters : [];
  [
    ...typesOfDeclaration(declaration),
    ...parameters.flatMap((one) => [one.constraint ?? [], one.default ?? []].flat()),
    ...("extends" in declaration ? [...declaration.extends, ...declaration.implements] : []),
  ].forEach(dropInType);
}

/** Changes the model in place. */
export function dropPrivateTags({ entries }: Api): void {
  const modules = withAmbientBodies(entries);
  for (const symbol of [...modules.map((one) => one.symbol), ...reach(modules).symbols.keys()]) {
    if (symbol.namespace) drop(symbol.namespace);
    membersOf(symbol).forEach(drop);
    for (const part of symbol.parts) {
      drop(part);
      dropInDeclaration(part.declaration);
    }
  }
}

/** For `diff`, where either side may be goldens of format 1. */
export function dropUnrecordedTags(snapshots: Snapshots, apis: (Api | undefined)[]): void {
  if ([snapshots.old, snapshots.new].some((snapshot) => snapshot && omitsPrivateTag(goldensIn(snapshot))))
    for (const api of apis) if (api) dropPrivateTags(api);
}

/** A single file may be a golden too. */
function goldensIn({ goldens, file }: PackageSnapshot): { format: number; text: string }[] {
  if (goldens || file === undefined) return goldens ?? [];
  const text = readText(file);
  const header = parseHeader(text, file);
  return header ? [{ format: header.format, text }] : [];
}
