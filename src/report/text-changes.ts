/** The findings of a text report: the likely breaks in full, and the others in a line each. */
import { whomItBreaks } from "../policy/release/bumps.js";
import { groupBy } from "../util/collections.js";
import { plural } from "../util/text.js";
import { type Cause, isLikelyBreak, type Kind, kindOf, MAX_IN_FULL } from "./causes.js";
import { additionOf, briefOf, type Detail, detailsOf, moreOf, namesText, WHO } from "./details.js";
import { type ExcerptLine, plainLines } from "./excerpt.js";
import { inlineSafe, logSafe } from "./log-safe.js";
import { entryLabel, placeText } from "./report.js";
import { type Layout, type Palette, wrapped } from "./text-layout.js";

const KIND_COLOURS: Record<Kind, keyof Palette> = {
  breaking: "red",
  "may break": "yellow",
  unlikely: "yellow",
  minor: "green",
  patch: "cyan",
  accepted: "dim",
};
const LABEL_WIDTH = "may break".length;
const INDENT = " ".repeat(LABEL_WIDTH + 3);
const MAX_NAMES = 10;

/** The kinds that get a line each, in their order, with how many of each are listed. */
const BRIEF_KINDS: [kind: Kind, noun: string, most: number][] = [
  ["unlikely", "unlikely break", 20],
  ["minor", "minor change", 15],
  ["patch", "patch change", 5],
  ["accepted", "accepted change", 10],
];

export interface TextOptions extends Layout {
  /** Leaves nothing out. */
  all?: boolean;
}

export function leftOut(count: number, noun: string, { palette }: Layout): string {
  return palette.dim(`${plural(count, `more ${noun}`)}: see --all.`);
}

function excerptLines(excerpt: ExcerptLine[], palette: Palette): string[] {
  if (palette.inverse === String) return plainLines(excerpt);
  const colours = { "-": palette.red, "+": palette.green, " ": palette.dim };
  return excerpt.map(({ sign, pieces }) => {
    const code = pieces.map(({ text, isChanged }) => (isChanged ? palette.inverse(text) : text));
    return colours[sign](`${sign} ${code.join("")}`);
  });
}

function detailLines(detail: Detail, options: TextOptions): string[] {
  const { palette, all } = options;
  if ("excerpt" in detail) return excerptLines(detail.excerpt, palette).map((line) => INDENT + line);
  if ("code" in detail) return detail.code.map((line) => `${INDENT}  ${palette.cyan(logSafe(line))}`);
  const text = "sentence" in detail ? detail.sentence : namesText(detail, all ? Infinity : MAX_NAMES);
  return wrapped(logSafe(text), options, INDENT, INDENT.length);
}

function causeLines(cause: Cause, isInFull: boolean, options: TextOptions): string[] {
  const { palette } = options;
  const kind = kindOf(cause);
  const label = palette[KIND_COLOURS[kind]](kind.padEnd(LABEL_WIDTH));
  const start = `  ${label} ${palette.bold(logSafe(cause.path))}${moreOf(cause)}`;
  const addition = additionOf(cause);
  if (addition !== undefined && !(isInFull && cause.others.length > 0))
    return [`${start}  ${palette.green(`+ ${inlineSafe(addition)}`)}`];
  const source = palette.dim(inlineSafe(`[${cause.rule}] ${placeText(cause)}`.trimEnd()));
  if (!isInFull) return wrapped(`${inlineSafe(briefOf(cause))} ${source}`, options, `${start}  `, INDENT.length);
  return [`${start} ${source}`, ...detailsOf(cause).flatMap((detail) => detailLines(detail, options))];
}

function headingOf(cause: Cause, { bold }: Palette): string {
  const entry = logSafe(entryLabel(cause));
  if (kindOf(cause) === "unlikely") return bold(`${entry}: unlikely to break`);
  const whom = whomItBreaks(cause);
  return whom ? `${bold(`${entry}: breaks ${whom}`)} (${WHO[whom]})` : bold(entry);
}

/** An entry comes up once for each kind of consumer that it breaks, once for unlikely breaks, and once for the rest. */
function sections(causes: Cause[], inFull: number, options: TextOptions): string[] {
  const full = new Set(causes.slice(0, inFull));
  const groups = groupBy(causes, (cause) => headingOf(cause, options.palette));
  return Array.from(groups, ([heading, group]) => {
    const lines = group.flatMap((cause) => causeLines(cause, full.has(cause), options));
    return [...wrapped(heading, options, "", 2), ...lines].join("\n");
  });
}

/** The first `inFull` have their details, and the next ones a line each. */
export function likelySections(causes: Cause[], inFull: number, options: TextOptions): string[] {
  const likely = causes.filter(isLikelyBreak);
  const shown = options.all ? likely : likely.slice(0, MAX_IN_FULL);
  const rest = likely.length - shown.length;
  return [
    ...sections(shown, options.all ? Infinity : inFull, options),
    rest > 0 ? leftOut(rest, "likely break", options) : "",
  ];
}

export function otherSections(causes: Cause[], options: TextOptions): string[] {
  const lists = BRIEF_KINDS.map(([kind, noun, most]) => {
    const ofKind = causes.filter((cause) => kindOf(cause) === kind);
    const shown = options.all ? ofKind : ofKind.slice(0, most);
    return { shown, rest: shown.length < ofKind.length ? [leftOut(ofKind.length - most, noun, options)] : [] };
  });
  const shown = lists.flatMap((list) => list.shown);
  return [...sections(shown, options.all ? Infinity : 0, options), lists.flatMap(({ rest }) => rest).join("\n")];
}
