/** The facts that package.json states by itself: commands, engines and peers. */
import path from "node:path";
import type { Contract, Peer } from "../../model/contract.js";
import { type Fact, parseWords, printWord, valuesOf } from "../../project/golden/header.js";
import { isObject } from "../../project/package/json.js";
import { objectField, type Package, stringField } from "../../project/package/manifest.js";
import type { Workspace } from "../../project/package/workspace.js";
import { sortedByName, unique } from "../../util/collections.js";
import { listFiles, resolvePath } from "../../util/files.js";
import { quote } from "../../util/text.js";
import { readPeers } from "./peers.js";
import { canonicalRange, isRange } from "./ranges.js";

type ManifestFacts = Required<Pick<Contract, "commands" | "engines" | "peers">>;

const OPTIONAL = "optional";
const IN_WORKSPACE = "workspace";

export function readManifestFacts(pkg: Package, workspace: Workspace | undefined): ManifestFacts {
  const engines = Object.entries(objectField(pkg.published, "engines")).flatMap(([name, range]) =>
    typeof range === "string" ? [[name, canonicalRange(range)] as const] : [],
  );
  return {
    commands: commandsOf(pkg),
    engines: new Map(engines.filter(([, range]) => range !== "*")),
    peers: readPeers(pkg, workspace),
  };
}

/** The folder in which each file is a command, unless `bin` lists them. */
export function commandFolderOf({ published, dir }: Package): string | undefined {
  const folder = stringField(objectField(published, "directories"), "bin");
  return folder && resolvePath(dir, folder);
}

/** npm names a command after the last segment of its key, or of the package's name when `bin` is one path. */
function commandsOf(pkg: Package): string[] {
  const { published, name } = pkg;
  const { bin } = published;
  const folder = commandFolderOf(pkg);
  let names: string[] = [];
  if (isObject(bin)) names = Object.keys(bin).filter((key) => stringField(bin, key));
  else if (Array.isArray(bin)) names = bin.map(String);
  else if (stringField(published, "bin")) names = [name];
  else if (folder) names = listFiles(folder).filter((file) => !path.basename(file).startsWith("."));
  return unique(names.map((one) => path.posix.basename(one.replace(/[\\:]/g, "/"))));
}

function printRange(range: string): string {
  return isRange(range) ? range : quote(range);
}

export function printManifestFacts({ commands = [], engines = new Map(), peers = new Map() }: Contract): Fact[] {
  return [
    ...sortedByName(peers, ([name]) => name).map(([name, { range, isOptional }]): Fact => [
      isOptional ? `${OPTIONAL} peer` : "peer",
      `${printWord(name)} ${range === undefined ? `(${IN_WORKSPACE})` : printRange(range)}`,
    ]),
    ...sortedByName(engines, ([name]) => name).map(([name, range]): Fact => [
      "engines",
      `${printWord(name)} ${printRange(range)}`,
    ]),
    ...sortedByName(commands, String).map((name): Fact => ["bin", printWord(name)]),
  ];
}

export function parseManifestFacts(facts: readonly Fact[]): ManifestFacts {
  const ranges = (key: string): [name: string, range: string][] =>
    valuesOf(facts, key).map((value) => {
      const [name = "", ...words] = parseWords(value);
      return [name, canonicalRange(words.join(" "))];
    });
  const peers = (key: string, isOptional: boolean): [string, Peer][] =>
    ranges(key).map(([name, range]) => [
      name,
      { range: range === `(${IN_WORKSPACE})` ? undefined : range, isOptional },
    ]);
  return {
    commands: valuesOf(facts, "bin").flatMap(parseWords),
    engines: new Map(ranges("engines")),
    peers: new Map([...peers("peer", false), ...peers(`${OPTIONAL} peer`, true)]),
  };
}
