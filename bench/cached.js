/** Jobs for `check --cache`, and the jobs that they are set against. They are reported apart from the rest. */
import fs from "node:fs";
import path from "node:path";
import { runSteps } from "./process.js";
import { apiGuard } from "./tools.js";

const EDIT = /\nconst edit = \d+;\nvoid edit;\n$/;

/** Bytes that the cache has never seen, and the same API. */
function editAnew(file) {
  const text = fs.readFileSync(file, "utf8").replace(EDIT, "");
  fs.writeFileSync(file, `${text}\nconst edit = ${Date.now()};\nvoid edit;\n`);
}

/** `leaf` is the folder of a workspace member that no other member imports. */
export function cachedJobs(dir, { flags = [], leaf } = {}) {
  const steps = [apiGuard(dir, "check", "--cache", ...flags)];
  const fill = () => runSteps(steps);
  const jobs = {
    "node -e 0": { steps: [{ cwd: dir, argv: [process.execPath, "-e", "0"] }] },
    cached: { steps, prepare: fill },
  };
  if (leaf) {
    jobs["leaf alone"] = { steps: [apiGuard(dir, "check", leaf, ...flags)] };
    jobs["cached, leaf edited"] = { steps, prepare: () => editAnew(path.join(dir, leaf, "src/index.ts")) };
  }
  return Object.fromEntries(Object.entries(jobs).map(([key, job]) => [key, { ...job, apart: true }]));
}
