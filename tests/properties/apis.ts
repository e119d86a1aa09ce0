/** Small random APIs, as a model that can be edited and printed. A declaration only names those before it. */

export type Type =
  | { kind: "plain"; text: string }
  | { kind: "variable" }
  | { kind: "union"; types: Type[] }
  | { kind: "array"; item: Type; isReadonly: boolean }
  | { kind: "tuple"; items: Type[]; isLastOptional: boolean }
  | { kind: "container"; name: string; key: Type; item: Type }
  | { kind: "function"; signature: Signature }
  | { kind: "object"; members: Member[] }
  | { kind: "reference"; name: string; argument?: Type; wrapper: string; key: string };

export interface Signature {
  parameters: Type[];
  /** How many of the parameters are required. */
  required: number;
  hasRest: boolean;
  returns: Type;
}

export interface Member {
  name: string;
  type: Type;
  isOptional: boolean;
  isReadonly: boolean;
  /** Whether a function type is written as a method. */
  isMethod: boolean;
  modifier: string;
}

export type Declaration = { name: string; isExported: boolean; isGeneric: boolean; constraint?: Type } & (
  | { kind: "interface"; members: Member[]; base?: string }
  | { kind: "class"; members: Member[]; construct: Signature; isAbstract: boolean; isNominal: boolean }
  | { kind: "alias" | "constant"; type: Type }
  | { kind: "enum"; names: string[] }
  | { kind: "function"; overloads: Signature[] }
);

export type Api = Declaration[];

export class Dice {
  constructor(private readonly numbers: Iterator<number>) {}
  below = (limit: number): number => this.numbers.next().value % limit;
  oneIn = (odds: number) => this.below(odds) === 0;
  pick = <T>(items: readonly T[]) => items[this.below(items.length)];
  list = <T>(least: number, most: number, make: (index: number) => T) =>
    Array.from({ length: least + this.below(most - least + 1) }, (_, index) => make(index));
}

/** What a type may name. */
export interface Scope {
  dice: Dice;
  earlier: Api;
  isGeneric: boolean;
}

export const plain = (text: string): Type => ({ kind: "plain", text });
export const PRIMITIVES = ["string", "number", "boolean", '"a"', '"b"', "1", "undefined", "null"];
export const WRAPPERS = ["", "", "", "", "", "Partial", "Required", "Readonly", "Pick", "Omit"];
export const CONTAINERS = ["Promise", "Promise", "Map", "ReadonlyMap", "Set", "Record", "Iterable"];
const KEYS = ["string", "number", '"a"'];

function randomReference(scope: Scope): Type | undefined {
  const { dice, earlier } = scope;
  const types = earlier.filter(({ kind }) => kind !== "function" && kind !== "constant");
  if (types.length === 0) return undefined;
  const target = dice.pick(types);
  const isInterface = target.kind === "interface";
  // Each level of `Box<Box<…>>` would multiply the number of consumers.
  const others = earlier.filter((one) => one !== target);
  return {
    kind: "reference",
    name: target.name,
    argument: target.isGeneric ? randomType({ ...scope, earlier: others }, 0) : undefined,
    wrapper: isInterface ? dice.pick(WRAPPERS) : "",
    key: isInterface ? dice.pick(target.members).name : "",
  };
}

export function randomType(scope: Scope, depth: number): Type {
  const { dice } = scope;
  const inner = () => randomType(scope, depth - 1);
  const primitive = () => plain(dice.pick(PRIMITIVES));
  if (depth <= 0 || dice.oneIn(2)) {
    if (scope.isGeneric && dice.oneIn(2)) return { kind: "variable" };
    const reference = dice.below(5) < 3 && randomReference(scope);
    if (reference) return reference;
    if (dice.oneIn(12)) return plain("unknown");
    return dice.oneIn(3)
      ? { kind: "union", types: dice.list(2, 3, primitive) }
      : plain(dice.pick(PRIMITIVES.slice(0, 5)));
  }
  const container = (): Type => ({
    kind: "container",
    name: dice.pick(CONTAINERS),
    key: plain(dice.pick(KEYS)),
    item: inner(),
  });
  return dice.pick<() => Type>([
    () => ({ kind: "union", types: [inner(), primitive()] }),
    () => ({ kind: "array", item: inner(), isReadonly: dice.oneIn(3) }),
    () => ({ kind: "tuple", items: dice.list(1, 2, inner), isLastOptional: dice.oneIn(3) }),
    container,
    () => ({ kind: "function", signature: randomSignature(scope, depth - 1) }),
    () => ({ kind: "object", members: dice.list(1, 2, (at) => randomMember(scope, "ab"[at], depth - 1)) }),
  ])();
}

