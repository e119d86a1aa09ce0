/** Writes a value of a type: a literal where that is short, and otherwise a declared constant. */
import { Meaning } from "../../model/api.js";
import { isKeyword, type Signature, type TypeNode } from "../../model/nodes.js";
import { bind, instantiate } from "../../model/substitute.js";
import { globalName, isReference } from "../../model/type-queries.js";
import { quote } from "../../util/text.js";
import type { ResolvedMember } from "../../verdict/members/resolved-member.js";
import { printKey, printLiteral } from "../../write/print/types.js";
import { deadEnd } from "./choices.js";
import { type Draft, propertyAccess, type Slot } from "./draft.js";
import { contentOf, isNamedMember, isNullish, membersIn, unitsOf, unwrapType } from "./shapes.js";
import { listed, PROOF } from "./source-text.js";
import { canName, nameOf, typeText } from "./type-text.js";

const MAX_LITERAL_LENGTH = 24;
const MAX_DEPTH = 4;

const KEYWORDS = new Map(
  Object.entries({
    string: '"text"',
    number: "1",
    bigint: "1n",
    boolean: "true",
    true: "true",
    false: "false",
    symbol: "Symbol()",
    null: "null",
    undefined: "undefined",
    void: "undefined",
    object: "{}",
    any: '"text"',
    unknown: '"text"',
  }),
);

const GLOBALS = new Map<string | undefined, string>([
  ["Date", "new Date()"],
  ["RegExp", "/text/"],
  ["Error", "new Error()"],
  ["Function", "() => {}"],
  ["PropertyKey", '"key"'],
]);

/** The expression for a type that has one value: a literal, `null`, `undefined` or an enum's member. */
export function unitText(draft: Draft, type: TypeNode): string | undefined {
  const resolved = draft.resolver.unfoldAll(type);
  if (resolved.kind === "literal") return printLiteral(resolved.value);
  if (resolved.kind === "keyword") return ["true", "false", "null", "undefined"].find((text) => text === resolved.text);
  if (!isReference(resolved)) return undefined;
  const { target } = resolved.reference;
  if (target.kind !== "symbol" || target.path.length !== 1) return undefined;
  const member = draft.context.declarations.enumMembersOf(target.symbol).find(({ name }) => name === target.path[0]);
  if (!member) return undefined;
  const name = draft.publicNameOf(target.symbol);
  if (name && !name.isTypeOnly) return draft.use(name, true, target.symbol) + propertyAccess(member.name);
  // Only a numeric enum takes a literal.
  return typeof member.value === "number" ? printLiteral(member.value) : undefined;
}

/** A member's name in an object literal or a class. */
export function keyText(draft: Draft, { form, id, members }: ResolvedMember): string {
  if (form === "index") return id === "[number]" ? "0" : "key";
  return printKey(members[0]!, {
    nameOf: (reference) => (canName(draft, reference) ? nameOf(draft, reference, true) : deadEnd()),
    tags: [],
  });
}

/** What follows an object to reach the member. */
export function accessText(draft: Draft, member: ResolvedMember): string {
  if (member.form === "index") return member.id === "[number]" ? "[0]" : '["key"]';
  return typeof member.key === "object" ? keyText(draft, member) : propertyAccess(member.key);
}

export function slotOfMember(draft: Draft, outer: Slot, { key, type, form }: ResolvedMember): Slot {
  const isNamed = typeof key !== "object" && form !== "index";
  const lookup = (): string | undefined => {
    const isOwnName = isReference(outer.type) && canName(draft, outer.type.reference);
    const object = isOwnName && outer.type.kind === "reference" ? typeText(draft, outer.type) : undefined;
    return isNamed && object ? `${object}[${printLiteral(key)}]` : undefined;
  };
  return { type, name: isNamed ? String(key) : "item", lookup };
}

/** A signature as the consumer's own function sees it, where a type parameter is only known by its constraint. */
export function withBounds(signature: Signature): Signature {
  const parameters = signature.typeParameters.map((one) => ({ ...one, default: undefined }));
  return instantiate(signature, bind(parameters, []));
}

export function arrow(parameters: readonly string[], result: string): string {
  return `(${parameters.join(", ")}) => ${result.replace(PROOF, "").startsWith("{") ? `(${result})` : result}`;
}

/** What a function of the consumer returns. It is undefined when it need not return anything. */
export function resultFor(draft: Draft, { returns }: Signature, depth: number = 0): string | undefined {
  const takesNothing = (arm: TypeNode): boolean => ["void", "any", "unknown"].some((text) => isKeyword(arm, text));
  if (draft.resolver.armsOf(returns).some(takesNothing)) return undefined;
  return returns.kind === "predicate" ? "true" : valueFor(draft, { type: returns, name: "result" }, depth + 1);
}

function functionLiteral(draft: Draft, { overloads }: ResolvedMember, depth: number): string | undefined {
  const { signature } = overloads[0]!;
  if (overloads.length > 1 || signature.returns.kind === "predicate") return undefined;
  if (signature.typeParameters.length > 0 && signature.returns.kind !== "keyword") return undefined;
  const result = resultFor(draft, signature, depth);
  return result === undefined ? "() => {}" : arrow([], result);
}

/**
 * An object literal with the required members, and with `given` in addition. Returns undefined where no literal can stand
 * for the type.
 */
