/**
 * Follows a direction through one declaration, to the declarations that it names and to its own type parameters.
 *
 * The walker descends through the declaration's types, and changes the direction at each step by the functions of
 * direction.ts. It records a reference to another declaration as a use and does not enter it: usage.ts does that. It
 * does enter the reference's type arguments, and asks its host for their directions.
 *
 *     interface Source<T> { read(options: ReadOptions): Promise<T> }
 *
 * Walking `Source` as `Out` gives one use, `ReadOptions` as `In`, and finds that `T` is `Out`. Walking it as `In`,
 * where consumers implement it, gives `ReadOptions` as `Out` and `T` as `In`.
 */
import { type ApiSymbol, symbolOf, Meaning, type Meanings, type Target } from "../../model/api.js";
import {
  childrenOf,
  keyword,
  type MappedNode,
  type Member,
  type ObjectDeclaration,
  type ReferenceNode,
  type Signature,
  type TypeNode,
  type TypeParameter,
} from "../../model/nodes.js";
import { contains, inferredIn, mentions, namedSymbol, UNKNOWN } from "../../model/type-queries.js";
import { type DeclarationIndex, excusingTagsOf } from "../match/declaration-index.js";
import { standardGeneric } from "../standard-generics.js";
import { directionOfField, directionOfItem } from "./assigned.js";
import {
  MEMBERS_SUPPLIED,
  underDeepModifier,
  directionOfParameter,
  Direction,
  type Directions,
  directionOfContent,
  directionOfConstraint,
  directionOfIndexed,
  directionOfKeys,
  directionOfMapped,
  directionOfResult,
  ONLY_KEYS,
  underPartial,
  underPick,
  MEMBER_TYPES_MATTER,
} from "./direction.js";
import { directionOfCheck } from "./idioms.js";
import { directionOfMember, type MemberRole } from "./member-direction.js";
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
import type { AccessPath, AccessStep } from "./steps.js";

/** One use of a declaration. A direction of zero says only that consumers can reach it. */
export interface VarianceUse {
  symbol: ApiSymbol;
  meaning: Meanings;
  direction: Directions;
  /** Absent for the whole declaration. */
  projection?: Projection;
  /** The steps to it inside the declaration that was walked. */
  steps?: AccessPath | undefined;
  /** The direction follows from what the declaration is, as for a class, and not from its access path. */
  isImplied?: boolean;
}

export interface WalkResult {
  uses: VarianceUse[];
  /** The direction of each type parameter. */
  parameters: Directions[];
}

export interface VarianceHost {
  declarations: DeclarationIndex;
  isExported(symbol: ApiSymbol): boolean;
  /** Whether to leave out what has these tags. */
  skips(tags: readonly string[]): boolean;
  nameOf(member: Member): string;
  overriddenKeysOf(symbol: ApiSymbol): readonly string[];
  deepModifierOf(symbol: ApiSymbol): MappedNode["optional"];
  symbolOf(target: Target): ApiSymbol | undefined;
  directionOfArgument(type: ReferenceNode, index: number, direction: Directions): Directions;
}

const CHILD_STEPS: Partial<Record<TypeNode["kind"], "arm" | "part" | "element">> = {
  union: "arm",
  intersection: "part",
  array: "element",
};

export class VarianceWalker {
  private readonly uses: VarianceUse[] = [];
  private variables = new Map<string, { direction: Directions }>();
  /** False while directions are passed on to type parameters only. See `walkMadeByPackage`. */
  private recordsUses = true;
  private steps: AccessPath | undefined;

  constructor(private readonly host: VarianceHost) {}

  walkDeclaration({ symbol, meaning, direction, projection = WHOLE }: VarianceUse): WalkResult {
    if (meaning === Meaning.Value) {
      this.walkValue(symbol, direction);
      return { uses: this.uses, parameters: [] };
    }
    const { declarations } = this.host;
    // Constraints limit the type arguments that consumers write, and they can only write those for an exported type.
    const constraintDirection = this.host.isExported(symbol) && direction & MEMBER_TYPES_MATTER ? Direction.In : 0;
    const parameters = this.walkGeneric(declarations.typeParametersOf(symbol), constraintDirection, () => {
      for (const { declaration } of declarations.partsOfKind(symbol, "class", "interface", "type")) {
        if (declaration.kind === "type")
          this.walkSealable(symbol, direction, (one) => this.walk(declaration.type, one, projection));
        else this.walkObject(symbol, declaration, direction, projection);
      }
    });
    const modifier = parameters.some((one) => one & MEMBERS_SUPPLIED) ? this.host.deepModifierOf(symbol) : "";
    return { uses: this.uses, parameters: parameters.map((one) => underDeepModifier(modifier, one)) };
  }

