/** Follows a flow through one declaration: to the declarations that it names, and to its type parameters. */
import { type ApiSymbol, symbolOf, Meaning, type Meanings, type Target } from "../../model/api.js";
import {
  childrenOf,
  isUnstable,
  keyword,
  type Member,
  type ObjectDeclaration,
  type ReferenceNode,
  type Signature,
  type TypeNode,
  type TypeParameter,
} from "../../model/nodes.js";
import { type DeclarationIndex, excusingTagsOf } from "../match/declaration-index.js";
import {
  MEMBERS_SUPPLIED,
  underDeepModifier,
  directionOfParameter,
  Direction,
  type Directions,
  directionOfMember,
  directionOfAbstract,
  directionOfConstraint,
  directionOfIndexed,
  directionOfKeys,
} from "./direction.js";
import {
  directionOfMapped,
  directionOfReflected,
  directionOfResult,
  ONLY_KEYS,
  underPartial,
  underPick,
  MEMBER_TYPES_MATTER,
} from "./direction.js";
import { deepModifierOf, isHandlerProperty, overriddenKeysOf } from "./idioms.js";
import { contains, globalName, inferredIn, mentions, namedSymbol, UNKNOWN } from "../../model/type-queries.js";
import {
  literalKeysOf,
  omitting,
  picking,
  shows,
  takesApart,
  type Projection,
  projectionThrough,
  WHOLE,
} from "./projections.js";

/** A use with no flow says only that consumers can reach the declaration. */
export interface VarianceUse {
  symbol: ApiSymbol;
  meaning: Meanings;
  direction: Directions;
  /** Absent for the whole declaration. */
  projection?: Projection;
}

export interface WalkResult {
  uses: VarianceUse[];
  /** The flow of each type parameter. */
  parameters: Directions[];
}

export interface VarianceHost {
  declarations: DeclarationIndex;
  isExported(symbol: ApiSymbol): boolean;
  symbolOf(target: Target): ApiSymbol | undefined;
  directionOfArgument(type: ReferenceNode, index: number, direction: Directions): Directions;
}

export class VarianceWalker {
  private readonly uses: VarianceUse[] = [];
  private variables = new Map<string, { direction: Directions }>();
  /** Off where only the type parameters are followed. */
  private recordsUses = true;

  constructor(private readonly host: VarianceHost) {}

  walkDeclaration({ symbol, meaning, direction, projection = WHOLE }: VarianceUse): WalkResult {
    if (meaning === Meaning.Value) {
      this.walkValue(symbol, direction);
      return { uses: this.uses, parameters: [] };
    }
    const { declarations } = this.host;
    // Nobody can give type arguments to a type that has no public name.
    const constraintDirection = this.host.isExported(symbol) && direction & MEMBER_TYPES_MATTER ? Direction.In : 0;
    const parameters = this.generic(declarations.typeParametersOf(symbol), constraintDirection, () => {
      for (const { declaration } of declarations.partsOfKind(symbol, "class", "interface", "type")) {
        if (declaration.kind === "type")
          this.walkSealable(symbol, direction, (one) => this.walk(declaration.type, one, projection));
        else this.walkObject(symbol, declaration, direction, projection);
      }
    });
    const modifier = parameters.some((one) => one & MEMBERS_SUPPLIED) ? deepModifierOf(symbol, declarations) : "";
    return { uses: this.uses, parameters: parameters.map((one) => underDeepModifier(modifier, one)) };
  }

  /** The flows of a signature's own type parameters. */
  walkSignature({ typeParameters, parameters, returns }: Signature, direction: Directions): Directions[] {
    return this.generic(typeParameters, directionOfConstraint(direction), () => {
      for (const one of parameters)
        if (!isUnstable(excusingTagsOf(one))) this.walk(one.type, directionOfParameter(direction));
      this.walk(returns, directionOfResult(direction));
    });
  }

  private withTypeParameters(names: string[], work: (variables: { direction: Directions }[]) => void): void {
    const outer = this.variables;
    const variables = names.map(() => ({ direction: 0 }));
    if (names.length > 0)
      this.variables = new Map([...outer, ...names.map((name, at) => [name, variables[at]!] as const)]);
    work(variables);
    this.variables = outer;
  }

  private generic(
    parameters: readonly TypeParameter[],
    constraintDirection: Directions,
    work: () => void,
  ): Directions[] {
    let directions: Directions[] = [];
    this.withTypeParameters(
      parameters.map(({ name }) => name),
      (variables) => {
        work();
        for (const [index, parameter] of [...parameters.entries()].reverse()) {
          if (parameter.default) this.walk(parameter.default, variables[index]!.direction);
        }
        directions = variables.map(({ direction }) => direction);
        for (const { constraint } of parameters) if (constraint) this.walk(constraint, constraintDirection);
      },
    );
    return directions;
  }

  /** An accepted value that only the package can make has come out of the package. */
  private walkMadeByPackage(direction: Directions, work: (direction: Directions) => void): void {
    if (!(direction & MEMBERS_SUPPLIED)) return work(direction);
    this.recordsUses = false;
    work(direction);
    this.recordsUses = true;
  }

