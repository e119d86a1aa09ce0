/** The process's streams: complete output into a pipe, colour and progress on a terminal only. */
import { systemCodeOf } from "../errors.js";
import type { Progress } from "../options.js";
import { escapeInvisible } from "../util/text.js";

export const EXIT = { passed: 0, differs: 1, failed: 2 } as const;

export function exitCodeOf({ errors = [], ok = true }: { errors?: unknown[]; ok?: boolean }): number {
  return errors.length > 0 ? EXIT.failed : ok ? EXIT.passed : EXIT.differs;
}

/** A reader such as `head` may close the pipe early. That changes neither the work nor the exit code. */
export function tolerateClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error) => {
      if (systemCodeOf(error) !== "EPIPE") process.exitCode = EXIT.failed;
    });
  }
}

export function usesColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return stream.isTTY && TERM !== "dumb";
}

export interface ProgressLine {
  show: (progress: Progress) => void;
  clear: () => void;
}

export function progressLine(): ProgressLine {
  const { stderr, env } = process;
  const isWatched = stderr.isTTY && !env.CI && env.TERM !== "dumb";
  const draw = (text: string): void => {
    if (isWatched) stderr.write(`\r\u001b[K${text.slice(0, (stderr.columns || 80) - 1)}`);
  };
  return {
    show: ({ package: name, done, total }) =>
      draw(`${total > 1 ? `[${done + 1}/${total}] ` : ""}Reading ${escapeInvisible(name)}…`),
    clear: () => draw(""),
  };
}
