/** Works out in which directions the old version's stable API uses each declaration. */
import { type Entity, entityOf, Meaning, type Meanings, type Target } from "../surface/model.js";
import type { ReferenceNode, Signature, TypeNode } from "../surface/nodes.js";
import { getOrCreate } from "../util/collections.js";
import type { Catalog } from "./catalog.js";
import { bitsOf, flipped, Flow, type Flows, ofGlobalArgument } from "./flow.js";
import type { ExportPair } from "./match-exports.js";
import type { Match } from "./match.js";
import { ANY, contains, globalName, namedEntity } from "./nodes.js";
import type { Oracle } from "./oracle.js";
import { propertyMember } from "./slots.js";
import { type Effects, FlowWalker, type Surroundings, type Use } from "./variance.js";

/** One declaration under one flow. A recursive generic is walked again until its parameters' flows stop growing. */
interface Summary extends Use, Effects {
  dependents: Set<Summary>;
}

const GENERAL: TypeNode = { kind: "object", members: [propertyMember("a", ANY)] };
const SPECIFIC: TypeNode = { kind: "object", members: [propertyMember("a", ANY), propertyMember("b", ANY)] };

function keyOf(meaning: Meanings, flow: Flows): number {
  return flow * 8 + meaning;
}

export class Usage {
  private summaries = new Map<Entity, Map<number, Summary>>();
  private readonly stale = new Set<Summary>();
  private walking: Summary | undefined;
  private flows: Map<Entity, Map<Meanings, Flows>> | undefined;
  private readonly around: Surroundings;

  constructor(
    private readonly catalog: Catalog,
    match: Match,
    private readonly oracle: Oracle,
    private readonly exports: readonly ExportPair[],
    private readonly isStrict: boolean,
  ) {
    const globals = catalog.globalsOf(catalog.oldEntries);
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
    return this.allFlows().get(entity)?.get(meaning) ?? 0;
  }

  /** How a type argument flows when the type does. One that leads nowhere is taken to pass the flow on. */
  flowOfArgument(type: ReferenceNode, index: number, flow: Flows): Flows {
    const entity = namedEntity(type);
    if (entity) {
      this.allFlows();
      for (const bit of bitsOf(flow)) this.summaryOf(entity, Meaning.Type, bit);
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
    if (target.kind === "external") return this.externalFlow(type, index, flow);
    const entity = namedEntity(type);
    if (!entity || !(entity.meanings & Meaning.Type)) return ofGlobalArgument(globalName(type) ?? "", index, flow);
    return bitsOf(flow).reduce((flows, bit) => {
      const summary = this.summaryOf(entity, Meaning.Type, bit);
      if (this.walking) summary.dependents.add(this.walking);
      return flows | (summary.parameters[index] ?? 0);
    }, 0);
  }

  /** Another package's generic is measured by trying it with a subtype and its supertype. */
  private externalFlow(type: ReferenceNode, index: number, flow: Flows): Flows {
    const isOwn = (inner: TypeNode): boolean => inner.kind === "variable" || namedEntity(inner) !== undefined;
    if (this.walking && !contains(type.typeArguments[index]!, isOwn)) return flow;
    const given = (argument: TypeNode): TypeNode => ({
      ...type,
      kind: "reference",
      typeArguments: type.typeArguments.map((_, at) => (at === index ? argument : ANY)),
    });
    const relation = this.oracle.relate(given(SPECIFIC), given(GENERAL), []);
    if (relation === undefined || relation.isUnresolved) return flow | flipped(flow);
    return relation.oldFitsNew ? flow : relation.newFitsOld ? flipped(flow) : flow | flipped(flow);
  }

  private summaryOf(entity: Entity, meaning: Meanings, flow: Flows): Summary {
    const known = getOrCreate(this.summaries, entity, () => new Map<number, Summary>());
    return getOrCreate(known, keyOf(meaning, flow), () => {
      const summary = { entity, meaning, flow, uses: [], parameters: [], dependents: new Set<Summary>() };
      this.stale.add(summary);
      return summary;
    });
  }

  private refresh(): void {
    for (const summary of this.stale) {
      this.stale.delete(summary);
      this.walking = summary;
      const effects = new FlowWalker(this.around).walkDeclaration(summary.entity, summary.meaning, summary.flow);
      const parameters = effects.parameters.map((flow, index) => flow | (summary.parameters[index] ?? 0));
      const hasGrown = parameters.some((flow, index) => flow !== (summary.parameters[index] ?? 0));
      Object.assign(summary, { uses: effects.uses, parameters });
      if (hasGrown) for (const dependent of summary.dependents) this.stale.add(dependent);
    }
    this.walking = undefined;
  }

  private allFlows(): Map<Entity, Map<Meanings, Flows>> {
    return (this.flows ??= this.oracle.settle([() => this.propagate()])[0]!);
  }

  private propagate(): Map<Entity, Map<Meanings, Flows>> {
    this.summaries = new Map();
    const flows = new Map<Entity, Map<Meanings, Flows>>();
    const known = ({ entity, meaning }: Omit<Use, "flow">): Flows => flows.get(entity)?.get(meaning) ?? 0;
    let undirected: Omit<Use, "flow">[] = [];

    const spread = (starts: Use[], isImagined: boolean): void => {
      for (let wave = starts; wave.length > 0;) {
        const summaries = wave.flatMap((use) => {
          if (use.flow === 0) undirected.push(use);
          // A type that merely could be supplied does not make the package's own functions suppliable.
          const flow =
            isImagined && use.meaning === Meaning.Value ? use.flow && Flow.Out | (use.flow & Flow.KeysOut) : use.flow;
          const added = flow & ~known(use);
          if (added) getOrCreate(flows, use.entity, () => new Map()).set(use.meaning, known(use) | added);
          return bitsOf(added).map((bit) => this.summaryOf(use.entity, use.meaning, bit));
        });
        this.refresh();
        wave = summaries.flatMap(({ uses }) => uses);
      }
    };

    const roots = this.exports.flatMap(({ old, isUnstable, isAugmentation }): Use[] => {
      const entity = old && !isUnstable && entityOf(old.target);
      if (!entity) return [];
      const isHandedOut = isAugmentation || this.catalog.kindOf(entity, Meaning.Type) === "class";
      const typeFlow = this.isStrict ? Flow.Both : isHandedOut ? Flow.Out : 0;
      return [
        ...(entity.meanings & Meaning.Value && !old.isTypeOnly
          ? [{ entity, meaning: Meaning.Value, flow: Flow.Out }]
          : []),
        ...(entity.meanings & Meaning.Type ? [{ entity, meaning: Meaning.Type, flow: typeFlow }] : []),
      ];
    });
    spread(roots, false);
    // What is reached and used in no direction must stay safe in both.
    while (undirected.length > 0) {
      const unused = undirected.filter((use) => known(use) === 0);
      undirected = [];
      spread(
        unused.map((use) => ({ ...use, flow: Flow.Both })),
        true,
      );
    }
    return flows;
  }
}
