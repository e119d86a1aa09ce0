/**
 * Proves that two APIs are the same but for non-exported names, and for aliases and `typeof`s that one has expanded.
 *
 * All declarations of both versions start in one group. Each round splits the groups by what their declarations say,
 * where a reference counts as the group that it leads to. When nothing splits any more, the declarations of one group are
 * the same however far one follows them, cycles included. Whatever cannot be proved counts as different.
 */
import type { ApiSymbol, Entry } from "../model/api.js";
import { isKeyword } from "../model/nodes.js";
import { contains, typesOfDeclaration } from "../model/type-queries.js";
import { closure, getOrCreate, groupBy, unique } from "../util/collections.js";
import { Shapes, ShapeTable, TooLarge } from "./shapes.js";

const MAX_ROUNDS = 100;

type Groups = Map<ApiSymbol, number>;

/** Whether the declaration can be a different type from another with the same text. */
function isNominal({ parts }: ApiSymbol): boolean {
  return parts.some(
    ({ declaration }) =>
      declaration.kind === "class" ||
      declaration.kind === "enum" ||
      typesOfDeclaration(declaration).some((type) => contains(type, (inner) => isKeyword(inner, "unique symbol"))),
  );
}

function numbering(): (key: string) => number {
  const numbers = new Map<string, number>();
  return (key) => getOrCreate(numbers, key, () => numbers.size);
}

/** One number for each shape, by id. Shapes have the same one if they say the same of the same groups. */
function numberShapes(table: ShapeTable, groups: Groups): number[] {
  const [numberOf, numbers] = [numbering(), [] as number[]];
  for (const { label, children, isSet, symbol } of table.all) {
    const inner = children.map(({ id }) => numbers[id]!);
    const key = symbol
      ? `@${groups.get(symbol)}`
      : `${(isSet ? unique(inner).sort((a, b) => a - b) : inner).join()} ${label}`;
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
function splitGroups(table: ShapeTable, versions: Shapes[], first: Groups): Groups | undefined {
  let groups = first;
  for (let round = 0; round < MAX_ROUNDS; round++) {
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
  return undefined;
}

/** The nominal declarations that share their group with another of the same version. */
function lookAlikes(versions: Shapes[], groups: Groups): ApiSymbol[] {
  const shared = new Set(
    versions.flatMap(({ declarations }) =>
      [...groupBy([...declarations.keys()].filter(isNominal), (one) => groups.get(one))].flatMap(([group, members]) =>
        members.length > 1 ? [group] : [],
      ),
    ),
  );
  return [...groups.keys()].filter((one) => shared.has(groups.get(one)));
}

/** Both must have been read from goldens, in which merged declarations have one form. */
export function areEquivalent(oldEntries: readonly Entry[], newEntries: readonly Entry[]): boolean {
  const table = new ShapeTable();
  let versions: Shapes[];
  try {
    versions = [oldEntries, newEntries].map((entries) => new Shapes(entries, table));
  } catch (error) {
    if (error instanceof TooLarge) return false;
    throw error;
  }
  const symbols = versions.flatMap(({ declarations }) => [...declarations.keys()]);
  const groups = splitGroups(table, versions, new Map(symbols.map((one) => [one, 0])));
  if (!groups) return false;
  const alike = new Set(lookAlikes(versions, groups));
  if (alike.size === 0) return true;

  // Each use must lead to the same look-alike in both versions. Any pairing for which that holds is a proof.
  const pairsUp = (labelOf: (symbol: ApiSymbol) => unknown): boolean => {
    const groupOf = numbering();
    const keyOf = (one: ApiSymbol): string => JSON.stringify([groups.get(one), alike.has(one) && labelOf(one)]);
    const paired = splitGroups(table, versions, new Map(symbols.map((one) => [one, groupOf(keyOf(one))])));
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
