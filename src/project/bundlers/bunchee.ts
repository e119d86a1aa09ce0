/** bunchee builds each target in package.json from the source that is named after its subpath and condition. */
import { isCode } from "../../util/extensions.js";
import { resolvePath } from "../../util/files.js";
import { subpathsOf } from "../package/exports-map.js";
import { isObject, stringsIn } from "../package/json.js";
import type { Bundler } from "./bundler.js";
import { aliased, outputAt } from "./entry-options.js";

/** These may have a source of their own, such as `a.browser.ts` or `a/index.browser.ts`. */
const RUNTIMES = [
  "electron",
  "react-server",
  "react-native",
  "edge-light",
  "node",
  "deno",
  "bun",
  "workerd",
  "browser",
];
/** These may too, but not inside the subpath's folder. */
const MODES = ["development", "production"];

function targetsIn(value: unknown, condition?: string): { target: string; condition: string | undefined }[] {
  if (!isObject(value)) return stringsIn(value).map((target) => ({ target, condition }));
  return Object.entries(value).flatMap(([key, inner]) =>
    targetsIn(inner, condition ?? ([...RUNTIMES, ...MODES].includes(key) ? key : undefined)),
  );
}

export const bunchee: Bundler = {
  command: "bunchee",
  switches: ["dts-bundle", "dts", "minify", "m", "sourcemap", "clean"],

  outputsOf({ pkg: { dir, file, manifest }, flags }) {
    const subpaths = subpathsOf(manifest.exports, file);
    const output = flags.output ?? flags.o;
    if (output !== undefined) subpaths.clear();
    if (!subpaths.has(".")) subpaths.set(".", output ?? [manifest.types, manifest.main, manifest.module]);
    return [...subpaths].flatMap(([subpath, value]) => {
      const stem = subpath === "." ? "src/index" : `src/${subpath}`;
      const plain = (subpath === "." && flags._[0]) || stem;
      return targetsIn(subpath.includes("*") ? undefined : value).flatMap(({ target, condition }) => {
        const own = condition === undefined ? [] : [`${stem}.${condition}`];
        if (condition !== undefined && RUNTIMES.includes(condition)) own.push(`${stem}/index.${condition}`);
        const [found] = aliased(dir, { index: [...own, plain] });
        return found && isCode(target) ? outputAt(resolvePath(dir, target), found[1], undefined) : [];
      });
    });
  },

  inliningOf: ({ flags }) => (flags.dts === false ? [] : [{ inlined: flags.dtsBundle, external: [flags.external] }]),
};
