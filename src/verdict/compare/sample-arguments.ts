/** Chooses type arguments on which two computed types are likely to differ, if they differ at all. */
import { mapChildren } from "../../model/map-children.js";
import { objectWith, propertyMember } from "../../model/member-builders.js";
import { childrenOf, keyword, type TypeNode, type TypeParameter } from "../../model/nodes.js";
import { bind, substitute, type Substitution } from "../../model/substitute.js";
import {
  contains,
  globalType,
  inferredIn,
  intersectionOf,
  isTop,
  literalType,
  mentions,
  tupleOf,
  unionOf,
  UNKNOWN,
} from "../../model/type-queries.js";
import type { TypeResolver } from "../members/type-resolver.js";
import { isAssignable } from "./assignable.js";
import type { Cursor } from "./cursor.js";
import { uniqueArms } from "./union-arms.js";

/** These bound the search for `extends` clauses, the arguments for one type parameter, and the lists of them. */
const MAX_ALIASES = 30;
const MAX_CLAUSES = 12;
const MAX_LISTS = 48;

const [STRING, NUMBER] = [keyword("string"), keyword("number")];
const OBJECT: TypeNode = {
  kind: "object",
  members: [
    propertyMember("a", STRING),
    propertyMember("b", NUMBER, { optional: true }),
    propertyMember("innerValue", objectWith({ some_key: NUMBER })),
  ],
};

/** One type of each common kind, for what no clause spells out. */
const COMMON: TypeNode[] = [
  OBJECT,
  literalType("a"),
  STRING,
  literalType(1),
  NUMBER,
  literalType("fooBar baz-2"),
  tupleOf(OBJECT, NUMBER),
  { kind: "array", element: STRING },
  { kind: "readonly", type: { kind: "array", element: OBJECT } },
  unionOf([STRING, keyword("undefined")]),
  keyword("true"),
  keyword("false"),
  keyword("null"),
  { kind: "function", prefix: "", signature: { typeParameters: [], parameters: [], returns: STRING } },
  globalType("Promise", STRING),
];

const PLAIN_OBJECTS: TypeNode[] = [
  OBJECT,
  { kind: "object", members: [] },
  { kind: "object", members: [propertyMember("a", OBJECT)] },
];

/** A narrower type, as a consumer might write it. */
export function subtypeOf(type: TypeNode, resolver: TypeResolver): TypeNode {
  const [arm, other] = resolver.armsOf(type);
  if (!arm || isTop(arm)) return STRING;
  if (other) return arm;
  const literals: Record<string, TypeNode> = {
    string: literalType("text"),
    number: literalType(1),
    boolean: keyword("true"),
  };
  return (arm.kind === "keyword" && literals[arm.text]) || intersectionOf([type, objectWith({ extra: STRING })]);
}

/** A type that matches an `extends` clause: each `infer` in it is replaced. */
function matching(pattern: TypeNode): TypeNode {
  const fill = (type: TypeNode, fallback: TypeNode): TypeNode =>
    type.kind === "infer" ? (type.constraint ?? fallback) : matching(type);
  if (inferredIn(pattern).length === 0) return pattern;
  switch (pattern.kind) {
    case "infer":
      return fill(pattern, STRING);
    case "template":
      return mapChildren(pattern, (type) => fill(type, literalType("a")));
    case "array":
    case "readonly":
    case "reference":
      return mapChildren(pattern, matching);
    case "tuple": {
      const elements = pattern.elements.map((one) => ({
        ...one,
        type: fill(one.type, one.rest ? tupleOf(NUMBER) : STRING),
      }));
      return { ...pattern, elements };
    }
    case "object": {
      const members = pattern.members.map((one) =>
        one.kind === "property" ? { ...one, type: matching(one.type) } : one,
      );
      return { ...pattern, members };
    }
    default:
      return pattern;
  }
}

