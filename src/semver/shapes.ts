/** Looks through names, bases and the standard mapped types, as far as that needs no checker. */
import { type Entity, entityOf, Meaning } from "../surface/model.js";
import { isKeyword, type MappedNode, type Member, type ReferenceNode, type TypeNode } from "../surface/nodes.js";
import { getOrCreate } from "../util/collections.js";
import type { Catalog } from "./catalog.js";
import type { Identity } from "./identity.js";
import type { Match } from "./match.js";
import {
  areLargerThan,
  armsOf,
  globalName,
  globalType,
  intersectionOf,
  isReference,
  namedEntity,
  referenceTo,
  unionOf,
  whole,
  withUndefined,
} from "./nodes.js";
import {
  callableType,
  CONSTRUCT,
  membersOfSlot,
  parameterOf,
  propertyId,
  propertyMember,
  signatureMember,
  type Slot,
  slotsOf,
} from "./slots.js";
import { bind, substitute, substituteMember, type Substitution, substituteSignature } from "./substitute.js";

/** An object type's members, inherited ones included. */
export interface Shape {
  slots: Map<string, Slot>;
  /** The bases and intersected types that only the checker can see into. */
  opaque: TypeNode[];
  /** The classes with private or protected members that it is an instance of. */
  brands: Entity[];
}

/** Deeper than any real hierarchy. It ends the unfolding of a type that contains itself. */
const MAX_DEPTH = 60;
/** A recursive generic can branch at each step, and double its arguments. */
const MAX_STEPS = 50_000;
const MAX_ARGUMENT_NODES = 400;

function shapeFrom(slots: Iterable<Slot>, opaque: TypeNode[] = [], brands: Entity[] = []): Shape {
  return { slots: new Map(Array.from(slots, (slot) => [slot.id, slot])), opaque, brands };
}

export function typeOfShape({ slots, opaque }: Shape): TypeNode {
  return intersectionOf([...opaque, { kind: "object", members: [...slots.values()].flatMap(membersOfSlot) }]);
}

export function asType(body: Shape | TypeNode): TypeNode {
  return "kind" in body ? body : typeOfShape(body);
}

/** Own members hide inherited ones, but call signatures add up. */
function inherit(own: Shape, bases: Shape[]): Shape {
  for (const base of bases) {
    for (const [id, slot] of base.slots) {
      const known = own.slots.get(id);
      if (!known) own.slots.set(id, slot);
      else if (!known.isOfClass && (slot.form === "call" || slot.form === "construct"))
        own.slots.set(id, intersectSlots(known, slot));
    }
    own.opaque.push(...base.opaque);
    own.brands.push(...base.brands);
  }
  return own;
}

function intersectSlots(a: Slot, b: Slot): Slot {
  if (a.members[0] === b.members[0]) return a;
  const overloads = a.overloads.length > 0 && b.overloads.length > 0 ? [...a.overloads, ...b.overloads] : [];
  const read = (slot: Slot): TypeNode => (slot.isOptional ? withUndefined(slot.type) : slot.type);
  return {
    ...a,
    overloads,
    type: overloads.length > 0 ? callableType(overloads) : intersectionOf([read(a), read(b)]),
    isOptional: a.isOptional && b.isOptional,
    isReadonly: a.isReadonly && b.isReadonly,
    members: [...a.members, ...b.members],
    owner: undefined,
  };
}

export class Shapes {
  private depth = 0;
  private steps = 0;
  private readonly unfolded = new WeakMap<TypeNode, TypeNode | undefined>();

  constructor(
    private readonly catalog: Catalog,
    private readonly match: Match,
    private readonly identity: Identity,
  ) {}

  /** An export's own changes are judged at its declaration, so its users see the new one on both sides. */
  entityNamedBy(type: TypeNode): Entity | undefined {
    const entity = namedEntity(type);
    return entity && this.match.isExported(entity) ? this.match.current(entity) : entity;
  }

  private nested<T>(work: () => T | undefined): T | undefined {
    if (this.depth === 0) this.steps = 0;
    if (this.depth >= MAX_DEPTH || ++this.steps > MAX_STEPS) return undefined;
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }

  /** One step towards what a type stands for, or nothing when there is none to take. */
  unfold(type: TypeNode): TypeNode | undefined {
    if (type.kind !== "keyof" && type.kind !== "indexed" && !isReference(type)) return undefined;
    return getOrCreate(this.unfolded, type, () => this.unfoldAnew(type));
  }

