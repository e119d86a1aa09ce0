/**
 * Spots the commonest real changes, which spares reading the new goldens back and describing all that both versions reach.
 *
 * It walks both versions side by side from their exports. It passes over whatever may turn out the same once an alias is
 * expanded, or once the printer has merged and sorted it.
 */
import { type ApiSymbol, type Entry, entryKey, membersOf, ofKind, symbolOf } from "../model/api.js";
import { childrenOf, type Declaration, type Member, type Signature, type TypeNode } from "../model/nodes.js";
import { exists } from "../model/reach.js";
import { namedSymbol } from "../model/type-queries.js";
import { firstMeetings, groupBy, mapPair } from "../util/collections.js";

type Pair<T> = [T, T];

/** Whether the proof may replace the type by others. */
function mayExpand(type: TypeNode): boolean {
  if (type.kind === "query" || type.kind === "union") return true;
  const symbol = type.kind === "reference" ? namedSymbol(type) : undefined;
  return symbol !== undefined && (symbol.alias !== undefined || ofKind(symbol.parts, "type").length > 0);
}

function textOfPlain(type: TypeNode): string | undefined {
  return type.kind === "keyword"
    ? type.text
    : type.kind === "literal"
      ? `${typeof type.value} ${type.value}`
      : undefined;
}

/** The arms of a union that are keywords or literals, as one text, and its other arms. */
function splitArms(type: TypeNode): { plain: string; others: TypeNode[] } {
  const arms = type.kind === "union" ? type.types : [type];
  const plain = new Set(arms.flatMap((arm) => textOfPlain(arm) ?? []));
  return { plain: [...plain].sort().join("\0"), others: arms.filter((arm) => textOfPlain(arm) === undefined) };
}

function listsDiffer<T>([a, b]: Pair<readonly T[]>, differ: (pair: Pair<T>) => boolean): boolean {
  return a.length !== b.length || a.some((one, index) => differ([one, b[index]!]));
}

class FirstLook {
  /** Non-exported types that stand in the same place in both versions. They are queued, as chains of them can be long. */
  private readonly named: Pair<ApiSymbol>[] = [];
  private readonly isFirstExport = firstMeetings<ApiSymbol, ApiSymbol>();
  private readonly isFirstType = firstMeetings<ApiSymbol, ApiSymbol>();

  modulesDiffer(modules: Pair<ApiSymbol>[]): boolean {
    if (modules.some((pair) => this.exportsDiffer(pair))) return true;
    for (const pair of this.named) if (this.typeDeclarationsDiffer(pair)) return true;
    return false;
  }

  private exportsDiffer(pair: Pair<ApiSymbol>): boolean {
    if (!this.isFirstExport(...pair)) return false;
    if (this.typeDeclarationsDiffer(pair) || this.valuesDiffer(pair)) return true;
    const [a, b] = mapPair(pair, membersOf);
    // A golden lists what a star brings into a namespace, and omits what only an unloaded augmentation declares.
    const hasStars = pair.some(({ namespace }) => namespace?.stars.length);
    const isLacking = ([own, other]: Pair<typeof a>): boolean =>
      [...own].some(([name, binding]) => !other.has(name) && exists(binding, () => false));
    if (!hasStars && (isLacking([a, b]) || isLacking([b, a]))) return true;
    return [...a].some(([name, { target }]) => {
      const [one, other] = [symbolOf(target), b.has(name) && symbolOf(b.get(name)!.target)];
      return Boolean(one && other && this.exportsDiffer([one, other]));
    });
  }

  private typeDeclarationsDiffer(pair: Pair<ApiSymbol>): boolean {
    if (!this.isFirstType(...pair)) return false;
    const [a, b] = mapPair(pair, ({ parts }) => ofKind(parts, "class", "interface", "type", "enum"));
    return this.onlyPartsDiffer(a, b);
  }

  private valuesDiffer(pair: Pair<ApiSymbol>): boolean {
    if (this.onlyPartsDiffer(...mapPair(pair, ({ parts }) => ofKind(parts, "variable")))) return true;
    const functions = mapPair(pair, ({ parts }) => ofKind(parts, "function"));
    const isInOneBlock = functions.every((all) => all.length > 0 && all.every(({ block }) => block === all[0]!.block));
    const signatures = mapPair(functions, (all) => all.map(({ declaration }) => declaration.signature));
    return isInOneBlock && listsDiffer(signatures, (both) => this.signaturesDiffer(both));
  }

