/** Asks the checker how two types relate. Questions are gathered and answered in rounds, as each round is a program. */
import type * as ast from "typescript/ast";
import { ScriptTarget } from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { batch, type Compiler, type LoadedProgram, loadProgram } from "../../compiler/session.js";
import { declarationOptions } from "../../declarations/declarations.js";
import type { Paths } from "../../model/api.js";
import type { TypeNode } from "../../model/nodes.js";
import { UNKNOWN } from "../../model/type-queries.js";
import type { DeclarationIndex } from "../match/declaration-index.js";
import type { Fingerprints } from "../match/fingerprints.js";
import type { Match } from "../match/match.js";
import { type Query, type TypeParameters, writeProbe } from "./probe.js";

export interface Relation {
  oldFitsNew: boolean;
  newFitsOld: boolean;
  /** The new type has every key of the old one, which assignability does not ask of optional members. */
  keepsKeys: boolean;
  gainsKeys: boolean;
  oldIsAny: boolean;
  newIsAny: boolean;
  /** One of the two names something that is not installed, so nothing is known. */
  isUnresolved: boolean;
}

/** Where the new version's imports resolve. */
export interface ProbeEnvironment {
  compiler: Compiler;
  dir: string;
  paths: Paths;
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

  /** Gives nothing until the next round. Only call it inside `settle`, which then runs the work again. */
  relate(oldType: TypeNode, newType: TypeNode, scope: TypeParameters): Relation | undefined {
    const bounds = scope.map(({ name, constraint }) => `${name} ${this.fingerprints.keyOf(constraint ?? UNKNOWN)}`);
    const key = [this.fingerprints.keyOf(oldType), this.fingerprints.keyOf(newType), ...bounds].join("\0");
    const answer = this.answers.get(key);
    if (answer === undefined) {
      this.open.set(key, { old: oldType, now: newType, scope });
      this.unanswered++;
    }
    return answer;
  }

  /** Runs each job until it has had an answer to all that it asks. */
  runUntilAnswered<T>(tasks: readonly (() => T)[]): T[] {
    const results: T[] = [];
    for (let waiting = [...tasks.keys()]; waiting.length > 0;) {
      waiting = waiting.filter((index) => {
        const before = this.unanswered;
        results[index] = tasks[index]!();
        return this.unanswered !== before;
      });
      if (waiting.length > 0) this.answer();
    }
    return results;
  }

  private answer(): void {
    const open = [...this.open];
    this.open.clear();
    if (open.length === 0) return;
    const { compiler, dir, paths } = this.environment;
    const file = `${dir}/.api-guard-probe.d.ts`;
    const text = writeProbe(
      open.map(([, query]) => query),
      this.declarations,
      this.match,
    );
    const options = declarationOptions(dir, { paths, noLib: false, target: ScriptTarget.ESNext, types: ["node"] });
    // While the last round's program lives, the compiler keeps the libs parsed.
    const loaded = loadProgram(compiler, [file], options, { files: new Map([[file, text]]), hidden: [] });
    this.dispose();
    this.loaded = loaded;

    const { api, checker, program } = loaded;
    const functions = [...program.getSourceFile(file)!.statements].slice(0, open.length) as ast.FunctionDeclaration[];
    const nodes = functions.flatMap(({ parameters }) => Array.from(parameters, ({ type }) => type!));
    const types = batch(api, nodes, (node) => checker.getTypeFromTypeNode.gen(node));
    const isAssignable = batch(api, [...types.keys()], (index) =>
      checker.isTypeAssignableTo.gen(types[index]!, types[index ^ 1]!),
    );
    open.forEach(([key], index) => {
      const at = index * 4;
      const [old, now] = [types[at]!, types[at + 1]!];
      this.answers.set(key, {
        oldFitsNew: isAssignable[at]!,
        newFitsOld: isAssignable[at + 1]!,
        keepsKeys: isAssignable[at + 2]!,
        gainsKeys: !isAssignable[at + 3]!,
        oldIsAny: (old.flags & TypeFlags.Any) !== 0,
        newIsAny: (now.flags & TypeFlags.Any) !== 0,
        isUnresolved: old.isErrorType() || now.isErrorType(),
      });
    });
  }

  dispose(): void {
    this.loaded?.dispose();
  }
}