  private unfoldAnew(type: TypeNode): TypeNode | undefined {
    return this.nested(() => {
      if (type.kind === "keyof") return this.keysOf(type.type);
      if (type.kind === "indexed") return this.indexed(type.object, type.index);
      if (!isReference(type)) return undefined;
      const [argument] = type.typeArguments;
      if (argument && globalName(type) === "Array") return { kind: "array", element: argument };
      if (argument && globalName(type) === "ReadonlyArray")
        return { kind: "readonly", type: { kind: "array", element: argument } };
      const entity = this.entityNamedBy(type);
      if (entity === undefined) return this.formerEnumMember(type);
      if (type.kind === "query") {
        const declared = this.catalog.partsOfKind(entity, "variable")[0]?.declaration.type;
        return declared && !argument && !isKeyword(declared, "unique symbol") ? declared : undefined;
      }
      const alias = this.catalog.partsOfKind(entity, "type")[0]?.declaration;
      if (!alias || areLargerThan(type.typeArguments, MAX_ARGUMENT_NODES)) return undefined;
      return substitute(alias.type, bind(alias.typeParameters, type.typeArguments));
    });
  }

  /** The value of a member of an enum that is no enum any more, which has its own finding. */
  private formerEnumMember({ reference: { target } }: ReferenceNode): TypeNode | undefined {
    if (target.kind !== "entity" || target.path.length !== 1) return undefined;
    if (this.catalog.kindOf(this.match.current(target.entity), Meaning.Type) === "enum") return undefined;
    const { value } = this.catalog.enumMembersOf(target.entity).find(({ name }) => name === target.path[0]) ?? {};
    return value === undefined ? undefined : { kind: "literal", value };
  }

  unfoldAll(type: TypeNode): TypeNode {
    let current = type;
    for (let steps = 0; steps < MAX_DEPTH; steps++) {
      const next = this.unfold(current);
      if (next === undefined) break;
      current = next;
    }
    return current;
  }

  /** The arms of a union, with aliases of unions and primitives opened. Other arms keep their names. */
  armsOf(type: TypeNode): TypeNode[] {
    return armsOf(type).flatMap((arm) => {
      const open = this.unfoldAll(arm);
      if (open.kind === "union") return this.nested(() => this.armsOf(open)) ?? arm;
      return open.kind === "keyword" || open.kind === "literal" ? armsOf(open) : arm;
    });
  }

  private literalKeys(type: TypeNode): (string | number)[] | undefined {
    const keys = this.armsOf(type).map((arm) =>
      arm.kind === "literal" && typeof arm.value !== "bigint" ? arm.value : undefined,
    );
    return keys.includes(undefined) ? undefined : (keys as (string | number)[]);
  }

  /** The public members, when all of them are known and have plain names. */
  private namedSlots(type: TypeNode): Slot[] | undefined {
    const shape = this.shapeOf(type);
    if (!shape || shape.opaque.length > 0) return undefined;
    const slots = [...shape.slots.values()].filter(
      ({ form, visibility }) => visibility === "public" && form !== "call" && form !== "construct",
    );
    return slots.some(({ form, key }) => form === "index" || typeof key === "object") ? undefined : slots;
  }

  private keysOf(type: TypeNode): TypeNode | undefined {
    const slots = this.namedSlots(type);
    return slots && unionOf(slots.map(({ key }) => ({ kind: "literal", value: key as string | number })));
  }

  private indexed(object: TypeNode, index: TypeNode): TypeNode | undefined {
    const keys = this.literalKeys(index);
    const shape = keys && this.shapeOf(object);
    const slots = shape && keys.map((key) => shape.slots.get(propertyId(key)));
    if (!slots || slots.includes(undefined)) return undefined;
    return unionOf(slots.map((slot) => (slot!.isOptional ? withUndefined(slot!.type) : slot!.type)));
  }

  private slots(members: Member[], owner?: Entity, isOfClass?: boolean): Slot[] {
    return slotsOf(members, ({ target }) => this.identity.keyOfTarget(target), owner, isOfClass);
  }

