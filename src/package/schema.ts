/** The settings, stated once: the config is validated against this schema, and `npm run schema` writes it out. */

export interface Schema {
  description?: string;
  type?: "object" | "array" | "string" | "boolean" | ["string", "null"];
  enum?: readonly string[];
  pattern?: string;
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: readonly string[];
  propertyNames?: Schema;
  additionalProperties?: Schema | false;
}

export interface Config {
  goldenDir?: string;
  from?: "auto" | "source" | "types";
  tsconfig?: string;
  entries?: Record<string, string | null>;
}

const SETTINGS: Record<keyof Config, Schema> = {
  goldenDir: { description: "The folder of the goldens, relative to the package.", type: "string", pattern: "\\S" },
  from: { description: "Whether to read the source or the shipped declarations.", enum: ["auto", "source", "types"] },
  tsconfig: {
    description: "The tsconfig that builds the package, relative to this file.",
    type: "string",
    pattern: "\\S",
  },
  entries: {
    description: "Adds or remaps a subpath with a file, or drops it with null. Both may hold a *.",
    type: "object",
    propertyNames: { description: 'a subpath: "." or one that starts with "./"', pattern: "^\\.(/.+)?$" },
    additionalProperties: { type: ["string", "null"] },
  },
};

export const CONFIG_SCHEMA: Schema & { $schema: string; title: string } = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "api-guard configuration",
  type: "object",
  properties: { $schema: { type: "string" }, ...SETTINGS },
  additionalProperties: false,
};
