/** What a package promises besides its types. Goldens record it in comment lines under their header. */
import type { DeepImports, Resolution } from "./resolution.js";

/** A field is absent when it is not known, as for goldens of an earlier release. Such a fact is never compared. */
export interface Contract {
  /** By subpath. An entry that is missing here is not known. */
  resolutions?: Map<string, Resolution>;
  deepImports?: DeepImports;
  /** The names of the commands in `bin`. */
  commands?: string[];
  /** A range in canonical form for each engine that is limited. */
  engines?: Map<string, string>;
  peers?: Map<string, Peer>;
  /** The packages that the API imports or re-exports, and their `@types`. */
  exposes?: Map<string, Exposed>;
}

export interface Peer {
  /** In canonical form. Absent for a member of the same workspace, if its releases rewrite the range. */
  range: string | undefined;
  isOptional: boolean;
  /** What package.json says now, which goldens do not record. */
  stated?: StatedRange;
}

export interface StatedRange {
  /** In canonical form. Absent if it follows a member that has no real version. */
  range: string | undefined;
  /** `one version` is `1.2.3`, `^1.2.3` or `~1.2.3`, as release tools write it. `workspace:^` and its kin name none. */
  form: "one version" | "no version" | "other";
}

/** How consumers get a package whose types the API imports or re-exports. */
export interface Exposed {
  /** `unversioned` is a dependency on a tag, a URL or a folder. */
  kind: "dependency" | "workspace" | "unversioned" | "peer" | "optional peer" | "not a dependency";
  /** Only for `dependency`. A range of whole majors, such as `1` or `0.3`. */
  majors?: string;
  /** `diff` has read its types on both sides as part of the API. Goldens do not record this. */
  isCompared?: boolean;
}
