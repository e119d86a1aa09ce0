/** What package.json files say about the ways from a package to its dependencies' files. */
import path from "node:path";
import { compareText, getOrCreate, memoize, unique } from "../../util/collections.js";
import { installedPackage } from "./installed.js";
import {
  installedWith,
  isOptionalDependency,
  objectField,
  type Package,
  readablePackage,
  stringField,
  typesPackageOf,
} from "./manifest.js";
import { formatOnDisk, mayShipCommonJs, type Mode } from "./module-format.js";

/** How many packages may stand between a dependency and a declaration that it re-exports. */
const MAX_DISTANCE = 3;

/** `@types/scope__name` gives `@scope/name`. Any other name stays. */
export function importedNameOf(name: string): string {
  return name.startsWith("@types/") ? name.slice("@types/".length).replace(/^(.+?)__/, "@$1/") : name;
}

/** The main entry first, then the shallowest subpath, then by name. */
export function compareSpecifiers(a: string, b: string): number {
  return a.split("/").length - b.split("/").length || compareText(a, b);
}

export class DependencyTree {
  /** The dependencies that every consumer has, by the names under which they are imported. */
  readonly declared: string[];
  private readonly pkg: Package | undefined;
  private readonly installed = new Map<string, Package[]>();

  constructor(private readonly dir: string) {
    const pkg = (this.pkg = readablePackage(dir));
    const names = Object.keys(pkg ? installedWith(pkg) : {}).map(importedNameOf);
    this.declared = unique(names.filter((name) => !this.isOptional(name))).sort(compareText);
  }

  isOptional(name: string): boolean {
    return this.pkg !== undefined && isOptionalDependency(this.pkg, name);
  }

  /** Whether it is a peer with a range such as `^3 || ^4`. */
  hasAlternatives(name: string): boolean {
    const range = this.pkg && stringField(objectField(this.pkg.manifest, "peerDependencies"), name);
    return range?.includes("||") ?? false;
  }

  /** The package that holds the file. */
  ownerOf(file: string): Package | undefined {
    return this.ownerOfFolder(path.dirname(file));
  }

  readonly isEsModule = memoize((file: string) => formatOnDisk(file) === "module");

  /** The modes in which the package's own declarations may import others. A bundler reads CommonJS as `import`. */
  modes(): Mode[] {
    return this.pkg && mayShipCommonJs(this.pkg) ? ["import", "require"] : ["import"];
  }

  private readonly ownerOfFolder: (dir: string) => Package | undefined = memoize((dir: string) => {
    const root = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(dir)?.[0];
    if (root !== undefined && root !== dir) return this.ownerOfFolder(root);
    const pkg = readablePackage(dir);
    if (root !== undefined || (pkg && stringField(pkg.manifest, "name"))) return pkg;
    return path.dirname(dir) === dir ? undefined : this.ownerOfFolder(path.dirname(dir));
  });

  /** The declared dependencies that may export what `owner` declares: itself, then those nearest to it, by name. */
  *leadingTo(owner: Package): Generator<string> {
    const name = importedNameOf(owner.name);
    if (this.declared.includes(name)) yield name;
    let reached = this.declared.map((root) => ({ root, packages: this.packagesOf(root) }));
    for (let distance = 0; distance <= MAX_DISTANCE; distance++) {
      if (distance > 1)
        reached = reached.map(({ root, packages }) => ({
          root,
          packages: unique(packages.flatMap(this.directDependenciesOf)),
        }));
      // A dependency may be installed under another name than its own.
      const leads = (pkg: Package): boolean =>
        distance === 0 ? pkg.name === owner.name : Object.keys(installedWith(pkg)).map(importedNameOf).includes(name);
      for (const { root, packages } of reached) if (packages.some(leads)) yield root;
    }
  }

  /** The package's name and the subpaths that its `exports` list, without the patterns. */
  readonly specifiersOf = memoize((name: string): string[] => {
    const keys = this.packagesOf(name).flatMap(({ manifest }) => Object.keys(objectField(manifest, "exports")));
    const subpaths = keys.filter((key) => key.startsWith("./") && !/\*|\/$|\.(?:json|css)$/.test(key));
    return unique([name, ...subpaths.map((key) => name + key.slice(1))]).sort(compareSpecifiers);
  });

  private readonly directDependenciesOf = memoize((pkg: Package): Package[] =>
    Object.keys(installedWith(pkg)).flatMap((name) => {
      const found = installedPackage(pkg.dir, name);
      return (found && this.ownerOfFolder(found.dir)) ?? [];
    }),
  );

  /** The installed package and its `@types`. */
  packagesOf(name: string): Package[] {
    return getOrCreate(this.installed, name, () =>
      [name, typesPackageOf(name)].flatMap((one) => installedPackage(this.dir, one) ?? []),
    );
  }
}
