/** The findings of a Markdown report: the major ones in the open, and the others folded. */
import { whomItBreaks } from "../policy/release/bumps.js";
import { groupBy } from "../util/collections.js";
import { plural } from "../util/text.js";
import { type Cause, kindOf } from "./causes.js";
import { type Detail, detailsOf, moreOf, WHO } from "./details.js";
import { plainLines } from "./excerpt.js";
import { codeBlock, name, sentence } from "./markdown-text.js";
import { entryLabel, placeText } from "./report.js";

const MAX_NAMES = 50;

const indented = (text: string): string => text.replace(/\n(?!\n)/g, "\n  ");

const isCode = (detail: Detail): boolean => "excerpt" in detail || "code" in detail;

function detailText(detail: Detail): string {
  if ("excerpt" in detail) return codeBlock("diff", plainLines(detail.excerpt));
  if ("code" in detail) return codeBlock("ts", detail.code);
  if ("sentence" in detail) return sentence(detail.sentence);
  const { label, names } = detail;
  const rest = names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : "";
  return `${label} ${names.slice(0, MAX_NAMES).map(name).join(", ")}${rest}`;
}

function causeItem(cause: Cause, path: string = cause.path): string {
  const place = placeText(cause);
  const title = `**${name(path)}**${moreOf(cause)}${kindOf(cause) === "may break" ? " (may break)" : ""}: `;
  // Sentences in a row share a paragraph, and code ends it.
  const body = detailsOf(cause).map((detail, index, all) => {
    const isAtCode = isCode(detail) || (index > 0 && isCode(all[index - 1]!));
    return (index === 0 ? "" : isAtCode ? "\n" : "\\\n") + detailText(detail);
  });
  const source = `<sub>Rule ${name(cause.rule)}${place && ` at ${name(place)}`}</sub>`;
  const text = title + body.join("");
  return `- ${indented(text + (body.at(-1)!.startsWith("\n`") ? "\n" : "\\\n") + source)}`;
}

/** `Command` for `Command.help(cb)`. Empty for a path that starts with no member of anything. */
function containerOf({ path }: Cause): string {
  return /^[\p{ID_Continue}$]+(?:\.[\p{ID_Continue}$]+)*(?=\.)/u.exec(path)?.[0] ?? "";
}

function byContainer(causes: Cause[]): string[] {
  return Array.from(groupBy(causes, (cause) => containerOf(cause) || cause).values(), (group) => {
    if (group.length === 1) return causeItem(group[0]!);
    const container = containerOf(group[0]!);
    const items = group.map((cause) => causeItem(cause, cause.path.slice(container.length + 1)));
    return `- ${indented([`**${name(container)}**`, ...items].join("\n"))}`;
  });
}

function byEntry(causes: Cause[], itemsOf: (causes: Cause[]) => string[]): string[] {
  return [...groupBy(causes, entryLabel)].flatMap(([entry, group]) => [
    `#### ${name(entry)}`,
    itemsOf(group).join("\n"),
  ]);
}

export function changeSections(causes: Cause[]): string[] {
  return [...groupBy(causes, (cause) => whomItBreaks(cause) ?? kindOf(cause))].flatMap(([kind, group]) => {
    const whom = whomItBreaks(group[0]!);
    const listed = (): string[] => byEntry(group, (ofEntry) => ofEntry.map((cause) => causeItem(cause)));
    if (whom) return [`### Breaks ${whom}`, `This affects ${WHO[whom]}.`, ...listed()];
    if (kind === "accepted") return ["### Accepted", ...listed()];
    const summary = `<details><summary>${plural(group.length, `${kind} change`)}</summary>`;
    return [summary, ...byEntry(group, byContainer), "</details>"];
  });
}
