/**
 * Puts a verdict of "no break" to the compiler. The rules rest on our own model of TypeScript, so this writes ordinary
 * uses of each changed declaration that has no major finding. One that compiles against the old version only is a break.
 */
import type { Compiler } from "../compiler/session.js";
import type { Witness } from "../results.js";
import { groupBy, unique } from "../util/collections.js";
import { plural } from "../util/text.js";
import { createFinding } from "../verdict/compare/finding.js";
import type { EntryFinding, Judgement } from "../verdict/judge.js";
import { type ExportPair, symbolsOf } from "../verdict/match/exports.js";
import { ruleOf } from "../verdict/rules.js";
import { needsCustomCondition } from "../verdict/match/entry-roles.js";
import {
  type CompileError,
  type Consumer,
  type ConsumerCompiler,
  isImplicitAny,
  isTooComplex,
  type PackageVersions,
  withBothSides,
} from "./compile.js";
import { changedPlaces, mayHaveChanged } from "./uses/changed-places.js";
import { inTests } from "./uses/in-tests.js";
import { codeOf, type Use, usesAt } from "./uses/ordinary-uses.js";
import { passedFunctions } from "./uses/passed-functions.js";
import { passedValues } from "./uses/passed-values.js";
import { type Place, placesOfExport, wayTo } from "./uses/places.js";
import { Reported } from "./uses/reported.js";

/** Uses share a program unless they load different globals. */
const MAX_PROGRAMS = 8;
const MAX_NAMES = 5;

/** A comparison or a test that the new type decides in advance. */
const DEAD_BRANCH_CODES = [2367, 2774, 2801];

export interface CrossExamineOptions extends PackageVersions {
  warn: (message: string) => void;
  onError: (error: unknown) => void;
}

type Trial = Use & Consumer;

/** One for each name that consumers import. A use is written with `import`, whatever the entry has for `require`. */
function importedOnce(exports: readonly ExportPair[]): ExportPair[] {
  const keyOf = ({ entry, path }: ExportPair): string =>
    [entry.subpath, path, ...entry.conditions.filter((one) => one !== "import" && one !== "require")].join();
  const bySymbol = groupBy(
    Array.from(groupBy(exports.filter(symbolsOf), keyOf).values(), ([first]) => first!),
    (pair) => symbolsOf(pair)![0],
  );
  return Array.from(bySymbol.values(), ([first]) => first!);
}

function usesFor({ context, exports, findings }: Judgement, reported: Reported, untried: Place[]): Use[] {
  const all = importedOnce(exports);
  const changed = all.filter((pair) => mayHaveChanged(context, symbolsOf(pair)![0]));
  const rootsOf = (pairs: ExportPair[]): Place[] => pairs.flatMap((pair) => placesOfExport(context, pair));
  const selection = changedPlaces(rootsOf(changed), reported);
  untried.push(...selection.untried);
  const hasNewMember = changed.length > 0 && findings.some(({ rule }) => ruleOf(rule).about === "new-member");
  const hasNewParameter =
    changed.length > 0 &&
    findings.some(({ rule }) => rule === "optional-parameter-added" || rule === "required-parameter-added");
  return [
    ...selection.places.flatMap(usesAt),
    ...(hasNewMember ? [...passedValues(rootsOf(all), reported), ...inTests(rootsOf(changed), reported)] : []),
    ...(hasNewParameter ? passedFunctions(rootsOf(all), reported) : []),
  ];
}

/** A fault in writing one use does not cost the others. */
function written(uses: Use[], { name, onError }: CrossExamineOptions): Trial[] {
  const trials = uses.flatMap((use) => {
    try {
      const code = codeOf(use, name);
      return code === undefined ? [] : { ...use, code, conditions: use.place.exported.entry.conditions };
    } catch (error) {
      onError(error);
      return [];
    }
  });
  return Array.from(groupBy(trials, ({ code, conditions }) => conditions.join() + code).values(), ([first]) => first!);
}

