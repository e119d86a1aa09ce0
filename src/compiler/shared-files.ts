/**
 * Lets the programs of one command share what the compiler has read and parsed: the libs, the dependencies, and the
 * source of a workspace's members.
 *
 * A snapshot inherits the files of the one that it is made from, but also that one's files in memory. So all are made
 * from a base that has none of those, and whose programs exist only to hold files. Nothing ever asks for their checkers.
 *
 * A held file is one that the base keeps parsed for later programs. The compiler does not look at it on disk again, so
 * this is only for commands during which no input changes.
 */
import type { API, CompilerOptions, Snapshot } from "typescript/sync";
import { STANDARD_LIB } from "./nesting-guard.js";

/** Holding loads the program a second time, which only pays if it adds at least this many files. */
const MIN_NEW_FILES = 20;
/** Past this the base starts anew, so that memory does not grow with the workspace. */
const MAX_HELD_FILES = 6000;

export class SharedFiles {
  private base: Snapshot | undefined;
  private held = new Set<string>();

  /** Whether later programs are likely to need what the next ones load. */
  isWorthHolding = false;

  private isInRounds = false;

  snapshotMaker(api: API): API["createSnapshot"] {
    return (this.base?.update ?? api.createSnapshot) as API["createSnapshot"];
  }

  get isEmpty(): boolean {
    return this.base === undefined;
  }

  /** Adds a program's files to the base. `fileNames` lists them if it is loaded already, and they are then not parsed again. */
  hold(api: API, rootFiles: string[], compilerOptions: CompilerOptions, fileNames?: readonly string[]): void {
    const added = fileNames?.filter((file) => !this.held.has(file));
    if (!(this.isWorthHolding || this.isInRounds) || (added && added.length < MIN_NEW_FILES)) return;
    const previous = this.base;
    if (this.held.size + (added?.length ?? 0) > MAX_HELD_FILES) this.forget();
    const base = this.snapshotMaker(api)({ createPrograms: [{ rootFiles, compilerOptions }] });
    for (const file of fileNames ?? base.operation.createdPrograms[0].getSourceFileNames()) this.held.add(file);
    this.base = base;
    previous?.dispose();
  }

  /** For work that loads one program after another over the same libs and dependencies, as the verdict does. */
  inRounds<T>(work: () => T): T {
    const wasEmpty = this.isEmpty;
    this.isInRounds = true;
    try {
      const result = work();
      // `diff` may install dependencies before its next package.
      if (wasEmpty) this.base?.dispose();
      return result;
    } finally {
      this.isInRounds = false;
      if (wasEmpty) this.forget();
    }
  }

  /** Holds the installed files among these, but only within `inRounds`. */
  holdInstalled(api: API, compilerOptions: CompilerOptions, fileNames: string[]): void {
    if (!this.isInRounds) return;
    const installed = fileNames.filter((file) => file.includes("/node_modules/"));
    this.hold(
      api,
      installed.filter((file) => !STANDARD_LIB.test(file)),
      compilerOptions,
      installed,
    );
  }

  /** For when the compiler has been restarted. */
  forget(): void {
    this.base = undefined;
    this.held = new Set();
  }
}
