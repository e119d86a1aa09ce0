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
  type Namespace,
  symbolOf,
} from "../model/api.js";
import { signatureMember } from "../model/member-builders.js";
import { keyword, type Member, type Tagged } from "../model/nodes.js";
import { reach } from "../model/reach.js";
import { contains, typesOfDeclaration } from "../model/type-queries.js";
import type { Stability } from "../project/package/schema.js";
import { append } from "../util/collections.js";
import { hasTag, isTaggedExport, isTaggedWhole } from "./exports.js";
import { taggableNodeOf, taggableNodesIn } from "./taggable-nodes.js";

/** In TSDoc, `@experimental` means the same as `@beta`. */
const LESS_STABLE: Record<Stability, string[]> = {
  public: ["beta", "experimental", "alpha", "internal", "private"],
  beta: ["alpha", "internal", "private"],
  alpha: ["internal", "private"],
};

/** A declaration that was left out, in some or all of its meanings. */
export interface Removal {
  tag: string;
  meanings: Meanings;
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

  private trimStars(namespace: Namespace): void {
    const { names = [], specifiers = [] } = namespace.onlyThroughTaggedStars?.(this.tags) ?? {};
    for (const name of names) namespace.members.delete(name);
    namespace.stars = namespace.stars.filter(({ module }) => !specifiers.includes(module.specifier));
  }

  trimAmbientBlocks(module: Module): void {
    module.ambientBlocks = module.ambientBlocks.filter(({ tags = [] }) => !tags.some((tag) => this.tags.includes(tag)));
  }

  trimExports(container: ApiSymbol): void {
    this.trimStars(container.namespace!);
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
    for (const part of symbol.parts) this.trimInside(part);
    if (symbol.parts.length === all.length && symbol.namespace === namespace) return;
    const ofNamespace = symbol.namespace ? Meaning.Namespace | (symbol.namespace.isValue ? Meaning.Value : 0) : 0;
    const left = symbol.parts.reduce((bits, part) => bits | meaningsOfDeclaration(part.declaration), ofNamespace);
    const lost = symbol.meanings & ~left & ~Meaning.Namespace;
    if (lost) append(this.removals, symbol, { tag: this.tagOf(...all) ?? namespaceTag!, meanings: lost });
    symbol.meanings &= left;
  }

  private trimInside(part: DeclarationPart): void {
    const { declaration } = part;
    if (declaration.kind === "enum") {
      declaration.members = declaration.members.filter((one) => !hasTag(one, this.tags));
      return;
    }
    let hasChanged = false;
    const trim = (holder: { members: Member[] }): void => {
      const all = holder.members;
      if (!all.some((member) => hasTag(member, this.tags))) return;
      holder.members = this.keptMembers(all);
      hasChanged = true;
    };
    if ("members" in declaration) trim(declaration);
    const heads = [
      ...("extends" in declaration ? [...declaration.extends, ...declaration.implements] : []),
      ...("typeParameters" in declaration ? declaration.typeParameters : []).flatMap((one) =>
        [one.constraint ?? [], one.default ?? []].flat(),
      ),
    ];
    // The test is never true, so `contains` visits every object type.
    for (const type of [...typesOfDeclaration(declaration), ...heads])
      contains(type, (inner) => Boolean(inner.kind === "object" && trim(inner)));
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
  for (const module of modules) trimmer.trimAmbientBlocks(module);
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