export function randomSignature(scope: Scope, depth: number): Signature {
  const { dice } = scope;
  const parameters = dice.list(0, 2, () => randomType(scope, depth));
  const required = Math.max(0, parameters.length - Number(dice.oneIn(3)));
  const hasRest = required < parameters.length && dice.oneIn(4);
  return { parameters, required, hasRest, returns: dice.oneIn(3) ? plain("void") : randomType(scope, depth) };
}

export function randomMember(scope: Scope, name: string, depth: number): Member {
  const { dice } = scope;
  const isMethod = dice.oneIn(4);
  const type: Type = isMethod ? { kind: "function", signature: randomSignature(scope, 0) } : randomType(scope, depth);
  return { name, type, isMethod, isOptional: dice.oneIn(4), isReadonly: dice.oneIn(5), modifier: "" };
}

/** An object type that the member `tag` tells from the other arms of its union. */
export function taggedArm(scope: Scope, tag: string): Type {
  const member = { ...randomMember(scope, "tag", 0), type: plain(`"${tag}"`), isOptional: false };
  return { kind: "object", members: [member, randomMember(scope, "a", 0)] };
}

function randomDeclaration(dice: Dice, earlier: Api, kind: string, name: string): Declaration {
  const isGeneric = kind !== "enum" && kind !== "constant" && dice.oneIn(4);
  const scope = { dice, earlier, isGeneric };
  const head = { name, isGeneric, isExported: !["interface", "alias", "tagged"].includes(kind) || !dice.oneIn(3) };
  const members = (prefix = "") => dice.list(2, 3, (at) => randomMember(scope, prefix + "abc"[at], 1));
  switch (kind) {
    case "interface": {
      const base = dice.oneIn(3) ? earlier.find((one) => one.kind === "interface" && !one.isGeneric) : undefined;
      return { ...head, kind, base: base?.name, members: members(base && `own${earlier.length}`) };
    }
    case "class": {
      const isAbstract = dice.oneIn(4);
      const modifiers = ["", "", "", isAbstract ? "abstract" : "", "protected", isGeneric ? "" : "static"];
      const all = members().map((one) => ({ ...one, modifier: dice.pick(modifiers) }));
      return {
        ...head,
        kind,
        isAbstract,
        isNominal: dice.oneIn(2),
        construct: randomSignature(scope, 0),
        members: all,
      };
    }
    case "tagged": {
      const types = dice.list(2, 3, (at) => taggedArm(scope, `${name}${at}`));
      return { ...head, kind: "alias", type: { kind: "union", types } };
    }
    case "enum":
      return { ...head, kind, names: ["A", "B", "C"] };
    case "alias":
    case "constant":
      // A constant's own value may change in a patch, so it stands in an array.
      return {
        ...head,
        kind,
        type: kind === "alias" ? randomType(scope, 2) : { kind: "array", item: randomType(scope, 1), isReadonly: true },
      };
    default: {
      const constraint = isGeneric && dice.oneIn(2) ? plain("string") : undefined;
      if (!dice.oneIn(4)) return { ...head, kind: "function", constraint, overloads: [randomSignature(scope, 2)] };
      // The first parameter tells the overloads apart, so that a consumer knows which one it calls.
      const overloads = dice.list(2, 3, (at) => {
        const { parameters, required, ...rest } = randomSignature(scope, 1);
        return { ...rest, parameters: [plain(PRIMITIVES[at]), ...parameters], required: required + 1 };
      });
      return { ...head, kind: "function", constraint, overloads };
    }
  }
}

/** Every name ends in `_<id>`, so that many APIs can share a file. */
export function randomApi(dice: Dice, id: number): Api {
  const kinds = [
    ...dice.list(0, 2, () => dice.pick(["interface", "interface", "interface", "alias", "tagged", "class", "enum"])),
    ...dice.list(1, 2, () => dice.pick(["function", "function", "function", "function", "class", "constant"])),
  ];
  const api: Api = [];
  for (const kind of kinds)
    api.push(randomDeclaration(dice, [...api], kind, `${kind[0].toUpperCase()}${api.length}_${id}`));
  return api;
}
