/** The findings of a Markdown report: the breaks in the open, and the others folded. */
import { whomItBreaks } from "../policy/release/bumps.js";
import { groupBy } from "../util/collections.js";
import { plural } from "../util/text.js";
import { type Cause, isLikelyBreak, type Kind, kindOf, MAX_IN_FULL } from "./causes.js";
import { additionOf, briefOf, type Detail, detailsOf, moreOf, namesText, WHO } from "./details.js";
import { plainLines } from "./excerpt.js";
import { codeBlock, location, type MarkdownOptions, name, sentence } from "./markdown-text.js";
import { entryLabel } from "./report.js";

const MAX_NAMES = 50;

const indented = (text: string): string => text.replace(/\n(?!\n)/g, "\n  ");

const isCode = (detail: Detail): boolean => "excerpt" in detail || "code" in detail;

function detailText(detail: Detail): string {
  if ("excerpt" in detail) return codeBlock("diff", plainLines(detail.excerpt));
  if ("code" in detail) return codeBlock("ts", detail.code);
  return "sentence" in detail ? sentence(detail.sentence) : namesText(detail, MAX_NAMES, name);
}

interface ItemOptions extends MarkdownOptions {
  isInFull: boolean;
}

function causeItem(cause: Cause, options: ItemOptions, path: string = cause.path): string {
  const place = location(cause, options);
  const title = `**${name(path)}**${moreOf(cause)}${kindOf(cause) === "may break" ? " (may break)" : ""}: `;
  const source = `<sub>Rule ${name(cause.rule)}${place && ` at ${place}`}</sub>`;
  const addition = additionOf(cause);
  if (addition !== undefined && !(options.isInFull && cause.others.length > 0))
    return `- ${title}${name(`+ ${addition}`)}${place && ` <sub>${place}</sub>`}`;
  if (!options.isInFull) return `- ${title}${sentence(briefOf(cause))} ${source}`;
  // Sentences in a row share a paragraph, and code ends it.
  const body = detailsOf(cause).map((detail, index, all) => {
    const isAtCode = isCode(detail) || (index > 0 && isCode(all[index - 1]!));
    return (index === 0 ? "" : isAtCode ? "\n" : "\\\n") + detailText(detail);
  });
  const text = title + body.join("");
  return `- ${indented(text + (body.at(-1)!.startsWith("\n`") ? "\n" : "\\\n") + source)}`;
}

/** `Command` for `Command.help(cb)`. Empty for a path that starts with no member of anything. */
function containerOf({ path }: Cause): string {
  return /^[\p{ID_Continue}$]+(?:\.[\p{ID_Continue}$]+)*(?=\.)/u.exec(path)?.[0] ?? "";
}

function byContainer(causes: Cause[], options: ItemOptions): string[] {
  return Array.from(groupBy(causes, (cause) => containerOf(cause) || cause).values(), (group) => {
    if (group.length === 1) return causeItem(group[0]!, options);
    const container = containerOf(group[0]!);
    const items = group.map((cause) => causeItem(cause, options, cause.path.slice(container.length + 1)));
    return `- ${indented([`**${name(container)}**`, ...items].join("\n"))}`;
  });
}

function byEntry(causes: Cause[], itemsOf: (causes: Cause[]) => string[]): string[] {
  return [...groupBy(causes, entryLabel)].flatMap(([entry, group]) => [
    `#### ${name(entry)}`,
    itemsOf(group).join("\n"),
  ]);
}

export function changeSections(causes: Cause[], options: MarkdownOptions): string[] {
  const brief = { ...options, isInFull: options.all === true };
  const listed = (group: Cause[], how: ItemOptions): string[] =>
    byEntry(group, (ofEntry) => ofEntry.map((cause) => causeItem(cause, how)));
  const folded = (group: Cause[], noun: string): string[] => {
    const items = byEntry(group, (ofEntry) => byContainer(ofEntry, brief));
    return group.length === 0
      ? []
      : [`<details><summary>${plural(group.length, noun)}</summary>`, ...items, "</details>"];
  };
  const headed = (heading: string, group: Cause[]): string[] =>
    group.length === 0 ? [] : [`### ${heading}`, ...listed(group, brief)];
  const ofKind = (kind: Kind): Cause[] => causes.filter((cause) => kindOf(cause) === kind);
  const [likely, unlikely] = [causes.filter(isLikelyBreak), ofKind("unlikely")];
  const open = options.all ? Infinity : MAX_IN_FULL;
  return [
    ...[...groupBy(likely.slice(0, open), (cause) => whomItBreaks(cause)!)].flatMap(([whom, group]) => [
      `### Breaks ${whom}`,
      `This affects ${WHO[whom]}.`,
      ...listed(group, { ...options, isInFull: true }),
    ]),
    ...folded(likely.slice(open), "more likely break"),
    ...headed("Unlikely to break", unlikely.slice(0, open)),
    ...folded(unlikely.slice(open), "more unlikely break"),
    ...folded(ofKind("minor"), "minor change"),
    ...folded(ofKind("patch"), "patch change"),
    ...headed("Accepted", ofKind("accepted")),
  ];
}
