/** What is known of the generics of the default libs, such as `Pick` and `Promise`, in one row for each. */
import type { MappedNode, TypeNode } from "../model/nodes.js";
import { globalName } from "../model/type-queries.js";
import {
  Direction,
  directionOfContent,
  directionOfElement,
  directionOfInvariant,
  directionOfParameter,
  directionOfRecordKeys,
  type Directions,
  underPartial,
  underPick,
  underRequired,
} from "./variance/direction.js";

/** Maps the direction of a generic type to the direction of one of its type arguments. */
type Variance = (direction: Directions) => Directions;

export type ContainerKind = "promise" | "set" | "iterable" | "async-iterable" | "map";

export interface StandardGeneric {
  /** For each type argument. One that is not listed is covariant. */
  variance?: Variance[];
  /** The direction of `f` when the argument is `typeof f`. None of these makes consumers implement `f`. */
  varianceOfQuery?: Variance;
  /** It is a mapped type that sets this modifier on every member of its argument. */
  modifiers?: Partial<Pick<MappedNode, "optional" | "readonly">>;
  /** It keeps some members of its first argument: those that the second one names, or the others. */
  keeps?: "named" | "others";
  /** It keeps some arms of a union: those that match its second argument, the others, or those that are not nullish. */
  keepsArms?: "matching" | "others" | "defined";
  /** Consumers write its values themselves, if they write those of its type arguments. */
  isData?: true;
  /** It is a container, and this many of its first type arguments are what it holds. */
  contents?: 1 | 2;
  /** How a witness gets at what it holds. */
  opensAs?: ContainerKind;
  /** It is a map or a set, to which consumers pass keys. */
  collection?: "mutable" | "readonly";
  /** A string is assignable to it. */
  takesString?: true;
  /** It gives a function's parameters as a tuple. Ordinary code does not do that, so no witness does. */
  listsParameters?: true;
}

const same: Variance = (direction) => direction;
const handedOut: Variance = () => Direction.Out;

const CONTRAVARIANT: StandardGeneric = { variance: [directionOfParameter] };
/** An iterator yields its first type argument, returns the second, and takes the third in `next`. */
const ITERATOR: StandardGeneric = {
  variance: [directionOfElement, directionOfElement, directionOfParameter],
  contents: 1,
};

const ROWS: Record<string, StandardGeneric> = {
  Partial: { variance: [underPartial], modifiers: { optional: "?" }, isData: true },
  Required: { variance: [underRequired], modifiers: { optional: "-?" }, isData: true },
  Readonly: { variance: [same], modifiers: { readonly: "readonly" }, isData: true },
  Pick: { variance: [underPick, directionOfRecordKeys], keeps: "named", isData: true },
  Omit: {
    variance: [same, (direction) => directionOfParameter(directionOfRecordKeys(direction))],
    keeps: "others",
    isData: true,
  },
  Record: { variance: [directionOfRecordKeys, directionOfContent], isData: true },

  Extract: { variance: [same, () => Direction.Keys], keepsArms: "matching" },
  Exclude: { variance: [same, directionOfParameter], keepsArms: "others" },
  NonNullable: { variance: [same], keepsArms: "defined" },

  ReturnType: { varianceOfQuery: (direction) => Direction.Out | (direction & Direction.In ? Direction.ResultIn : 0) },
  Parameters: {
    ...CONTRAVARIANT,
    varianceOfQuery: (direction) => Direction.Out | (direction & Direction.Out ? Direction.ArgumentsOut : 0),
    listsParameters: true,
  },
  ConstructorParameters: { ...CONTRAVARIANT, varianceOfQuery: handedOut, listsParameters: true },
  InstanceType: { varianceOfQuery: handedOut },
  ThisType: CONTRAVARIANT,

  Array: { variance: [same], isData: true },
  ReadonlyArray: { variance: [same], isData: true },
  ArrayLike: { contents: 1, takesString: true },
  Set: { contents: 1, opensAs: "set", collection: "mutable", isData: true },
  ReadonlySet: { contents: 1, opensAs: "set", collection: "readonly", isData: true },
  Map: { contents: 2, opensAs: "map", collection: "mutable", isData: true },
  ReadonlyMap: { contents: 2, opensAs: "map", collection: "readonly", isData: true },
  WeakMap: CONTRAVARIANT,
  WeakSet: CONTRAVARIANT,
  FinalizationRegistry: CONTRAVARIANT,

  Promise: { contents: 1, opensAs: "promise" },
  PromiseLike: { contents: 1, opensAs: "promise" },
  PromiseWithResolvers: { variance: [directionOfInvariant] },

  Iterable: { contents: 1, opensAs: "iterable", takesString: true },
  Iterator: ITERATOR,
  IterableIterator: { ...ITERATOR, opensAs: "iterable" },
  Generator: { ...ITERATOR, opensAs: "iterable" },
  AsyncIterable: { contents: 1, opensAs: "async-iterable" },
  AsyncIterator: ITERATOR,
  AsyncIterableIterator: { ...ITERATOR, opensAs: "async-iterable" },
  AsyncGenerator: { ...ITERATOR, opensAs: "async-iterable" },

  QueuingStrategy: CONTRAVARIANT,
  ReadableStreamDefaultController: CONTRAVARIANT,
  ReadableWritablePair: { variance: [directionOfElement, directionOfParameter] },
  Transformer: CONTRAVARIANT,
  TransformStream: CONTRAVARIANT,
  TransformStreamDefaultController: CONTRAVARIANT,
  UnderlyingSink: CONTRAVARIANT,
  WritableStream: CONTRAVARIANT,
  WritableStreamDefaultWriter: CONTRAVARIANT,
};

const BY_NAME = new Map<string | undefined, StandardGeneric>(Object.entries(ROWS));
const NO_FACTS: StandardGeneric = {};

/** The row of the generic that the type names. It is empty for any other type. */
export function standardGeneric(type: TypeNode): StandardGeneric {
  return BY_NAME.get(globalName(type)) ?? NO_FACTS;
}

/** Whether the type's second argument decides which part of the first one it keeps, as in `Pick` and `Extract`. */
export function isFilter(type: TypeNode): boolean {
  const { keeps, keepsArms } = standardGeneric(type);
  return keeps !== undefined || keepsArms === "matching" || keepsArms === "others";
}
