/** Who can import a package's entries, and its other files. */

export const RESOLVERS = ["bundler", "node16 from ESM", "node16 from CommonJS", "node10"] as const;
export type Resolver = (typeof RESOLVERS)[number];

export type ModuleFormat = "ES module" | "CommonJS";

/** What a resolver finds when it finds types. */
export interface Resolved {
  /** That of the declarations. Only `node16` tells formats apart. */
  format?: ModuleFormat;
  /** That of the JavaScript that `require` loads, where it is another. */
  codeFormat?: ModuleFormat;
  /** package.json names no JavaScript to go with the types. */
  isTypesOnly?: boolean;
  /** The declarations import one of the package's own files in a way that this resolver cannot follow. */
  hasBrokenImports?: boolean;
  /** `import` gets the very classes and interfaces that `require` gets, and not copies. Goldens record only `true`. */
  sharesWithRequire?: boolean;
  /** The format that `import` finds rests on a package.json that only the build would write. */
  isAssumed?: boolean;
}

export interface Resolution {
  /** Those that find types. */
  resolvers: Partial<Record<Resolver, Resolved>>;
  /** The custom conditions under which a bundler fares otherwise, the fewest first. */
  conditions: { names: string[]; resolved: Resolved | undefined }[];
}

/** Patterns of paths that lead to the package's own files. Without `exports`, `./*` is open. */
export interface DeepImports {
  open: string[];
  /** Those among them that a `null` closes. */
  except: string[];
}

/** What a bundler finds with these custom conditions set. */
export function resolvedUnder({ resolvers, conditions }: Resolution, set: readonly string[]): Resolved | undefined {
  const closest = conditions.findLast(({ names }) => names.every((name) => set.includes(name)));
  return closest ? closest.resolved : resolvers.bundler;
}

export function resolvesForNobody({ resolvers, conditions }: Resolution): boolean {
  return Object.keys(resolvers).length === 0 && conditions.every(({ resolved }) => !resolved);
}
