/** The code that a finding quotes: a declaration, a member, an overload or an enum member. */
import { type ApiSymbol, type ExportBinding, Meaning, symbolOf, type Target } from "../../model/api.js";
import { hasPlace } from "../../model/member-builders.js";
import type { EnumMember, SignatureMember } from "../../model/nodes.js";
import { isDeclarable, isIdentifierName, toDeclarable } from "../../util/identifiers.js";
import { quote } from "../../util/text.js";
import { printParts } from "../../write/print/declaration-parts.js";
import { exportName } from "../../write/print/declarations.js";
import { printLiteral, printMember, printSignature, type Style } from "../../write/print/types.js";
import type { ResolvedMember } from "../members/resolved-member.js";
import type { ComparisonContext, Cursor, Excerpt } from "./cursor.js";

/** The symbol's name after its namespaces, less those that `owner` stands in. */
function qualifiedName(symbol: ApiSymbol, owner: ApiSymbol | undefined, context: ComparisonContext): string {
  const { match } = context;
  const name = symbol.name || toDeclarable(match.labelOf(symbol), true);
  const { parent } = symbol;
  if (!parent?.name) return name;
  const isShadowed = owner?.name === name && !match.areSame(owner, symbol);
  for (let scope = owner?.parent; scope && !isShadowed; scope = scope.parent)
    if (match.areSame(scope, parent)) return name;
  // A namespace may be declared under another name in each version, so use the label that both share.
  const label = match.labelOf(parent);
  return label.split(".").every((part) => isDeclarable(part, true)) ? `${label}.${name}` : name;
}

function spell(target: Target, owner: ApiSymbol | undefined, context: ComparisonContext): string {
  if (target.kind === "symbol") return [qualifiedName(target.symbol, owner, context), ...target.path].join(".");
  if (target.kind === "external") return [`import(${quote(target.module.specifier)})`, ...target.path].join(".");
  const isShadowed = target.kind === "global" && target.path[0] === owner?.name;
  return [...(isShadowed ? ["globalThis"] : []), ...target.path].join(".");
}

/** Spells names as they can be written inside the declaration of `owner`. */
export function styleInside(owner: ApiSymbol | undefined, context: ComparisonContext): Style {
  return { ...context.style, nameOf: ({ target }) => spell(target, owner, context) };
}

export function excerptOfDeclaration(symbol: ApiSymbol, wanted: string, context: ComparisonContext): Excerpt {
  const parts = context.declarations.partsOf(symbol);
  const text = (): string => {
    const name = isDeclarable(wanted, false) ? wanted : symbol.name || toDeclarable(wanted, true);
    if (parts.length === 0) return `namespace ${name} { /* … */ }`;
    const inside = styleInside(symbol, context);
    // After `import { Options as Base }`, a declaration can name another one of its own name.
    const nameOf: Style["nameOf"] = (reference) => {
      const [spelled, named] = [inside.nameOf(reference), symbolOf(reference.target)];
      return spelled === name && named && !context.match.areSame(named, symbol) ? `${name}_2` : spelled;
    };
    return printParts(name, parts, { isExported: false, needsDeclare: false }, { ...inside, nameOf }).join("\n");
  };
  return { text, origin: parts[0]?.origin ?? symbol.namespace?.origin };
}

function printReExport(name: string, { target, isTypeOnly }: ExportBinding, context: ComparisonContext): string {
  if (target.kind !== "external" || target.path.length > 1)
    return `export import ${toDeclarable(name, true)} = ${spell(target, undefined, context)};`;
  const [imported] = target.path;
  const renamed = imported === name ? "" : ` as ${exportName(name)}`;
  const clause = imported === undefined ? `*${renamed}` : `{ ${exportName(imported)}${renamed} }`;
  return `export ${isTypeOnly ? "type " : ""}${clause} from ${quote(target.module.specifier)};`;
}

export function excerptOfBinding(
  binding: ExportBinding | undefined,
  path: string,
  context: ComparisonContext,
): Excerpt | undefined {
  if (!binding) return undefined;
  const [symbol, name] = [symbolOf(binding.target), path.slice(path.lastIndexOf(".") + 1)];
  if (!symbol) return { text: () => printReExport(name, binding, context), origin: binding.origin };
  const { text, origin } = excerptOfDeclaration(symbol, name, context);
  const statement = binding.isTypeOnly ? `\nexport type { ${exportName(name)} };` : "";
  return { text: () => text() + statement, origin };
}

export function excerptOfMember(
  resolved: ResolvedMember | undefined,
  { owner, context }: Cursor,
  outer: Excerpt | undefined,
): Excerpt | undefined {
  if (!resolved) return undefined;
  const text = (): string =>
    resolved.members.map((member) => printMember(member, styleInside(owner, context))).join("\n");
  return { text, origin: hasPlace(resolved.origin) ? resolved.origin : outer?.origin };
}

function printOverload(overload: SignatureMember, { owner, context, accessPath: { step } }: Cursor): string {
  const style = styleInside(owner, context);
  const isOfFunction =
    overload.kind === "call" &&
    (step.kind === "export" || step.kind === "type") &&
    owner !== undefined &&
    context.declarations.kindOf(owner, Meaning.Value) === "function";
  if (!isOfFunction) return printMember(overload, style);
  const wanted = step.name.slice(step.name.lastIndexOf(".") + 1);
  const name = isDeclarable(wanted, false) ? wanted : owner.name || toDeclarable(wanted, false);
  return `${printSignature(`function ${name}`, overload.signature, ":", style)};`;
}

export function excerptOfOverload(
  overload: SignatureMember | undefined,
  cursor: Cursor,
  outer: Excerpt | undefined,
): Excerpt | undefined {
  if (!overload) return undefined;
  return {
    text: () => printOverload(overload, cursor),
    origin: hasPlace(overload.origin) ? overload.origin : outer?.origin,
  };
}

export function excerptOfEnumMember(member: EnumMember | undefined): Excerpt | undefined {
  if (!member) return undefined;
  const { name, value, origin } = member;
  const key = isIdentifierName(name) ? name : quote(name);
  return { text: () => (value === undefined ? key : `${key} = ${printLiteral(value)}`), origin };
}
