/** What the comparison has reported already. A use that fails for one of those reasons is no news. */
import type { ApiSymbol } from "../../model/api.js";
import { childrenOf, type TypeNode } from "../../model/nodes.js";
import { contains, isReference } from "../../model/type-queries.js";
import { append, closure } from "../../util/collections.js";
import type { ComparisonContext } from "../../verdict/compare/cursor.js";
import { isBreaking, rareBreakOf } from "../../verdict/compare/finding.js";
import type { EntryFinding, Judgement } from "../../verdict/judge.js";
import { bumpOf } from "../../verdict/severity.js";
import { accessStepsOf, stepsInLastDeclaration } from "../../verdict/variance/steps.js";
import { type Place, wayTo } from "./places.js";

function symbolIn(type: TypeNode): ApiSymbol | undefined {
  return isReference(type) && type.reference.target.kind === "symbol" ? type.reference.target.symbol : undefined;
}

function declarationOf({ cursor }: EntryFinding): ApiSymbol | undefined {
  const [first] = accessStepsOf(cursor.accessPath);
  return cursor.owner ?? (first?.kind === "export" ? first.symbol : undefined);
}

export class Reported {
  private readonly context: ComparisonContext;
  private readonly others: EntryFinding[];
  /** By the ids that both versions share: the declarations with a major finding, and all that lead to one. */
  private readonly broken: Set<number>;
  private readonly leadingToBreak: Set<number>;

  constructor({ context, findings }: Judgement) {
    const { match, declarations } = (this.context = context);
    const majors = findings.filter((one) => bumpOf(one) === "major");
    this.others = findings.filter((one) => bumpOf(one) !== "major");
    this.broken = new Set(majors.flatMap((one) => declarationOf(one) ?? []).map((symbol) => match.idOf(symbol)));
    const users = new Map<number, number[]>();
    for (const symbol of this.broken.size > 0 ? declarations.oldSymbols : [])
      for (const used of match.namedBy(symbol)) append(users, match.idOf(used), match.idOf(symbol));
    this.leadingToBreak = closure(this.broken, (id) => users.get(id) ?? []);
  }

  private names(type: TypeNode, ids: ReadonlySet<number>): boolean {
    const symbol = symbolIn(type);
    return symbol !== undefined && ids.has(this.context.match.idOf(symbol));
  }

  isBroken(type: TypeNode): boolean {
    return this.names(type, this.broken);
  }

  reachesBreak(type: TypeNode): boolean {
    return this.broken.size > 0 && contains(type, (one) => this.names(one, this.leadingToBreak));
  }

  /** The findings below major at the declarations and members that lie on the way to the place. */
  findingsOnWayTo(place: Place): EntryFinding[] {
    const { match, declarations } = this.context;
    const way = wayTo(place);
    const named = way.flatMap(({ member }) => member?.owner ?? []);
    for (const type of closure(
      way.map((one) => one.type),
      childrenOf,
    ))
      named.push(...[symbolIn(type) ?? []].flat());
    const behind = (symbol: ApiSymbol): readonly ApiSymbol[] =>
      declarations.partsOfKind(symbol, "class", "interface").length > 0 ? [] : match.namedBy(symbol);
    const ids = new Set(Array.from(closure(named, behind), (symbol) => match.idOf(symbol)));
    const members = new Set(accessStepsOf(place.cursor.accessPath).map(({ name }) => name));
    return this.others.filter((finding) => {
      const [symbol, [step]] = [declarationOf(finding), stepsInLastDeclaration(finding.cursor.accessPath)];
      const isAtMember = step?.kind === "member" && step.name !== "constructor";
      return symbol !== undefined && ids.has(match.idOf(symbol)) && (!isAtMember || members.has(step.name));
    });
  }

  /**
   * Whether the policy lets a use of the place break in a minor release. The rare kinds change only what consumers
   * receive, which includes the parameters of their callbacks.
   */
  allowsBreakAt(place: Place, isAboutReceived: boolean): boolean {
    return this.findingsOnWayTo(place).some(
      (finding) =>
        (finding.cursor.isUnstable && isBreaking(finding)) ||
        (isAboutReceived && (finding.rule === "constant-changed" || rareBreakOf(finding) !== undefined)) ||
        finding.rule === "declaration-kind-changed",
    );
  }
}
