/** Follows a flow through one declaration: to the declarations that it names, and to its type parameters. */
import { type Entity, entityOf, Meaning, type Meanings, type Target } from "../../model/api.js";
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
import { type Catalog, excusingTagsOf } from "../match/declaration-index.js";
import {
  BUILT,
  deeply,
  flipped,
  Flow,
  type Flows,
  inside,
  ofAbstract,
  ofConstraint,
  ofIndexed,
  ofKeys,
} from "./direction.js";
import { ofMapped, ofReflected, ofResult, ONLY_KEYS, partly, picked, VALUES } from "./direction.js";
import { deepModifierOf, isHandlerSlot, overriddenKeysOf } from "./idioms.js";
import { contains, globalName, inferredIn, mentions, namedEntity, UNKNOWN } from "../../model/type-queries.js";
import { literalKeysOf, omitting, picking, shows, takesApart, type View, viewThrough, WHOLE } from "./projections.js";

/** A use with no flow says only that consumers can reach the declaration. */
export interface Use {
  entity: Entity;
  meaning: Meanings;
  flow: Flows;
  /** Absent for the whole declaration. */
  view?: View;
}

export interface Effects {
  uses: Use[];
  /** The flow of each type parameter. */
  parameters: Flows[];
}

export interface Surroundings {
  catalog: Catalog;
  isExported(entity: Entity): boolean;
  entityOf(target: Target): Entity | undefined;
  flowOfArgument(type: ReferenceNode, index: number, flow: Flows): Flows;
}

export class FlowWalker {
  private readonly uses: Use[] = [];
  private variables = new Map<string, { flow: Flows }>();
  /** Off where only the type parameters are followed. */
  private recordsUses = true;

  constructor(private readonly around: Surroundings) {}

  walkDeclaration({ entity, meaning, flow, view = WHOLE }: Use): Effects {
    if (meaning === Meaning.Value) {
      this.walkValue(entity, flow);
      return { uses: this.uses, parameters: [] };
    }
    const { catalog } = this.around;
    // Nobody can give type arguments to a type that has no public name.
    const constraintFlow = this.around.isExported(entity) && flow & VALUES ? Flow.In : 0;
    const parameters = this.generic(catalog.typeParametersOf(entity), constraintFlow, () => {
      for (const { declaration } of catalog.partsOfKind(entity, "class", "interface", "type")) {
        if (declaration.kind === "type")
          this.walkSealable(entity, flow, (one) => this.walk(declaration.type, one, view));
        else this.walkObject(entity, declaration, flow, view);
      }
    });
    const modifier = parameters.some((one) => one & BUILT) ? deepModifierOf(entity, catalog) : "";
    return { uses: this.uses, parameters: parameters.map((one) => deeply(modifier, one)) };
  }

  /** The flows of a signature's own type parameters. */
  walkSignature({ typeParameters, parameters, returns }: Signature, flow: Flows): Flows[] {
    return this.generic(typeParameters, ofConstraint(flow), () => {
      for (const one of parameters) if (!isUnstable(excusingTagsOf(one))) this.walk(one.type, flipped(flow));
      this.walk(returns, ofResult(flow));
    });
  }

  private declaring(names: string[], work: (variables: { flow: Flows }[]) => void): void {
    const outer = this.variables;
    const variables = names.map(() => ({ flow: 0 }));
    if (names.length > 0)
      this.variables = new Map([...outer, ...names.map((name, at) => [name, variables[at]!] as const)]);
    work(variables);
    this.variables = outer;
  }

  private generic(parameters: readonly TypeParameter[], constraintFlow: Flows, work: () => void): Flows[] {
    let flows: Flows[] = [];
    this.declaring(
      parameters.map(({ name }) => name),
      (variables) => {
        work();
        for (const [index, parameter] of [...parameters.entries()].reverse()) {
          if (parameter.default) this.walk(parameter.default, variables[index]!.flow);
        }
        flows = variables.map(({ flow }) => flow);
        for (const { constraint } of parameters) if (constraint) this.walk(constraint, constraintFlow);
      },
    );
    return flows;
  }

  /** An accepted value that only the package can make has come out of the package. */
  private walkMadeByPackage(flow: Flows, work: (flow: Flows) => void): void {
    if (!(flow & BUILT)) return work(flow);
    this.recordsUses = false;
    work(flow);
    this.recordsUses = true;
  }

  private walkSealable(entity: Entity, flow: Flows, work: (flow: Flows) => void): void {
    if (!this.around.catalog.isSealed(entity)) return work(flow);
    this.uses.push({ entity, meaning: Meaning.Type, flow: Flow.Out });
    this.walkMadeByPackage(flow, work);
  }

