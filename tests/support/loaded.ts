import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { folder, plainEnv, read, ROOT } from "./project.js";

/**
 * Runs the command from the modules that dist/ is made of, and notes each one that it imports. One whose address
 * holds `broken` fails to load.
 */
export function modulesLoadedBy(cwd: string, args: string[], broken?: string) {
  const dir = folder({
    "run.mjs": `
      import { register } from "node:module";
      register("./hooks.mjs", import.meta.url);
      const { main } = await import(${JSON.stringify(pathToFileURL(`${ROOT}build/cli/main.js`).href)});
      await main(process.argv.slice(2));`,
    "hooks.mjs": `
      import fs from "node:fs";
      export function load(url, context, next) {
        fs.appendFileSync(new URL("modules.txt", import.meta.url), url + "\\n");
        if (${broken !== undefined} && url.includes(${JSON.stringify(broken)})) throw new Error("out of order");
        return next(url, context);
      }`,
  });
  const options = { cwd, env: plainEnv(), encoding: "utf8" } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [`${dir}/run.mjs`, ...args], options);
  return { status, stdout, stderr, modules: read(dir, "modules.txt") };
}
