/**
 * Proves that two APIs differ only by the two rewrites that consumers cannot see:
 *
 * - A non-exported declaration has another name. Each one must have exactly one counterpart, because the compiler tells
 *   apart many declarations that read alike: classes with private members, brands, and generics that it infers from.
 * - An alias or a `typeof` is written out, where `write-out.ts` allows it.
 *
 * To find the counterparts, all declarations of both versions start in one group. Each round splits the groups by what
 * their declarations say, where a reference counts as the group that it leads to. When nothing splits any more, the
 * declarations of one group are the same however far one follows them, cycles included.
 */
import type { ApiSymbol, Entry } from "../../model/api.js";
import { closure, getOrCreate, groupBy, unique } from "../../util/collections.js";
import { Budget, OverBudget } from "./budget.js";
import { Shapes, ShapeTable } from "./shapes.js";

type Groups = Map<ApiSymbol, number>;

function numbering(): (key: string) => number {
  const numbers = new Map<string, number>();
  return (key) => getOrCreate(numbers, key, () => numbers.size);
}

/** One number for each shape, by id. Shapes have the same one if they say the same of the same groups. */
function numberShapes(table: ShapeTable, groups: Groups): number[] {
  const [numberOf, numbers] = [numbering(), [] as number[]];
  for (const { label, children, isSet, symbol } of table.all) {
    const inner = children.map(({ id }) => numbers[id]!);
    const key = symbol ? `@${groups.get(symbol)}` : `${(isSet ? inner.sort((a, b) => a - b) : inner).join()} ${label}`;
    numbers.push(numberOf(key));
  }
  return numbers;
}

/** The declarations in the order in which a walk from the entries meets them, which no name has a say in. */
function inOrderOfUse({ root, declarations }: Shapes, numbers: number[]): ApiSymbol[] {
  const met = closure([root], ({ symbol, children, isSet }) => {
    if (symbol) return [declarations.get(symbol) ?? []].flat();
    return isSet ? children.toSorted((a, b) => numbers[a.id]! - numbers[b.id]!) : children;
  });
  return [...met].flatMap(({ symbol }) => symbol ?? []);
}

/** The final groups, or undefined as soon as the versions are seen to differ. */
function splitGroups(table: ShapeTable, versions: Shapes[], first: Groups, budget: Budget): Groups | undefined {
  for (let groups = first; ;) {
    budget.spend(table.all.length);
    const numbers = numberShapes(table, groups);
    if (unique(versions.map(({ root }) => numbers[root.id])).length > 1) return undefined;
    const groupOf = numbering();
    const declarations = versions.flatMap((version) => [...version.declarations]);
    const next = new Map(declarations.map(([one, { id }]) => [one, groupOf(`${groups.get(one)} ${numbers[id]}`)]));
    // Groups only split, so a declaration that has no like in the other version will never get one.
    const count = new Set(next.values()).size;
    const countIn = (version: Shapes): number =>
      unique(Array.from(version.declarations.keys(), (one) => next.get(one))).length;
    if (versions.some((version) => countIn(version) < count)) return undefined;
    if (count === new Set(groups.values()).size) return groups;
    groups = next;
  }
}

/** The declarations that share their group with another of the same version. */
function lookAlikes(versions: Shapes[], groups: Groups): ApiSymbol[] {
  const shared = new Set(
    versions.flatMap(({ declarations }) =>
      [...groupBy(declarations.keys(), (one) => groups.get(one))].flatMap(([group, members]) =>
        members.length > 1 ? [group] : [],
      ),
    ),
  );
  return [...groups.keys()].filter((one) => shared.has(groups.get(one)));
}

function prove(oldEntries: readonly Entry[], newEntries: readonly Entry[], budget: Budget): boolean {
  const table = new ShapeTable();
  const versions = [oldEntries, newEntries].map((entries) => new Shapes(entries, table, budget));
  const symbols = versions.flatMap(({ declarations }) => [...declarations.keys()]);
  const groups = splitGroups(table, versions, new Map(symbols.map((one) => [one, 0])), budget);
  if (!groups) return false;
  const alike = new Set(lookAlikes(versions, groups));
  if (alike.size === 0) return true;

  // Each use must lead to the same look-alike in both versions. Any pairing for which that holds is a proof.
  const pairsUp = (labelOf: (symbol: ApiSymbol) => unknown): boolean => {
    const groupOf = numbering();
    const keyOf = (one: ApiSymbol): string => JSON.stringify([groups.get(one), alike.has(one) && labelOf(one)]);
    const paired = splitGroups(table, versions, new Map(symbols.map((one) => [one, groupOf(keyOf(one))])), budget);
    return paired !== undefined && lookAlikes(versions, paired).length === 0;
  };
  if (pairsUp(({ name }) => name)) return true;
  const numbers = numberShapes(table, groups);
  const places = new Map(
    versions.flatMap((version) =>
      inOrderOfUse(version, numbers)
        .filter((one) => alike.has(one))
        .map((one, place) => [one, place] as const),
    ),
  );
  return pairsUp((one) => places.get(one));
}

/** Both must have been read from goldens, in which merged declarations have one form. */
export function areEquivalent(oldEntries: readonly Entry[], newEntries: readonly Entry[]): boolean {
  try {
    return prove(oldEntries, newEntries, new Budget());
  } catch (error) {
    if (error instanceof OverBudget) return false;
    throw error;
  }
}
