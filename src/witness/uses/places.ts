/**
 * The places of the old API that a consumer gets to: exports, and from there members, parameters, results, arms and items.
 * At each the consumer either receives a value or supplies one, which follows from the way that it took.
 */
import { Meaning } from "../../model/api.js";
import { isUnstable, type Signature, type TypeNode } from "../../model/nodes.js";
import { bind, instantiate } from "../../model/substitute.js";
import { primitiveOf, referenceTo, whole, withUndefined } from "../../model/type-queries.js";
import { type ComparisonContext, type Cursor, stepInto } from "../../verdict/compare/cursor.js";
import { excerptOfMember } from "../../verdict/compare/excerpts.js";
import { createFinding } from "../../verdict/compare/finding.js";
import { type ExportPair, symbolsOf } from "../../verdict/match/exports.js";
import { type ResolvedMember, typeWhenRead } from "../../verdict/members/resolved-member.js";
import type { TypeResolver } from "../../verdict/members/type-resolver.js";
import { startAtExport } from "../../verdict/tasks.js";
import { Direction } from "../../verdict/variance/direction.js";
import { WHOLE } from "../../verdict/variance/projections.js";
import { printKey } from "../../write/print/types.js";
import { argumentsOf } from "../../verdict/compare/arguments.js";
import type { Choose } from "../candidates/choices.js";
import { Draft } from "../candidates/draft.js";
import { contentOf, isNullish, membersIn, unwrapType } from "../candidates/shapes.js";
import { chooseTypeArguments, instanceOf } from "../candidates/type-arguments.js";
import { withBounds } from "../candidates/values.js";

export interface Place {
  /** It has the steps from the export. */
  cursor: Cursor;
  exported: ExportPair;
  parent: Place | undefined;
  isReceived: boolean;
  type: TypeNode;
  /** What stands there in the new version, as far as that is known. It only tells where to look. */
  newType: TypeNode | undefined;
  /** Set if the last step led to a member. */
  member?: ResolvedMember;
  /** Nothing but a change of its own type can affect it, as with an unchanged member of an interface. */
  standsAlone?: boolean;
}

const FIRST: Choose = (options) => options[0]!;

/** A draft for a use of the place. Type parameters get real types, so that they show in results. */
export function draftAt({ cursor, exported }: Pick<Place, "cursor" | "exported">, name: string, choose: Choose): Draft {
  const draft = new Draft({ ...createFinding("use-broken", cursor), entry: exported.entry }, name, choose);
  draft.needsTypeArguments = true;
  return draft;
}

/** Only for questions about types. Its text is thrown away. */
function scratchAt(place: Pick<Place, "cursor" | "exported">): Draft {
  return draftAt(place, "", FIRST);
}

/** A stable export as a value, and as a type in each direction in which the API uses the whole of it. */
export function placesOfExport(context: ComparisonContext, exported: ExportPair): Place[] {
  const { declarations, usage } = context;
  const [symbol] = symbolsOf(exported) ?? [];
  if (!symbol || exported.isUnstable) return [];
  const root = { cursor: { ...startAtExport(context, exported), owner: symbol }, exported, parent: undefined };
  // Each version's resolver reads the export's name in that version.
  const at = (type: TypeNode, isReceived: boolean): Place => ({ ...root, isReceived, type, newType: type });
  const has = (meaning: number): boolean =>
    declarations.kindOf(symbol, meaning) !== undefined && !(declarations.unstableMeaningsOf(symbol) & meaning);
  const places =
    has(Meaning.Value) && !exported.old!.isTypeOnly ? [at(referenceTo(whole(symbol), Meaning.Value), true)] : [];
  if (!has(Meaning.Type)) return places;
  const direction = usage.projectedUsesOf(symbol).find(({ projection }) => projection === WHOLE)?.direction ?? 0;
  const type = instanceOf(scratchAt(root), symbol);
  if (direction & Direction.Out) places.push(at(type, true));
  if (direction & Direction.In && declarations.kindOf(symbol, Meaning.Type) !== "class") places.push(at(type, false));
  return places;
}

