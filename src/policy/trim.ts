/** Leaves out the exports and members that are less stable than a level. */
import {
  type ApiSymbol,
  type DeclarationPart,
  EXPORT_EQUALS,
  Meaning,
  type Meanings,
  meaningsOfDeclaration,
  membersOf,
  type Module,
  symbolOf,
} from "../model/api.js";
import { signatureMember } from "../model/member-builders.js";
import { keyword, type Member, type Tagged } from "../model/nodes.js";
import { reach } from "../model/reach.js";
import { contains, typesOfDeclaration } from "../model/type-queries.js";
import type { Stability } from "../package/schema.js";
import { append } from "../util/collections.js";
import { hasTag, isTaggedExport, isTaggedWhole } from "./exports.js";
import { taggableNodeOf, taggableNodesIn } from "./taggable-nodes.js";

/** In TSDoc, `@experimental` means the same as `@beta`. */
const LESS_STABLE: Record<Stability, string[]> = {
  public: ["beta", "experimental", "alpha", "internal", "private"],
  beta: ["alpha", "internal", "private"],
  alpha: ["internal", "private"],
};

/** A declaration, or a member of it, that was left out. */
export interface Removal {
  tag: string;
  meanings: Meanings;
  member?: { name: string; isStatic: boolean };
}

export type Removals = Map<ApiSymbol, Removal[]>;

class Trimmer {
  readonly removals: Removals = new Map();

  constructor(private readonly tags: string[]) {}

  private tagOf(...places: Tagged[]): string | undefined {
    return this.tags.find((tag) => places.some(({ tags }) => tags.includes(tag)));
  }

  /** A declaration that goes as a whole keeps its parts, so that the goldens of an old version can still be printed. */
  private removeWhole(symbol: ApiSymbol, tag: string): void {
    append(this.removals, symbol, { tag, meanings: Meaning.All });
    for (const { target } of membersOf(symbol).values())
      if (symbolOf(target)?.parent === symbol) this.removeWhole(symbolOf(target)!, tag);
  }

  trimExports(container: ApiSymbol): void {
    for (const [name, binding] of membersOf(container)) {
      const one = { name, path: name, binding, symbol: symbolOf(binding.target), container };
      if (name !== EXPORT_EQUALS && isTaggedExport(one, this.tags)) container.namespace!.members.delete(name);
    }
  }

  /** Returns whether the symbol stays. */
  trimWhole(symbol: ApiSymbol): boolean {
    if (!isTaggedWhole(symbol, this.tags)) return true;
    this.removeWhole(symbol, this.tagOf(...symbol.parts, ...(symbol.namespace ? [symbol.namespace] : []))!);
    return false;
  }

  trimParts(symbol: ApiSymbol): void {
    const [all, { namespace }] = [symbol.parts, symbol];
    symbol.parts = all.filter((part) => !hasTag(part, this.tags));
    const namespaceTag = namespace && this.tagOf(namespace);
    if (namespaceTag && symbol.parts.length > 0) {
      for (const { target } of namespace.members.values())
        if (symbolOf(target)?.parent === symbol) this.removeWhole(symbolOf(target)!, namespaceTag);
      symbol.namespace = undefined;
    }
    for (const part of symbol.parts) this.trimInside(symbol, part);
    if (symbol.parts.length === all.length && symbol.namespace === namespace) return;
    const ofNamespace = symbol.namespace ? Meaning.Namespace | (symbol.namespace.isValue ? Meaning.Value : 0) : 0;
    const left = symbol.parts.reduce((bits, part) => bits | meaningsOfDeclaration(part.declaration), ofNamespace);
    const lost = symbol.meanings & ~left & ~Meaning.Namespace;
    if (lost) append(this.removals, symbol, { tag: this.tagOf(...all) ?? namespaceTag!, meanings: lost });
    symbol.meanings &= left;
  }

