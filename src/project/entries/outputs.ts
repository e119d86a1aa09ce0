/** The folders that a package's build writes to, by its tsconfigs and its publish directory. */
import { stemOf } from "../../util/extensions.js";
import { isInside, relativePath, resolvePath } from "../../util/files.js";
import type { Package } from "../package/manifest.js";
import { publishDirectoryOf } from "../package/packing.js";
import type { Project, Projects } from "../tsconfig/projects.js";

export class Outputs {
  private readonly publishDirectory: string | undefined;

  constructor(
    private readonly pkg: Package,
    private readonly projects: Projects,
  ) {
    this.publishDirectory = publishDirectoryOf(pkg);
  }

  /** Where the build may write the target: below the publish directory, or below the package. */
  builtStemsOf(target: string): string[] {
    return [this.publishDirectory ?? [], this.pkg.dir].flat().map((dir) => stemOf(resolvePath(dir, target)));
  }

  /** The projects whose output folder holds the target, each with the target's stem below that folder. */
  mirrorsOf(target: string): { project: Project; tail: string }[] {
    return this.builtStemsOf(target).flatMap((stem) =>
      this.outputsHolding(stem).map(({ project, output }) => ({ project, tail: relativePath(output, stem) })),
    );
  }

  /** The innermost output folder first: `dist/types` says more about a file in it than `dist` does. */
  private outputsHolding(stem: string): { project: Project; output: string }[] {
    return this.projects
      .all()
      .flatMap((project) => project.outputDirs.map((output) => ({ project, output })))
      .filter(({ output }) => stem.startsWith(`${output}/`))
      .sort((a, b) => b.output.length - a.output.length);
  }

  /** An output folder that holds the whole package does not count. */
  has(file: string): boolean {
    return this.outputsHolding(file).some(({ output }) => !isInside(output, this.pkg.dir));
  }
}
