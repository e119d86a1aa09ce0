/** Finds the package's own declaration files that the entries load, and what each specifier in them names. */
import path from "node:path";
import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import type { ResolvedModule, Symbol as CompilerSymbol } from "typescript/sync";
import { batch } from "../../compiler/batch.js";
import { repairDecoding } from "../../compiler/decoding.js";
import type { LoadedProgram } from "../../compiler/programs.js";
import {
  containerOf,
  isAmbientModule,
  isModuleFile,
  isQuotedModule,
  statementsOf,
  textOf,
} from "../../compiler/syntax.js";
import type { Inlines } from "../../model/api.js";
import type { Boundary } from "../../project/entries/boundary.js";
import { installedPackageAt, packageNameOf } from "../../project/package/manifest.js";
import { getOrCreate, unique } from "../../util/collections.js";
import { declarationFileOf } from "../../util/extensions.js";
import { resolvePath } from "../../util/files.js";
import { refuseDeepFunctionTypes } from "./depth-limit.js";

export type Resolution =
  | { kind: "own"; module: CompilerSymbol | undefined }
  | { kind: "external"; specifier: string; module: CompilerSymbol | undefined };

export interface OwnFile {
  name: string;
  syntax: ast.SourceFile;
  module: CompilerSymbol | undefined;
  loads: OwnFile[];
  /** Its `/// <reference types>` lines that name other packages. */
  typeReferences: ast.FileReference[];
}

export interface FileGraph {
  /** By canonical path, which is what the compiler's handles carry. */
  files: Map<string, OwnFile>;
  roots: Map<string, OwnFile>;
  specifiers: Map<ast.Node, Resolution>;
}

