/** Works out a package's contract. */
import type { Compiler } from "../../compiler/session.js";
import type { Entry, Inlines } from "../../model/api.js";
import type { Contract } from "../../model/contract.js";
import type { EntryFile } from "../../project/entries/entries.js";
import type { PackageContext } from "../../project/package/select.js";
import type { Projects } from "../../project/tsconfig/projects.js";
import type { Declarations } from "../declarations/declarations.js";
import type { Places } from "../declarations/places.js";
import { readDeepImports } from "./deep-imports.js";
import { readExposed } from "./dependencies.js";
import { readManifestFacts } from "./manifest.js";
import { markBrokenImports } from "./resolution/broken-imports.js";
import { type BrokenImport, OwnImports } from "./resolution/own-imports.js";
import { readResolutions } from "./resolution/read.js";
import { markSharedDeclarations } from "./resolution/shared.js";

/** A package whose entries have been read. */
export interface ReadPackage {
  compiler: Compiler;
  packageContext: PackageContext;
  projects: Projects;
  files: EntryFile[];
  declarations: Declarations;
  places: Places;
  entries: Entry[];
  inlines: Inlines;
}

/** The facts that need no more than package.json, which is all that a commit with goldens has to offer. */
export function readStatedContract({ pkg, workspace }: PackageContext): Contract {
  return { ...readManifestFacts(pkg, workspace), ...readDeepImports(pkg) };
}

/** Resolution is a fact of the whole package, so it is not read for one entry or file. */
export function readContract(
  { compiler, packageContext, projects, files, declarations, entries, inlines }: ReadPackage,
  { isWhole, isForBundle }: { isWhole: boolean; isForBundle: boolean | undefined },
): { contract: Contract; brokenImports: BrokenImport[] } {
  const resolutions = isWhole ? readResolutions(compiler, packageContext, projects, files) : {};
  const contract = {
    ...readStatedContract(packageContext),
    ...resolutions,
    exposes: readExposed(packageContext, entries),
  };
  // A bundle makes its imports anew.
  const brokenImports =
    contract.resolutions && !isForBundle
      ? new OwnImports(packageContext, declarations, projects, inlines).brokenIn(files, contract)
      : [];
  markBrokenImports(contract, brokenImports);
  markSharedDeclarations(contract, entries, declarations.emitted);
  return { contract, brokenImports };
}
