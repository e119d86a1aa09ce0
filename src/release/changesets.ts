/** The bumps that pending Changesets files declare. */
import fs from "node:fs";
import picomatch from "picomatch";
import { parse } from "yaml";
import { ApiGuardError } from "../errors.js";
import { isObject, type JsonObject, readJsonObject } from "../package/json.js";
import type { Bump } from "../results.js";
import { isFile, isFolder, readText } from "../util/files.js";
import { isBump, largestBump } from "./bumps.js";

const FRONT_MATTER = /^\s*---[^\S\n]*\n(.*?)^[ \t]*---/ms;
const NOT_A_CHANGESET = /^(?:\.|(?:readme|agents|claude|gemini)\.md$)/i;

function releasesIn(file: string): [name: string, bump: Bump][] {
  try {
    const releases: unknown = parse(FRONT_MATTER.exec(readText(file))![1]!, { logLevel: "error" }) ?? {};
    if (isObject(releases) && Object.values(releases).every(isBump))
      return Object.entries(releases as Record<string, Bump>);
  } catch (error) {
    if (error instanceof ApiGuardError) throw error;
  }
  const message = 'This changeset cannot be read. Between two lines of ---, list each package as "name": minor.';
  throw new ApiGuardError("config", message, { file, line: 1 });
}

function listIn(file: string, key: string): unknown[] {
  const settings: JsonObject = isFile(file) ? readJsonObject(file, "config") : {};
  return Array.isArray(settings[key]) ? settings[key] : [];
}

function isInGroup(name: string, patterns: string[]): boolean {
  const matches = (pattern: string): boolean => picomatch.isMatch(name, pattern.replace(/^!/, ""));
  return patterns.findLast(matches)?.startsWith("!") === false;
}

export function pendingBump(root: string, name: string): Bump {
  const dir = `${root}/.changeset`;
  if (!isFolder(dir)) return "none";
  // In prerelease mode the files stay after they have gone into a version.
  const released = listIn(`${dir}/pre.json`, "changesets");
  // The packages of a fixed group are released together, with one bump.
  const group = listIn(`${dir}/config.json`, "fixed")
    .map((patterns) => [patterns].flat().map(String))
    .find((patterns) => isInGroup(name, patterns));
  const releases = fs
    .readdirSync(dir)
    .filter((file) => file.endsWith(".md") && !NOT_A_CHANGESET.test(file) && !released.includes(file.slice(0, -3)))
    .flatMap((file) => releasesIn(`${dir}/${file}`));
  return largestBump(
    releases.flatMap(([other, bump]) => (other === name || isInGroup(other, group ?? []) ? bump : [])),
  );
}