export function loadFileGraph(loaded: LoadedProgram, rootNames: string[], boundary: Boundary): FileGraph {
  const { api, program, checker } = loaded;
  const graph: FileGraph = { files: new Map(), roots: new Map(), specifiers: new Map() };
  let wave: OwnFile[] = [];

  function open(name: string): OwnFile | undefined {
    const known = graph.files.get(name);
    if (known) return known;
    const syntax = program.getSourceFile(name);
    if (syntax === undefined) return undefined;
    let file = graph.files.get(syntax.path);
    if (file === undefined) {
      repairDecoding(syntax);
      refuseDeepFunctionTypes(syntax);
      file = { name: syntax.fileName, syntax, module: undefined, loads: [], typeReferences: [] };
      graph.files.set(syntax.path, file);
      wave.push(file);
    }
    return file;
  }

  const resolutions = new Map<string, ResolvedModule | undefined>();
  function resolve(node: ast.Node, knownFile: string | undefined): ResolvedModule | undefined {
    const ask = (): ResolvedModule | undefined =>
      program.getResolvedModuleFromModuleSpecifier(node as ast.StringLiteral);
    return knownFile === undefined ? ask() : getOrCreate(resolutions, `${textOf(node)} ${knownFile}`, ask);
  }

  function link(file: OwnFile, node: ast.Node, module: CompilerSymbol | undefined): void {
    const specifier = textOf(node);
    const handle = module?.declarations.find(({ kind }) => kind === SyntaxKind.SourceFile);
    // A script has no symbol, and only the resolver knows whether a bare name went through node_modules.
    const resolution = handle && specifier.startsWith(".") ? undefined : resolve(node, handle?.path);
    const resolvedFile = resolution?.resolvedFileName ?? handle?.path;
    const resolved =
      resolvedFile === undefined
        ? undefined
        : { file: resolvedFile, isInstalled: resolution?.isExternalLibraryImport ?? false };
    const container = containerOf(node);
    // The augmentation of an `export =` file has the symbol of the assigned namespace.
    const isAmbient =
      (module?.name === `"${specifier}"` && !handle) || (!specifier.startsWith(".") && isAmbientModule(container));
    const external = isAmbient ? specifier : boundary.externalSpecifier(specifier, resolved, { file: file.name });
    if (external !== undefined) {
      // The augmentation of a module that does not resolve has a symbol too, which says nothing of what that exports.
      const isAlone = isQuotedModule(node.parent) && resolved === undefined && module?.declarations.length === 1;
      graph.specifiers.set(node, { kind: "external", specifier: external, module: isAlone ? undefined : module });
      return;
    }
    graph.specifiers.set(node, { kind: "own", module });
    const target = resolvedFile === undefined ? undefined : open(resolvedFile);
    if (target) file.loads.push(target);
  }

  function linkTypes(file: OwnFile, reference: ast.FileReference): void {
    const resolution = program.getResolvedTypeReferenceDirectiveFromTypeReferenceDirective(reference, file.name);
    const resolved = resolution && {
      file: resolution.resolvedFileName,
      isInstalled: resolution.isExternalLibraryImport ?? false,
    };
    const isOwn =
      resolved?.file &&
      boundary.externalSpecifier(reference.fileName, resolved, { file: file.name, isTypeReference: true }) ===
        undefined;
    const target = isOwn ? open(resolved.file) : undefined;
    if (target) file.loads.push(target);
    else file.typeReferences.push(reference);
  }

  for (const name of rootNames) {
    const file = open(name);
    if (file) graph.roots.set(name, file);
  }
  while (wave.length > 0) {
    const files = wave;
    wave = [];
    const specifiers = files.map(({ syntax }) => [
      ...syntax.imports,
      ...syntax.moduleAugmentations.filter(({ kind }) => kind === SyntaxKind.StringLiteral),
    ]);
    const symbols = checker.getSymbolAtLocation([...files.map(({ syntax }) => syntax), ...specifiers.flat()]);
    let next = files.length;
    files.forEach((file, index) => {
      file.module = isModuleFile(file.syntax) || file.name.endsWith(".json") ? symbols[index] : undefined;
      for (const node of specifiers[index]!) link(file, node, symbols[next++]);
      for (const reference of file.syntax.typeReferenceDirectives) linkTypes(file, reference);
      for (const { fileName } of file.syntax.referencedFiles) {
        const name = resolvePath(path.dirname(file.name), fileName);
        const target = open(declarationFileOf(name)) ?? open(name);
        if (target) file.loads.push(target);
      }
    });
  }

  // Fills the symbols' caches in one round trip.
  const modules = [...graph.files.values()].flatMap(({ module }) => module ?? []);
  batch(api, modules, (module) => module.getExports.gen());
  return graph;
}

/** Whether the graph reaches into an inlined package, be it installed or a sibling. */
export function hasInlined({ specifiers, files, roots }: FileGraph, inlines: Inlines): boolean {
  const home = installedPackageAt([...roots.keys()][0] ?? "");
  const names = [...specifiers].flatMap(([node, { kind }]) => (kind === "own" ? packageNameOf(textOf(node)) : []));
  const installed = [...files.keys()]
    .filter((file) => installedPackageAt(file) !== home)
    .flatMap((file) => installedPackageAt(file) ?? []);
  return unique([...names, ...installed]).some((name) => !/^(?:[.#]|$)/.test(name) && inlines(name));
}

/** The files outside the graph that declare one of its `declare module "name"` modules too. */
export function duplicateAmbientFiles({ program, checker }: LoadedProgram, { files }: FileGraph): string[] {
  const blocks = [...files.values()].flatMap(({ module, syntax }) =>
    module ? [] : statementsOf(syntax).filter(isAmbientModule),
  );
  const paths = blocks.flatMap((block) => checker.getSymbolOfNode(block)?.declarations.map(({ path }) => path) ?? []);
  return unique(paths).flatMap((one) => {
    const syntax = files.has(one) ? undefined : program.getSourceFile(one);
    return syntax && !isModuleFile(syntax) ? syntax.fileName : [];
  });
}
