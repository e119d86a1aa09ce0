/**
 * Which bundlers copy the types of devDependencies into the build. A config is code and never runs, so it is searched
 * as text. Where that leaves a doubt, nothing is taken as inlined, and the import gets a warning.
 */
import { CONFIG_EXTENSIONS } from "../../util/extensions.js";
import { isFile, readText } from "../../util/files.js";
import { dependenciesOf, type Package, packageNameOf, readPackage, stringField } from "./manifest.js";
import { publishedRange } from "./ranges.js";
import { buildScriptsOf } from "./scripts.js";
import type { Workspace } from "./workspace.js";

interface Bundler {
  command: string;
  /** The name of its config file, without the extension. */
  config?: string;
  /** The first release that inlines unasked. Absent if none does. */
  since?: string;
  /** The flag or option that asks for it. */
  asks?: RegExp;
}

const RESOLVE = /--dts[-.]resolve(?![\w=])|\bresolve["']?\s*:\s*true/;

// rollup-plugin-dts, vite-plugin-dts, dts-bundle-generator and Rslib inline nothing unasked.
// rolldown-plugin-dts follows `external`, which has no default that knows of package.json.
const BUNDLERS: Bundler[] = [
  { command: "tsdown", config: "tsdown.config", since: "0.20", asks: RESOLVE },
  { command: "obuild", config: "build.config", since: "0.4.18", asks: RESOLVE },
  { command: "unbuild", config: "build.config", since: "0" },
  { command: "pkgroll", since: "0" },
  { command: "tsup", config: "tsup.config", asks: RESOLVE },
  { command: "bunchee", asks: /--dts-bundle\b/ },
];

/** Signs that the declarations are written file by file, or that all of `node_modules` stays outside. */
const INLINES_NO_TYPES =
  /--no-dts\b|--emitDeclarationOnly\b|\bmkdist\b|["']transform["']|skip-node-modules-bundle|skipNodeModulesBundle["']?\s*:\s*true|respectExternal["']?\s*:\s*false/;
const NO_DECLARATIONS = /\b(?:dts|declaration)["']?\s*:\s*false/;
const DECLARATIONS = /\b(?:dts|declaration)["']?\s*:(?!\s*false)/;

const STRING = /"[^"\n]*"|'[^'\n]*'/g;
const STRING_OR_COMMENT = /("[^"\n]*"|'[^'\n]*')|\/\/.*|\/\*[\s\S]*?\*\//g;
const EXTERNAL_OPTION = /\b(?:externals?|neverBundle)["']?\s*(?::\s*(\[[^\]]*\]|[^,}\n]*)|(?=[,}]))/g;
const EXTERNAL_FLAG = /--(?:external|deps\.never-bundle)[\s=]+["']?([^\s"']+)/g;

/** Whether the package's bundler inlines a package that consumers do not get. Undefined without such a bundler. */
export function inlinedByBundler(
  pkg: Package,
  workspace: Workspace | undefined,
): ((name: string) => boolean) | undefined {
  const scripts = buildScriptsOf(pkg).join("\n");
  const words = new Set(scripts.split(/[\s&|;"']+/));
  for (const bundler of BUNDLERS) {
    if (!words.has(bundler.command)) continue;
    const text = `${scripts}\n${configTextOf(pkg, bundler)}`;
    if (INLINES_NO_TYPES.test(text) || (NO_DECLARATIONS.test(text) && !DECLARATIONS.test(text))) continue;
    if (!bundler.asks?.test(text) && !inlinesUnasked(bundler, pkg, workspace)) continue;
    const externals = externalsIn(text);
    if (externals) return (name) => !externals.includes(name);
  }
  return undefined;
}

function configTextOf({ dir, manifest }: Package, { command, config }: Bundler): string {
  const file = config && CONFIG_EXTENSIONS.map((extension) => `${dir}/${config}.${extension}`).find(isFile);
  const text = file ? readText(file).replace(STRING_OR_COMMENT, "$1") : "";
  return `${text}\n${JSON.stringify(manifest[command] ?? {})}`;
}

/** Goes by the declared range, so that goldens do not depend on what is installed. One without a number is the latest. */
function inlinesUnasked({ command, since }: Bundler, pkg: Package, workspace: Workspace | undefined): boolean {
  if (since === undefined) return false;
  const root = workspace && isFile(`${workspace.root}/package.json`) ? readPackage(workspace.root) : pkg;
  const written = stringField({ ...dependenciesOf(root), ...dependenciesOf(pkg) }, command) ?? "*";
  const lowest = /\d+(?:\.\d+)*/.exec(publishedRange(command, written, workspace) ?? "")?.[0];
  return lowest === undefined || lowest.localeCompare(since, "en", { numeric: true }) >= 0;
}

/** The packages that the build keeps as imports. Undefined if they are not all written as plain names. */
function externalsIn(text: string): string[] | undefined {
  const names = Array.from(text.matchAll(EXTERNAL_FLAG), ([, name]) => name!.split(",")).flat();
  for (const [, value] of text.matchAll(EXTERNAL_OPTION)) {
    if (value === undefined || /[^\s,[\]]/.test(value.replace(STRING, ""))) return undefined;
    names.push(...(value.match(STRING) ?? []).map((quoted) => quoted.slice(1, -1)));
  }
  return names.some((name) => name.includes("*")) ? undefined : names.map(packageNameOf);
}
