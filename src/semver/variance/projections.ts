/** What a use sees of an object type, when it goes through `Pick`, `Omit`, `Required`, a lookup or an heir. */
import type { MemberKey, ReferenceNode, TypeNode } from "../../model/nodes.js";
import { unique } from "../../util/collections.js";
import type { Flows } from "./direction.js";
import { armsOf, globalName, isReference } from "../../model/type-queries.js";

export interface View {
  /** Sorted. They are all that it shows, or all that it hides. */
  keys: readonly string[];
  showsOnlyKeys: boolean;
  /** The use has its own say on this modifier, whatever the declaration's is. */
  setsOptional: boolean;
  setsReadonly: boolean;
  /** The `Extract`, `Exclude` or `NonNullable` that picks among a union's arms. */
  filter?: ReferenceNode;
}

/** A view, and the directions in which what it shows is used. */
export interface Facet {
  view: View;
  flow: Flows;
}

export const WHOLE: View = { keys: [], showsOnlyKeys: false, setsOptional: false, setsReadonly: false };

export function idOfView(view: View, keyOf: (type: TypeNode) => string): string {
  const { keys, showsOnlyKeys, setsOptional, setsReadonly, filter } = view;
  return view === WHOLE
    ? ""
    : JSON.stringify([keys, showsOnlyKeys, setsOptional, setsReadonly, filter && keyOf(filter)]);
}

export function showsEveryKey({ keys, showsOnlyKeys }: View): boolean {
  return keys.length === 0 && !showsOnlyKeys;
}

/** Through such a view a class is a plain object type, which consumers build with methods of their own. */
export function takesApart(view: View): boolean {
  return view.setsOptional || !showsEveryKey(view);
}

/** A signature or a computed name may stand behind any key. */
export function shows({ keys, showsOnlyKeys }: View, key: MemberKey): boolean {
  return typeof key === "object" || key === "" || keys.includes(String(key)) === showsOnlyKeys;
}

export function picking(view: View, keys: readonly string[]): View {
  return { ...view, keys: keys.filter((key) => shows(view, key)).sort(), showsOnlyKeys: true };
}

export function omitting(view: View, keys: readonly string[]): View {
  if (keys.length === 0) return view;
  const rest = view.showsOnlyKeys ? view.keys.filter((key) => !keys.includes(key)) : unique([...view.keys, ...keys]);
  return { ...view, keys: rest.sort() };
}

/** The members that none of the views shows. Nothing when there can be none. */
export function unseenBy(views: readonly View[]): View | undefined {
  const rest = views.reduce((left, view) => (view.showsOnlyKeys ? omitting : picking)(left, view.keys), WHOLE);
  return rest.showsOnlyKeys && rest.keys.length === 0 ? undefined : rest;
}

export function literalKeysOf(type: TypeNode | undefined): string[] | undefined {
  const arms = type ? armsOf(type) : [];
  const keys = arms.flatMap((arm) => (arm.kind === "literal" ? String(arm.value) : []));
  return keys.length > 0 && keys.length === arms.length ? keys : undefined;
}

/** The view of a standard generic's first argument, when it is known to keep that argument's members apart. */
export function viewThrough(type: TypeNode, view: View): View | undefined {
  const name = globalName(type);
  if (name === "Partial" || name === "Required") return { ...view, setsOptional: true };
  if (name === "Readonly") return { ...view, setsReadonly: true };
  if (["Extract", "Exclude", "NonNullable"].includes(name ?? "") && isReference(type)) return { ...view, filter: type };
  const keys = (name === "Pick" || name === "Omit") && isReference(type) && literalKeysOf(type.typeArguments[1]);
  return keys ? (name === "Pick" ? picking : omitting)(view, keys) : undefined;
}

export function flowAmong(facets: readonly Facet[], counts: (view: View) => boolean): Flows {
  return facets.reduce((flows, { view, flow }) => (counts(view) ? flows | flow : flows), 0);
}
