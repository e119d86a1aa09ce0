/** The commands that a failed `check` tells the user to run. */
import type { NextCommands } from "../report/from-results.js";
import { ancestors, isFile, realPath } from "../util/files.js";
import { shellWord } from "../util/shell.js";
import type { Invocation } from "./arguments.js";

export const LAUNCHERS: Partial<Record<string, string>> = {
  // Plain npx would fetch an unrelated package of this name wherever ours is not installed.
  npm: "npx --no-install ",
  pnpm: "pnpm exec ",
  yarn: "yarn ",
  bun: "bun run ",
};

/** A package manager puts a project's commands on the PATH only for its own scripts, so the user needs it in front. */
function launcher(): string {
  const manager = process.env.npm_config_user_agent?.split("/")[0];
  const isInProject = ancestors(realPath(".")).some(
    (dir) => isFile(`${dir}/node_modules/.bin/api-guard`) || isFile(`${dir}/.pnp.cjs`),
  );
  return isInProject ? (LAUNCHERS[manager ?? "npm"] ?? "") : "";
}

/** They read the same packages in the same way as this `check`. `init` takes no folders, so `update` may stand in. */
export function nextCommands({ operands, flags }: Invocation): NextCommands {
  const options = Object.entries(flags).flatMap(([flag, value]: [string, unknown]) => {
    if (flag === "format" || flag === "fail-on" || typeof value === "boolean") return [];
    return [value]
      .flat()
      .flatMap((item) => (String(item).startsWith("-") ? [`--${flag}=${String(item)}`] : [`--${flag}`, String(item)]));
  });
  const start = `${launcher()}api-guard`;
  const line = (command: string): string => [start, command, ...[...operands, ...options].map(shellWord)].join(" ");
  return { update: line("update"), init: line(operands.length === 0 ? "init" : "update") };
}