export function objectLiteral(
  draft: Draft,
  slot: Slot,
  given?: readonly [ResolvedMember, string],
  depth: number = 0,
): string | undefined {
  const { resolver, versions, context } = draft;
  const objectType = resolver.objectTypeOf(unwrapType(resolver, slot.type));
  const members = membersIn(resolver, slot.type);
  const isOpaque = ({ form, key, isOptional }: ResolvedMember): boolean =>
    form === "call" || form === "construct" || (typeof key === "object" && !isOptional && !canName(draft, key));
  if (objectType ? objectType.nominalClasses.length > 0 || members.some(isOpaque) : !given) return undefined;
  draft.imitated.push(slot.type);
  const required = members.filter((one) => isNamedMember(one) && !one.isOptional && one.id !== given?.[0].id);
  const isWhole = !objectType?.unresolvedBases.some((base) => isReference(base) && globalName(base) !== "ThisType");
  const whole = given && (required.length > 4 || !isWhole) ? typeText(draft, slot.type, 80) : undefined;
  if (!whole && (required.length > 12 || (!isWhole && depth > 0))) return undefined;
  const items = whole
    ? [`...${draft.text.declare(`base ${slot.name}`, whole)}`]
    : required.map((member) => {
        const [key, value] = [keyText(draft, member), valueFor(draft, slotOfMember(draft, slot, member), depth + 1)];
        return key === value ? key : `${key}: ${value}`;
      });
  if (!given) return listed("{", items, "}");
  // Another member that changed gets a line of its own, so that its error is not taken for this finding's.
  const current = new Map(membersIn(versions.new, slot.type).map((one) => [one.id, one.type]));
  const hasChanged = ({ id, type }: ResolvedMember): boolean =>
    !current.has(id) || context.fingerprints.keyOf(type) !== context.fingerprints.keyOf(current.get(id)!);
  return listed(
    "{",
    [...items, given[1] === PROOF + keyText(draft, given[0]) ? given[1] : `${keyText(draft, given[0])}: ${given[1]}`],
    "}",
    !whole && required.some(hasChanged),
  );
}

/** A literal of a type that is no union. */
export function literalFor(draft: Draft, slot: Slot, depth: number = 0): string | undefined {
  const type = unwrapType(draft.resolver, slot.type);
  const simple =
    unitText(draft, type) ?? (type.kind === "keyword" ? KEYWORDS.get(type.text) : GLOBALS.get(globalName(type)));
  if (simple !== undefined || depth > MAX_DEPTH) return simple;
  const inner = (one: TypeNode): string => valueFor(draft, { type: one, name: "item" }, depth + 1);
  if (type.kind === "template") {
    const spanOf = (span: TypeNode): string => {
      const [arm] = draft.resolver.armsOf(span);
      return arm?.kind === "literal" ? String(arm.value) : arm && isKeyword(arm, "string") ? "text" : "1";
    };
    return quote(type.texts.map((text, index) => (index === 0 ? "" : spanOf(type.types[index - 1]!)) + text).join(""));
  }
  if (type.kind === "tuple")
    return listed(
      "[",
      type.elements.flatMap((one) => (one.optional || one.rest ? [] : inner(one.type))),
      "]",
    );
  const content = contentOf(draft, type);
  if (content?.kind === "array") return depth === 0 ? `[${inner(content.type)}]` : "[]";
  if (content?.kind === "promise") return `Promise.resolve(${isNullish(content.type) ? "" : inner(content.type)})`;
  const members = membersIn(draft.resolver, type);
  const call = members.find(({ form }) => form === "call");
  if (call)
    return members.every((one) => one === call || one.isOptional) ? functionLiteral(draft, call, depth) : undefined;
  return objectLiteral(draft, slot, undefined, depth);
}

/** A declared constant of exactly this type. */
export function constantFor(draft: Draft, { type, name }: Slot): string | undefined {
  const text = typeText(draft, type);
  return text && draft.text.declare(name, text);
}

/** Any value of the type, for a place that the finding is not about. */
export function valueFor(draft: Draft, slot: Slot, depth: number = 1): string {
  const { resolver, context } = draft;
  const arms = unitsOf(
    resolver,
    unwrapType(resolver, slot.type).kind === "union" ? unwrapType(resolver, slot.type) : slot.type,
  );
  const arm =
    arms.find((one) => one.kind === "keyword" && !isNullish(one)) ?? arms.find((one) => !isNullish(one)) ?? arms[0];
  // An export's name stands for whatever each version makes of it, so a change to that export causes no error here.
  const symbol = resolver.symbolNamedBy(slot.type);
  const isChanged = symbol && context.match.isExported(symbol) && context.fingerprints.isAffected(symbol);
  const isClass = symbol && context.declarations.kindOf(symbol, Meaning.Type) === "class";
  const name = isChanged || isClass ? typeText(draft, slot.type, 80) : undefined;
  if (name) return draft.text.declare(slot.name, name);
  const isLarge = arm && membersIn(resolver, arm).filter(({ isOptional }) => !isOptional).length > 2;
  const short = (): string | undefined => typeText(draft, slot.type, 60) ?? slot.lookup?.();
  const literal = arm && !(isLarge && short()) ? literalFor(draft, { ...slot, type: arm }, depth) : undefined;
  if (literal !== undefined && literal.length <= MAX_LITERAL_LENGTH) return literal;
  const type = short();
  if (type === undefined && literal !== undefined) return literal;
  return draft.text.declare(slot.name, type ?? typeText(draft, slot.type, 160) ?? "any");
}
