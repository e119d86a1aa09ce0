/**
 * Asks the compiler's checker whether one type is assignable to another.
 *
 * The checker only knows types that stand in a program, and loading a program is slow. So queries are collected and
 * answered in rounds, with one program for each round. `relate` returns undefined for a query that has no answer yet,
 * and its caller carries on with a guess. `runUntilAnswered` then discards that result, has the open queries answered,
 * and runs the comparison again from its start.
 *
 * For example, a parameter changes from `Uint8Array` to `ArrayBufferView`. The first run asks how the two relate, and
 * gets undefined. One program answers that query together with those of all other comparisons. The second run learns
 * that the old type is assignable to the new one. It asks nothing new, so its result stands. If an answer leads to a
 * branch with a further query, there is another round.
 *
 * A comparison must therefore have no side effects. It runs an unknown number of times, and every run but the last
 * rests on guesses. A finding that it stored elsewhere would be repeated or wrong, and a "seen" mark that outlived the
 * run would make the last run skip work and miss a break. Return everything in the result, and cache only what does not
 * depend on an answer.
 */
import type * as ast from "typescript/ast";
import { ScriptTarget } from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { batch } from "../../compiler/batch.js";
import { type LoadedProgram, loadScratch } from "../../compiler/programs.js";
import type { Compiler } from "../../compiler/session.js";
import type { ImportEnvironment } from "../../model/api.js";
import type { TypeNode } from "../../model/nodes.js";
import type { Substitution } from "../../model/substitute.js";
import { UNKNOWN } from "../../model/type-queries.js";
import { declarationOptions } from "../../read/declarations/declarations.js";
import type { DeclarationIndex } from "../match/declaration-index.js";
import type { Fingerprints } from "../match/fingerprints.js";
import type { Match } from "../match/match.js";
import { type Query, type TypeParameters, writeProbe } from "./probe.js";

export interface Relation {
  oldFitsNew: boolean;
  newFitsOld: boolean;
  /** The new type has every key of the old one. Assignability alone would miss the removal of an optional member. */
  keepsKeys: boolean;
  gainsKeys: boolean;
  oldIsAny: boolean;
  newIsAny: boolean;
  oldIsNever: boolean;
  /** One of the two names something that is not installed, so nothing is known. */
  isUnresolved: boolean;
}

/** Where the new version's imports resolve. */
export interface ProbeEnvironment extends ImportEnvironment {
  compiler: Compiler;
}

export class AssignabilityChecker {
  private readonly answers = new Map<string, Relation>();
  private readonly open = new Map<string, Query>();
  private unanswered = 0;
  private loaded: LoadedProgram | undefined;

  constructor(
    private readonly environment: ProbeEnvironment,
    private readonly declarations: DeclarationIndex,
    private readonly match: Match,
    private readonly fingerprints: Fingerprints,
  ) {}

  /**
   * Returns undefined until the query is answered. Call it only inside `runUntilAnswered`, which runs the task again.
   * With `typeArguments` for the whole scope, it relates the two types as instantiated with them.
   */
  relate(
    oldType: TypeNode,
    newType: TypeNode,
    scope: TypeParameters,
    typeArguments?: Substitution,
  ): Relation | undefined {
    return this.ask({ old: oldType, new: newType, scope, typeArguments });
  }

  /** Whether `source` was assignable to `target`, with each name as the old version declares it. */
  wasAssignable(source: TypeNode, target: TypeNode, scope: TypeParameters): boolean | undefined {
    const relation = this.ask({ old: source, new: target, scope, isInOldVersion: true });
    return relation && relation.oldFitsNew && !relation.isUnresolved;
  }

  private ask(query: Query): Relation | undefined {
    const { old: oldType, new: newType, scope, typeArguments, isInOldVersion } = query;
    const bounds = scope.map(({ name, constraint }) => `${name} ${this.fingerprints.keyOf(constraint ?? UNKNOWN)}`);
    const given = typeArguments
      ? ["=", ...Array.from(typeArguments.values(), (type) => this.fingerprints.keyOf(type))]
      : [];
    const key = [
      this.fingerprints.keyOf(oldType),
      this.fingerprints.keyOf(newType),
      ...bounds,
      ...given,
      isInOldVersion,
    ].join("\0");
    const answer = this.answers.get(key);
    if (answer === undefined) {
      this.open.set(key, query);
      this.unanswered++;
    }
    return answer;
  }

  /** The result of `work`, unless it rests on a guess. This spares the checker the queries that a guess leads to. */
  ifAnswered<T>(work: () => T): T | undefined {
    const unansweredAtStart = this.unanswered;
    const result = work();
    return this.unanswered === unansweredAtStart ? result : undefined;
  }

  /** Runs each task until all of its queries in one run had answers, and returns the results of those last runs. */
  runUntilAnswered<T>(tasks: readonly (() => T)[]): T[] {
    const results: T[] = [];
    for (let waiting = [...tasks.keys()]; waiting.length > 0;) {
      waiting = waiting.filter((index) => {
        const unansweredAtStart = this.unanswered;
        results[index] = tasks[index]!();
        return this.unanswered !== unansweredAtStart;
      });
      if (waiting.length > 0) this.answerOpenQueries();
    }
    return results;
  }

  private answerOpenQueries(): void {
    const open = [...this.open];
    this.open.clear();
    if (open.length === 0) return;
    const { compiler, dir, paths, overrides } = this.environment;
    const file = `${dir}/.api-guard-probe.d.ts`;
    const text = writeProbe(
      open.map(([, query]) => query),
      this.declarations,
      this.match,
      this.fingerprints,
    );
    const options = declarationOptions(dir, { paths, noLib: false, target: ScriptTarget.ESNext, types: ["node"] });
    // Load the new program before disposing of the last one, so that the compiler keeps the default libs parsed.
    const loaded = loadScratch(compiler, { [file]: text }, options, { overrides });
    this.dispose();
    this.loaded = loaded;

    const { api, checker, program } = loaded;
    const functions = [...program.getSourceFile(file)!.statements].slice(0, open.length) as ast.FunctionDeclaration[];
    const nodes = functions.flatMap(({ parameters }) => Array.from(parameters, ({ type }) => type!));
    const types = batch(api, nodes, (node) => checker.getTypeFromTypeNode.gen(node));
    // Each query has four types: old, new, `keyof` old and `keyof` new. `index ^ 1` is the other one of each pair.
    const isAssignable = batch(api, [...types.keys()], (index) =>
      checker.isTypeAssignableTo.gen(types[index]!, types[index ^ 1]!),
    );
    open.forEach(([key], index) => {
      const at = index * 4;
      const [oldType, newType] = [types[at]!, types[at + 1]!];
      this.answers.set(key, {
        oldFitsNew: isAssignable[at]!,
        newFitsOld: isAssignable[at + 1]!,
        keepsKeys: isAssignable[at + 2]!,
        gainsKeys: !isAssignable[at + 3]!,
        oldIsAny: (oldType.flags & TypeFlags.Any) !== 0,
        oldIsNever: (oldType.flags & TypeFlags.Never) !== 0,
        newIsAny: (newType.flags & TypeFlags.Any) !== 0,
        isUnresolved: oldType.isErrorType() || newType.isErrorType(),
      });
    });
  }

  dispose(): void {
    this.loaded?.dispose();
  }
}
