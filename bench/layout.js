/** The files that make a folder a package with one entry, which every tool can read. */

export const ES_LIB = ["es2023"];
export const DOM_LIB = ["esnext", "dom", "dom.iterable"];

const commonOptions = (lib) => ({
  target: "es2022",
  module: "esnext",
  moduleResolution: "bundler",
  lib,
  types: [],
  strict: true,
  skipLibCheck: true,
});

/** Only the report is on, and no message is logged. */
const extractorConfig = (types, lib) => ({
  projectFolder: ".",
  mainEntryPointFilePath: types,
  compiler: { skipLibCheck: true, overrideTsconfig: { compilerOptions: commonOptions(lib), files: [types] } },
  apiReport: { enabled: true, reportFolder: "extractor-report", reportTempFolder: "extractor-temp" },
  docModel: { enabled: false },
  dtsRollup: { enabled: false },
  tsdocMetadata: { enabled: false },
  newlineKind: "lf",
  messages: {
    compilerMessageReporting: { default: { logLevel: "none" } },
    extractorMessageReporting: { default: { logLevel: "none" } },
    tsdocMessageReporting: { default: { logLevel: "none" } },
  },
});

export function declarationPackage({ name, types, lib, dependencies }) {
  return {
    "package.json": { name, version: "1.0.0", type: "module", exports: { ".": { types: `./${types}` } }, dependencies },
    "api-extractor.json": extractorConfig(types, lib),
  };
}

export const EMITTED_ENTRY = "dist/index.d.ts";

export function sourcePackage({ name, lib, dependencies, options, references }) {
  const emit = { declaration: true, emitDeclarationOnly: true, rootDir: "src", outDir: "dist" };
  // A project that others refer to must list all its files.
  const inputs = references ? { include: ["src"], references } : { files: ["src/index.ts"] };
  return {
    ...declarationPackage({ name, types: EMITTED_ENTRY, lib, dependencies }),
    "tsconfig.json": { compilerOptions: { ...commonOptions(lib), ...emit, ...options }, ...inputs },
  };
}