function inside(parent: Place, fields: Pick<Place, "type" | "newType"> & Partial<Place>): Place {
  return { cursor: parent.cursor, exported: parent.exported, isReceived: parent.isReceived, parent, ...fields };
}

/** Whether the new arm is what became of the old one: the same kind of container, with its required members and tags. */
function continues(draft: Draft, arm: TypeNode, newArm: TypeNode): boolean {
  const { versions, context } = draft;
  if (primitiveOf(newArm) || contentOf(draft, arm)?.kind !== contentOf(draft, newArm)?.kind) return false;
  const current = new Map(membersIn(versions.new, newArm).map((one) => [one.id, one.type]));
  return membersIn(versions.old, arm).every(({ id, type, isOptional }) => {
    const newType = current.get(id);
    if (!newType) return isOptional;
    const tag = versions.old.unfoldAll(type);
    return tag.kind !== "literal" || versions.new.armsOf(newType).some((one) => context.fingerprints.isSame(tag, one));
  });
}

/** A handed-out union may lose an arm, so consumers' code for one that is gone does not count. */
function placesOfArms(draft: Draft, place: Place, arms: TypeNode[]): Place[] {
  const { versions, context } = draft;
  const present = (all: TypeNode[]): TypeNode[] => all.filter((arm) => !isNullish(arm));
  const newArms = place.newType ? present(versions.new.armsOf(unwrapType(versions.new, place.newType))) : [];
  const byKey = new Map(newArms.map((arm) => [context.fingerprints.keyOf(arm), arm]));
  const oldKeys = new Set(arms.map((arm) => context.fingerprints.keyOf(arm)));
  const changed = [...byKey].flatMap(([key, arm]) => (oldKeys.has(key) ? [] : arm));
  return present(arms).flatMap((type, _, all) => {
    if (place.isReceived && primitiveOf(type)) return [];
    const newType =
      byKey.get(context.fingerprints.keyOf(type)) ??
      (all.length === 1 && newArms.length === 1 ? newArms[0] : changed.find((one) => continues(draft, type, one)));
    return place.isReceived && !newType && all.length > 1 ? [] : inside(place, { type, newType });
  });
}

function placesOfCalls(draft: Draft, place: Place, member: ResolvedMember, newMember?: ResolvedMember): Place[] {
  const { isReceived } = place;
  const kind = member.form === "call" ? "call" : "construct";
  // Consumers call what they receive. What they supply is a plain function.
  if (isReceived ? member.isAbstract : kind === "construct" || member.overloads.length > 1) return [];
  const keyOf = (signature: Signature): string =>
    draft.context.fingerprints.keyOf({ kind: "function", prefix: "", signature });
  const [signatures, newSignatures] = [member, newMember].map(
    (one) => one?.overloads.map((each) => each.signature) ?? [],
  );
  const [keys, newKeys] = [signatures!.map(keyOf), newSignatures!.map(keyOf)];
  const standsAlone = keys.join() === newKeys.join();
  return member.overloads.flatMap(({ signature, tags }, index) => {
    if (isUnstable(tags)) return [];
    const given = isReceived ? chooseTypeArguments(draft, signature.typeParameters, true) : undefined;
    const filled = (one: Signature): Signature =>
      given ? instantiate(one, bind(one.typeParameters, [...given.values()])) : withBounds(one);
    const kept = newSignatures![newKeys.indexOf(keys[index]!)] ?? newSignatures![index];
    const [own, current] = [filled(signature), kept && filled(kept)];
    const [parameters, newParameters] = [own, current].map((one) => {
      const { fixed = [], rest } = one ? argumentsOf(one, place.cursor) : {};
      return rest ? [...fixed, rest] : fixed;
    });
    const call = stepInto(place.cursor, { kind, name: "", signature }, "");
    const result = inside(place, {
      cursor: stepInto(call, { kind: "return", name: "" }, "()"),
      type: own.returns,
      newType: current?.returns,
      standsAlone,
    });
    const taken = parameters!.flatMap((parameter, position) => {
      const { name, type, optional, tags: own } = parameter;
      if (isUnstable(own)) return [];
      const asUsed = (one: TypeNode): TypeNode => (optional && !isReceived ? withUndefined(one) : one);
      const newType = newParameters![position]?.type;
      const cursor = stepInto(call, { kind: "parameter", name, position, parameter }, `(${name})`);
      const types = { type: asUsed(type), newType: newType && asUsed(newType) };
      return inside(place, { cursor, isReceived: !isReceived, ...types, standsAlone });
    });
    return [...taken, result];
  });
}

