/** Finds the stable signatures that rest on something unstable. */
import { type ApiSymbol, Meaning, type Meanings, type Reference, type Target } from "../model/api.js";
import { isUnstable, type Tagged } from "../model/nodes.js";
import { groupBy } from "../util/collections.js";
import type { RawViolation, PolicyContext } from "./context.js";
import type { Export } from "./exports.js";
import { namedBy, userOf, usesOf } from "./uses.js";

/** `@private` excuses a change, but this policy does not look for it. */
function unstableTagIn(...places: (Tagged | undefined)[]): string | undefined {
  return places.flatMap((place) => place?.tags ?? []).find((tag) => tag !== "private" && isUnstable([tag]));
}

/** Each method returns the tag that makes something unstable, or undefined if it is stable. */
class Stability {
  private readonly exports: Map<ApiSymbol | undefined, Export[]>;
  private readonly inherited = new Map<ApiSymbol, string | undefined>();

  constructor(private readonly context: PolicyContext) {
    this.exports = groupBy(context.allExports, ({ symbol }) => symbol);
  }

  of(symbol: ApiSymbol, meaning: Meanings): string | undefined {
    return this.declared(symbol, meaning) ?? this.fromOutside(symbol);
  }

  ofEnumMember({ parts }: ApiSymbol, name: string | undefined): string | undefined {
    const members = parts.flatMap(({ declaration }) => (declaration.kind === "enum" ? declaration.members : []));
    return unstableTagIn(members.find((member) => member.name === name));
  }

  private declared(symbol: ApiSymbol, meaning: Meanings): string | undefined {
    const parts = this.context.partsOf(symbol, meaning);
    if (parts.length === 0) return unstableTagIn(symbol.namespace);
    const hasStableOverload = parts.some((part) => part.declaration.kind === "function" && !unstableTagIn(part));
    return hasStableOverload ? undefined : unstableTagIn(...parts);
  }

  private ofContainer(container: ApiSymbol): string | undefined {
    if (this.context.roots.includes(container)) return undefined;
    return unstableTagIn(container.namespace) ?? this.of(container, Meaning.All);
  }

  /** From the statements and namespaces that export it. One stable way to import it makes it stable. */
  private fromOutside(symbol: ApiSymbol): string | undefined {
    if (!this.inherited.has(symbol)) {
      // A namespace can hold itself.
      this.inherited.set(symbol, undefined);
      const ways = this.exports.get(symbol);
      const tags = ways?.map(({ binding, container }) => unstableTagIn(binding) ?? this.ofContainer(container));
      const hidden = ways ? undefined : symbol.parent && this.ofContainer(symbol.parent);
      this.inherited.set(symbol, tags?.every(Boolean) ? tags[0] : hidden);
    }
    return this.inherited.get(symbol);
  }
}

/** `stripped` holds the names that are all that `stripInternal` left of a type. */
export function unstableTypes(context: PolicyContext, stripped: ReadonlySet<Target>): RawViolation[] {
  const stability = new Stability(context);
  const isStable = (symbol: ApiSymbol, meaning: Meanings): boolean => stability.of(symbol, meaning) === undefined;

  function instabilityOf(reference: Reference): string | undefined {
    const { target, meaning } = reference;
    if (stripped.has(target)) return `${target.path.join(".")}, which the declarations lack under stripInternal`;
    const symbol = namedBy(reference);
    if (symbol === undefined) return undefined;
    const [own, member] = [stability.of(symbol, meaning), stability.ofEnumMember(symbol, target.path[0])];
    if (own) return `${context.pathOf(symbol)}, which is @${own}`;
    return member && `${context.pathOf(symbol)}.${target.path[0]}, which is @${member}`;
  }

  const uses = usesOf(context, { admits: ({ tags }) => !isUnstable(tags), starts: isStable, enters: isStable });
  return uses.flatMap((use): RawViolation[] => {
    const instability = instabilityOf(use.reference);
    if (instability === undefined) return [];
    const { path, origin } = use.taggable;
    return [{ rule: "unstable-type", path, origin, message: `${userOf(use)} is stable and uses ${instability}.` }];
  });
}