  private walkObject(entity: Entity, declaration: ObjectDeclaration, flow: Flows, view: View): void {
    const { catalog } = this.around;
    const members = declaration.members.filter(
      (one) => one.kind !== "constructor" && !one.modifiers.includes("static"),
    );
    const shown = members.filter(({ key }) => shows(view, key));
    // To implement an interface is neither to take nor to give one.
    for (const base of declaration.implements) {
      const contract = namedEntity(base);
      this.walk(base, contract && this.around.isExported(contract) ? 0 : flow & Flow.Out);
    }
    if (
      catalog.kindOf(entity, Meaning.Type) !== "class" ||
      catalog.isSealed(entity) ||
      (flow & BUILT && takesApart(view))
    ) {
      const inherited = omitting(view, overriddenKeysOf(entity, catalog));
      return this.walkSealable(entity, flow, (one) => {
        for (const base of declaration.extends) this.walkBase(base, one, inherited);
        for (const member of shown) this.walkMember(member, one);
      });
    }
    this.uses.push({ entity, meaning: Meaning.Type, flow: Flow.Out });
    const isStructural = !declaration.isNominal && !members.some(({ modifiers }) => modifiers.includes("protected"));
    for (const base of declaration.extends) {
      if (isStructural) this.walkBase(base, flow, view);
      else this.walkMadeByPackage(flow, (one) => this.walkBase(base, one, view));
    }
    for (const member of shown) {
      const isHandedOut = flow & Flow.Out && !isUnstable(member.tags);
      const isField = member.kind === "property" && !member.modifiers.includes("readonly");
      if (isHandedOut && isField) this.walk(member.type, Flow.Written);
      if (member.modifiers.includes("abstract")) this.walkMember(member, flow & Flow.Out ? ofAbstract(member) : flow);
      else if (isHandedOut && isHandlerSlot(member, catalog)) this.walkMember(member, Flow.In);
      else if (isStructural && member.kind === "property") this.walkMember(member, flow);
      else this.walkMadeByPackage(flow, (one) => this.walkMember(member, one));
    }
  }

  /** A class extends a value, and inherits from that value's type. */
  private walkBase(base: TypeNode, flow: Flows, view: View): void {
    if (base.kind === "query") this.walkReference(base, flow, Meaning.Type, view);
    else this.walk(base, flow, view);
  }

  private walkValue(entity: Entity, flow: Flows): void {
    for (const { declaration, tags } of this.around.catalog.partsOf(entity, Meaning.Value)) {
      if (declaration.kind === "variable") {
        // An import cannot be assigned to, and a variable in a namespace or the global scope can.
        const isWritable = declaration.keyword !== "const" && entity.parent !== undefined && flow & Flow.Out;
        this.walk(declaration.type, isWritable ? flow | Flow.Written : flow);
      } else if (declaration.kind === "function" && !isUnstable(tags)) this.walkSignature(declaration.signature, flow);
      else if (declaration.kind === "class") {
        this.uses.push({ entity, meaning: Meaning.Type, flow: Flow.Out });
        const ownFlow = flow & ONLY_KEYS ? Flow.Keys : Flow.Out;
        const hasConstructor = declaration.members.some(({ kind }) => kind === "constructor");
        for (const base of declaration.extends) {
          if (base.kind !== "query") continue;
          const typeArguments = hasConstructor ? [] : this.constructorArguments(base);
          this.walkReference({ ...base, typeArguments }, ownFlow, Meaning.Value);
        }
        for (const member of declaration.members) {
          if (member.kind === "constructor" || member.modifiers.includes("static")) this.walkMember(member, ownFlow);
        }
      }
    }
    for (const { target, tags } of this.around.catalog.membersOf(entity).values()) {
      const member = entityOf(target);
      if (!member || !(member.meanings & Meaning.Value) || isUnstable([...tags, ...this.around.catalog.tagsOf(member)]))
        continue;
      this.uses.push({ entity: member, meaning: Meaning.Value, flow: inside(flow) });
    }
  }

  /** The type arguments of a base class that its constructor may take in. */
  private constructorArguments(base: ReferenceNode): TypeNode[] {
    const entity = namedEntity(base);
    const declaration = entity && this.around.catalog.partsOfKind(entity, "class")[0]?.declaration;
    if (!declaration) return base.typeArguments;
    const constructors = declaration.members.flatMap((one) => (one.kind === "constructor" ? one.signature : []));
    const taken = constructors.flatMap(({ parameters }) => parameters.map(({ type }) => type));
    const inputs = constructors.length > 0 ? taken : declaration.extends;
    return base.typeArguments.map((argument, index) => {
      const name = declaration.typeParameters[index]?.name ?? "";
      return inputs.some((type) => mentions(type, name)) ? argument : UNKNOWN;
    });
  }