  /** Walks a signature, and returns the directions of its own type parameters. */
  walkSignature(signature: Signature, direction: Directions, kind: "call" | "construct" = "call"): Directions[] {
    const { typeParameters, parameters, returns } = signature;
    const first = parameters[0]?.name === "this" ? -1 : 0;
    return this.after({ kind, name: "", signature }, () =>
      this.walkGeneric(typeParameters, directionOfConstraint(direction), () => {
        parameters.forEach((parameter, index) => {
          if (this.host.skips(excusingTagsOf(parameter))) return;
          const step = { kind: "parameter", name: parameter.name, position: first + index, parameter } as const;
          this.after(step, () => this.walk(parameter.type, directionOfParameter(direction)));
        });
        this.after({ kind: "return", name: "" }, () => this.walk(returns, directionOfResult(direction)));
      }),
    );
  }

  /** Runs `work` one step further in. */
  private after<T>(step: AccessStep, work: () => T): T {
    const previous = this.steps;
    this.steps = { step, previous };
    const result = work();
    this.steps = previous;
    return result;
  }

  private inMember(member: Member, work: () => void): void {
    if (member.kind === "call" || member.kind === "construct") return work();
    this.after({ kind: "member", name: this.host.nameOf(member), members: [member] }, work);
  }

  private walkChild(parent: TypeNode, type: TypeNode, direction: Directions, projection?: Projection): void {
    const kind = CHILD_STEPS[parent.kind] ?? "operand";
    this.after({ kind, name: "", parent, type }, () => this.walk(type, direction, projection));
  }

  private withTypeParameters(names: string[], work: (variables: { direction: Directions }[]) => void): void {
    if (names.length === 0) return work([]);
    const outer = this.variables;
    const variables = names.map(() => ({ direction: 0 }));
    this.variables = new Map(outer);
    names.forEach((name, at) => this.variables.set(name, variables[at]!));
    work(variables);
    this.variables = outer;
  }

  /**
   * Runs `work` with the type parameters in scope, and returns the directions that they gained. A default goes the way
   * of its parameter. Defaults are walked last to first, because one may name an earlier parameter.
   */
  private walkGeneric(
    parameters: readonly TypeParameter[],
    constraintDirection: Directions,
    work: () => void,
  ): Directions[] {
    let directions: Directions[] = [];
    if (parameters.length === 0) {
      work();
      return directions;
    }
    this.withTypeParameters(
      parameters.map(({ name }) => name),
      (variables) => {
        work();
        const walkBound = (name: string, type: TypeNode | undefined, direction: Directions): void =>
          type && this.after({ kind: "type-parameter", name }, () => this.walk(type, direction));
        for (const [index, parameter] of [...parameters.entries()].reverse()) {
          walkBound(parameter.name, parameter.default, variables[index]!.direction);
        }
        directions = variables.map(({ direction }) => direction);
        for (const { name, constraint } of parameters) walkBound(name, constraint, constraintDirection);
      },
    );
    return directions;
  }

  /**
   * Walks a type whose values only the package can make, such as a sealed type or a class with private members.
   * Consumers who pass one in got it from the package and built none of its members, so no uses are recorded for the
   * supplied direction. Type parameters still get it.
   */
  private walkMadeByPackage(direction: Directions, work: (direction: Directions) => void): void {
    if (!(direction & MEMBERS_SUPPLIED)) return work(direction);
    this.recordsUses = false;
    work(direction);
    this.recordsUses = true;
  }

