/** What the scripts in package.json say about the build. They are read, and never run. */
import { resolvePath } from "../util/files.js";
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

function valuesOf(command: string, flags: string): string[] {
  const pattern = new RegExp(String.raw`\s(?:${flags})[\s=]+["']?([^\s"'-][^\s"']*)`, "gi");
  return Array.from(command.matchAll(pattern), ([, value]) => value!);
}

function buildCommandsOf(pkg: Package): string[] {
  return buildScriptsOf(pkg).flatMap((script) => script.split(/[&|;]+/));
}

/** Whether no other tool writes anything in the build. */
export function callsOnlyTsc(pkg: Package): boolean {
  return buildCommandsOf(pkg).every((command) => /^\s*(?:tsc|rm|rimraf|npm run)(?:\s|$)/.test(command));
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