  private walkMember(member: Member, flow: Flows): void {
    if (isUnstable(this.around.catalog.tagsInForce(member))) return;
    const isAssigned = flow & Flow.Out && isHandlerSlot(member, this.around.catalog);
    if (member.kind === "property") this.walk(member.type, inside(flow) | (isAssigned ? Flow.In : 0));
    else this.walkSignature(member.signature, inside(flow));
  }

  private walkReference(type: ReferenceNode, flow: Flows, meaning: Meanings, view: View = WHOLE): void {
    const { target } = type.reference;
    const entity = this.around.entityOf(target);
    if (entity && this.recordsUses) {
      // Naming one member of an enum hands out no other.
      const isMember = target.kind === "entity" && target.path.length > 0;
      const isEnum = this.around.catalog.kindOf(entity, meaning) === "enum";
      const isPart = isMember || (meaning === Meaning.Value && view.showsOnlyKeys);
      const own = isEnum && (isMember || meaning === Meaning.Value) ? Flow.Keys : isPart ? partly(flow) : flow;
      const isTypeMissing = meaning === Meaning.Type && !(entity.meanings & Meaning.Type);
      this.uses.push({
        entity,
        meaning: isEnum ? Meaning.Type : isTypeMissing ? Meaning.Value : meaning,
        flow: isTypeMissing ? flow && Flow.Out : own,
        view: isMember || isTypeMissing || meaning === Meaning.Value ? WHOLE : view,
      });
    }
    const inner = viewThrough(type, view);
    type.typeArguments.forEach((argument, index) => {
      const name = globalName(type);
      const reflected = argument.kind === "query" ? ofReflected(name, flow) : undefined;
      if (reflected) return this.walk(argument, flow && reflected);
      const own = view.showsOnlyKeys && !inner ? picked(flow) : flow;
      const passed = meaning === Meaning.Value ? flipped(flow) : this.around.flowOfArgument(type, index, own);
      if (index > 0 || !inner) return this.walk(argument, flow && passed);
      // The view says which members are picked, so those are supplied in full.
      this.walk(argument, name === "Pick" ? flow : flow && passed, inner);
    });
  }

  private walk(type: TypeNode, flow: Flows, view: View = WHOLE): void {
    switch (type.kind) {
      case "variable": {
        const variable = this.variables.get(type.name);
        // A field of a generic class makes its argument no more written than the items of an array are.
        if (variable) variable.flow |= (view.showsOnlyKeys ? picked(flow) : flow) & ~Flow.Written;
        return;
      }
      case "reference":
        return this.walkReference(type, flow, Meaning.Type, view);
      case "query":
        return this.walkReference(type, flow & ~Flow.Written, Meaning.Value, view);
      case "keyof":
        // The keys of a type parameter are the consumer's own.
        return this.walk(type.type, flow && (type.type.kind === "variable" ? Flow.Keys : ofKeys(flow)));
      case "indexed": {
        const keys = type.object.kind === "query" ? undefined : literalKeysOf(type.index);
        if (keys) return this.walk(type.object, flow, picking({ ...WHOLE, setsReadonly: true }, keys));
        this.walk(type.object, ofIndexed(type, flow));
        return this.walk(type.index, flow && Flow.Keys);
      }
      case "conditional": {
        // A deep `Partial` passes on unchanged only what has no members to leave out.
        const isPartial = contains(type, (inner) => inner.kind === "mapped" && inner.optional === "?");
        const flowOf = (branch: TypeNode): Flows => (isPartial && branch.kind === "variable" ? partly(flow) : flow);
        this.walk(type.check, partly(flow));
        this.walk(type.whenFalse, flowOf(type.whenFalse));
        const names = inferredIn(type.against).map(({ name }) => name);
        return this.declaring(names, () => {
          this.walk(type.against, 0);
          this.walk(type.whenTrue, flowOf(type.whenTrue));
        });
      }
      case "mapped":
        this.walk(type.constraint.kind === "keyof" ? type.constraint.type : type.constraint, ofMapped(type, flow));
        return this.declaring([type.key], () => {
          this.walk(type.rename ?? keyword("never"), flow && Flow.Keys);
          this.walk(type.type, inside(flow));
        });
      case "object":
        return type.members.forEach((member) => shows(view, member.key) && this.walkMember(member, flow));
      case "union":
      case "intersection":
        return type.types.forEach((part) => this.walk(part, flow, view));
      case "function":
        this.walkSignature(type.signature, flow);
        return;
      default:
        for (const child of childrenOf(type)) this.walk(child, flow);
    }
  }
}
