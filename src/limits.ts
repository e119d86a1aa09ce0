/** Input past these is refused. Each is far above what real packages need; docs/limits.md lists them. */
export const LIMITS = {
  fileBytes: 64 * 1024 * 1024,
  typeNesting: 500,
  entries: 50_000,
} as const;
