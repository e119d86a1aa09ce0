/** The package manager, CI service and release tool that a project uses, by the files that they leave. */
import { manifestIn, stringField } from "../../project/package/manifest.js";
import { ancestors, exists } from "../../util/files.js";

export type Manager = "npm" | "pnpm" | "yarn" | "bun";

export interface Tools {
  manager: Manager;
  ci: "github" | "gitlab" | undefined;
  release: "changesets" | undefined;
}

const LOCKFILES: [string, Manager][] = [
  ["pnpm-lock.yaml", "pnpm"],
  ["yarn.lock", "yarn"],
  ["bun.lock", "bun"],
  ["bun.lockb", "bun"],
  ["package-lock.json", "npm"],
];

export function toolsOf(dir: string): Tools {
  const all = ancestors(dir);
  const root = all.findIndex((one) => exists(`${one}/.git`));
  const folders = root === -1 ? [dir] : all.slice(0, root + 1);
  const has = (name: string): boolean => folders.some((one) => exists(`${one}/${name}`));
  const named = folders.map((one) => stringField(manifestIn(one), "packageManager")?.split("@")[0]).find(Boolean);
  const [, manager = "npm"] = LOCKFILES.find(([, one]) => one === named) ?? LOCKFILES.find(([file]) => has(file)) ?? [];
  return {
    manager,
    ci: has(".gitlab-ci.yml") ? "gitlab" : has(".github") ? "github" : undefined,
    release: has(".changeset") ? "changesets" : undefined,
  };
}