  private walkSealable(symbol: ApiSymbol, direction: Directions, work: (direction: Directions) => void): void {
    if (!this.host.declarations.isSealed(symbol)) return work(direction);
    this.uses.push({ symbol, meaning: Meaning.Type, direction: Direction.Out });
    this.walkMadeByPackage(direction, work);
  }

  private walkObject(
    symbol: ApiSymbol,
    declaration: ObjectDeclaration,
    direction: Directions,
    projection: Projection,
  ): void {
    const { declarations } = this.host;
    const members = declaration.members.filter(
      (one) => one.kind !== "constructor" && !one.modifiers.includes("static"),
    );
    const shown = members.filter(({ key }) => shows(projection, key));
    // To implement an interface is neither to take nor to give one.
    for (const base of declaration.implements) {
      const contract = namedSymbol(base);
      this.walk(base, contract && this.host.isExported(contract) ? 0 : direction & Direction.Out);
    }
    if (
      declarations.kindOf(symbol, Meaning.Type) !== "class" ||
      declarations.isSealed(symbol) ||
      (direction & MEMBERS_SUPPLIED && takesApart(projection))
    ) {
      const inherited = omitting(projection, overriddenKeysOf(symbol, declarations));
      return this.walkSealable(symbol, direction, (one) => {
        for (const base of declaration.extends) this.walkBase(base, one, inherited);
        for (const member of shown) this.walkMember(member, one);
      });
    }
    this.uses.push({ symbol, meaning: Meaning.Type, direction: Direction.Out });
    const isStructural = !declaration.isNominal && !members.some(({ modifiers }) => modifiers.includes("protected"));
    for (const base of declaration.extends) {
      if (isStructural) this.walkBase(base, direction, projection);
      else this.walkMadeByPackage(direction, (one) => this.walkBase(base, one, projection));
    }
    for (const member of shown) {
      const isHandedOut = direction & Direction.Out && !isUnstable(member.tags);
      const isField = member.kind === "property" && !member.modifiers.includes("readonly");
      if (isHandedOut && isField) this.walk(member.type, Direction.Written);
      if (member.modifiers.includes("abstract"))
        this.walkMember(member, direction & Direction.Out ? directionOfAbstract(member) : direction);
      else if (isHandedOut && isHandlerProperty(member, declarations)) this.walkMember(member, Direction.In);
      else if (isStructural && member.kind === "property") this.walkMember(member, direction);
      else this.walkMadeByPackage(direction, (one) => this.walkMember(member, one));
    }
  }

  /** A class extends a value, and inherits from that value's type. */
  private walkBase(base: TypeNode, direction: Directions, projection: Projection): void {
    if (base.kind === "query") this.walkReference(base, direction, Meaning.Type, projection);
    else this.walk(base, direction, projection);
  }

  private walkValue(symbol: ApiSymbol, direction: Directions): void {
    for (const { declaration, tags } of this.host.declarations.partsOf(symbol, Meaning.Value)) {
      if (declaration.kind === "variable") {
        // An import cannot be assigned to, and a variable in a namespace or the global scope can.
        const isWritable = declaration.keyword !== "const" && symbol.parent !== undefined && direction & Direction.Out;
        this.walk(declaration.type, isWritable ? direction | Direction.Written : direction);
      } else if (declaration.kind === "function" && !isUnstable(tags))
        this.walkSignature(declaration.signature, direction);
      else if (declaration.kind === "class") {
        this.uses.push({ symbol, meaning: Meaning.Type, direction: Direction.Out });
        const ownDirection = direction & ONLY_KEYS ? Direction.Keys : Direction.Out;
        const hasConstructor = declaration.members.some(({ kind }) => kind === "constructor");
        for (const base of declaration.extends) {
          if (base.kind !== "query") continue;
          const typeArguments = hasConstructor ? [] : this.constructorArguments(base);
          this.walkReference({ ...base, typeArguments }, ownDirection, Meaning.Value);
        }
        for (const member of declaration.members) {
          if (member.kind === "constructor" || member.modifiers.includes("static"))
            this.walkMember(member, ownDirection);
        }
      }
    }
    for (const { target, tags } of this.host.declarations.membersOf(symbol).values()) {
      const member = symbolOf(target);
      if (
        !member ||
        !(member.meanings & Meaning.Value) ||
        isUnstable([...tags, ...this.host.declarations.tagsOf(member)])
      )
        continue;
      this.uses.push({ symbol: member, meaning: Meaning.Value, direction: directionOfMember(direction) });
    }
  }

  /** The type arguments of a base class that its constructor may take in. */
  private constructorArguments(base: ReferenceNode): TypeNode[] {
    const symbol = namedSymbol(base);
    const declaration = symbol && this.host.declarations.partsOfKind(symbol, "class")[0]?.declaration;
    if (!declaration) return base.typeArguments;
    const constructors = declaration.members.flatMap((one) => (one.kind === "constructor" ? one.signature : []));
    const taken = constructors.flatMap(({ parameters }) => parameters.map(({ type }) => type));
    const inputs = constructors.length > 0 ? taken : declaration.extends;
    return base.typeArguments.map((argument, index) => {
      const name = declaration.typeParameters[index]?.name ?? "";
      return inputs.some((type) => mentions(type, name)) ? argument : UNKNOWN;
    });
  }

