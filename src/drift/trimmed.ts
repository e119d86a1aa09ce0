/** Refuses a trimmed API that does not compile. This is loaded on demand, with the policies. */
import type { Compiler } from "../compiler/session.js";
import { ApiGuardError } from "../errors.js";
import { Places } from "../read/declarations/places.js";
import type { PackageApi } from "../read/read-api.js";
import { groupBy } from "../util/collections.js";
import { findNewError } from "../write/bundle/compile.js";
import { originsIn } from "../write/bundle/origins.js";
import { sourceInputsOf } from "../write/bundle/source-inputs.js";
import { renderGoldens } from "../write/print/variants.js";

export function refuseBrokenTrim(compiler: Compiler, api: PackageApi): void {
  const dir = `${api.dir}/.api-guard-goldens`;
  const goldens = renderGoldens(api.entries, []);
  const printed = new Map(
    goldens.map(({ path, body, plan }) => [`${dir}/${path}`, { text: body, origins: originsIn(plan) }]),
  );
  const entries = goldens.flatMap(({ entry, path }) => (entry ? { ...entry, file: `${dir}/${path}` } : []));
  const consumers = Array.from(groupBy(entries, ({ conditions }) => conditions.join()).values(), (group) => ({
    resolution: "bundler" as const,
    conditions: [],
    roots: group.map(({ file }) => file),
    paths: {},
  }));
  const error = findNewError(compiler, sourceInputsOf(api.declarations, api.inlines), printed, consumers);
  if (error === undefined) return;
  const message = `The ${api.packageContext.settings.trim} API does not compile: ${error.text} Give what stays and what it needs the same tag.`;
  const place = error.origin ? new Places(api.declarations).placeOfImport(error.origin) : { file: api.files[0]!.file };
  throw new ApiGuardError("unresolved", message, place);
}
