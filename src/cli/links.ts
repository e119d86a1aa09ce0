/** Where the files of a report are in the repository, and on GitHub. */
import fs from "node:fs";
import type { FromRoot } from "../report/github.js";
import type { LinkTo } from "../report/markdown-text.js";
import { memoize } from "../util/collections.js";
import { ancestors, isInside, realPath, relativePath, resolvePath } from "../util/files.js";
import { filesAt } from "../util/git.js";

function repositoryRoot(): string {
  const cwd = realPath(".");
  return ancestors(cwd).find((dir) => fs.existsSync(`${dir}/.git`)) ?? realPath(process.env.GITHUB_WORKSPACE ?? cwd);
}

export function fromRepositoryRoot(): FromRoot {
  const [cwd, root] = [realPath("."), repositoryRoot()];
  return (file) => {
    const absolute = resolvePath(cwd, file);
    return (isInside(root, absolute) && relativePath(root, absolute)) || undefined;
  };
}

/** Links only in GitHub Actions, which names the repository, and only to a commit that has the file as it was read. */
export function linksToGitHub(): LinkTo {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository } = process.env;
  if (!server || !repository) return () => undefined;
  const [root, fromRoot] = [repositoryRoot(), fromRepositoryRoot()];
  const commitOf = memoize((ref: string | undefined) => filesAt(root, ref));
  return ({ file, line, revision }) => {
    if (file === undefined || revision?.startsWith("git:") === false) return undefined;
    const [path, commit] = [fromRoot(file), commitOf(revision?.slice("git:".length))];
    if (path === undefined || !commit?.files.has(path)) return undefined;
    const encoded = path.split("/").map(encodeURIComponent).join("/");
    return `${server}/${repository}/blob/${commit.id}/${encoded}${line === undefined ? "" : `#L${line}`}`;
  };
}
