/** Random edits to a generated API. */
import {
  type Api,
  CONTAINERS,
  type Declaration,
  type Dice,
  type Member,
  plain,
  PRIMITIVES,
  randomMember,
  randomSignature,
  randomType,
  type Scope,
  type Signature,
  taggedArm,
  type Type,
  WRAPPERS,
} from "./apis.js";

type Edit = () => unknown;

const toggle =
  <T>(owner: T, key: keyof T): Edit =>
  () =>
    Object.assign(owner as object, { [key]: !owner[key] });

function dropOne(items: unknown[], { dice }: Scope): Edit[] {
  return items.length > 1 ? [() => items.splice(dice.below(items.length), 1)] : [];
}

function editsOfMembers(members: Member[], scope: Scope): Edit[] {
  const add = () => members.push(randomMember(scope, `added${members.length}`, 0));
  const edits = members.flatMap((member) => [
    toggle(member, "isOptional"),
    toggle(member, member.type.kind === "function" ? "isMethod" : "isReadonly"),
    ...editsOfType(member.type, scope),
  ]);
  return [add, add, ...dropOne(members, scope), ...edits];
}

function editsOfSignature(signature: Signature, scope: Scope): Edit[] {
  const { parameters, returns } = signature;
  return [
    () => parameters.push(randomType(scope, 0)),
    () => parameters.pop(),
    () => (signature.required = scope.dice.below(parameters.length + 1)),
    toggle(signature, "hasRest"),
    ...[...parameters, returns].flatMap((type) => editsOfType(type, scope)),
  ];
}

function editsInside(type: Type, scope: Scope): Edit[] {
  const { dice, earlier } = scope;
  const inside = (...types: Type[]) => types.flatMap((one) => editsOfType(one, scope));
  switch (type.kind) {
    case "union": {
      const addTagged = type.types[0].kind === "object" ? [() => type.types.push(taggedArm(scope, "added"))] : [];
      return [...dropOne(type.types, scope), ...addTagged, ...inside(...type.types)];
    }
    case "array":
      return [toggle(type, "isReadonly"), ...inside(type.item)];
    case "tuple":
      return [toggle(type, "isLastOptional"), () => type.items.push(randomType(scope, 0)), ...inside(...type.items)];
    case "container":
      return [
        () => (type.name = dice.pick(CONTAINERS)),
        ...inside(type.item, ...(/Map/.test(type.name) ? [type.key] : [])),
      ];
    case "function":
      return editsOfSignature(type.signature, scope);
    case "object":
      return editsOfMembers(type.members, scope);
    case "reference": {
      const target = earlier.find(({ name }) => name === type.name)!;
      const body: Type | undefined =
        target.kind === "interface" ? { kind: "object", members: target.members } : undefined;
      return [
        ...(body ? [() => (type.wrapper = dice.pick(WRAPPERS.slice(4)))] : []),
        ...(body && !target.isGeneric ? [() => Object.assign(type, structuredClone(body))] : []),
        ...(type.argument ? inside(type.argument) : []),
      ];
    }
    default:
      return [];
  }
}

function editsOfType(type: Type, scope: Scope): Edit[] {
  const { dice } = scope;
  const widen = (arm: Type) => Object.assign(type, { kind: "union", types: [{ ...type }, arm] });
  const replace = (depth: number) => Object.assign(type, randomType(scope, depth));
  return [
    () => widen(dice.oneIn(3) ? randomType(scope, 1) : plain(dice.pick(PRIMITIVES))),
    () => (type.kind === "plain" && type.text === "string" ? (type.text = '"a"') : replace(dice.below(2))),
    ...editsInside(type, scope),
  ];
}

function editsOfDeclaration(one: Declaration, scope: Scope): Edit[] {
  const { dice } = scope;
  switch (one.kind) {
    case "interface":
      return [...(one.base ? [() => delete one.base] : []), ...editsOfMembers(one.members, scope)];
    case "class":
      return [
        toggle(one, "isAbstract"),
        toggle(one, "isNominal"),
        () => (dice.pick(one.members).modifier = dice.pick(["", "protected", "static", "abstract"])),
        ...editsOfSignature(one.construct, scope),
        ...editsOfMembers(one.members, scope),
      ];
    case "alias":
    case "constant":
      return editsOfType(one.type, scope);
    case "enum":
      return [() => one.names.push(`N${one.names.length}`), ...dropOne(one.names, scope)];
    case "function":
      return [
        () => one.overloads.splice(dice.below(one.overloads.length + 1), 0, randomSignature(scope, 1)),
        () => one.overloads.reverse(),
        ...(one.isGeneric ? [() => (one.constraint = dice.oneIn(3) ? undefined : plain(dice.pick(PRIMITIVES)))] : []),
        ...dropOne(one.overloads, scope),
        ...one.overloads.flatMap((signature) => editsOfSignature(signature, scope)),
      ];
  }
}

/** A copy with one edit, or sometimes two. It may not compile, as when `Pick` names a member that is gone. */
export function edited(api: Api, dice: Dice): Api {
  const copy = structuredClone(api);
  for (let left = dice.oneIn(5) ? 2 : 1; left > 0; left--) {
    const edits = copy.flatMap((one, at) =>
      editsOfDeclaration(one, { dice, earlier: copy.slice(0, at), isGeneric: one.isGeneric }),
    );
    dice.pick(edits)();
  }
  return copy;
}