  private walkSealable(symbol: ApiSymbol, direction: Directions, work: (direction: Directions) => void): void {
    if (!this.host.declarations.isSealed(symbol)) return work(direction);
    this.uses.push({ symbol, meaning: Meaning.Type, direction: Direction.Out, isImplied: true });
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
    // `implements` passes no value, so an exported interface gains no direction from it. A non-exported one is handed
    // out with the class.
    for (const base of declaration.implements) {
      const contract = namedSymbol(base);
      this.walkBase(base, contract && this.host.isExported(contract) ? 0 : direction & Direction.Out, WHOLE);
    }
    if (
      declarations.kindOf(symbol, Meaning.Type) !== "class" ||
      declarations.isSealed(symbol) ||
      (direction & MEMBERS_SUPPLIED && takesApart(projection))
    ) {
      const inherited = omitting(projection, this.host.overriddenKeysOf(symbol));
      return this.walkSealable(symbol, direction, (one) => {
        for (const base of declaration.extends) this.walkBase(base, one, inherited);
        for (const member of shown) this.walkMember(member, one);
      });
    }
    this.uses.push({ symbol, meaning: Meaning.Type, direction: Direction.Out, isImplied: true });
    const isStructural = !declaration.isNominal && !members.some(({ modifiers }) => modifiers.includes("protected"));
    for (const base of declaration.extends) {
      if (isStructural) this.walkBase(base, direction, projection);
      else this.walkMadeByPackage(direction, (one) => this.walkBase(base, one, projection));
    }
    for (const member of shown) {
      const isAbstract = member.modifiers.includes("abstract");
      // Consumers are not promised that they can assign to a member that is left out for its tags.
      const role = {
        isOfClass: !this.host.skips(member.tags),
        isImplemented: isAbstract && (direction & Direction.Out) !== 0,
      };
      if (isAbstract || (isStructural && member.kind === "property")) this.walkMember(member, direction, role);
      else this.walkMadeByPackage(direction, (one) => this.walkMember(member, one, role));
    }
  }

  /** Walks a base. A class extends a value, but inherits its instance members from the type of the same name. */
  private walkBase(base: TypeNode, direction: Directions, projection: Projection): void {
    this.after({ kind: "base", name: "", type: base }, () => {
      if (base.kind === "query") this.walkReference(base, direction, Meaning.Type, projection);
      else this.walk(base, direction, projection);
    });
  }

  private walkValue(symbol: ApiSymbol, direction: Directions): void {
    for (const { declaration, tags } of this.host.declarations.partsOf(symbol, Meaning.Value)) {
      if (declaration.kind === "variable") {
        // Consumers can assign to a variable in a namespace or in the global scope, but not to an import.
        const isWritable = declaration.keyword !== "const" && symbol.parent !== undefined && direction & Direction.Out;
        this.walk(declaration.type, isWritable ? direction | Direction.Written : direction);
      } else if (declaration.kind === "function" && !this.host.skips(tags))
        this.walkSignature(declaration.signature, direction);
      else if (declaration.kind === "class") {
        this.uses.push({ symbol, meaning: Meaning.Type, direction: Direction.Out });
        const ownDirection = direction & ONLY_KEYS ? Direction.Keys : Direction.Out;
        const hasConstructor = declaration.members.some(({ kind }) => kind === "constructor");
        for (const base of declaration.extends) {
          if (base.kind !== "query") continue;
          const typeArguments = hasConstructor ? [] : this.constructorArguments(base);
          this.after({ kind: "base", name: "", type: base }, () =>
            this.walkReference({ ...base, typeArguments }, ownDirection, Meaning.Value),
          );
        }
        for (const member of declaration.members) {
          if (member.kind === "constructor" || member.modifiers.includes("static"))
            this.walkMember(member, ownDirection);
          const isStatic = member.modifiers.includes("static");
          if (isStatic && ownDirection === Direction.Out && !this.host.skips(member.tags))
            this.walkAssigned(member, directionOfField(member, this.host.declarations));
        }
      }
    }
    for (const [name, { target, tags }] of this.host.declarations.membersOf(symbol)) {
      const member = symbolOf(target);
      if (
        !member ||
        !(member.meanings & Meaning.Value) ||
        this.host.skips([...tags, ...this.host.declarations.tagsOf(member)])
      )
        continue;
      const steps: AccessPath = { step: { kind: "namespace-member", name, symbol: member }, previous: undefined };
      this.uses.push({ symbol: member, meaning: Meaning.Value, direction: directionOfContent(direction), steps });
    }
  }

  /** The type arguments of a base class, with `unknown` in place of those that its constructor cannot take. */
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

  /** Walks a member as one that consumers assign to, if they can. */
  private walkAssigned(member: Member, direction: Directions): void {
    if (direction && member.kind === "property") this.inMember(member, () => this.walk(member.type, direction));
  }

