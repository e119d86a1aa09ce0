/** Gets at one arm of a union or at the content of a container, and builds a container around a value. */
import { isKeyword, type TypeNode } from "../../model/nodes.js";
import { primitiveOf } from "../../model/type-queries.js";
import { quote } from "../../util/text.js";
import { deadEnd } from "./choices.js";
import type { Draft, Value } from "./draft.js";
import { callableIn, type Content, contentOf, isNamedMember, isNullish, membersIn, unwrapType } from "./shapes.js";
import { classNameOf } from "./type-text.js";
import { accessText, unitText } from "./values.js";

function typeofText(draft: Draft, type: TypeNode): string {
  const resolved = unwrapType(draft.resolver, type);
  if (resolved.kind === "template") return "string";
  return primitiveOf(resolved) ?? (callableIn(draft, type, false) ? "function" : "object");
}

/** What tells one object arm from the other object arms. */
function objectTest(draft: Draft, code: string, arm: TypeNode, others: TypeNode[]): string {
  const isArray = (type: TypeNode): boolean =>
    contentOf(draft, type)?.kind === "array" || unwrapType(draft.resolver, type).kind === "tuple";
  if (isArray(arm)) return `Array.isArray(${code})`;
  if (contentOf(draft, arm)?.kind === "promise") return `${code} instanceof Promise`;
  if (others.every((other) => contentOf(draft, other)?.kind === "promise")) return `!(${code} instanceof Promise)`;
  const members = membersIn(draft.resolver, arm).filter((one) => isNamedMember(one) && one.visibility === "public");
  const rivals = others.map((other) => new Set(membersIn(draft.resolver, other).map(({ id }) => id)));
  const tag = members.find(({ id, type }) => rivals.every((ids) => ids.has(id)) && unitText(draft, type));
  if (tag) return `${code}${accessText(draft, tag)} === ${unitText(draft, tag.type)}`;
  const className = classNameOf(draft, arm);
  if (className) return `${code} instanceof ${className}`;
  // A test for the very member that changed would make the compiler assume that it exists.
  const own = members
    .filter(({ id, key }) => typeof key === "string" && rivals.every((ids) => !ids.has(id)))
    .sort((a, b) => Number(a.isOptional) - Number(b.isOptional));
  const { key } = own.find((one) => one.key !== draft.finding.cursor.accessPath.step.name) ?? own[0] ?? {};
  return typeof key === "string" ? `${quote(key)} in ${code}` : "";
}

/** Opens an `if` in which the value has the type of one arm. */
export function narrowed(draft: Draft, union: Value, arm: TypeNode, others: TypeNode[]): Value {
  if (others.length === 0) return { ...union, type: arm };
  const { code } = draft.named(union);
  const kind = typeofText(draft, arm);
  const present = others.filter((other) => !isNullish(other));
  const alike = present.filter((other) => typeofText(draft, other) === kind);
  const isObject = draft.resolver.armsOf(arm).every((one) => !primitiveOf(one));
  const tests = [
    ...(isObject && present.length < others.length ? [code] : []),
    ...(isObject
      ? []
      : others.filter(isNullish).map((one) => `${code} !== ${isKeyword(one, "null") ? "null" : "undefined"}`)),
    alike.length < present.length ? `typeof ${code} === "${kind}"` : "",
    alike.length > 0 && kind === "object" ? objectTest(draft, code, arm, alike) : "",
  ].filter(Boolean);
  if (tests.length > 0) draft.text.open(`if (${tests.join(" && ")}) {`);
  return { code, name: union.name, type: arm };
}

export function openContainer(draft: Draft, container: Value, { kind, type }: Content): Value {
  const { text } = draft;
  const name = kind === "promise" ? "resolved" : "item";
  if (kind === "promise" && text.isTopLevel) return draft.named({ code: `await ${container.code}`, type, name });
  const code = text.variable(name);
  if (kind === "promise") text.open(`${container.code}.then((${code}) => {`, "});");
  else {
    const items = kind === "map" ? `${container.code}.values()` : container.code;
    text.open(`for ${kind === "async-iterable" ? "await " : ""}(const ${code} of ${items}) {`);
  }
  return { code, type, name };
}

export function wrapped({ kind }: Content, code: string): string {
  if (kind === "array" || kind === "iterable") return `[${code}]`;
  if (kind === "promise") return `Promise.resolve(${code})`;
  return kind === "set" ? `new Set([${code}])` : kind === "map" ? `new Map([["key", ${code}]])` : deadEnd();
}
