/**
 * Counts the major findings of real releases, and how many of them a witness proves.
 *
 *   node bench/accuracy.js [--folders FILE] [--out DIR] [FILTER...]
 *
 * A filter picks the lines of release-pairs.txt that contain it. Each release is installed once, into a temp folder.
 * `--folders` names releases that are installed already, with lines of `name old new oldFolder newFolder`.
 * `--out` keeps each pair's JSON.
 */
import { execFileSync } from "node:child_process";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { writeFiles } from "./files.js";
import { installedRelease } from "./install.js";
import { RELEASE_PAIRS, rowsIn } from "./pairs.js";

const BIN = fileURLToPath(new URL("../bin/api-guard.js", import.meta.url));
const TIERS = ["callers", "implementers", "setups"];

const COLUMNS = {
  Major: () => true,
  Certain: ({ certain }) => certain,
  Proved: ({ witness }) => witness,
  "No witness found": ({ unproved }) => unproved === "not-found",
  "Not tried": ({ unproved }) => unproved === "not-tried",
  "Cannot have one": ({ witness, unproved }) => !witness && !unproved,
};

const { values, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: { folders: { type: "string" }, out: { type: "string" } },
});

const givenRows = values.folders ? rowsIn(values.folders) : [];
const givenFolders = new Map(givenRows.map((row) => [row.slice(0, 3).join(" "), row.slice(3)]));

function majorsOf(pair) {
  const [name, ...versions] = pair;
  const folders = givenFolders.get(pair.join(" ")) ?? versions.map((version) => installedRelease(name, version));
  console.error(`Comparing ${pair.join(" ")}`);
  const args = [BIN, "diff", ...folders, "--format", "json"];
  const json = execFileSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 30 });
  if (values.out) writeFiles(path.resolve(values.out), { [`${pair.join("-").replace("/", "+")}.json`]: json });
  return JSON.parse(json).changes.filter(({ bump }) => bump === "major");
}

function table(title, groups) {
  const counts = (changes) => Object.values(COLUMNS).map((test) => changes.filter(test).length);
  const head = [title, ...Object.keys(COLUMNS)];
  const rows = [head, head.map(() => "---"), ...groups.map(([label, changes]) => [label, ...counts(changes)])];
  return rows.map((row) => `| ${row.join(" | ")} |`).join("\n");
}

const pairs = RELEASE_PAIRS.filter(
  (pair) => filters.length === 0 || filters.some((filter) => pair.join(" ").includes(filter)),
);
if (pairs.length === 0) throw new Error("No line of bench/release-pairs.txt has that text. Correct the filter.");
const byPair = pairs.map((pair) => [pair.join(" "), majorsOf(pair)]);
const all = byPair.flatMap(([, majors]) => majors);
const byTier = TIERS.map((tier) => [`\`${tier}\``, all.filter(({ breaks }) => breaks === tier)]);
console.log(`${table("Releases", byPair)}\n\n${table("Breaks", [...byTier, ["All", all]])}`);
