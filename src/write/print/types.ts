/** Prints types and members in their canonical form. */
import type { Reference } from "../../model/api.js";
import {
  isKeyword,
  type MappedNode,
  type Member,
  type Parameter,
  type Signature,
  type TupleElement,
  type TypeNode,
  type TypeParameter,
} from "../../model/nodes.js";
import { sortedByName, unique } from "../../util/collections.js";
import { isIdentifierName } from "../../util/identifiers.js";
import { escapeInvisible, quote } from "../../util/text.js";
import { type CommentStyle, printComments, SUPPRESSION, withComments } from "./comments.js";
import {
  attach,
  block,
  enclose,
  fits,
  hang,
  isBrokenUnion,
  isMultiline,
  LINE_WIDTH,
  list,
  LIST_WIDTH,
} from "./text.js";

export interface Style extends CommentStyle {
  nameOf(reference: Reference): string;
  /** Prints each type in place of `printType`, and can leave the work to `printNode`. */
  textOf?(type: TypeNode): string;
}

/** How tightly a type binds. One that stands where a tighter one is needed gets parentheses. */
const Precedence = { Loosest: 0, Union: 1, Intersection: 2, Operator: 3, Tightest: 4 } as const;

function precedenceOf(type: TypeNode): number {
  switch (type.kind) {
    case "conditional":
    case "function":
      return Precedence.Loosest;
    case "infer":
      return type.constraint ? Precedence.Loosest : Precedence.Operator;
    case "union":
      return Precedence.Union;
    case "intersection":
      return Precedence.Intersection;
    case "keyof":
    case "readonly":
    case "query":
      return Precedence.Operator;
    default:
      return Precedence.Tightest;
  }
}

function operand(type: TypeNode, needed: number, style: Style): string {
  const text = printType(type, style);
  if (precedenceOf(type) >= needed && !isBrokenUnion(text)) return text;
  if (type.kind === "union") {
    const arms = unionArms(type.types, style);
    if (arms.length === 1 && type.types.every((arm) => precedenceOf(arm) >= needed)) return text;
  }
  return isBrokenUnion(text) || (type.kind === "conditional" && isMultiline(text))
    ? enclose("(", text, ")")
    : `(${text})`;
}

export function printLiteral(value: string | number | bigint): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return `${value}n`;
  return Number.isFinite(value) ? String(value) : Number.isNaN(value) ? "0 / 0" : value > 0 ? "1e999" : "-1e999";
}

export function printType(type: TypeNode, style: Style): string {
  return style.textOf ? style.textOf(type) : printNode(type, style);
}

/** Prints the outermost node itself, and its parts with `printType`. */
export function printNode(type: TypeNode, style: Style): string {
  switch (type.kind) {
    case "keyword":
      return type.text;
    case "literal":
      return printLiteral(type.value);
    case "variable":
      return type.name;
    case "reference":
      return style.nameOf(type.reference) + printTypeArguments(type.typeArguments, style);
    case "query":
      return `typeof ${style.nameOf(type.reference)}${printTypeArguments(type.typeArguments, style)}`;
    case "union": {
      const arms = unionArms(type.types, style);
      return arms.length === 1 || fits(arms, LIST_WIDTH)
        ? arms.join(" | ")
        : arms.map((arm) => `| ${hang(arm)}`).join("\n");
    }
    case "intersection": {
      const parts = type.types.map((part) => operand(part, Precedence.Operator, style));
      return parts.some(isMultiline) || fits(parts, LIST_WIDTH) ? parts.join(" & ") : parts.join("\n  & ");
    }
    case "array":
      return `${operand(type.element, Precedence.Tightest, style)}[]`;
    case "tuple":
      return list(
        "[",
        type.elements.map((element) => printTupleElement(element, style)),
        "]",
      );
    case "keyof":
    case "readonly":
      return `${type.kind} ${operand(type.type, Precedence.Operator, style)}`;
    case "indexed":
      return `${operand(type.object, Precedence.Tightest, style)}[${inline(type.index, style)}]`;
    case "conditional":
      return printConditional(type, style);
    case "infer":
      return `infer ${type.name}${type.constraint ? ` extends ${operand(type.constraint, Precedence.Union, style)}` : ""}`;
    case "mapped":
      return printMapped(type, style);
    case "object":
      return block(printMembers(type.members, style));
    case "function":
      return printSignature(type.prefix && `${type.prefix} `, type.signature, " =>", style);
    case "template": {
      const [head, ...tails] = type.texts.map(templateText);
      return `\`${head}${type.types.map((span, index) => `\${${inline(span, style)}}${tails[index]}`).join("")}\``;
    }
    case "predicate": {
      const subject = `${type.asserts ? "asserts " : ""}${type.subject}`;
      return type.type ? attach(`${subject} is`, printType(type.type, style)) : subject;
    }
  }
}

