/** Copies a commit into a temporary folder. It only reads objects, so no hook or filter runs and no index changes. */
import fs from "node:fs";
import path from "node:path";
import { ApiGuardError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { isCode, isDeclarationFile } from "../util/extensions.js";
import { ancestors, isFolder, isInside, realPath, relativePath, resolvePath } from "../util/files.js";
import { shellWord } from "../util/shell.js";
import { quote } from "../util/text.js";
import { type Finished, gist, run } from "./process.js";
import type { Scratch } from "./scratch.js";
import { escapes } from "./tarball.js";

interface Blob {
  mode: string;
  id: string;
  name: string;
}

export interface Checkout {
  root: string;
  /** The folders that hold a package.json. */
  packageDirs: string[];
  /** Where a path of the working tree is in the copy. A path outside the repository stays as it is. */
  pathOf(file: string): string;
  /** At first the copy has only manifests, settings and declaration files, which is all that goldens need. */
  addSource(): Promise<void>;
}

type Git = (args: string[], input?: string) => Promise<Finished>;

const LINK_MODE = "120000";
const SETTINGS = /(?:^|\/)(?:(?:package|api-guard|lerna|rush)\.json|pnpm-workspace\.yaml|\.changeset\/[^/]+)$/;
const SHA_256 = "--object-format=sha256";
const BLOBS_PER_READ = 2000;

/** A hook sets these for its own repository, often as relative paths. */
function environment(): NodeJS.ProcessEnv {
  const { GIT_DIR: _dir, GIT_WORK_TREE: _tree, GIT_INDEX_FILE: _index, GIT_COMMON_DIR: _common, ...env } = process.env;
  return env;
}

async function output(git: Git, args: string[], input?: string): Promise<Buffer> {
  const { ok, stdout, stderr } = await git(args, input);
  if (ok) return stdout;
  throw new ApiGuardError("baseline", `git could not read the commit (${gist(stderr)}). Fetch it again.`);
}

async function fetchCommand(git: Git, ref: string, isShallow: boolean): Promise<string> {
  const remotes = (await git(["remote"])).stdout.toString().split("\n").filter(Boolean);
  const named = remotes.find((one) => ref.startsWith(`${one}/`));
  const remote = named ?? (remotes.includes("origin") ? "origin" : (remotes[0] ?? "origin"));
  const fetch = (...words: string[]): string => ["git", "fetch", ...words].map(shellWord).join(" ");
  if (/[~^:{]|^[\da-f]{4,39}$/.test(ref)) return fetch(...(isShallow ? ["--unshallow"] : []), "--tags", remote);
  const depth = isShallow ? ["--depth=1"] : [];
  if (/^[\da-f]{40,}$/.test(ref)) return fetch(...depth, remote, ref);
  if (named) return fetch(...depth, remote, `${ref.slice(named.length + 1)}:refs/remotes/${ref}`);
  return /^v?\d|@\d/.test(ref) ? fetch(...depth, remote, "tag", ref) : fetch(...depth, remote, `${ref}:${ref}`);
}

async function commitOf(git: Git, ref: string): Promise<string> {
  const { ok, stdout } = await git(["rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`]);
  const id = stdout.toString().trim();
  if (ok && /^[\da-f]+$/.test(id)) return id;
  const isShallow = (await git(["rev-parse", "--is-shallow-repository"])).stdout.toString().trim() === "true";
  const cause = isShallow
    ? `This clone is shallow, and lacks ${quote(ref)}. Fetch it with`
    : `${quote(ref)} is no commit in this repository. Correct the name, or fetch it with`;
  throw new ApiGuardError("baseline", `${cause}: ${await fetchCommand(git, ref, isShallow)}`);
}

async function blobsOf(git: Git, commit: string): Promise<Blob[]> {
  const listing = (await output(git, ["ls-tree", "-r", "-z", "--full-tree", commit])).toString();
  return listing.split("\0").flatMap((row) => {
    const [, mode, id, name] = /^(\d+) blob (\w+)\t(.+)$/s.exec(row) ?? [];
    if (name === undefined) return [];
    if (escapes(name) || /(?:^|[/\\])\.git(?:[/\\]|$)/i.test(name)) {
      const message = `The commit holds ${quote(name)}, which git itself would not check out. Name another commit.`;
      throw new ApiGuardError("baseline", message);
    }
    return { mode: mode!, id: id!, name };
  });
}

async function* contentsOf(git: Git, blobs: Blob[]): AsyncGenerator<[Blob, Buffer]> {
  for (let start = 0; start < blobs.length; start += BLOBS_PER_READ) {
    const some = blobs.slice(start, start + BLOBS_PER_READ);
    const bytes = await output(git, ["cat-file", "--batch"], some.map(({ id }) => `${id}\n`).join(""));
    let at = 0;
    for (const blob of some) {
      const body = bytes.indexOf("\n", at) + 1;
      const size = Number(bytes.toString("latin1", at, body).split(" ")[2]);
      if (Number.isNaN(size))
        throw new ApiGuardError("baseline", `This clone lacks ${quote(blob.name)} of the commit. Fetch it again.`);
      // One byte past the limit is enough to have the file refused, should the API need it.
      yield [blob, bytes.subarray(body, body + Math.min(size, LIMITS.fileBytes + 1))];
      at = body + size + 1;
    }
  }
}

/** Nothing is written through a link, and no link leads out of the copy. */
async function writeBlobs(git: Git, blobs: Blob[], root: string): Promise<void> {
  const folders = new Set<string>();
  for await (const [{ mode, name }, content] of contentsOf(git, blobs)) {
    const file = `${root}/${name}`;
    const dir = resolvePath(file, "..");
    if (!folders.has(dir)) {
      if (!isInside(root, realPath(dir))) continue;
      fs.mkdirSync(dir, { recursive: true });
      folders.add(dir);
    }
    // On a disk that ignores case, two names can be one file.
    if (fs.lstatSync(file, { throwIfNoEntry: false })) continue;
    if (mode !== LINK_MODE) fs.writeFileSync(file, content, { flag: "wx" });
    else {
      const target = resolvePath(dir, content.toString());
      if (isInside(root, target)) link(target, file, path.extname(name) === "");
    }
  }
}

function link(target: string, file: string, isToFolder: boolean): void {
  fs.symlinkSync(target, file, isToFolder ? "junction" : "file");
}

/** Links today's `node_modules` into the copy, so that the commit's imports resolve. */
function linkDependencies(repository: string, { root, packageDirs }: Checkout): void {
  const linkModules = (from: string | undefined, to: string): void => {
    if (from && isFolder(`${from}/node_modules`) && !fs.lstatSync(`${to}/node_modules`, { throwIfNoEntry: false }))
      link(`${from}/node_modules`, `${to}/node_modules`, true);
  };
  for (const dir of new Set([root, ...packageDirs].flatMap(ancestors)))
    if (isInside(root, dir)) linkModules(resolvePath(repository, relativePath(root, dir)), dir);
  const above = ancestors(repository).slice(1);
  linkModules(
    above.find((dir) => isFolder(`${dir}/node_modules`)),
    resolvePath(root, ".."),
  );
}

export interface CheckoutRequest {
  ref: string;
  /** A folder of the repository. */
  dir: string;
  cwd: string;
  scratch: Scratch;
  signal: AbortSignal | undefined;
}

export async function checkOut({ ref, dir, cwd, scratch, signal }: CheckoutRequest): Promise<Checkout> {
  const gitIn =
    (folder: string): Git =>
    (args, input) =>
      run("git", ["git", ...args], { cwd: folder, signal, input, env: environment() });
  const git = gitIn(dir);
  const top = await git(["rev-parse", "--show-toplevel"]);
  if (!top.ok) {
    const message = `git:${ref} needs a repository, and git says: ${gist(top.stderr)}. Run api-guard in a clone.`;
    throw new ApiGuardError("baseline", message, { file: dir });
  }
  const repository = realPath(top.stdout.toString().replace(/\r?\n$/, ""));
  const blobs = await blobsOf(git, await commitOf(git, ref));
  const root = `${scratch.folder()}/${path.basename(repository) || "repository"}`;
  fs.mkdirSync(root);
  const pathOf = (file: string): string =>
    isInside(repository, file) ? resolvePath(root, relativePath(repository, file)) : file;
  scratch.label(root, `git:${ref}`, isInside(repository, cwd) ? pathOf(cwd) : root);

  const isFirst = ({ mode, name }: Blob): boolean =>
    mode === LINK_MODE || SETTINGS.test(name) || isDeclarationFile(name);
  await writeBlobs(git, blobs.filter(isFirst), root);
  let source: Promise<void> | undefined;
  const addSource = async (): Promise<void> => {
    const rest = blobs.filter((blob) => !isFirst(blob) && (isCode(blob.name) || /\.jsonc?$/.test(blob.name)));
    await writeBlobs(git, rest, root);
    // The search for an entry's source asks git which declaration files are tracked, and so written by hand.
    const tracked = blobs.filter(({ name }) => isDeclarationFile(name));
    const copy = gitIn(root);
    await output(copy, ["init", "--quiet", "--template=", ...(blobs[0]?.id.length === 64 ? [SHA_256] : [])]);
    await output(
      copy,
      ["-c", "core.hooksPath=.git/none", "-c", "core.fsmonitor=false", "update-index", "-z", "--index-info"],
      tracked.map(({ mode, id, name }) => `${mode} ${id}\t${name}\0`).join(""),
    );
  };
  const packageDirs = blobs
    .filter(({ name }) => path.basename(name) === "package.json" && !name.includes("node_modules/"))
    .map(({ name }) => resolvePath(root, name, ".."));
  const checkout = { root, packageDirs, pathOf, addSource: () => (source ??= addSource()) };
  linkDependencies(repository, checkout);
  return checkout;
}