/** Whether the type lists its members, so that each is what it says. In `Pick` or `A & B` they may be something else. */
function listsMembers(resolver: TypeResolver, type: TypeNode): boolean {
  const resolved = unwrapType(resolver, type);
  return resolved.kind === "object" || resolver.symbolNamedBy(resolved) !== undefined;
}

function placesOfMembers(draft: Draft, place: Place): Place[] {
  const { versions, context } = draft;
  const current = new Map(place.newType && membersIn(versions.new, place.newType).map((one) => [one.id, one]));
  const isListed =
    listsMembers(versions.old, place.type) && !!place.newType && listsMembers(versions.new, place.newType);
  return membersIn(versions.old, place.type).flatMap((member): Place | Place[] => {
    const newMember = current.get(member.id);
    if (member.visibility !== "public" || isUnstable(member.tags)) return [];
    if (member.form === "call" || member.form === "construct") return placesOfCalls(draft, place, member, newMember);
    if (typeof member.key === "object") return [];
    const name = member.form === "index" ? member.id : printKey(member.members[0]!, context.style);
    const excerpts = !place.parent && {
      old: excerptOfMember(member, place.cursor, place.cursor.old),
      new: excerptOfMember(newMember, place.cursor, place.cursor.new),
    };
    const step = { kind: "member", name, members: member.members } as const;
    const keyOf = ({ setterType, isOptional }: ResolvedMember): string =>
      `${isOptional} ${setterType && context.fingerprints.keyOf(setterType)}`;
    const typeOf = (one: ResolvedMember): TypeNode => (place.isReceived ? typeWhenRead(one) : one.type);
    return inside(place, {
      cursor: stepInto(place.cursor, step, name.startsWith("[") ? name : `.${name}`, { ...excerpts }),
      type: typeOf(member),
      newType: newMember && typeOf(newMember),
      member,
      standsAlone: isListed && newMember !== undefined && keyOf(member) === keyOf(newMember),
    });
  });
}

/** The places one step further. */
export function placesIn(place: Place): Place[] {
  const draft = scratchAt(place);
  const { type, newType, cursor } = place;
  const resolved = unwrapType(draft.resolver, type);
  const newResolved = newType && unwrapType(draft.versions.new, newType);
  if (resolved.kind === "union") return placesOfArms(draft, place, draft.resolver.armsOf(resolved));
  const content = contentOf(draft, type);
  if (content)
    return [inside(place, { type: content.type, newType: newResolved && contentOf(draft, newResolved)?.type })];
  if (resolved.kind !== "tuple") return placesOfMembers(draft, place);
  return resolved.elements.flatMap(({ type: item, rest, optional }, position) => {
    if (rest || optional) return [];
    const step = { kind: "tuple-element", name: String(position), position, tuple: resolved } as const;
    const newItem = newResolved?.kind === "tuple" ? newResolved.elements[position]?.type : undefined;
    return inside(place, { cursor: stepInto(cursor, step, `[${position}]`), type: item, newType: newItem });
  });
}

/** The place and those before it, back to the export. */
export function wayTo(place: Place): Place[] {
  return place.parent ? [...wayTo(place.parent), place] : [place];
}