  /** Nothing for a type that is not known to be an object type. `self` is what `this` means in its members. */
  shapeOf(type: TypeNode, self: TypeNode = type, owner?: Entity): Shape | undefined {
    return this.nested(() => {
      if (type.kind === "object") return shapeFrom(this.slots(type.members, owner));
      if (type.kind === "function") {
        const modifiers = type.prefix === "abstract new" ? ["abstract"] : [];
        return shapeFrom(
          this.slots([signatureMember(type.prefix ? "construct" : "call", type.signature, { modifiers })]),
        );
      }
      if (type.kind === "intersection") return this.intersection(type.types, self, owner);
      if (type.kind === "mapped") return this.mapped(type);
      const open = this.unfold(type);
      const entity = this.entityNamedBy(type);
      if (open) return this.shapeOf(open, self, entity);
      if (!isReference(type) || areLargerThan(type.typeArguments, MAX_ARGUMENT_NODES)) return undefined;
      if (entity === undefined) return this.standard(type);
      if (type.kind === "query") return type.typeArguments.length > 0 ? undefined : this.valueShape(entity, true);
      return this.instanceShape(entity, bind(this.catalog.typeParametersOf(entity), type.typeArguments), self);
    });
  }

  private shapeOrOpaque(type: TypeNode, self: TypeNode, owner?: Entity): Shape {
    return this.shapeOf(type, self, owner) ?? shapeFrom([], [type]);
  }

  private intersection(types: TypeNode[], self: TypeNode, owner: Entity | undefined): Shape | undefined {
    // An intersection with a union in it is a union.
    if (types.some((part) => this.unfoldAll(part).kind === "union")) return undefined;
    const result = shapeFrom([]);
    for (const { slots, opaque, brands } of types.map((part) => this.shapeOrOpaque(part, self, owner))) {
      for (const [id, slot] of slots) {
        const known = result.slots.get(id);
        result.slots.set(id, known ? intersectSlots(known, slot) : slot);
      }
      result.opaque.push(...opaque);
      result.brands.push(...brands);
    }
    return result;
  }

  /** The members of a class's instances or of an interface. */
  instanceShape(entity: Entity, typeArguments: Substitution, self: TypeNode): Shape | undefined {
    const blocks = this.catalog.partsOfKind(entity, "class", "interface").map(({ declaration }) => declaration);
    if (blocks.length === 0) return undefined;
    const substitution = isKeyword(self, "this") ? typeArguments : new Map([...typeArguments, ["this", self]]);
    const members = blocks
      .toReversed()
      .flatMap((block) => block.members)
      .filter(({ kind, modifiers }) => kind !== "constructor" && !modifiers.includes("static"))
      .map((member) => substituteMember(member, substitution));
    const slots = this.slots(members, entity, this.catalog.kindOf(entity, Meaning.Type) === "class");
    const isBranded = blocks.some(({ isNominal }) => isNominal) || slots.some((slot) => slot.visibility !== "public");
    const bases = blocks
      .flatMap((block) => block.extends)
      .filter((base) => !isKeyword(base, "null"))
      .map((base) => this.shapeOrOpaque(this.instanceTypeOf(substitute(base, substitution)), self));
    return inherit(shapeFrom(slots, [], isBranded ? [entity] : []), bases);
  }

  /** A class extends a value. This is the type of what that value constructs. */
  private instanceTypeOf(base: TypeNode): TypeNode {
    if (base.kind !== "query") return base;
    const { target } = base.reference;
    const entity = this.entityNamedBy(base);
    if (target.kind !== "entity" || (entity && this.catalog.kindOf(entity, Meaning.Value) === "class")) {
      return referenceTo(target, Meaning.Type, base.typeArguments);
    }
    const overloads = this.shapeOf({ ...base, typeArguments: [] })?.slots.get(CONSTRUCT)?.overloads;
    if (overloads?.length !== 1) return globalType("InstanceType", base);
    const { typeParameters, returns } = overloads[0]!.signature;
    return substitute(returns, bind(typeParameters, base.typeArguments));
  }

  /** The members of `typeof entity`, for a class, function, enum or namespace. */
  valueShape(entity: Entity, withNamespace: boolean): Shape | undefined {
    const kind = this.catalog.kindOf(entity, Meaning.Value);
    if (kind === "variable" || (kind === undefined && entity.namespace === undefined)) return undefined;
    const calls = this.catalog
      .partsOfKind(entity, "function")
      .map(({ declaration, tags, origin }) => signatureMember("call", declaration.signature, { tags, origin }));
    const constants = this.catalog.enumMembersOf(entity).map(({ name, tags, origin }) => {
      const type = referenceTo({ kind: "entity", entity, path: [name] }, Meaning.Type);
      return propertyMember(name, type, { tags, origin, modifiers: ["readonly"] });
    });
    const values = [...(withNamespace ? this.catalog.membersOf(entity) : [])]
      .filter(
        ([, { target, isTypeOnly }]) => !isTypeOnly && (entityOf(target)?.meanings ?? Meaning.All) & Meaning.Value,
      )
      .map(([name, { target, tags, origin }]) =>
        propertyMember(name, referenceTo(target, Meaning.Value), { tags, origin, modifiers: ["readonly"] }),
      );
    const shape = shapeFrom(this.slots([...calls, ...constants, ...values], entity));
    return kind === "class" ? inherit(shape, [this.staticShape(entity)]) : shape;
  }

