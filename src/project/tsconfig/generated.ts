/** Stands in for a tsconfig that a framework generates, and that a fresh clone therefore lacks. */
import path from "node:path";
import { type CompilerOptions, type Diagnostic, ModuleKind, ModuleResolutionKind, ScriptTarget } from "typescript/sync";
import { ancestors, isFile, isInside, relativePath, resolvePath } from "../../util/files.js";
import { ignoreFileMatcher } from "../../util/patterns.js";

/** "Cannot read file" and "File not found". */
export const MISSING_FILE_CODES: ReadonlySet<number> = new Set([5083, 6053]);
const SVELTE_KIT = /\/(?:\.svelte-kit|\$app)\/tsconfig(?:\.json)?$/;
const NUXT = /\/\.nuxt\/[^/]+$/;
const BUILT = /^(?:dist|build|package)\//;

function isIgnored(file: string, root: string): boolean {
  return ancestors(resolvePath(file, ".."))
    .filter((dir) => isInside(root, dir) && isFile(`${dir}/.gitignore`))
    .some((dir) => ignoreFileMatcher(`${dir}/.gitignore`)(relativePath(dir, file)));
}

/** The file that the error misses, if it is a generated one. Any other is a mistake, or is not installed. */
export function missingGeneratedFile({ code, text }: Diagnostic, config: string, root: string): string | undefined {
  const written = MISSING_FILE_CODES.has(code) ? /'(.+)'/.exec(text)?.[1] : undefined;
  if (written === undefined) return undefined;
  const file = resolvePath(config, "..", written);
  if (SVELTE_KIT.test(file) || NUXT.test(file)) return file;
  const isOwn =
    (written.startsWith(".") || path.isAbsolute(written)) && !/(?:^|\/)node_modules\//.test(relativePath(root, file));
  return isOwn && isIgnored(file, root) ? file : undefined;
}

/** Adds what SvelteKit would write. For any other tool the source is read as strict, which hides the least. */
export function withGeneratedOptions(options: CompilerOptions, generated: string, dir: string): CompilerOptions {
  const own = SVELTE_KIT.test(generated)
    ? { paths: { $lib: [`${dir}/src/lib`], "$lib/*": [`${dir}/src/lib/*`] } }
    : { strict: true };
  const hasModules = options.module !== undefined || options.moduleResolution !== undefined;
  const modules = hasModules ? {} : { module: ModuleKind.ESNext, moduleResolution: ModuleResolutionKind.Bundler };
  return { target: ScriptTarget.ESNext, noEmit: true, ...modules, ...own, ...options };
}

/** Without the generated `include`, the project would take in the build as well. */
export function withoutBuiltFiles(files: string[], dir: string): string[] {
  return files.filter((file) => !BUILT.test(relativePath(dir, file)));
}
