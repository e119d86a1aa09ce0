/** Works out in which directions one version's stable API uses each declaration. */
import { type Entity, entityOf, Meaning, type Meanings, type Target } from "../../model/api.js";
import type { ReferenceNode, Signature, TypeNode } from "../../model/nodes.js";
import { getOrCreate } from "../../util/collections.js";
import type { Catalog } from "../match/declaration-index.js";
import { bitsOf, Flow, type Flows, picked } from "./direction.js";
import { ofExternalArgument, ofGlobalArgument } from "./foreign-variance.js";
import type { Identity } from "../match/fingerprints.js";
import type { ExportPair } from "../match/exports.js";
import type { Match } from "../match/match.js";
import { contains, globalName, namedEntity } from "../../model/type-queries.js";
import type { Oracle } from "../checker/assignability.js";
import { type Effects, FlowWalker, type Surroundings, type Use } from "./walker.js";
import { type Facet, idOfView, showsEveryKey, unseenBy, type View, WHOLE } from "./projections.js";

/** One declaration under one flow. A recursive generic is walked again until its parameters' flows stop growing. */
interface Summary extends Use, Effects {
  dependents: Set<Summary>;
}

/** Heirs can combine their bases' views without end. Past this many, a use counts as one of the whole type. */
const MAX_VIEWS = 64;

/** The facets of one declaration in one meaning, by the id of their view. */
type Facets = Map<string, Facet>;
type Usages = Map<Entity, Map<Meanings, Facets>>;

function flowOfAll(facets: Facets | undefined): Flows {
  let flows = 0;
  for (const { view, flow } of facets?.values() ?? []) flows |= view.showsOnlyKeys ? picked(flow) : flow;
  return flows;
}

export class Usage {
  private summaries = new Map<Entity, Map<string, Summary>>();
  private readonly stale = new Set<Summary>();
  private walking: Summary | undefined;
  private usages: Usages | undefined;
  private readonly around: Surroundings;

  constructor(
    private readonly catalog: Catalog,
    match: Match,
    private readonly identity: Identity,
    private readonly oracle: Oracle,
    private readonly exports: readonly ExportPair[],
    private readonly isStrict: boolean,
    private readonly side: "old" | "new",
  ) {
    const globals = catalog.globalsOf(side === "old" ? catalog.oldEntries : catalog.newEntries);
    this.around = {
      catalog,
      isExported: (entity) => match.isExported(entity),
      entityOf: (target) => this.declarationOf(target, globals),
      flowOfArgument: (type, index, flow) => this.argumentFlow(type, index, flow),
    };
  }

  private declarationOf(target: Target, globals: Entity | undefined): Entity | undefined {
    if (target.kind !== "global") return target.kind === "entity" ? target.entity : undefined;
    return target.path.reduce<Entity | undefined>((scope, name) => {
      const binding = scope && this.catalog.membersOf(scope).get(name);
      return binding && entityOf(binding.target);
    }, globals);
  }

  /** Zero when only unstable declarations lead to it. */
  flowOf(entity: Entity, meaning: Meanings): Flows {
    return flowOfAll(this.allUsages().get(entity)?.get(meaning));
  }

  /** The ways in which a type is seen. Between them they show every member. */
  facetsOf(entity: Entity): Facet[] {
    return [...(this.allUsages().get(entity)?.get(Meaning.Type)?.values() ?? [])];
  }

  /** How a type argument flows when the type does. One that leads nowhere is taken to pass the flow on. */
  flowOfArgument(type: ReferenceNode, index: number, flow: Flows): Flows {
    const entity = namedEntity(type);
    if (entity) {
      this.allUsages();
      for (const bit of bitsOf(flow)) this.summaryOf({ entity, meaning: Meaning.Type, flow: bit });
      this.refresh();
    }
    return this.argumentFlow(type, index, flow) || flow;
  }

  flowsOfTypeParameters(signature: Signature, flow: Flows): Flows[] {
    new FlowWalker(this.around).walkSignature(signature, flow);
    this.refresh();
    return new FlowWalker(this.around).walkSignature(signature, flow);
  }

  private argumentFlow(type: ReferenceNode, index: number, flow: Flows): Flows {
    const { target } = type.reference;
    if (target.kind === "external") {
      const isOwn = (inner: TypeNode): boolean => inner.kind === "variable" || namedEntity(inner) !== undefined;
      const leadsNowhere = this.walking && !contains(type.typeArguments[index]!, isOwn);
      return leadsNowhere ? flow : ofExternalArgument(type, index, flow, this.oracle);
    }
    const entity = namedEntity(type);
    if (!entity || !(entity.meanings & Meaning.Type)) return ofGlobalArgument(globalName(type) ?? "", index, flow);
    return bitsOf(flow).reduce((flows, bit) => {
      const summary = this.summaryOf({ entity, meaning: Meaning.Type, flow: bit });
      if (this.walking) summary.dependents.add(this.walking);
      return flows | (summary.parameters[index] ?? 0);
    }, 0);
  }