  private staticShape(entity: Entity): Shape {
    const { declaration, origin } = this.catalog.partsOfKind(entity, "class")[0]!;
    const { typeParameters, members } = declaration;
    const base = declaration.extends.find((one): one is ReferenceNode => one.kind === "query");
    const inherited = base && this.shapeOf({ ...base, typeArguments: [] });

    let constructors = members.filter((member) => member.kind === "constructor") as Slot["overloads"];
    if (constructors.length === 0) {
      const unknown = base && !inherited ? [parameterOf("args", globalType("ConstructorParameters", base), true)] : [];
      const implicit = signatureMember(
        "construct",
        { typeParameters: [], parameters: unknown, returns: unionOf([]) },
        { origin },
      );
      constructors = (inherited?.slots.get(CONSTRUCT)?.overloads ?? [implicit]).map((one) => {
        const given = bind(one.signature.typeParameters, base?.typeArguments ?? []);
        return { ...one, signature: substituteSignature({ ...one.signature, typeParameters: [] }, given) };
      });
    }
    const names = typeParameters.map(({ name }): TypeNode => ({ kind: "variable", name }));
    const returns = referenceTo(whole(entity), Meaning.Type, names);
    const signatures = constructors.map((one) => ({
      ...one,
      modifiers: [
        ...one.modifiers.filter((word) => word !== "abstract"),
        ...(declaration.isAbstract ? ["abstract"] : []),
      ],
      signature: { typeParameters, parameters: one.signature.parameters, returns },
    }));
    const statics = members.filter(({ modifiers }) => modifiers.includes("static"));
    const own = shapeFrom(this.slots([...signatures, ...statics], entity, true));
    return inherit(own, inherited ? [{ ...inherited, brands: [] }] : []);
  }

  private standard(type: ReferenceNode): Shape | undefined {
    const name = globalName(type);
    const [first, second] = type.typeArguments;
    if (name === "Record" && first && second) return this.record(first, () => second);
    if (!first || !["Partial", "Required", "Readonly", "Pick", "Omit"].includes(name ?? "")) return undefined;
    const keys = second ? this.literalKeys(second) : [];
    const slots = this.namedSlots(first);
    if (!keys || !slots) return undefined;
    const ids = new Set(keys.map(propertyId));
    return shapeFrom(
      slots
        .filter(({ id }) => ids.has(id) === (name === "Pick"))
        .map((slot) => ({
          ...slot,
          isOfClass: false,
          isOptional: name === "Partial" || (name !== "Required" && slot.isOptional),
          isReadonly: name === "Readonly" || slot.isReadonly,
        })),
    );
  }

  private record(keys: TypeNode, valueOf: (key: TypeNode) => TypeNode): Shape | undefined {
    const members = this.armsOf(keys).map((key) => {
      if (key.kind === "literal" && typeof key.value !== "bigint") return propertyMember(key.value, valueOf(key));
      if (!["string", "number", "symbol"].some((text) => isKeyword(key, text))) return undefined;
      const parameters = [parameterOf("key", key)];
      return signatureMember("index", { typeParameters: [], parameters, returns: valueOf(key) });
    });
    return members.includes(undefined) ? undefined : shapeFrom(this.slots(members as Member[]));
  }

  private mapped(type: MappedNode): Shape | undefined {
    if (type.rename) return undefined;
    const shape = this.record(type.constraint, (key) => substitute(type.type, new Map([[type.key, key]])));
    // Over `keyof`, a mapped type copies the modifiers.
    const source = type.constraint.kind === "keyof" ? this.shapeOf(type.constraint.type) : undefined;
    const slots = Array.from(shape?.slots.values() ?? [], (slot) => {
      const { isOptional = false, isReadonly = false, tags = [] } = source?.slots.get(slot.id) ?? {};
      return {
        ...slot,
        tags,
        isOptional: type.optional === "" ? isOptional : type.optional === "?",
        isReadonly: type.readonly === "" ? isReadonly : type.readonly === "readonly",
      };
    });
    // `-?` also strips `undefined`, which is the checker's to work out.
    return shape && type.optional !== "-?" ? shapeFrom(slots) : undefined;
  }
}
