/** Finds a declaration that stays after trimming, and needs something that went. */
import {
  type ApiSymbol,
  type DeclarationPart,
  EXPORT_EQUALS,
  Meaning,
  type Module,
  type Reference,
  symbolOf,
} from "../model/api.js";
import type { Member, Origin, TypeNode } from "../model/nodes.js";
import { reach } from "../model/reach.js";
import { contains, globalName, typesOfDeclaration } from "../model/type-queries.js";
import { possibleOwnersOf } from "../surface/possible-owners.js";
import { taggableNodeOf, taggableNodesIn } from "./taggable-nodes.js";
import type { Removal, Removals } from "./trim.js";

export interface TrimmedUse {
  /** As in `Client.send`. */
  user: string;
  used: string;
  tag: string;
  origin: Origin;
}

type Found = Pick<TrimmedUse, "used" | "tag">;

function describe(symbol: ApiSymbol, removal: Removal | undefined): Found | undefined {
  return (
    removal && {
      used: [symbol.name || "default", ...(removal.member ? [removal.member.name] : [])].join("."),
      tag: removal.tag,
    }
  );
}

function declares({ parts }: ApiSymbol, name: string): boolean {
  return parts.some(
    ({ declaration }) => "extends" in declaration && declaration.members.some(({ key }) => key === name),
  );
}

function namedBy({ target, meaning }: Reference, removals: Removals): Found | undefined {
  if (target.kind !== "symbol") return undefined;
  const isNamed = ({ meanings, member }: Removal): boolean =>
    member ? member.name === target.path[0] : (meanings & meaning) !== 0;
  return describe(target.symbol, removals.get(target.symbol)?.find(isNamed));
}

function keysOf(type: TypeNode | undefined): string[] {
  if (type?.kind === "union") return type.types.flatMap(keysOf);
  return type?.kind === "literal" ? [String(type.value)] : [];
}

/** `Type["name"]` and `Pick<Type, "name">` do not compile without that member. */
function accessedBy(type: TypeNode, owner: ApiSymbol, removals: Removals): Found | undefined {
  const isPick = type.kind === "reference" && globalName(type) === "Pick";
  const [object, index] = type.kind === "indexed" ? [type.object, type.index] : isPick ? type.typeArguments : [];
  for (const name of keysOf(index)) {
    const owners = [...possibleOwnersOf(object!, owner)];
    if (owners.some((one) => declares(one, name))) continue;
    const [found] = owners.flatMap(
      (one) =>
        describe(
          one,
          removals.get(one)?.find(({ member }) => member?.name === name),
        ) ?? [],
    );
    if (found) return found;
  }
  return undefined;
}

/** A class must keep what it implements, and what its base leaves abstract. */
function requiredOf(symbol: ApiSymbol, { declaration }: DeclarationPart, removals: Removals): Found | undefined {
  if (declaration.kind !== "class") return undefined;
  const membersOf = (bases: TypeNode[]): Member[] =>
    bases
      .flatMap((base) => [...possibleOwnersOf(base, symbol)].flatMap(({ parts }) => parts))
      .flatMap((part) => ("extends" in part.declaration ? part.declaration.members : []));
  const inherited = membersOf(declaration.extends);
  const isAbstract = ({ modifiers }: Member): boolean => modifiers.includes("abstract");
  const required = [
    ...membersOf(declaration.implements),
    ...(declaration.isAbstract ? [] : inherited.filter(isAbstract)),
  ];
  const isMissed = ({ member }: Removal): boolean =>
    member?.isStatic === false &&
    required.some(({ key, optional }) => key === member.name && !optional) &&
    !inherited.some((one) => one.key === member.name && !isAbstract(one));
  return describe(symbol, removals.get(symbol)?.find(isMissed));
}

function useIn(symbol: ApiSymbol, part: DeclarationPart, removals: Removals): TrimmedUse | undefined {
  const user = symbol.name || "default";
  for (const { path, origin, references } of taggableNodesIn(taggableNodeOf(part, user))) {
    const [found] = references.flatMap((reference) => namedBy(reference, removals) ?? []);
    if (found) return { ...found, user: path, origin };
  }
  let found = requiredOf(symbol, part, removals);
  if (found) return { ...found, user, origin: part.origin };
  const { declaration } = part;
  const bases = "extends" in declaration ? [...declaration.extends, ...declaration.implements] : [];
  const members = "extends" in declaration ? declaration.members : [];
  // Member by member first, so that the error has the member's line.
  const places = [
    ...members.map((member) => ({ origin: member.origin, types: [{ kind: "object", members: [member] } as TypeNode] })),
    { origin: part.origin, types: members.length > 0 ? bases : [...bases, ...typesOfDeclaration(declaration)] },
  ];
  for (const { origin, types } of places) {
    if (types.some((type) => contains(type, (inner) => Boolean((found = accessedBy(inner, symbol, removals))))))
      return { ...found!, user, origin };
  }
  return undefined;
}

/** Breadth-first from the exports, so the use is one of a declaration that does stay. */
export function findTrimmedUse(modules: readonly Module[], removals: Removals): TrimmedUse | undefined {
  if (removals.size === 0) return undefined;
  const { symbols, exports } = reach(modules);
  const lists = [...exports.values(), ...Array.from(symbols.values(), ({ members }) => members)];
  for (const [symbol, { parts }] of symbols) {
    for (const part of parts) {
      const use = useIn(symbol, part, removals);
      if (use) return use;
    }
  }
  // An export such as `export import Member = Enum.Member`, or of what stands in a namespace that went.
  for (const [user, { target, origin }] of lists.flatMap((bindings) => [...bindings])) {
    const isWhole = ({ meanings }: Removal): boolean => meanings === Meaning.All;
    const symbol = symbolOf(target);
    const found = symbol
      ? describe(symbol, removals.get(symbol)?.find(isWhole))
      : namedBy({ target, meaning: Meaning.All, locals: undefined, enclosingName: "" }, removals);
    if (found && user !== EXPORT_EQUALS) return { ...found, user, origin };
  }
  return undefined;
}
