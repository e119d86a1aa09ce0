import { pathToFileURL } from "node:url";
import { cli, folder, read } from "./project.js";

/** Runs the built command, and notes each module that it imports. One whose address holds `broken` fails to load. */
export function modulesLoadedBy(cwd: string, args: string[], broken?: string) {
  const dir = folder({
    "register.mjs": 'import { register } from "node:module";\nregister("./hooks.mjs", import.meta.url);',
    "hooks.mjs": `
      import fs from "node:fs";
      export function load(url, context, next) {
        // A file of the bundle names each module in it with a comment.
        const text = url.startsWith("file:") ? fs.readFileSync(new URL(url), "utf8") : "";
        const bundled = Array.from(text.matchAll(/^\\/\\/ ((?:dist|node_modules)\\/.*)/gm), ([, name]) => "/" + name);
        const names = [url, ...bundled].join("\\n");
        fs.appendFileSync(new URL("modules.txt", import.meta.url), names + "\\n");
        if (${broken !== undefined} && names.includes(${JSON.stringify(broken)})) throw new Error("out of order");
        return next(url, context);
      }`,
  });
  const result = cli(cwd, args, { NODE_OPTIONS: `--import=${pathToFileURL(`${dir}/register.mjs`).href}` });
  return { ...result, modules: read(dir, "modules.txt") };
}
