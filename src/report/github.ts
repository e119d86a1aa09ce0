/** Results as GitHub Actions workflow commands, which annotate the lines of a pull request. */
import { whomItBreaks } from "../policy/release/bumps.js";
import type { Notice } from "../results.js";
import { type Cause, causesOf, type Kind, kindOf } from "./causes.js";
import { acceptAdvice, type Detail, detailsOf, moreOf, namesText } from "./details.js";
import { plainLines } from "./excerpt.js";
import { headlineOf } from "./headline.js";
import { inlineSafe } from "./log-safe.js";
import { entryLabel, type Place, placeText, type Report, versionsOf } from "./report.js";

const LEVELS = ["error", "warning", "notice"] as const;

interface Annotation {
  level: (typeof LEVELS)[number];
  title: string;
  lines: string[];
  place?: Place;
}

/** From a path of the result to one from the repository's root. Returns undefined for a file outside the repository. */
export type FromRoot = (file: string) => string | undefined;

const KINDS: Record<Kind, [level: Annotation["level"], title: string]> = {
  breaking: ["error", "Breaking change"],
  "may break": ["warning", "May break"],
  unlikely: ["warning", "Unlikely break"],
  minor: ["notice", "Minor change"],
  patch: ["notice", "Patch change"],
  accepted: ["notice", "Accepted change"],
};

function data(line: string): string {
  return inlineSafe(line).replaceAll("%", "%25");
}

function property(value: string): string {
  return data(value).replaceAll(":", "%3A").replaceAll(",", "%2C");
}

function command({ level, title, lines, place = {} }: Annotation, fromRoot: FromRoot): string {
  // A file of a commit has its place in the repository. One of an archive has none.
  const isTracked = place.revision === undefined || place.revision.startsWith("git:");
  const file = place.file !== undefined && isTracked ? fromRoot(place.file) : undefined;
  const properties = Object.entries({ file, line: file && place.line, title }).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${property(String(value))}`,
  );
  const where = place.file !== undefined && file === undefined ? [`At ${placeText(place)}`] : [];
  return `::${level} ${properties.join(",")}::${[...lines, ...where].map(data).join("%0A")}\n`;
}

function detailLines(detail: Detail): string[] {
  if ("excerpt" in detail) return plainLines(detail.excerpt);
  if ("code" in detail) return detail.code.map((line) => `  ${line}`);
  return ["sentence" in detail ? detail.sentence : namesText(detail, Infinity)];
}

function changeAnnotation(cause: Cause): Annotation {
  const [level, title] = KINDS[kindOf(cause)];
  const [message, ...details] = detailsOf(cause).flatMap(detailLines);
  const lines = [`${cause.path}${moreOf(cause)} in ${entryLabel(cause)}: ${message}`, ...details];
  const whom = whomItBreaks(cause);
  const tier = whom && whom !== "callers" ? ` for ${whom}` : "";
  return { level, title: `${title}${tier} (${cause.rule})`, lines, place: cause };
}

function noticeAnnotation(level: Annotation["level"], title: string, notice: Notice): Annotation {
  return {
    level,
    title,
    lines: [notice.package ? `${notice.package}: ${notice.message}` : notice.message],
    place: notice,
  };
}

/** GitHub keeps only the first ten of each level, so what explains the outcome comes before the changes. */
export function asAnnotations(report: Report, fromRoot: FromRoot): string {
  const judged = new Set(report.changes.map((change) => change.package));
  const gates = report.conclusions.filter(({ ok, command: accept }) => !ok && accept === undefined);
  const others = report.conclusions.filter((conclusion) => !gates.includes(conclusion));
  const summary = [headlineOf(report), ...others.flatMap(({ text, command: accept }) => [text, accept ?? []].flat())];
  for (const one of report.packages) if (one.oldVersion) summary.push(`${one.package} (${versionsOf(one)})`);
  const advice = acceptAdvice(report);
  if (advice) summary.push(advice.sentence, advice.json);
  const annotations: Annotation[] = [
    ...report.errors.map((error) => noticeAnnotation("error", "api-guard failed", error)),
    ...gates.map(({ text }): Annotation => ({ level: "error", title: "api-guard", lines: [text] })),
    { level: "notice", title: "api-guard", lines: summary },
    ...causesOf(report.changes).map(changeAnnotation),
    ...report.diffs
      .filter((diff) => !judged.has(diff.package))
      .map(({ package: name, golden: file }) =>
        noticeAnnotation("error", "API changed", { package: name, message: "The API differs from this golden.", file }),
      ),
    ...report.violations.map((one) =>
      noticeAnnotation(one.severity === "error" ? "error" : "warning", `API policy (${one.rule})`, one),
    ),
    ...report.warnings.map((warning) => noticeAnnotation("warning", "api-guard", warning)),
  ];
  return LEVELS.flatMap((level) => annotations.filter((one) => one.level === level))
    .map((annotation) => command(annotation, fromRoot))
    .join("");
}
