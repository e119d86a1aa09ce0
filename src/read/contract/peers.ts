/** A package's peers. The range of a sibling is recorded too, unless releases rewrite it: they must not fail `check`. */
import type { Contract, Peer, StatedRange } from "../../model/contract.js";
import { objectField, type Package } from "../../project/package/manifest.js";
import { rangeBehind } from "../../project/package/ranges.js";
import type { Workspace } from "../../project/package/workspace.js";
import { isFile } from "../../util/files.js";
import { canonicalRange } from "./ranges.js";

const ONE_VERSION = /^[~^]?(\d+\.\d+\.\d+\S*)$/;
/** `workspace:^`, `workspace:other@*` or `workspace:../folder`. */
const NO_VERSION = /^workspace:(?:(?:@?[^@]+@)?(?:([~^])|\*)|[^@]*\/[^@]*)?$/;

function rangesOf(name: string, written: string, workspace: Workspace | undefined): Omit<Peer, "isOptional"> {
  const sibling = workspace?.members.find((member) => member.name === name);
  const shorthand = NO_VERSION.exec(written);
  if (shorthand) {
    // Some release tools keep a placeholder in package.json.
    const version = sibling?.version?.startsWith("0.0.0") ? undefined : sibling?.version;
    const range = version && canonicalRange((shorthand[1] ?? "") + version);
    return { range: undefined, stated: { range, form: "no version" } };
  }
  const text = rangeBehind(name, written.replace(/^workspace:(?:@?[^@]+@)?/, ""), workspace);
  const version = ONE_VERSION.exec(text)?.[1];
  const stated: StatedRange = { range: canonicalRange(text), form: version ? "one version" : "other" };
  // Changesets also rewrites a range that has fallen behind the sibling's version.
  const isRewritten =
    sibling && version && (version === sibling.version || isFile(`${workspace!.root}/.changeset/config.json`));
  return { range: isRewritten ? undefined : stated.range, stated };
}

export function readPeers(pkg: Package, workspace: Workspace | undefined): Map<string, Peer> {
  const meta = objectField(pkg.manifest, "peerDependenciesMeta");
  return new Map(
    Object.entries(objectField(pkg.manifest, "peerDependencies")).map(([name, written]) => [
      name,
      { ...rangesOf(name, String(written), workspace), isOptional: objectField(meta, name).optional === true },
    ]),
  );
}

/** Takes from `other` the ranges that goldens left out. */
export function withMissingRanges({ peers }: Contract, other: Contract): Pick<Contract, "peers"> {
  if (!peers) return {};
  const filled = Array.from(peers, ([name, peer]): [string, Peer] => {
    const known = peer.range === undefined && !peer.stated ? other.peers?.get(name) : undefined;
    return [name, known ? { ...known, isOptional: peer.isOptional } : peer];
  });
  return { peers: new Map(filled) };
}