  private walkMember(member: Member, direction: Directions, role?: MemberRole): void {
    if (this.host.skips(this.host.declarations.tagsInForce(member))) return;
    const { used, assigned } = directionOfMember(member, direction, this.host.declarations, role);
    this.walkAssigned(member, assigned);
    if (direction === Direction.FieldsWritten) return;
    const isConstruct = member.kind === "construct" || member.kind === "constructor";
    this.inMember(member, () => {
      if (member.kind === "property") this.walk(member.type, used);
      else this.walkSignature(member.signature, used, isConstruct ? "construct" : "call");
    });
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
        steps: this.steps,
      });
    }
    const inner = projectionThrough(type, projection);
    const { keeps, varianceOfQuery } = standardGeneric(type);
    type.typeArguments.forEach((argument, index) => {
      const step = { kind: "type-argument", name: String(index + 1), position: index, reference: type } as const;
      const walk = (one: Directions, seen?: Projection): void => this.after(step, () => this.walk(argument, one, seen));
      const reflected = argument.kind === "query" ? varianceOfQuery?.(direction) : undefined;
      if (reflected) return walk(direction && reflected);
      const own = projection.showsOnlyKeys && !inner ? underPick(direction) : direction;
      const passed =
        meaning === Meaning.Value ? directionOfParameter(direction) : this.host.directionOfArgument(type, index, own);
      if (index > 0 || !inner) return walk(direction && passed);
      // The projection already limits the use to the picked members, and consumers supply those in full.
      walk(keeps === "named" ? direction : direction && passed, inner);
    });
  }

  private walk(type: TypeNode, direction: Directions, projection: Projection = WHOLE): void {
    switch (type.kind) {
      case "variable": {
        const variable = this.variables.get(type.name);
        // `Written` stops at a type parameter: a writable field of type `T` does not make every type argument assigned.
        if (variable)
          variable.direction |= (projection.showsOnlyKeys ? underPick(direction) : direction) & ~Direction.Written;
        return;
      }
      case "reference":
        return this.walkReference(type, direction, Meaning.Type, projection);
      case "query":
        return this.walkReference(type, direction & ~Direction.Written, Meaning.Value, projection);
      case "keyof":
        // Consumers choose `T`, so `keyof T` hands out no keys that they did not know.
        return this.walkChild(
          type,
          type.type,
          direction && (type.type.kind === "variable" ? Direction.Keys : directionOfKeys(direction)),
        );
      case "indexed": {
        const keys = type.object.kind === "query" ? undefined : literalKeysOf(type.index);
        if (keys) return this.walkChild(type, type.object, direction, picking({ ...WHOLE, setsReadonly: true }, keys));
        this.walkChild(type, type.object, directionOfIndexed(type, direction));
        return this.walkChild(type, type.index, direction && Direction.Keys);
      }
      case "conditional": {
        // In `T extends object ? { [K in keyof T]?: … } : T`, the bare `T` only gets types without members. It must not
        // count as a use that supplies every member.
        const isPartial = contains(type, (inner) => inner.kind === "mapped" && inner.optional === "?");
        const directionOf = (branch: TypeNode): Directions =>
          isPartial && branch.kind === "variable" ? underPartial(direction) : direction;
        this.walkChild(type, type.check, directionOfCheck(type, direction, this.host.declarations));
        this.walkChild(type, type.whenFalse, directionOf(type.whenFalse));
        const names = inferredIn(type.against).map(({ name }) => name);
        return this.withTypeParameters(names, () => {
          this.walkChild(type, type.against, 0);
          this.walkChild(type, type.whenTrue, directionOf(type.whenTrue));
        });
      }
      case "mapped":
        this.walkChild(
          type,
          type.constraint.kind === "keyof" ? type.constraint.type : type.constraint,
          directionOfMapped(type, direction),
        );
        return this.withTypeParameters([type.key], () => {
          this.walkChild(type, type.rename ?? keyword("never"), direction && Direction.Keys);
          this.walkChild(type, type.type, directionOfContent(direction));
        });
      case "object":
        return type.members.forEach((member) => shows(projection, member.key) && this.walkMember(member, direction));
      case "union":
      case "intersection":
        return type.types.forEach((part) => this.walkChild(type, part, direction, projection));
      case "function":
        this.walkSignature(type.signature, direction, type.prefix === "" ? "call" : "construct");
        return;
      case "array": {
        const step = this.steps?.step;
        const isReadonly = step?.kind === "operand" && step.parent.kind === "readonly";
        const item = isReadonly ? direction : directionOfItem(type.element, direction, this.host.declarations);
        return this.walkChild(type, type.element, item);
      }
      case "tuple":
        return type.elements.forEach((element, position) =>
          this.after({ kind: "tuple-element", name: String(position), position, tuple: type }, () =>
            this.walk(element.type, direction),
          ),
        );
      default:
        for (const child of childrenOf(type)) this.walkChild(type, child, direction);
    }
  }
}
