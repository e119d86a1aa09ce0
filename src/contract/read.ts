/** Works out a package's contract. */
import type { Contract } from "../model/contract.js";
import type { PackageContext } from "../package/select.js";
import { readDeepImports } from "./deep-imports.js";
import { readManifestFacts } from "./manifest.js";

/** The facts that need no more than package.json, which is all that a commit with goldens has to offer. */
export function readStatedContract({ pkg, workspace }: PackageContext): Contract {
  return { ...readManifestFacts(pkg, workspace), ...readDeepImports(pkg) };
}