  private walkMember(member: Member, direction: Directions): void {
    if (isUnstable(this.host.declarations.tagsInForce(member))) return;
    const isAssigned = direction & Direction.Out && isHandlerProperty(member, this.host.declarations);
    if (member.kind === "property")
      this.walk(member.type, directionOfMember(direction) | (isAssigned ? Direction.In : 0));
    else this.walkSignature(member.signature, directionOfMember(direction));
  }

  private walkReference(
    type: ReferenceNode,
    direction: Directions,
    meaning: Meanings,
    projection: Projection = WHOLE,
  ): void {
    const { target } = type.reference;
    const symbol = this.host.symbolOf(target);
    if (symbol && this.recordsUses) {
      // Naming one member of an enum hands out no other.
      const isMember = target.kind === "symbol" && target.path.length > 0;
      const isEnum = this.host.declarations.kindOf(symbol, meaning) === "enum";
      const isPart = isMember || (meaning === Meaning.Value && projection.showsOnlyKeys);
      const own =
        isEnum && (isMember || meaning === Meaning.Value)
          ? Direction.Keys
          : isPart
            ? underPartial(direction)
            : direction;
      const isTypeMissing = meaning === Meaning.Type && !(symbol.meanings & Meaning.Type);
      this.uses.push({
        symbol,
        meaning: isEnum ? Meaning.Type : isTypeMissing ? Meaning.Value : meaning,
        direction: isTypeMissing ? direction && Direction.Out : own,
        projection: isMember || isTypeMissing || meaning === Meaning.Value ? WHOLE : projection,
      });
    }
    const inner = projectionThrough(type, projection);
    type.typeArguments.forEach((argument, index) => {
      const name = globalName(type);
      const reflected = argument.kind === "query" ? directionOfReflected(name, direction) : undefined;
      if (reflected) return this.walk(argument, direction && reflected);
      const own = projection.showsOnlyKeys && !inner ? underPick(direction) : direction;
      const passed =
        meaning === Meaning.Value ? directionOfParameter(direction) : this.host.directionOfArgument(type, index, own);
      if (index > 0 || !inner) return this.walk(argument, direction && passed);
      // The view says which members are picked, so those are supplied in full.
      this.walk(argument, name === "Pick" ? direction : direction && passed, inner);
    });
  }

  private walk(type: TypeNode, direction: Directions, projection: Projection = WHOLE): void {
    switch (type.kind) {
      case "variable": {
        const variable = this.variables.get(type.name);
        // A field of a generic class makes its argument no more written than the items of an array are.
        if (variable)
          variable.direction |= (projection.showsOnlyKeys ? underPick(direction) : direction) & ~Direction.Written;
        return;
      }
      case "reference":
        return this.walkReference(type, direction, Meaning.Type, projection);
      case "query":
        return this.walkReference(type, direction & ~Direction.Written, Meaning.Value, projection);
      case "keyof":
        // The keys of a type parameter are the consumer's own.
        return this.walk(
          type.type,
          direction && (type.type.kind === "variable" ? Direction.Keys : directionOfKeys(direction)),
        );
      case "indexed": {
        const keys = type.object.kind === "query" ? undefined : literalKeysOf(type.index);
        if (keys) return this.walk(type.object, direction, picking({ ...WHOLE, setsReadonly: true }, keys));
        this.walk(type.object, directionOfIndexed(type, direction));
        return this.walk(type.index, direction && Direction.Keys);
      }
      case "conditional": {
        // A deep `Partial` passes on unchanged only what has no members to leave out.
        const isPartial = contains(type, (inner) => inner.kind === "mapped" && inner.optional === "?");
        const directionOf = (branch: TypeNode): Directions =>
          isPartial && branch.kind === "variable" ? underPartial(direction) : direction;
        this.walk(type.check, underPartial(direction));
        this.walk(type.whenFalse, directionOf(type.whenFalse));
        const names = inferredIn(type.against).map(({ name }) => name);
        return this.withTypeParameters(names, () => {
          this.walk(type.against, 0);
          this.walk(type.whenTrue, directionOf(type.whenTrue));
        });
      }
      case "mapped":
        this.walk(
          type.constraint.kind === "keyof" ? type.constraint.type : type.constraint,
          directionOfMapped(type, direction),
        );
        return this.withTypeParameters([type.key], () => {
          this.walk(type.rename ?? keyword("never"), direction && Direction.Keys);
          this.walk(type.type, directionOfMember(direction));
        });
      case "object":
        return type.members.forEach((member) => shows(projection, member.key) && this.walkMember(member, direction));
      case "union":
      case "intersection":
        return type.types.forEach((part) => this.walk(part, direction, projection));
      case "function":
        this.walkSignature(type.signature, direction);
        return;
      default:
        for (const child of childrenOf(type)) this.walk(child, direction);
    }
  }
}
