/** Points what leads out of the package at the name that `DependencyNames` chooses for it. */
import {
  type ExportBinding,
  type ExternalTarget,
  type GlobalTarget,
  type Meanings,
  MISSING_MODULE,
  type Target,
} from "../../model/api.js";
import { memoize } from "../../util/collections.js";
import type { ChosenName, DependencyNames, Use } from "./dependency-names.js";
import type { Resolver } from "./resolver.js";

export class ForeignTargets {
  constructor(
    private readonly names: DependencyNames,
    private readonly resolver: Resolver,
  ) {}

  ofReference(written: Target, meaning: Meanings): Target {
    const target = written.kind === "global" ? this.throughImport(written) : written;
    if (target.kind !== "external") return target;
    const chosen = this.choose(target, meaning);
    return chosen ? this.renamed(target, chosen) : target;
  }

  ofBinding(binding: ExportBinding): ExportBinding {
    const target = binding.target.kind === "global" ? this.throughImport(binding.target) : binding.target;
    if (target.kind !== "external") return binding;
    const chosen = this.choose(target, binding.isTypeOnly ? "export type" : "export");
    if (chosen === undefined) return { ...binding, target };
    const isTypeOnly = binding.isTypeOnly || (chosen.isType && chosen.path.length === 1);
    return { ...binding, target: this.renamed(target, chosen), isTypeOnly };
  }

  private choose({ module, path, isRequired }: ExternalTarget, use: Use): ChosenName | undefined {
    const { specifier, resolutionMode } = module;
    return specifier === MISSING_MODULE || resolutionMode || isRequired
      ? undefined
      : this.names.choose({ specifier, path }, use);
  }

  private renamed(target: ExternalTarget, { specifier, path }: ChosenName): ExternalTarget {
    if (specifier === target.module.specifier) return { ...target, path };
    return { ...target, module: this.resolver.moduleNamed(specifier), path, importedFrom: target.module.specifier };
  }

  private readonly moduleAt = memoize((file: string) => this.names.moduleAt(file));

  /** A UMD global, such as the `React` of `React.ReactNode`, stands for its module. */
  private throughImport(target: GlobalTarget): Target {
    const [name, ...path] = target.path;
    const isUnknownNamespace = target.isUndeclared && path.length > 0;
    const specifier = target.umdFile
      ? this.moduleAt(target.umdFile)
      : isUnknownNamespace && this.names.moduleOfGlobal(name!);
    if (!specifier) return target;
    const module = this.resolver.moduleNamed(specifier);
    if (path.length === 0) module.isAssigned = this.names.isAssigned(specifier);
    return { kind: "external", module, path, isRequired: path.length === 0 && module.isAssigned === true };
  }
}