  /** The printer merges several parts, so they are only compared where each version has one. */
  private onlyPartsDiffer(a: ApiSymbol["parts"], b: ApiSymbol["parts"]): boolean {
    if (a.length !== 1 || b.length !== 1 || a[0]!.addedBy || b[0]!.addedBy) return false;
    return this.declarationsDiffer(a[0]!.declaration, b[0]!.declaration);
  }

  private declarationsDiffer(a: Declaration, b: Declaration): boolean {
    if (a.kind === "enum" && b.kind === "enum") return a.members.length !== b.members.length;
    if ("extends" in a && "extends" in b) return this.membersDiffer([a.members, b.members]);
    return "type" in a && "type" in b && this.typesDiffer([a.type, b.type]);
  }

  private membersDiffer(pair: Pair<Member[]>): boolean {
    // The printer sorts index signatures by their text.
    const [a, b] = mapPair(pair, (members) =>
      groupBy(
        members.filter(({ kind, key }) => kind !== "index" && typeof key !== "object"),
        ({ kind, key, modifiers }) => `${kind} ${modifiers.join()} ${key as string}`,
      ),
    );
    const differ = ([one, other]: Pair<Member>): boolean =>
      one.optional !== other.optional ||
      (one.kind === "property"
        ? other.kind === "property" && this.typesDiffer([one.type, other.type])
        : other.kind !== "property" && this.signaturesDiffer([one.signature, other.signature]));
    return a.size !== b.size || [...a].some(([key, overloads]) => listsDiffer([overloads, b.get(key) ?? []], differ));
  }

  private signaturesDiffer([a, b]: Pair<Signature>): boolean {
    return (
      a.typeParameters.length !== b.typeParameters.length ||
      this.typesDiffer([a.returns, b.returns]) ||
      listsDiffer(
        [a.parameters, b.parameters],
        ([one, other]) => one.optional !== other.optional || this.typesDiffer([one.type, other.type]),
      )
    );
  }

  private typesDiffer(pair: Pair<TypeNode>): boolean {
    const [a, b] = pair;
    if (a.kind === "union" || b.kind === "union" || textOfPlain(a) || textOfPlain(b)) return this.armsDiffer(pair);
    const symbols = mapPair(pair, (type) => (type.kind === "reference" ? namedSymbol(type) : undefined));
    const [isAlias, isOtherAlias] = mapPair(pair, mayExpand);
    // Two generic aliases may take their arguments in different ways, and still give the same type.
    const isComparable = isAlias === isOtherAlias && !(isAlias && symbols.some((one) => one && isGeneric(one)));
    if (isComparable && symbols[0] && symbols[1]) this.named.push([symbols[0], symbols[1]]);
    if (isAlias || isOtherAlias) return false;
    if (a.kind === "object" && b.kind === "object") return this.membersDiffer([a.members, b.members]);
    if (a.kind === "function" && b.kind === "function") return this.signaturesDiffer([a.signature, b.signature]);
    const children = mapPair(pair, childrenOf);
    const isNested = (part: TypeNode): boolean => mayExpand(part) || part.kind === "intersection";
    if (a.kind === "intersection" && children.flat().some(isNested)) return false;
    return a.kind !== b.kind || listsDiffer(children, (both) => this.typesDiffer(both));
  }

  private armsDiffer(pair: Pair<TypeNode>): boolean {
    const [a, b] = mapPair(pair, splitArms);
    if ([...a.others, ...b.others].some(mayExpand)) return false;
    if (a.plain !== b.plain || (a.others.length === 0) !== (b.others.length === 0)) return true;
    return a.others.length === 1 && b.others.length === 1 && this.typesDiffer([a.others[0]!, b.others[0]!]);
  }
}

function isGeneric({ parts }: ApiSymbol): boolean {
  return ofKind(parts, "type").some(({ declaration }) => declaration.typeParameters.length > 0);
}

/** `false` proves nothing. */
export function plainlyDiffer(oldEntries: readonly Entry[], newEntries: readonly Entry[]): boolean {
  const newModules = new Map(newEntries.map((entry) => [entryKey(entry), entry.symbol]));
  if (oldEntries.some((entry) => !newModules.has(entryKey(entry)))) return true;
  return new FirstLook().modulesDiffer(oldEntries.map((entry) => [entry.symbol, newModules.get(entryKey(entry))!]));
}
