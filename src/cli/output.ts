/** Renders a report in the chosen format, and prints warnings and errors. */
import fs from "node:fs";
import type { Notice } from "../results.js";
import { ancestors, isInside, realPath, relativePath, resolvePath } from "../util/files.js";
import type { Format } from "./commands.js";
import type { FromRoot } from "../report/github.js";
import type { Report } from "../report/report.js";
import { noticeLine, paletteFor } from "../report/text-style.js";
import { usesColour } from "./terminal.js";

function fromRepositoryRoot(): FromRoot {
  const cwd = realPath(".");
  const root =
    ancestors(cwd).find((dir) => fs.existsSync(`${dir}/.git`)) ?? realPath(process.env.GITHUB_WORKSPACE ?? cwd);
  return (file) => {
    const absolute = resolvePath(cwd, file);
    return (isInside(root, absolute) && relativePath(root, absolute)) || undefined;
  };
}

export async function formatted(report: Report, format: Exclude<Format, "json">): Promise<string> {
  switch (format) {
    case "text":
      return (await import("../report/text.js")).asText(report, await paletteFor(usesColour(process.stdout)));
    case "markdown":
      return (await import("../report/markdown.js")).asMarkdown(report);
    case "github":
      return (await import("../report/github.js")).asAnnotations(report, fromRepositoryRoot());
  }
}

export async function printNotices(warnings: Notice[], errors: Notice[]): Promise<void> {
  if (warnings.length + errors.length === 0) return;
  const palette = await paletteFor(usesColour(process.stderr));
  const lines = [
    ...warnings.map((warning) => noticeLine("warning", warning, palette)),
    ...errors.map((error) => noticeLine("error", error, palette)),
  ];
  process.stderr.write(`${lines.join("\n")}\n`);
}
