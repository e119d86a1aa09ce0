import { pathToFileURL } from "node:url";
import { cli, folder, read } from "./project.js";

/** Runs the built command, and notes each module that it imports. One whose address holds `broken` fails to load. */
export function modulesLoadedBy(cwd: string, args: string[], broken?: string) {
  const dir = folder({
    "register.mjs": 'import { register } from "node:module";\nregister("./hooks.mjs", import.meta.url);',
    "hooks.mjs": `
      import fs from "node:fs";
      export function load(url, context, next) {
        fs.appendFileSync(new URL("modules.txt", import.meta.url), url + "\\n");
        if (${broken !== undefined} && url.includes(${JSON.stringify(broken)})) throw new Error("out of order");
        return next(url, context);
      }`,
  });
  const result = cli(cwd, args, { NODE_OPTIONS: `--import=${pathToFileURL(`${dir}/register.mjs`).href}` });
  return { ...result, modules: read(dir, "modules.txt") };
}
