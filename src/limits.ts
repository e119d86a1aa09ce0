/** Input past these is refused. Each is far above what real packages need; docs/reference/limits.md lists them. */
export const LIMITS = {
  fileBytes: 64 * 1024 * 1024,
  typeNesting: 500,
  /** Holds for every file that the compiler loads, also for the parts that are not in the API. */
  fileNesting: 20_000,
  /** Namespaces in any file, and arrow functions and array literals in source. The compiler is slowest on these. */
  costlyNesting: 2_000,
  entries: 50_000,
} as const;
