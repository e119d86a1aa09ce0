/** What the scripts in package.json say about the build. They are read, and never run. */
import parseArguments from "yargs-parser";
import { closure } from "../../util/collections.js";
import { resolvePath } from "../../util/files.js";
import { objectField, type Package } from "./manifest.js";

export interface TscCall {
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

const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'&|;])+|[&|;]+/g;

/** The build scripts, and the scripts that those run. */
function scriptsRunByBuild(pkg: Package): string[] {
  const all = objectField(pkg.manifest, "scripts");
  const scripts = closure(buildScriptsOf(pkg), (script) =>
    Array.from(
      script.matchAll(/\b(?:npm run|(?:pnpm|yarn|bun)(?: run)?|node --run) ([\w:.-]+)/g),
      ([, name]) => all[name!],
    ).filter((one) => typeof one === "string"),
  );
  return [...scripts];
}

/** The calls of a tool during the build. `switches` are flags without a value. */
export function callsOf(pkg: Package, tool: string, switches: string[] = []): Flags[] {
  const all = objectField(pkg.manifest, "scripts");
  return scriptsRunByBuild(pkg).flatMap((script) => {
    const words = (script.match(WORD) ?? []).map((word) =>
      word.replace(/["']/g, "").replace(/\$(?:INIT_CWD|PWD)\b/, "."),
    );
    return words.flatMap((word, start) => {
      // `npm run tsup` calls the script of that name.
      const isScript = Object.hasOwn(all, word) && /^(?:run|pnpm|yarn)$/.test(words[start - 1] ?? "");
      if (word.replace(/^.*\/\.bin\/|-node$/g, "") !== tool || isScript) return [];
      const end = words.findIndex((one, index) => index > start && /^[&|;]+$/.test(one));
      const own = words.slice(start + 1, end === -1 ? undefined : end);
      return parseArguments(own, {
        boolean: switches,
        configuration: { "parse-numbers": false, "parse-positional-numbers": false },
      }) as Flags;
    });
  });
}

function valuesOf(command: string, flags: string): string[] {
  const pattern = new RegExp(String.raw`\s(?:${flags})[\s=]+["']?([^\s"'-][^\s"']*)`, "gi");
  return Array.from(command.matchAll(pattern), ([, value]) => value!);
}

export function buildCommandsOf(pkg: Package): string[] {
  return buildScriptsOf(pkg).flatMap((script) => script.split(/[&|;]+/));
}

/** Whether no other tool writes anything in the build. */
export function callsOnlyTsc(pkg: Package): boolean {
  return buildCommandsOf(pkg).every((command) => /^\s*(?:tsc|rm|rimraf|npm run)(?:\s|$)/.test(command));
}

/** Commands that are known to write no declarations, and to change none. */
const LEAVES_DECLARATIONS =
  /^(?:rm|rimraf|del|mkdir|chmod|echo|cp|esbuild|babel|swc|eslint|oxlint|prettier|jest|vitest|tsd|husky|publint|attw|api-guard (?:check|diff|update))(?:\s|$)/;

/** Whether the build has no tool but `tsc` that could write declarations, or rewrite their imports. */
export function leavesDeclarationsToTsc(pkg: Package): boolean {
  const all = objectField(pkg.manifest, "scripts");
  const commands = scriptsRunByBuild(pkg).flatMap((script) => script.split(/[&|;]+/));
  return commands.every((written) => {
    const [, name] = /^\s*(?:npm run|(?:pnpm|yarn|bun)(?: run)?|node --run) ([\w:.-]+)\s*$/.exec(written) ?? [];
    if (name !== undefined && Object.hasOwn(all, name)) return !Object.hasOwn(all, `post${name}`) || /build/.test(name);
    const command = written.trim().replace(/^(?:(?:npx|pnpm exec|pnpm|yarn|shx|cross-env|\w+=\S*)\s+)*/, "");
    return /^(?:tsc|tsgo|npm test)(?:\s|$)/.test(command) || LEAVES_DECLARATIONS.test(command);
  });
}

/** The calls of `tsc` that write files. */
export function tscCallsOf(pkg: Package): TscCall[] {
  return buildCommandsOf(pkg)
    .filter((command) => /\b(?:tsc|tsgo|tspc)(?![\w-])/.test(command) && !/--noEmit(?!\w|\s+false)/.test(command))
    .map((command) => {
      const [project = "."] = valuesOf(command, "-p|--project|-b|--build");
      return {
        project: resolvePath(pkg.dir, project, project.endsWith(".json") ? "" : "tsconfig.json"),
        outputDirs: valuesOf(command, "--outDir|--declarationDir").map((dir) => resolvePath(pkg.dir, dir)),
      };
    });
}

/** A package that `api-guard bundle` builds ships its doc comments, whatever its `removeComments` says. */
export function isBuiltByBundle(pkg: Package): boolean {
  return buildScriptsOf(pkg).some((script) => /\bapi-guard bundle\b/.test(script));
}
