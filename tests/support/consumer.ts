/** Compiles code that imports `pkg` against a package's goldens, as if they were its types. */
import { createFileSystemLayer } from "typescript/fs";
import { type CompilerOptions, ModuleKind, ScriptTarget } from "typescript/sync";
import { openCompiler } from "../../src/compiler/session.js";
import type { Flattened } from "./flattening.js";

const ASSERTIONS = `
type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function expectTrue<T extends true>(): void;`;

const OPTIONS: CompilerOptions = {
  strict: true,
  module: ModuleKind.Preserve,
  target: ScriptTarget.ESNext,
  noEmit: true,
  allowUmdGlobalAccess: true,
  types: [],
};

type Conditions = { [condition: string]: Conditions | string };

/** The files of a package that ships the goldens. */
export function packageOfGoldens({ texts, entries }: Flattened) {
  const exports: Conditions = {};
  for (const { subpath, conditions, path } of entries.toSorted((a, b) => b.conditions.length - a.conditions.length)) {
    let branch = exports;
    for (const key of [subpath, ...conditions]) branch = (branch[key] ??= {}) as Conditions;
    branch.default = `./${path}`;
  }
  return { ...texts, "package.json": JSON.stringify({ name: "pkg", exports }) };
}

/** The errors in the consumer and in `pkg`. Other packages resolve from `dir`, and nothing is written there. */
export function compileErrors(dir: string, pkg: Record<string, string>, consumer: string, more: CompilerOptions = {}) {
  const root = `${dir.replaceAll("\\", "/")}/.consumer`;
  const files = Object.entries({
    "package.json": '{"type":"module"}',
    "consumer.ts": consumer,
    "assertions.d.ts": ASSERTIONS,
    ...Object.fromEntries(Object.entries(pkg).map(([name, text]) => [`node_modules/pkg/${name}`, text])),
  });
  const configFilePath = `${root}/tsconfig.json` as CompilerOptions["configFilePath"];
  const compiler = openCompiler(dir);
  const snapshot = compiler.api.createSnapshot({
    fileSystem: createFileSystemLayer(files.map(([name, text]) => [`${root}/${name}`, text])),
    createPrograms: [
      {
        rootFiles: [`${root}/consumer.ts`, `${root}/assertions.d.ts`],
        compilerOptions: { ...OPTIONS, configFilePath, ...more },
      },
    ],
  });
  const [program] = snapshot.operation.createdPrograms;
  const own = program.getSourceFileNames().filter((name) => name.startsWith(root));
  const errors = [...program.getSyntacticDiagnostics(own), ...program.getSemanticDiagnostics(own)];
  compiler.stop();
  return errors.map(
    ({ fileName, startPosition, code, text }) =>
      `${fileName?.slice(root.length + 1)}:${(startPosition?.line ?? 0) + 1} TS${code} ${text}`,
  );
}