/** A failed import has a finding of its own, and an error in a branch that can no longer run does not count. */
function isBreak({ code }: Trial, errors: CompileError[]): boolean {
  const lines = code.split("\n");
  const isInDeadBranch = ({ code: number, text }: CompileError): boolean =>
    DEAD_BRANCH_CODES.includes(number) || (/^ *if /m.test(code) && text.includes("on type 'never'"));
  const isBeside = (error: CompileError): boolean =>
    lines[error.line - 1]!.startsWith("import ") || isTooComplex(error) || isInDeadBranch(error);
  return errors.length > 0 && !errors.some(isBeside);
}

/** The new version goes first, as it takes most uses and the old one then need not see them. */
function failuresAmong(trials: Trial[], oldSide: ConsumerCompiler, newSide: ConsumerCompiler): [Trial, CompileError][] {
  const newErrors = newSide.errorsOf(trials);
  let failures = trials.flatMap((trial, index): [Trial, CompileError][] =>
    isBreak(trial, newErrors[index]!) ? [[trial, newErrors[index]![0]!]] : [],
  );
  for (let isSettled = false; !isSettled;) {
    const oldErrors = oldSide.errorsOf(failures.map(([trial]) => trial));
    failures = failures.filter((_, index) => oldErrors[index]!.length === 0);
    isSettled = !oldErrors.flat().some(isTooComplex);
  }
  return failures;
}

/** One finding for each export or member of one, with its shortest use. It takes the place of a `rewritten` there. */
function findingsOf(failures: [Trial, CompileError][], reported: Reported): Map<EntryFinding, Witness> {
  const news = failures
    .filter(([{ place }, error]) => !reported.allowsBreakAt(place, place.isReceived || isImplicitAny(error)))
    .sort(([a], [b]) => a.place.cursor.path.length - b.place.cursor.path.length || a.code.length - b.code.length);
  const causes = groupBy(news, ([{ place, cause }]) => {
    const [root, next] = wayTo(place);
    return cause ?? (next?.member ? next.cursor.path : root!.cursor.owner);
  });
  return new Map(
    Array.from(causes.values(), ([first]) => {
      const [{ place, whom, code }, error] = first!;
      const { cursor } = reported.findingsOnWayTo(place).findLast(({ rule }) => rule === "rewritten") ?? place;
      const impact = { breaks: needsCustomCondition(place.exported.entry) ? "setups" : "callers", whom } as const;
      const finding = createFinding("use-broken", { ...cursor, isUnstable: false });
      return [
        { ...finding, entry: place.exported.entry, impact },
        { code, error: error.text },
      ];
    }),
  );
}

function untriedText(untried: Place[]): string {
  const names = unique(untried.map(({ exported }) => exported.path));
  const more = names.length > MAX_NAMES ? ` and ${plural(names.length - MAX_NAMES, "more export")}` : "";
  return `The cross-examination reached its limits, so only the rules judged parts of ${names.slice(0, MAX_NAMES).join(", ")}${more}.`;
}

/** Returns undefined if it went wrong as a whole. */
export function crossExamine(
  compiler: Compiler,
  judgement: Judgement,
  options: CrossExamineOptions,
): Map<EntryFinding, Witness> | undefined {
  try {
    const reported = new Reported(judgement);
    const untried: Place[] = [];
    const trials = written(usesFor(judgement, reported, untried), options);
    const failures: [Trial, CompileError][] = [];
    withBothSides(compiler, options, (oldSide, newSide) => {
      const programs = groupBy(trials, (trial) => `${oldSide.programKey(trial)}\n${newSide.programKey(trial)}`);
      [...programs.values()]
        .sort((a, b) => b.length - a.length)
        .forEach((together, index) => {
          if (index < MAX_PROGRAMS) failures.push(...failuresAmong(together, oldSide, newSide));
          else untried.push(...together.map(({ place }) => place));
        });
    });
    if (untried.length > 0) options.warn(untriedText(untried));
    return findingsOf(failures, reported);
  } catch (error) {
    options.onError(error);
    return undefined;
  }
}
