/** The options that the commands share, as schemas to check a call against. */
import type { ReadOptions, WorkspaceOptions } from "../../options.js";
import { type Config, CONFIG_SCHEMA, type Schema } from "../../project/package/schema.js";

const TEXT: Schema = { type: "string" };
const TEXTS: Schema = { type: "array", items: TEXT };
const { from, tsconfig, goldenDir, entries, ignore, trim } = CONFIG_SCHEMA.properties as Record<keyof Config, Schema>;

export const READ_OPTIONS: Record<keyof ReadOptions, Schema> = {
  cwd: TEXT,
  config: TEXT,
  from,
  tsconfig,
  goldenDir,
  entries,
  ignore,
  trim,
};
export const WORKSPACE_OPTIONS: Record<keyof WorkspaceOptions, Schema> = {
  ...READ_OPTIONS,
  filter: TEXTS,
  lenient: { type: "boolean" },
  strict: { type: "boolean" },
  witnesses: { type: "boolean" },
  onProgress: {},
};
