/** Sets up the consumers that a bundle is compiled for: one for each condition, module format and kind of resolution. */
import path from "node:path";
import type { Paths } from "../../model/api.js";
import { groupBy, unique } from "../../util/collections.js";
import { formatLetterOf } from "../../util/extensions.js";
import type { Consumer, PrintedFiles } from "./compile.js";
import type { PromisedFile } from "./promised-files.js";
import type { BundleFile } from "./render.js";
import type { SourceInputs } from "./source-inputs.js";

/** A package's bundle before it is written. */
export interface UnwrittenBundle {
  name: string;
  packageDir: string;
  /** The folder in which it is compiled. The paths are relative to it. */
  dir: string;
  promised: PromisedFile[];
  rendered: BundleFile[];
  /** The entries that ship as they are written, with their text. They may import the bundle. */
  handWritten: (PromisedFile & { text: string })[];
  source: SourceInputs;
}

/** The bundles that the package can import: its own, and those of the siblings that it depends on. */
export function bundlesSeenBy<T extends UnwrittenBundle>(own: T, all: T[]): T[] {
  const targets = new Set(Object.values(own.source.options.paths ?? {}).flat());
  return all.filter((one) => one === own || one.promised.some(({ source }) => targets.has(source.file)));
}

export function printedFilesOf(own: UnwrittenBundle, seen: UnwrittenBundle[]): PrintedFiles {
  return new Map(
    seen.flatMap((bundle) => {
      const { dir, packageDir, promised, rendered, handWritten } = bundle;
      // The build may write the package.json that gives a folder its format.
      const manifests = promised
        .filter((file) => formatLetterOf(file.path) === "")
        .map(({ path: file, isEsModule }) => ({
          path: path.posix.join(file, "../package.json"),
          text: JSON.stringify({ type: isEsModule ? "module" : "commonjs" }),
          origins: undefined,
        }))
        .filter((file) => `${dir}/${file.path}` !== `${packageDir}/package.json`);
      return [...manifests, ...handWritten.map((file) => ({ ...file, origins: undefined })), ...rendered].map(
        ({ path: file, text, origins }) => [`${dir}/${file}`, { text, origins: bundle === own ? origins : undefined }],
      );
    }),
  );
}

/** Leads each import of an entry to the file that these conditions choose from its bundle. */
function pathsInto(own: UnwrittenBundle, seen: UnwrittenBundle[], conditions: string[]): Paths {
  const paths: Paths = {};
  const bySource = new Map<string, string>();
  for (const { name, dir, promised } of seen) {
    for (const [subpath, variants] of groupBy(promised, (one) => one.subpath)) {
      const fitting = variants.filter((one) => one.conditions.every((condition) => conditions.includes(condition)));
      const chosen = fitting.reduce((a, b) => (b.conditions.length > a.conditions.length ? b : a), variants[0]!);
      paths[name + subpath.slice(1)] = [`${dir}/${chosen.path}`];
      for (const { source } of variants) bySource.set(source.file, `${dir}/${chosen.path}`);
    }
  }
  // A package may depend on a sibling under another name.
  for (const [key, targets] of Object.entries(own.source.options.paths ?? {})) {
    const file = targets.map((target) => bySource.get(target)).find(Boolean);
    if (file !== undefined) paths[key] ??= [file];
  }
  return paths;
}

/** Each format is compiled on its own, since its copy of a global would clash with the other's. */
export function consumersOf(own: UnwrittenBundle, seen: UnwrittenBundle[]): Consumer[] {
  const groups = groupBy([...own.promised, ...own.handWritten], (one) => [one.isEsModule, ...one.conditions].join());
  return [...groups.values()].flatMap((files) => {
    const { conditions: all, isEsModule } = files[0]!;
    const conditions = all.filter((name) => name !== "require" && name !== "types");
    const roots = unique(files.map((file) => `${own.dir}/${file.path}`));
    const paths = pathsInto(own, seen, isEsModule ? conditions : [...conditions, "require"]);
    const resolutions = [
      ...(all.includes("require") && conditions.length === 0 ? [] : (["bundler"] as const)),
      ...(conditions.every((name) => name === "node") ? (["nodenext"] as const) : []),
    ];
    return resolutions.map((resolution) => ({ resolution, conditions, roots, paths }));
  });
}
