/** Names the golden files. No two collide, also on a disk that ignores case, and none leaves the folder. */
import { type Effect, type EntryId, membersOf } from "../model/api.js";
import { compareText, getOrCreate, groupBy } from "../util/collections.js";
import { shortHash } from "../util/text.js";
import type { Unit } from "./file-assignment.js";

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

function effectNames(effect: Effect): string[] {
  if (effect.kind === "global") return [...membersOf(effect.scope).keys()];
  if (effect.kind === "augmentation") return [effect.module.specifier];
  return effect.kind === "ambient-module" ? [effect.specifier] : [];
}

export function nameFiles(units: readonly Unit[]): Map<Unit, string> {
  const entries = units.filter(({ entry }) => entry);
  const idOf = (unit: Unit): string => {
    const readers = unit.entry
      ? [unit]
      : entries.filter(({ context }) => unit.context.every((one) => context.includes(one)));
    return readers.map(({ entry }) => JSON.stringify([entry!.subpath, entry!.conditions])).join();
  };
  const isCommon = (effect: Effect): boolean => entries.every(({ context }) => context.includes(effect));
  const stemOf = (unit: Unit): string => {
    if (unit.entry) return entryStem(unit.entry);
    const stem = unit.isScript ? "_ambient" : "_shared";
    const special = unit.context.filter((effect) => !isCommon(effect));
    if (special.length === 0) return stem;
    const [label = "augmented"] = special.flatMap(effectNames).sort(compareText);
    return `${stem}.${label.replace(/\W+/g, "_").slice(0, 40)}`;
  };

  const stems = new Map(units.map((unit) => [unit, stemOf(unit)]));
  const names = new Map<Unit, string>();
  const folders = new Map<string, string>();
  for (const rivals of groupBy(units, (unit) => stems.get(unit)!.toLowerCase()).values()) {
    for (const unit of rivals) {
      const isMain = unit.entry?.subpath === "." && unit.entry.conditions.length === 0;
      const segments = stems.get(unit)!.split("/");
      const name = segments.pop()! + (rivals.length > 1 && !isMain ? `~${shortHash(idOf(unit))}` : "");
      // Folders that differ only in case are one folder on some disks, so the first spelling serves for all.
      const folder = segments.reduce((parent, segment) => {
        const spelled = `${parent}${segment}/`;
        return getOrCreate(folders, spelled.toLowerCase(), () => spelled);
      }, "");
      names.set(unit, `${folder}${name}.d.ts`);
    }
  }
  return names;
}
