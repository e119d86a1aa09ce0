/** The ways in which files of format 1 differ from today's for the same API. */
import { compareFiles, type FileDrift, withoutFacts } from "../drift/drift.js";
import type { RenderedGolden } from "../drift/goldens.js";
import type { Golden } from "../project/golden/store.js";

export function compareFormat1Files(stored: Golden[], reprinted: Golden[], newGoldens: RenderedGolden[]): FileDrift[] {
  const ofFormat1 = new Map(stored.filter(({ format }) => format === 1).map((golden) => [golden.path, golden]));
  const reprintedPaths = new Set(reprinted.map(({ path }) => path));
  // Its declarations now stand in another file, and are compared there. Those of a support file stand in the entry that
  // loads it. Those of a condition stand in the default golden, from which only a bundler's numbering set them apart.
  const isAbsorbed = (raw: Golden): boolean =>
    reprinted.length > 0 &&
    !reprintedPaths.has(raw.path) &&
    (raw.entry
      ? raw.entry.conditions.length > 0
      : stored.some(({ entry, text }) => entry && text.includes(`/${raw.path}" />`)));
  return compareFiles(stored, reprinted, newGoldens).map((file) => {
    const raw = ofFormat1.get(file.path);
    const isSame = raw && (file.new ? raw.text === withoutFacts(file.new, 1) : isAbsorbed(raw));
    return isSame ? { ...file, status: "unchanged" } : file;
  });
}
