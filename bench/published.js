/** Workloads made from published packages. Each `edit` is a breaking change to one line. */
import fs from "node:fs";
import path from "node:path";
import { readJson, writeFiles } from "./files.js";
import { installed } from "./install.js";
import { declarationPackage, DOM_LIB, ES_LIB, sourcePackage } from "./layout.js";

/** A workload with `types` is read from its shipped declarations, any other from its source. */
export const PUBLISHED = {
  "query-core": {
    name: "@tanstack/query-core",
    edit: { file: "src/types.ts", after: "interface QueryClientConfig", from: "?: QueryCache", to: "?: string" },
  },
  rxjs: {
    name: "rxjs",
    options: { stripInternal: true },
    edit: { file: "src/internal/types.ts", after: "interface SubscriptionLike", from: ": boolean", to: ": string" },
  },
  zod: {
    name: "zod",
    edit: { file: "src/v4/core/schemas.ts", after: "readonly reportInput", from: ": boolean", to: ": string" },
  },
  effect: {
    name: "effect",
    options: { stripInternal: true, exactOptionalPropertyTypes: true },
    edit: { file: "src/Duration.ts", after: "export const isZero", from: ": boolean", to: ": boolean | undefined" },
  },
  immer: {
    name: "immer",
    types: "dist/immer.d.ts",
    lib: ES_LIB,
    edit: { file: "dist/immer.d.ts", after: "function isDraftable", from: ": boolean", to: ": string" },
  },
  kysely: {
    name: "kysely",
    types: "dist/esm/index.d.ts",
    edit: { file: "dist/esm/kysely.d.ts", after: "interface KyselyConfig", from: ": Dialect", to: ": string" },
  },
  "client-s3": {
    name: "@aws-sdk/client-s3",
    types: "dist-types/index.d.ts",
    edit: { file: "dist-types/models/models_0.d.ts", after: "DaysAfterInitiation?", from: ": number", to: ": string" },
  },
};

export const FROM_SOURCE = Object.keys(PUBLISHED).filter((id) => !PUBLISHED[id].types);

const originalOf = (name) => path.join(installed("packages"), "node_modules", name);

export function writePublished(dir, { name, types, lib = DOM_LIB, options }) {
  const original = originalOf(name);
  const folder = types ? path.dirname(types) : "src";
  fs.cpSync(path.join(original, folder), path.join(dir, folder), { recursive: true });
  const { dependencies } = readJson(path.join(original, "package.json"));
  const layout = types ? declarationPackage : sourcePackage;
  writeFiles(dir, layout({ name, types, lib, dependencies, options }));
}

export function applyEdit(dir, { file, after, from, to }) {
  const text = fs.readFileSync(path.join(dir, file), "utf8");
  const start = text.indexOf(after);
  if (start < 0 || !text.includes(from, start)) throw new Error(`${file} has no "${from}" after "${after}".`);
  writeFiles(dir, { [file]: text.slice(0, start) + text.slice(start).replace(from, to) });
}

/** date-fns as it is published, or with every subpath but the main one taken out of `exports`. */
export function writeDateFns(dir, { mainOnly }) {
  fs.cpSync(originalOf("date-fns"), dir, { recursive: true });
  if (!mainOnly) return;
  const manifest = readJson(path.join(dir, "package.json"));
  writeFiles(dir, { "package.json": { ...manifest, exports: { ".": manifest.exports["."] } } });
}