  private trimInside(symbol: ApiSymbol, part: DeclarationPart): void {
    const { declaration } = part;
    const remove = (name: string, isStatic: boolean, tagged: Tagged): void =>
      append(this.removals, symbol, { tag: this.tagOf(tagged)!, meanings: 0, member: { name, isStatic } });
    if (declaration.kind === "enum") {
      for (const one of declaration.members) if (hasTag(one, this.tags)) remove(one.name, true, one);
      declaration.members = declaration.members.filter((one) => !hasTag(one, this.tags));
      return;
    }
    let hasChanged = false;
    const trim = (holder: { members: Member[] }, isOwn: boolean): void => {
      const all = holder.members;
      if (!all.some((member) => hasTag(member, this.tags))) return;
      holder.members = this.keptMembers(all);
      hasChanged = true;
      for (const member of isOwn ? all.filter((one) => hasTag(one, this.tags)) : []) {
        if (typeof member.key !== "object" && !holder.members.some((kept) => haveSameName(kept, member)))
          remove(String(member.key), member.modifiers.includes("static"), member);
      }
    };
    if ("members" in declaration) trim(declaration, true);
    const written = "type" in declaration ? declaration.type : undefined;
    const own = written?.kind === "intersection" ? written.types : [written];
    const heads = [
      ...("extends" in declaration ? [...declaration.extends, ...declaration.implements] : []),
      ...("typeParameters" in declaration ? declaration.typeParameters : []).flatMap((one) =>
        [one.constraint ?? [], one.default ?? []].flat(),
      ),
    ];
    // The test is never true, so `contains` visits every object type.
    for (const type of [...typesOfDeclaration(declaration), ...heads])
      contains(type, (inner) => Boolean(inner.kind === "object" && trim(inner, own.includes(inner))));
    if (!hasChanged) return;
    const named = new Set(taggableNodesIn(taggableNodeOf(part, "")).flatMap(({ references }) => references));
    part.references = part.references.filter((reference) => named.has(reference));
  }

  private keptMembers(all: Member[]): Member[] {
    const tagged = all.filter((member) => hasTag(member, this.tags));
    // A property's comment stands on its getter.
    const isSetterOfTagged = (member: Member): boolean =>
      member.kind === "set" && tagged.some((one) => one.kind === "get" && haveSameName(one, member));
    const kept = all.filter((member) => !tagged.includes(member) && !isSetterOfTagged(member));
    const constructor = tagged.find(({ kind }) => kind === "constructor");
    if (!constructor || kept.some(({ kind }) => kind === "constructor")) return kept;
    // A class without a constructor could be called with no arguments. A private one would break its subclasses.
    const signature = { typeParameters: [], parameters: [], returns: keyword("void") };
    const more = { modifiers: ["protected"], isInClass: true, origin: constructor.origin };
    return [signatureMember("constructor", signature, more), ...kept];
  }
}

function haveSameName(a: Member, b: Member): boolean {
  return a.key === b.key && a.modifiers.includes("static") === b.modifiers.includes("static");
}

/** Changes the modules in place. */
export function trim(modules: readonly Module[], level: Stability): Removals {
  const trimmer = new Trimmer(LESS_STABLE[level]);
  const symbols = new Set([...modules.map(({ symbol }) => symbol), ...reach(modules).symbols.keys()]);
  const containers = [...symbols].filter(({ namespace }) => namespace);
  const staying = [...symbols].filter((symbol) => trimmer.trimWhole(symbol));
  for (const container of containers) trimmer.trimExports(container);
  for (const symbol of staying) trimmer.trimParts(symbol);
  // `export type` is only recorded for what is a value too.
  for (const binding of containers.flatMap((container) => [...membersOf(container).values()])) {
    const symbol = symbolOf(binding.target);
    if (symbol && !symbol.alias && !(symbol.meanings & Meaning.Value)) binding.isTypeOnly = false;
  }
  return trimmer.removals;
}
