/** Finds the commit that the checkout is compared with, and fetches it. */
import { repositoryPath, request } from "./github.js";
import { run } from "./run.js";
import { ActionError, input } from "./runner.js";

/** A push that creates a branch has only zeros for the commit before it. */
const COMMIT = /^(?!0+$)[\da-f]{40,64}$/;

const SET_BASE = 'Or name the version to compare with in the input "base".';

/** The commit object names its parents even in a shallow clone, where `HEAD^1` does not resolve. */
async function checkedOut(git) {
  const [id, commit] = await Promise.all([git("rev-parse", "HEAD"), git("cat-file", "commit", "HEAD")]);
  if (id.status !== 0) throw new ActionError("The working directory is not in a clone. Run actions/checkout first.");
  const [headers] = commit.stdout.split("\n\n");
  return { id: id.stdout.trim(), parents: Array.from(headers.matchAll(/^parent (\w+)$/gm), ([, parent]) => parent) };
}

/** GitHub is asked, because a shallow clone lacks the history that `git merge-base` needs. */
async function mergeBase(base, head) {
  const comparison = await request("GET", `${repositoryPath()}/compare/${encodeURIComponent(base)}...${head}`);
  return comparison.merge_base_commit?.sha;
}

async function baseOfEvent(git, event) {
  const { id, parents } = await checkedOut(git);
  const { pull_request: pull, merge_group: group } = event;
  if (pull) {
    // `base.sha` can be older than the commit that GitHub merged into.
    if (parents.length === 2 && parents[1] === pull.head.sha) return parents[0];
    if (id === pull.head.sha) return mergeBase(pull.base.sha, id);
    // Under `pull_request_target` the checkout is the base itself, and would always pass.
    throw new ActionError(`The checkout is not the pull request. Check out its merge commit or its head. ${SET_BASE}`);
  }
  if (group) return group.base_sha;
  if (process.env.GITHUB_EVENT_NAME !== "push") return undefined;
  return COMMIT.test(event.before) ? event.before : mergeBase(event.repository.default_branch, id);
}

/** For a checkout with `persist-credentials: false`. Git sends the header to GitHub's own server alone. */
function credentials() {
  const login = Buffer.from(`x-access-token:${input("token")}`).toString("base64");
  const index = Number(process.env.GIT_CONFIG_COUNT ?? 0);
  return {
    GIT_CONFIG_COUNT: String(index + 1),
    [`GIT_CONFIG_KEY_${index}`]: `http.${process.env.GITHUB_SERVER_URL}/.extraheader`,
    [`GIT_CONFIG_VALUE_${index}`]: `authorization: basic ${login}`,
  };
}

async function fetched(git, dir, ref) {
  const find = async (name) =>
    (await git("rev-parse", "--verify", "--quiet", "--end-of-options", `${name}^{commit}`)).stdout.trim();
  const present = await find(ref);
  if (present) return present;
  // `--depth` would make a whole clone shallow, which later steps may not expect.
  const isShallow = (await git("rev-parse", "--is-shallow-repository")).stdout.trim() === "true";
  const args = [
    "fetch",
    "--no-tags",
    ...(isShallow ? ["--depth=1"] : []),
    "--",
    "origin",
    ref.replace(/^origin\//, ""),
  ];
  const fetchWith = (env) => run("git", args, dir, { GIT_TERMINAL_PROMPT: "0", ...env });
  let result = await fetchWith({});
  if (result.status !== 0 && input("token")) result = await fetchWith(credentials());
  if (result.status === 0) return find("FETCH_HEAD");
  throw new ActionError(
    `The base ${ref} could not be fetched (${result.stderr.trim()}). Check out with fetch-depth: 0.`,
  );
}

/** Returns the base as an argument for `api-guard diff`: `git:…` or `npm:…`. */
export async function findBase(dir, event) {
  const git = (...args) => run("git", args, dir);
  const named = input("base");
  if (named.startsWith("npm:")) return named;
  if (named) return `git:${await fetched(git, dir, named.replace(/^git:/, ""))}`;
  const commit = await baseOfEvent(git, event);
  if (!COMMIT.test(commit ?? ""))
    throw new ActionError(`This event has no base. Run on pull_request, merge_group or push. ${SET_BASE}`);
  return `git:${await fetched(git, dir, commit)}`;
}
