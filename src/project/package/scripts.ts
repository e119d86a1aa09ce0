/** What the scripts in package.json say about the build. They are read, and never run. */
import parseArguments from "yargs-parser";
import { closure, memoizeWeakly } from "../../util/collections.js";
import { resolvePath } from "../../util/files.js";
import { matchPattern } from "../../util/star-patterns.js";
import { stringsIn } from "./json.js";
import { objectField, type Package } from "./manifest.js";

export interface TscCall {
  /** `tsc`, `tsgo` or `tspc`. */
  tool: string;
  /** The tsconfig that it names, or else the usual one. */
  project: string;
  /** The folders that its flags put in place of the tsconfig's own. */
  outputDirs: string[];
}

export function buildScriptsOf({ manifest }: Package): string[] {
  return Object.entries(objectField(manifest, "scripts")).flatMap(([name, script]) =>
    /build|compile|bundle|dts|^types$|^pre(?:pack|pare|publish)/.test(name) ? [String(script)] : [],
  );
}

/** A command's flags by their names in camel case, and its other words in `_`. */
export type Flags = Record<string, unknown> & { _: string[] };

/** The words of one command, without their quotes. */
type Command = string[];

const TOKEN = /(?:"[^"]*"|'[^']*'|[^\s"'&|;()])+|[&|;()]+/g;
const SEPARATOR = /^[&|;()]+$/;
/** These take whole commands as their arguments. */
const RUNS_ARGUMENTS = /^(?:concurrently|conc|sh|bash)$/;
const RUNS_SCRIPT =
  /(?:^| )(?:npm run(?:-script)? |(?:pnpm|yarn|bun)(?: run)? |node --run |(?:npm|pnpm|yarn):)([\w:.-]+)/g;
const RUNS_SCRIPTS = /^(?:run-s|run-p|npm-run-all)$/;

function commandsIn(script: string): Command[] {
  const commands: Command[] = [[]];
  for (const token of script.match(TOKEN) ?? []) {
    if (SEPARATOR.test(token)) commands.push([]);
    else commands.at(-1)!.push(token.replace(/"([^"]*)"|'([^']*)'/g, "$1$2").replace(/\$(?:INIT_CWD|PWD)\b/, "."));
  }
  return commands.flatMap((words) => {
    const inner = words.some((word) => RUNS_ARGUMENTS.test(word)) ? words.filter((word) => word.includes(" ")) : [];
    return words.length === 0 ? [] : [words, ...inner.flatMap(commandsIn)];
  });
}

/** The names of the package's scripts that a command runs. */
function scriptsRunBy({ manifest }: Package, words: Command): string[] {
  const patterns = words.some((word) => RUNS_SCRIPTS.test(word))
    ? words
    : Array.from(words.join(" ").matchAll(RUNS_SCRIPT), ([, name]) => name!);
  return Object.keys(objectField(manifest, "scripts")).filter((name) =>
    patterns.some((pattern) => pattern === name || matchPattern(pattern, name) !== undefined),
  );
}

/** The commands that stand in the build scripts themselves. */
function buildCommandsOf(pkg: Package): Command[] {
  return buildScriptsOf(pkg).flatMap(commandsIn);
}

/** The commands of the build scripts, and of the scripts that those run. */
const commandsRunByBuild = memoizeWeakly((pkg: Package): Command[] => {
  const all = objectField(pkg.manifest, "scripts");
  const scripts = closure(buildScriptsOf(pkg), (script) =>
    commandsIn(script).flatMap((words) => scriptsRunBy(pkg, words).map((name) => String(all[name]))),
  );
  return [...scripts].flatMap(commandsIn);
});

function flagsOf(words: string[], switches: string[]): Flags {
  const configuration = { "parse-numbers": false, "parse-positional-numbers": false };
  return parseArguments(words, { boolean: switches, configuration }) as Flags;
}

/** The calls of a tool during the build. `switches` are flags without a value. */
export function callsOf(pkg: Package, tool: string, switches: string[] = []): Flags[] {
  return commandsRunByBuild(pkg).flatMap((words) => {
    const start = words.findIndex((word) => word.replace(/^.*\/\.bin\/|-node$/g, "") === tool);
    // `npm run tsup` calls the script of that name.
    return start === -1 || scriptsRunBy(pkg, words).includes(words[start]!)
      ? []
      : flagsOf(words.slice(start + 1), switches);
  });
}

/** Whether no other tool writes anything in the build. */
export function callsOnlyTsc(pkg: Package): boolean {
  return buildCommandsOf(pkg).every((words) => /^(?:tsc|rm|rimraf|npm run)(?: |$)/.test(words.join(" ")));
}

/** Commands that are known to write no declarations, and to change none. */
const LEAVES_DECLARATIONS =
  /^(?:rm|rimraf|del|mkdir|chmod|echo|cp|esbuild|babel|swc|eslint|oxlint|prettier|jest|vitest|tsd|husky|publint|attw|api-guard (?:check|diff|update))(?:\s|$)/;

/** Whether the build has no tool but `tsc` that could write declarations, or rewrite their imports. */
export function leavesDeclarationsToTsc(pkg: Package): boolean {
  const all = objectField(pkg.manifest, "scripts");
  return commandsRunByBuild(pkg).every((words) => {
    const written = words.join(" ");
    const [name] = scriptsRunBy(pkg, words);
    if (name !== undefined && written.replace(RUNS_SCRIPT, "") === "")
      return !Object.hasOwn(all, `post${name}`) || /build/.test(name);
    const command = written.replace(/^(?:(?:npx|pnpm exec|pnpm|yarn|shx|cross-env|\w+=\S*)\s+)*/, "");
    return /^(?:tsc|tsgo|npm test)(?:\s|$)/.test(command) || LEAVES_DECLARATIONS.test(command);
  });
}

/** The calls of `tsc` and its kin, such as `vue-tsc`, that write files. */
export function tscCallsOf(pkg: Package): TscCall[] {
  return buildCommandsOf(pkg).flatMap((words) => {
    const tools = words.map((word) => /^(?:\S*[/-])?(tsc|tsgo|tspc)(?:\.\w+)?$/.exec(word)?.[1]);
    const start = tools.findIndex(Boolean);
    if (start === -1) return [];
    // The compiler ignores the case of its flags.
    const own = words.slice(start + 1).map((word) => word.replace(/^-[^=]*/, (flag) => flag.toLowerCase()));
    const flags = flagsOf(own, ["noemit"]);
    const valuesOf = (...names: string[]): string[] => stringsIn(names.map((name) => flags[name]));
    const [project = "."] = valuesOf("p", "project", "b", "build");
    if (flags.noemit) return [];
    return {
      tool: tools[start]!,
      project: resolvePath(pkg.dir, project, project.endsWith(".json") ? "" : "tsconfig.json"),
      outputDirs: valuesOf("declarationdir", "outdir").map((dir) => resolvePath(pkg.dir, dir)),
    };
  });
}

/** A package that `api-guard bundle` builds ships its doc comments, whatever its `removeComments` says. */
export function isBuiltByBundle(pkg: Package): boolean {
  return callsOf(pkg, "api-guard").some((flags) => flags._[0] === "bundle");
}

/** The words of the build's commands, with their flags and the files that they name. */
export function wordsOfBuild(pkg: Package): string[] {
  return commandsRunByBuild(pkg).flatMap((words) => words.flatMap((word) => word.split("=")));
}
