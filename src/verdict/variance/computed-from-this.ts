/**
 * Finds the type arguments that a method takes through a type computed from `this`, which the walker cannot follow.
 *
 *     type Input<S> = S extends { types: { input: infer I } } ? I : never;
 *     interface Schema<I> { types: { input: I }; decode(data: Input<this>): void }
 *
 * The checker evaluates the parameter for two sample arguments. `Input<Schema<{ a, b }>>` is assignable to
 * `Input<Schema<{ a }>>` and not the reverse, so the parameter follows `I`, and whoever calls `decode` supplies an `I`.
 */
import { type ApiSymbol, Meaning } from "../../model/api.js";
import { isKeyword, isUnstable, type TypeNode } from "../../model/nodes.js";
import { substitute } from "../../model/substitute.js";
import { ANY, contains, isReference, namedSymbol, referenceTo, whole } from "../../model/type-queries.js";
import { mapPair, memoize } from "../../util/collections.js";
import type { AssignabilityChecker } from "../checker/assignability.js";
import type { DeclarationIndex } from "../match/declaration-index.js";
import { GENERAL, SPECIFIC } from "./foreign-variance.js";

const isThis = (type: TypeNode): boolean => isKeyword(type, "this");

export class ComputedFromThis {
  private readonly parametersOf = memoize((symbol: ApiSymbol) => this.computedParameters(symbol));
  private readonly samplesOf = memoize((symbol: ApiSymbol) => memoize((index: number) => this.samples(symbol, index)));

  constructor(
    private readonly declarations: DeclarationIndex,
    private readonly assignability: AssignabilityChecker,
  ) {}

  private isComputed(type: TypeNode): boolean {
    if (type.kind === "indexed") return isThis(type.object);
    if (type.kind === "conditional") return contains(type.check, isThis);
    const symbol = isReference(type) && type.typeArguments.some(isThis) ? namedSymbol(type) : undefined;
    return symbol !== undefined && this.declarations.kindOf(symbol, Meaning.Type) === "type";
  }

  /** The types of such parameters in the methods that the declaration has or inherits. */
  private computedParameters(symbol: ApiSymbol): TypeNode[] {
    return [symbol, ...this.declarations.ancestorsOf(symbol)]
      .flatMap((one) => this.declarations.partsOfKind(one, "class", "interface"))
      .flatMap(({ declaration }) => declaration.members)
      .filter(({ tags }) => !isUnstable(tags))
      .flatMap((member) => {
        if (member.kind !== "property") return member.signature.parameters;
        return member.type.kind === "function" ? member.type.signature.parameters : [];
      })
      .map(({ type }) => type)
      .filter((type) => contains(type, (inner) => this.isComputed(inner)))
      .filter((type) => !contains(type, ({ kind }) => kind === "variable"));
  }

  /** Each such parameter, for a specific and for a general type argument at `index`. */
  private samples(symbol: ApiSymbol, index: number): [TypeNode, TypeNode][] {
    const typeParameters = this.declarations.typeParametersOf(symbol);
    // The samples would not meet a constraint.
    if (!typeParameters[index] || typeParameters[index].constraint) return [];
    // Later type parameters keep their defaults, since a default such as `U = T` passes the sample on.
    const given = typeParameters.filter((one, at) => at <= index || !one.default);
    return this.parametersOf(symbol).map((parameter) =>
      mapPair([SPECIFIC, GENERAL], (sample) => {
        const typeArguments = given.map((_, at) => (at === index ? sample : ANY));
        return substitute(parameter, new Map([["this", referenceTo(whole(symbol), Meaning.Type, typeArguments)]]));
      }),
    );
  }

  /** Whether consumers who call the methods of the generic type supply its type argument at `index`. */
  takesArgument(symbol: ApiSymbol, index: number): boolean {
    const samples = this.samplesOf(symbol)(index);
    const relations = samples.map(([specific, general]) => this.assignability.relate(specific, general, []));
    return relations.some((one) => one && !one.isUnresolved && one.oldFitsNew && !one.newFitsOld);
  }
}
