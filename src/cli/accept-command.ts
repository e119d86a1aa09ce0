/** The command that a failed `check` tells the user to run. */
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

/** The `update` that reads the same packages in the same way as this `check`. */
export function acceptCommand({ operands, flags }: Invocation): string {
  const options = Object.entries(flags).flatMap(([flag, value]: [string, unknown]) => {
    if (flag === "format" || flag === "fail-on" || typeof value === "boolean") return [];
    return [value]
      .flat()
      .flatMap((item) => (String(item).startsWith("-") ? [`--${flag}=${String(item)}`] : [`--${flag}`, String(item)]));
  });
  return `${launcher()}api-guard ${["update", ...operands, ...options].map(shellWord).join(" ")}`;
}