/** What the type tests its type parameters against, also inside the aliases that it passes them to. */
function clausesIn(root: TypeNode, name: string, { context: { fingerprints, resolver } }: Cursor): TypeNode[] {
  const [queue, clauses, seen] = [[root], [] as TypeNode[], new Set<string>()];
  for (const type of queue) {
    if (!mentions(type, name)) continue;
    if (type.kind === "conditional" && mentions(type.check, name)) {
      const isWrapped = type.check.kind === "tuple" && type.against.kind === "tuple";
      const patterns = isWrapped ? childrenOf(type.against) : [type.against];
      const index = type.check.kind === "indexed" ? type.check.index : undefined;
      const key = index?.kind === "literal" ? String(index.value) : undefined;
      for (const arm of patterns.flatMap((pattern) => resolver.armsOf(matching(pattern))))
        clauses.push(key === undefined ? arm : objectWith({ [key]: arm }));
    }
    queue.push(...childrenOf(type));
    if (type.kind !== "reference" || seen.size >= MAX_ALIASES) continue;
    const head = fingerprints.keyOfTarget(type.reference.target);
    const unfolded = !seen.has(head) && resolver.unfold(type);
    if (unfolded) queue.push(unfolded);
    seen.add(head);
  }
  return clauses;
}

/**
 * Whether another type parameter extends `keyof` this one. Only plain objects are then tried for it, since the many
 * keys of a string or an array are slow to try and show nothing.
 */
function givesKeys({ name }: TypeParameter, parameters: readonly TypeParameter[]): boolean {
  const isKeyof = (type: TypeNode): boolean =>
    type.kind === "keyof" && type.type.kind === "variable" && type.type.name === name;
  return parameters.some(({ constraint }) => constraint && isKeyof(constraint));
}

function candidatesFor(
  parameter: TypeParameter,
  common: TypeNode[],
  types: readonly TypeNode[],
  cursor: Cursor,
): TypeNode[] {
  const { fingerprints, resolver } = cursor.context;
  const { name, constraint = UNKNOWN } = parameter;
  if (name === "this") return [constraint];
  const keyOf = (type: TypeNode): string => fingerprints.keyOf(type);
  const distinct = (list: TypeNode[]): TypeNode[] => uniqueArms(list, cursor);
  const isOpen = (type: TypeNode): boolean => contains(type, ({ kind }) => kind === "variable" || kind === "infer");
  const [oldClauses, newClauses] = types.map((type) => clausesIn(type, name, cursor).filter((one) => !isOpen(one)));
  // A clause that only one version has is the most likely to tell them apart.
  const isShared = (type: TypeNode): boolean =>
    [oldClauses!, newClauses!].every((list) => list.some((one) => keyOf(one) === keyOf(type)));
  const clauses = distinct([...oldClauses!, ...newClauses!]).sort((a, b) => Number(isShared(a)) - Number(isShared(b)));
  const free = distinct([...clauses.slice(0, MAX_CLAUSES), ...common]).filter(
    (type) => isOpen(constraint) || isAssignable(type, constraint, { ...cursor, scope: [] }),
  );
  const arms = resolver.armsOf(constraint).slice(0, MAX_CLAUSES);
  const declared = parameter.default ? [parameter.default] : [];
  return distinct(isOpen(constraint) ? [...arms, ...declared, ...free] : [...free, ...declared, ...arms]);
}

/**
 * Lists of arguments for the type parameters. The first ones take each parameter's first candidate, then each one's
 * second, and so on. The rest vary one parameter at a time. The caller must still check a list against the
 * constraints, since one may mention another parameter.
 */
export function sampleArguments(
  parameters: readonly TypeParameter[],
  types: readonly [TypeNode, TypeNode],
  cursor: Cursor,
): Substitution[] {
  const candidates = parameters.map((parameter) =>
    candidatesFor(parameter, givesKeys(parameter, parameters) ? PLAIN_OBJECTS : COMMON, types, cursor),
  );
  const ranks = [...Array(Math.max(1, ...candidates.map(({ length }) => length))).keys()];
  const picks = [
    ...ranks.map((rank) => candidates.map(({ length }) => rank % length)),
    ...ranks.flatMap((rank) =>
      candidates.map((_, varied) => candidates.map(({ length }, index) => (index === varied ? rank % length : 0))),
    ),
  ];
  return [...new Map(picks.map((pick) => [pick.join(), pick])).values()].slice(0, MAX_LISTS).map((pick) => {
    const substitution = bind(parameters, []);
    parameters.forEach(({ name }, index) =>
      substitution.set(name, substitute(candidates[index]![pick[index]!] ?? UNKNOWN, substitution)),
    );
    return substitution;
  });
}
