import { isObject, type JsonObject } from "../package/json.js";
import { objectField } from "../package/manifest.js";
import type { Build, Bundler, BundlerOutput } from "./bundler.js";
import { merged } from "./config-values.js";
import { aliased, allBelow, belowRoot, entryFromFlags, outputsIn } from "./entry-options.js";

/** Each item of `lib` is laid over the options that all share. */
function libsOf({ options: { lib = [{}], ...shared } }: Build): JsonObject[] {
  return [lib]
    .flat()
    .filter(isObject)
    .map((one) => merged([shared, one]));
}

function outputsOfLib({ pkg: { dir }, projects, flags, isComplete }: Build, lib: JsonObject): BundlerOutput[] {
  const { distPath } = objectField(lib, "output");
  const outDir = flags.distPath ?? (isObject(distPath) ? distPath.root : distPath) ?? "dist";
  const isBundled = (flags.bundle ?? lib.bundle) !== false;
  const usual = isComplete ? { index: isBundled ? "src/index" : "src/**" } : undefined;
  const entry = entryFromFlags(flags.entry) ?? objectField(lib, "source").entry ?? usual;
  if (!isObject(entry)) return [];
  const sources = isBundled ? aliased(dir, entry) : belowRoot(dir, Object.values(entry).flat(), lib.outBase);
  const format = flags.format ?? lib.format ?? "esm";
  const code = outputsIn(dir, outDir, sources, false, format);
  if (!(flags.dts ?? lib.dts)) return code;

  // Unless they are bundled, declarations are laid out by the compiler, whatever the entries are called.
  const dts = objectField(lib, "dts");
  const [project] = projects.all();
  const typed = dts.bundle ? sources : allBelow(dir, project?.rootDirs[0] ?? "src");
  return [...code, ...outputsIn(dir, dts.distPath ?? project?.options.declarationDir ?? outDir, typed, true, format)];
}

export const rslib: Bundler = {
  command: "rslib",
  config: "rslib.config",
  switches: ["bundle", "dts"],

  outputsOf: (build) => libsOf(build).flatMap((lib) => outputsOfLib(build, lib)),

  inliningOf: (build) =>
    libsOf(build).flatMap((lib) => {
      const [{ bundle }, output] = [objectField(lib, "dts"), objectField(lib, "output")];
      if (bundle !== true && !isObject(bundle)) return [];
      if (isObject(bundle) && bundle.bundledPackages !== undefined) return { inlined: bundle.bundledPackages };
      const autoExternal = output.autoExternal ?? lib.autoExternal;
      // An object maps each name to what is imported in its place, or to `false` to bundle it.
      const external = [output.externals, build.flags.externals]
        .flat()
        .flatMap((one) => (isObject(one) ? Object.keys(one).filter((name) => one[name] !== false) : [one]));
      // Rslib inlines the declared devDependencies, and not what those depend on. It always leaves out React's types.
      const inlined = Object.keys(objectField(build.pkg.manifest, "devDependencies"));
      return { inlined, external: [...external, "react", isObject(autoExternal) && autoExternal.devDependencies] };
    }),
};
