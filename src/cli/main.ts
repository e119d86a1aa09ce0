/** Runs one command. Only this folder prints or sets the exit code. */
import { ApiGuardError, messageOf } from "../errors.js";
import { check, diff, flatten, update } from "../index.js";
import type { ReadOptions } from "../options.js";
import { noticeLines, paletteFor } from "../report/text-style.js";
import { guardText } from "../report/text.js";
import type { Failure, Notice } from "../results.js";
import { relativePath, realPath } from "../util/files.js";
import { acceptCommand } from "./accept-command.js";
import { type Invocation, parseArguments } from "./arguments.js";
import type { Flags } from "./commands.js";
import { progressLine, tolerateClosedPipes, usesColour } from "./terminal.js";

const EXIT = { passed: 0, differs: 1, failed: 2 } as const;

interface Outcome {
  result: { warnings: Notice[]; errors?: Failure[]; ok?: boolean };
  render(): string | Promise<string>;
}

function readOptions(flags: Flags): ReadOptions {
  const entries = flags.entry?.map((entry): [string, string | null] => {
    const [, subpath = ".", file] = /^(?:(\.[^=]*)=)?(.*)$/s.exec(entry)!;
    return [subpath, file || null];
  });
  const { from, tsconfig, config } = flags;
  return { from, tsconfig, config, goldenDir: flags["golden-dir"], entries: entries && Object.fromEntries(entries) };
}

async function run(invocation: Invocation): Promise<Outcome> {
  const { command, operands, flags } = invocation;
  const progress = progressLine();
  try {
    if (command === "print") {
      const result = await flatten({ ...readOptions(flags), entry: operands[0] });
      return { result, render: () => result.text };
    }
    const options = { ...readOptions(flags), filter: flags.filter, strict: flags.strict, onProgress: progress.show };
    if (command === "diff") {
      const gates = { failOn: flags["fail-on"], checkVersion: flags["check-version"] };
      const result = await diff({ ...options, ...gates, old: operands[0]!, new: operands[1] });
      return { result, render: () => asJson(result) };
    }
    const result = await (command === "check" ? check : update)({ ...options, dirs: operands });
    const accept = command === "check" ? acceptCommand(invocation) : undefined;
    return { result, render: async () => guardText(result, accept, await paletteFor(usesColour(process.stdout))) };
  } finally {
    progress.clear();
  }
}

async function printNotices(warnings: Notice[], errors: Failure[], isSeveral: boolean): Promise<void> {
  if (warnings.length + errors.length === 0) return;
  const palette = await paletteFor(usesColour(process.stderr));
  process.stderr.write(
    noticeLines("warning", warnings, false, palette) + noticeLines("error", errors, isSeveral, palette),
  );
}

function asJson(value: object): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

export async function main(args: string[]): Promise<void> {
  tolerateClosedPipes();
  let isJson = args.some((arg, index) => arg === "--format=json" || (arg === "json" && args[index - 1] === "--format"));
  try {
    const invocation = parseArguments(args);
    if (typeof invocation === "string") return void process.stdout.write(`${invocation}\n`);
    isJson = invocation.flags.format === "json";
    const outcome = await run(invocation);
    const { warnings, errors = [], ok = true } = outcome.result;
    process.exitCode = errors.length > 0 ? EXIT.failed : ok ? EXIT.passed : EXIT.differs;
    await printNotices(isJson ? [] : warnings, errors, true);
    process.stdout.write(isJson ? asJson(outcome.result) : await outcome.render());
  } catch (thrown) {
    process.exitCode = EXIT.failed;
    const { code, message, file, line } =
      thrown instanceof ApiGuardError ? thrown : new ApiGuardError("internal", messageOf(thrown));
    const failure = { package: "", code, message, file: file && (relativePath(realPath("."), file) || "."), line };
    await printNotices([], [failure], false);
    if (isJson) process.stdout.write(asJson({ ok: false, errors: [failure] }));
    if (process.env.API_GUARD_DEBUG) console.error(thrown);
  }
}