  private idOf(view: View): string {
    return idOfView(view, (type) => this.identity.keyOf(type));
  }

  private summaryOf(use: Use): Summary {
    const known = getOrCreate(this.summaries, use.entity, () => new Map<string, Summary>());
    return getOrCreate(known, `${use.meaning} ${use.flow} ${this.idOf(use.view ?? WHOLE)}`, () => {
      const summary = { ...use, uses: [], parameters: [], dependents: new Set<Summary>() };
      this.stale.add(summary);
      return summary;
    });
  }

  private refresh(): void {
    for (const summary of this.stale) {
      this.stale.delete(summary);
      this.walking = summary;
      const effects = new FlowWalker(this.around).walkDeclaration(summary);
      const parameters = effects.parameters.map((flow, index) => flow | (summary.parameters[index] ?? 0));
      const hasGrown = parameters.some((flow, index) => flow !== (summary.parameters[index] ?? 0));
      Object.assign(summary, { uses: effects.uses, parameters });
      if (hasGrown) for (const dependent of summary.dependents) this.stale.add(dependent);
    }
    this.walking = undefined;
  }

  private allUsages(): Usages {
    return (this.usages ??= this.oracle.settle([() => this.propagate()])[0]!);
  }

  private roots(): Use[] {
    return this.exports.flatMap(({ isUnstable, isAugmentation, ...sides }): Use[] => {
      const binding = sides[this.side];
      const entity = binding && !isUnstable && entityOf(binding.target);
      if (!entity) return [];
      const isHandedOut = isAugmentation || this.catalog.kindOf(entity, Meaning.Type) === "class";
      const typeFlow = this.isStrict ? Flow.Both : isHandedOut ? Flow.Out : 0;
      const stable = entity.meanings & ~this.catalog.unstableMeaningsOf(entity);
      const isValue = stable & Meaning.Value && !binding.isTypeOnly;
      return [
        ...(isValue ? [{ entity, meaning: Meaning.Value, flow: Flow.Out }] : []),
        ...(stable & Meaning.Type ? [{ entity, meaning: Meaning.Type, flow: typeFlow }] : []),
      ];
    });
  }

  /** Adds a use, and gives the summaries for what is new in it. */
  private record(usages: Usages, { entity, meaning, flow, view = WHOLE }: Use): Summary[] {
    const facets = getOrCreate(
      getOrCreate(usages, entity, () => new Map<Meanings, Facets>()),
      meaning,
      () => new Map(),
    );
    const seen = facets.size < MAX_VIEWS || facets.has(this.idOf(view)) ? view : WHOLE;
    const facet = getOrCreate(facets, this.idOf(seen), () => ({ view: seen, flow: 0 }));
    const added = flow & ~facet.flow;
    facet.flow |= added;
    return bitsOf(added).map((bit) => this.summaryOf({ entity, meaning, flow: bit, view: seen }));
  }

  private propagate(): Usages {
    this.summaries = new Map();
    const usages: Usages = new Map();
    const facetsOf = ({ entity, meaning }: Use): Facets | undefined => usages.get(entity)?.get(meaning);
    const undirected: Use[] = [];
    const partial = new Map<Entity, Use>();

    // The members that no view shows flow as the rest of their type does.
    const unseen = (): Use[] => {
      const uses = [...partial.values()].flatMap((use) => {
        const view = unseenBy(Array.from(facetsOf(use)!.values(), (facet) => facet.view));
        return view ? { ...use, view, flow: flowOfAll(facetsOf(use)) } : [];
      });
      partial.clear();
      return uses;
    };
    const spread = (starts: Use[], isImagined: boolean): void => {
      for (let wave = starts; wave.length > 0;) {
        const summaries = wave.flatMap((use) => {
          if (use.flow === 0) {
            undirected.push({ ...use, view: WHOLE });
            return [];
          }
          if (use.view && !showsEveryKey(use.view)) partial.set(use.entity, use);
          // A type that merely could be supplied does not make the package's own functions suppliable.
          const isOwnValue = isImagined && use.meaning === Meaning.Value;
          return this.record(usages, isOwnValue ? { ...use, flow: Flow.Out | (use.flow & Flow.KeysOut) } : use);
        });
        this.refresh();
        wave = summaries.flatMap(({ uses }) => uses);
        if (wave.length === 0) wave = unseen();
      }
    };

    spread(this.roots(), false);
    // What is reached and used in no direction must stay safe in both.
    while (undirected.length > 0) {
      const unused = undirected.splice(0).filter((use) => facetsOf(use) === undefined);
      spread(
        unused.map((use) => ({ ...use, flow: Flow.Both })),
        true,
      );
    }
    return usages;
  }
}
