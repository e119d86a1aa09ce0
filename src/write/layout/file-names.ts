/** Names the golden files. No two collide, also on a disk that ignores case, and none leaves the folder. */
import { type AmbientBlock, type EntryId, entryKey, membersOf } from "../../model/api.js";
import { compareText, getOrCreate, groupBy } from "../../util/collections.js";
import { shortHash } from "../../util/text.js";
import type { OutputFile } from "./file-assignment.js";

const DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i;
const SUPPORT = /^_(?:shared|ambient)(?:[.~]|$)/i;

function safeSegment(segment: string): string {
  const cleaned = segment.replace(/[^\w.@+$-]/g, "_").slice(0, 100);
  const isUnsafe =
    /^$|\.$|^node_modules$|^\.git$|\.d\.ts$/i.test(cleaned) || DEVICE.test(cleaned) || SUPPORT.test(cleaned);
  const safe = isUnsafe ? `_${cleaned}_` : cleaned;
  return safe === segment ? safe : `${safe}~${shortHash(segment)}`;
}

function entryStem({ subpath, conditions }: EntryId): string {
  const segments = subpath === "." ? ["index"] : subpath.slice(2).split("/").map(safeSegment);
  return [segments.join("/"), ...conditions.map(safeSegment)].join(".");
}

function ambientBlockNames(ambientBlock: AmbientBlock): string[] {
  if (ambientBlock.kind === "global") return [...membersOf(ambientBlock.scope).keys()];
  if (ambientBlock.kind === "augmentation") return [ambientBlock.module.specifier];
  return ambientBlock.kind === "ambient-module" ? [ambientBlock.specifier] : [];
}

export function nameFiles(outputs: readonly OutputFile[]): Map<OutputFile, string> {
  const entries = outputs.filter(({ entry }) => entry);
  const idOf = (output: OutputFile): string => {
    const readers = output.entry
      ? [output]
      : entries.filter(({ loadedAmbients }) => output.loadedAmbients.every((one) => loadedAmbients.includes(one)));
    return readers.map(({ entry }) => entryKey(entry!)).join();
  };
  const isCommon = (ambientBlock: AmbientBlock): boolean =>
    entries.every(({ loadedAmbients }) => loadedAmbients.includes(ambientBlock));
  const stemOf = (output: OutputFile): string => {
    if (output.entry) return entryStem(output.entry);
    const stem = output.isScript ? "_ambient" : "_shared";
    const special = output.loadedAmbients.filter((ambientBlock) => !isCommon(ambientBlock));
    if (special.length === 0) return stem;
    const [label = "augmented"] = special.flatMap(ambientBlockNames).sort(compareText);
    return `${stem}.${label.replace(/\W+/g, "_").slice(0, 40)}`;
  };

  const stems = new Map(outputs.map((output) => [output, stemOf(output)]));
  const names = new Map<OutputFile, string>();
  const folders = new Map<string, string>();
  for (const colliding of groupBy(outputs, (output) => stems.get(output)!.toLowerCase()).values()) {
    for (const output of colliding) {
      const isMain = output.entry?.subpath === "." && output.entry.conditions.length === 0;
      const segments = stems.get(output)!.split("/");
      const name = segments.pop()! + (colliding.length > 1 && !isMain ? `~${shortHash(idOf(output))}` : "");
      // Folders that differ only in case are one folder on some disks, so the first spelling serves for all.
      const folder = segments.reduce((parent, segment) => {
        const spelled = `${parent}${segment}/`;
        return getOrCreate(folders, spelled.toLowerCase(), () => spelled);
      }, "");
      names.set(output, `${folder}${name}.d.ts`);
    }
  }
  return names;
}