/** A type between brackets, where a broken union needs lines of its own. */
function inline(type: TypeNode, style: Style): string {
  const text = printType(type, style);
  return isBrokenUnion(text) ? enclose("", text, "") : text;
}

function templateText(text: string): string {
  return escapeInvisible(JSON.stringify(text).slice(1, -1)).replace(/\\[^]|`|\$(?=\{)/g, (match) =>
    match === '\\"' ? '"' : match.length === 1 ? `\\${match}` : match,
  );
}

/** Sorts the arms: numbers by value, the rest by text, and `null` and `undefined` last, where people write them. */
function unionArms(types: readonly TypeNode[], style: Style): string[] {
  if (style.forEditors) return unique(types.map((type) => operand(type, Precedence.Intersection, style)));
  const numbers = new Set<number>();
  const others = new Set<string>();
  for (const type of types) {
    if (type.kind === "literal" && typeof type.value === "number") numbers.add(type.value);
    else others.add(operand(type, Precedence.Intersection, style));
  }
  const empties = ["null", "undefined"].filter((text) => others.delete(text));
  return [...[...numbers].sort((a, b) => a - b).map(printLiteral), ...sortedByName(others, String), ...empties];
}

export function printTypeArguments(types: readonly TypeNode[], style: Style): string {
  if (types.length === 0) return "";
  const texts = types.map((type) => printType(type, style));
  // `<<` would be read as a shift.
  if (texts[0]!.startsWith("<")) texts[0] = `(${texts[0]})`;
  return list("<", texts, ">", LIST_WIDTH, "");
}

function printTupleElement({ name, optional, rest, type }: TupleElement, style: Style): string {
  const dots = rest ? "..." : "";
  if (name !== undefined) return attach(`${dots}${name}${optional ? "?" : ""}:`, printType(type, style));
  if (optional) return `${operand(type, Precedence.Tightest, style)}?`;
  return rest ? dots + operand(type, Precedence.Operator, style) : printType(type, style);
}

/**
 * Whether the type ends in a conditional or `infer U extends`. In an `extends` clause, that would take the `?` that
 * follows for its own.
 */
function endsOpen(type: TypeNode): boolean {
  if (type.kind === "conditional") return true;
  const last = type.kind === "function" ? type.signature.returns : type.kind === "predicate" ? type.type : undefined;
  return last !== undefined && (endsOpen(last) || (last.kind === "infer" && last.constraint !== undefined));
}

function printConditional(first: TypeNode, style: Style): string {
  const branches: { test: string; result: string }[] = [];
  let type = first;
  for (; type.kind === "conditional"; type = type.whenFalse) {
    const against = operand(type.against, endsOpen(type.against) ? Precedence.Union : Precedence.Loosest, style);
    const test = `${operand(type.check, Precedence.Union, style)} extends ${against}`;
    branches.push({ test, result: printType(type.whenTrue, style) });
  }
  const otherwise = printType(type, style);
  const flat = `${branches.map(({ test, result }) => `${test} ? ${result} : `).join("")}${otherwise}`;
  if (flat.length <= LIST_WIDTH && !isMultiline(flat)) return flat;
  const lines = branches.flatMap(({ test, result }, index) => [
    index === 0 ? test : hang(`: ${test}`),
    hang(attach("?", result)),
  ]);
  return [...lines, hang(attach(":", otherwise))].join("\n  ");
}

function printMapped(type: MappedNode, style: Style): string {
  const rename = type.rename ? ` as ${operand(type.rename, Precedence.Loosest, style)}` : "";
  const key = `[${type.key} in ${operand(type.constraint, Precedence.Loosest, style)}${rename}]`;
  const member = attach(`${type.readonly && `${type.readonly} `}${key}${type.optional}:`, printType(type.type, style));
  return member.length <= LIST_WIDTH && !isMultiline(member) ? `{ ${member} }` : block([`${member};`]);
}

export function printTypeParameters(parameters: readonly TypeParameter[], style: Style): string {
  if (parameters.length === 0) return "";
  const texts = parameters.map((parameter) => {
    let text = (parameter.isSuppressed ? SUPPRESSION : "") + [...parameter.modifiers, parameter.name].join(" ");
    if (parameter.constraint) text = attach(`${text} extends`, printType(parameter.constraint, style));
    return parameter.default ? attach(`${text} =`, printType(parameter.default, style)) : text;
  });
  return list("<", texts, ">");
}

/** What follows the name in `declare module "*" with { type: "text" }`. Its values are literals. */
export function printAttributes(attributes: TypeNode | undefined): string {
  if (attributes?.kind !== "object") return "";
  const members = printMembers(attributes.members, { nameOf: ({ target }) => target.path.join("."), tags: [] });
  return ` with { ${members.map((member) => member.slice(0, -1)).join(", ")} }`;
}

function printParameter(parameter: Parameter, style: Style): string {
  const { name, optional, rest, type } = parameter;
  return (
    printComments(parameter, style) +
    attach(`${rest ? "..." : ""}${name}${optional ? "?" : ""}:`, printType(type, style))
  );
}

function lastLineWidth(text: string): number {
  return text.length - text.lastIndexOf("\n") - 1;
}

/** Without an `arrow` (`:` or ` =>`), the return type is left out. */
export function printSignature(head: string, signature: Signature, arrow: string | undefined, style: Style): string {
  const start = head + printTypeParameters(signature.typeParameters, style);
  const end = arrow === undefined ? "" : attach(arrow, printType(signature.returns, style));
  const endWidth = Math.min(isMultiline(end) ? end.indexOf("\n") : end.length, LIST_WIDTH / 2);
  const parameters = signature.parameters.map((parameter) => printParameter(parameter, style));
  const width = Math.max(LINE_WIDTH - lastLineWidth(start) - endWidth, LIST_WIDTH / 3);
  return start + list("(", parameters, ")", width, signature.parameters.at(-1)?.rest ? "" : ",") + end;
}

export function printKey(member: Member, style: Style): string {
  const { key, kind } = member;
  if (typeof key === "object") return `[${style.nameOf(key)}]`;
  if (typeof key === "number") return key < 0 ? `[${key}]` : printLiteral(key);
  // Written plainly, these would be a constructor and a construct signature.
  if (key === "constructor" && member.isInClass) return '["constructor"]';
  return isIdentifierName(key) && !(key === "new" && kind === "method") ? key : quote(key);
}

export function printMember(member: Member, style: Style): string {
  return withComments(member, printUntagged(member, style), style);
}

function printUntagged(member: Member, style: Style): string {
  const start = member.modifiers.map((modifier) => `${modifier} `).join("");
  const name = (): string => printKey(member, style) + (member.optional ? "?" : "");
  switch (member.kind) {
    case "property":
      if (style.forEditors && start.startsWith("private") && isKeyword(member.type, "any")) return `${start}${name()};`;
      if (member.isInitializer) return `${start}${name()} = ${printInitializer(member.type, style)};`;
      return `${attach(`${start}${name()}:`, printType(member.type, style))};`;
    case "index": {
      const { parameters, returns } = member.signature;
      const keys = parameters.map((parameter) => printParameter(parameter, style)).join(", ");
      return `${attach(`${start}[${keys}]:`, printType(returns, style))};`;
    }
    case "constructor":
      return `${printSignature(`${start}constructor`, member.signature, undefined, style)};`;
    case "set":
      return `${printSignature(`${start}set ${name()}`, member.signature, undefined, style)};`;
    default: {
      const head = { call: "", construct: "new ", get: `get ${name()}`, method: name() }[member.kind];
      return `${printSignature(start + head, member.signature, ":", style)};`;
    }
  }
}

export function printInitializer(type: TypeNode, style: Style): string {
  return type.kind === "query" ? style.nameOf(type.reference) : printType(type, style);
}

const MEMBER_RANKS = { call: "0", construct: "1", constructor: "2", index: "3" } as const;

/** The key by which members are sorted. Overloads share a key, and so do a getter and its setter. */
export function memberOrder(member: Member, style: Style): string {
  const { kind, key } = member;
  if (kind === "index") return MEMBER_RANKS.index + printUntagged(member, style);
  if (kind === "call" || kind === "construct" || kind === "constructor") return MEMBER_RANKS[kind];
  const name =
    typeof key === "object"
      ? `2${printKey(member, style)}`
      : typeof key === "number"
        ? `0${String(key).padStart(24)}`
        : `1${key}`;
  return (member.modifiers.includes("static") ? "4" : "5") + name + (kind === "set" ? "\0" : "");
}

/** The sort is stable, so overloads keep their order. */
export function printMembers(members: readonly Member[], style: Style): string[] {
  const sorted =
    members.length > 1 && !style.forEditors ? sortedByName(members, (member) => memberOrder(member, style)) : members;
  return sorted.map((member) => printMember(member, style));
}
