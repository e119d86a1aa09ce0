/** What a package promises besides its types. Goldens record it in comment lines under their header. */

/** A field is absent when it is not known, as for goldens of format 1. Such a fact is never compared. */
export interface Contract {
  /** The names of the commands in `bin`. */
  commands?: string[];
  /** A range in canonical form for each engine that is limited. */
  engines?: Map<string, string>;
  peers?: Map<string, Peer>;
}

export interface Peer {
  /** In canonical form. Absent for a member of the same workspace, whose range each release rewrites. */
  range: string | undefined;
  isOptional: boolean;
}
