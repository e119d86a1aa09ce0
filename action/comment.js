/** Keeps one comment on the pull request up to date. */
import { createHash } from "node:crypto";
import { repositoryPath, request } from "./github.js";
import { annotate, input } from "./runner.js";

const PAGE = 100;

/** Steps that guard different things keep a comment each. */
function marker() {
  const step = JSON.stringify(["working-directory", "base", "args"].map(input));
  return `<!-- api-guard ${createHash("sha256").update(step).digest("hex").slice(0, 8)} -->\n`;
}

/** Anyone can write a comment that starts with the marker, so the author counts too. */
async function findOwn(comments) {
  // The workflow's token and an app's may not ask who they are. Their comments are a bot's.
  const login = await request("GET", "/user").then(
    (user) => user.login,
    () => undefined,
  );
  const isOwn = ({ body, user }) =>
    body?.startsWith(marker()) && (login ? user?.login === login : user?.type === "Bot");
  for (let page = 1; ; page++) {
    const found = await request("GET", `${comments}?per_page=${PAGE}&page=${page}`);
    if (found.some(isOwn) || found.length < PAGE) return found.find(isOwn);
  }
}

/** With nothing to report, only an earlier comment is corrected. A failure here never fails the step. */
export async function updateComment(number, markdown, hasNews) {
  const comments = `${repositoryPath()}/issues/${number}/comments`;
  const body = marker() + markdown;
  try {
    const own = await findOwn(comments);
    if (own && own.body !== body) await request("PATCH", `${repositoryPath()}/issues/comments/${own.id}`, { body });
    if (!own && hasNews) await request("POST", comments, { body });
  } catch (error) {
    const advice = "The report is in the job summary.";
    if (error.status !== 403 && error.status !== 404)
      annotate("warning", `No comment was written. ${error.message} ${advice}`);
    else console.log(`No comment was written: the token lacks pull-requests: write, as it does for a fork. ${advice}`);
  }
}
