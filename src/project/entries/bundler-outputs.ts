/** The files that the package's bundlers write, by their configs and the commands in its scripts. */
import { refuseDeepText } from "../../compiler/nesting-guard.js";
import type { Compiler } from "../../compiler/session.js";
import { getOrCreate, unique } from "../../util/collections.js";
import { CONFIG_EXTENSIONS, formatLetterOf, isCode } from "../../util/extensions.js";
import { isFile, namesIn, readText, resolvePath } from "../../util/files.js";
import { isObject, type JsonObject } from "../package/json.js";
import type { Package } from "../package/manifest.js";
import { buildScriptsOf, callsOf, callsOnlyTsc, type Flags } from "../package/scripts.js";
import type { Projects } from "../tsconfig/projects.js";
import { type BundlerOutput, BUNDLERS } from "./bundler-options.js";
import { configValueOf, resultOf, UNKNOWN } from "./config-values.js";

const known = new WeakMap<Projects, BundlerOutput[]>();

export function bundlerOutputsOf(pkg: Package, projects: Projects): BundlerOutput[] {
  return getOrCreate(known, projects, () => (projects.tracesSimply ? [] : readOutputs(projects.compiler, pkg)));
}

/** The source of the bundlers' outputs that are written to one place. Undefined if they do not agree on it. */
export function agreedSource(outputs: BundlerOutput[], target: string, { published }: Package): string | undefined {
  const letter = formatLetterOf(target) || (published.type === "module" ? "m" : "c");
  const format = letter === "m" ? /^(?:esm?|module)$/ : /^(?:cjs|commonjs)$/;
  const inFormat = outputs.filter(({ formats }) => formats.some((one) => format.test(one)));
  const candidates = [outputs, inFormat].map((some) => unique(some.map(({ source }) => source)));
  return candidates.find((sources) => sources.length === 1)?.[0];
}

function readOutputs(compiler: Compiler, pkg: Package): BundlerOutput[] {
  const names = new Set(namesIn(pkg.dir));
  const tools = Object.entries(BUNDLERS).map(([command, bundler]) => ({
    command,
    bundler,
    calls: callsOf(pkg, command, bundler.switches),
  }));
  // Where no script names a bundler, another program may call it. Otherwise an unused config is a leftover.
  const isCallKnown =
    tools.some(({ calls }) => calls.length > 0) || (buildScriptsOf(pkg).length > 0 && callsOnlyTsc(pkg));
  const outputs = tools.flatMap(({ command, bundler, calls }) => {
    const usual = CONFIG_EXTENSIONS.map((extension) => `${bundler.config}.${extension}`).find((name) =>
      names.has(name),
    );
    return (isCallKnown ? calls : [{ _: [] }]).flatMap((flags: Flags) => {
      const flag = flags.config ?? flags.c;
      // Rollup reads its config only on request.
      const isOff = flag === false || (command === "rollup" && isCallKnown && flag === undefined);
      const name = typeof flag === "string" && flag !== "" ? flag : usual;
      const config = isOff ? {} : name === undefined ? (pkg.manifest[command] ?? {}) : readConfig(compiler, pkg, name);
      const configs: JsonObject[] = [resultOf(config, UNKNOWN)].flat().filter(isObject);
      return configs.flatMap((options) => bundler.outputsOf(pkg, options, flags));
    });
  });
  return outputs.filter(({ source }) => isCode(source));
}

function readConfig({ api }: Compiler, pkg: Package, name: string): unknown {
  const file = [name, ...CONFIG_EXTENSIONS.map((extension) => `${name}.${extension}`)]
    .map((one) => resolvePath(pkg.dir, one))
    .find(isFile);
  if (file === undefined) return UNKNOWN;
  const text = readText(file);
  // Many a Vite config only sets up tests.
  if (!/\b(?:entry|entries|entryPoints|input|outDir|output|dts)\b/.test(text)) return {};
  refuseDeepText(file, text);
  const parsed = file.endsWith(".json")
    ? api.createSourceFile(`${file}.ts`, `export default ${text}`)
    : api.createSourceFile(file, text);
  try {
    return configValueOf(parsed.sourceFile, pkg.dir, pkg.manifest);
  } finally {
    parsed.dispose();
  }
}
