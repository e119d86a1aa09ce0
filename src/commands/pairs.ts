/** Pairs the packages of the two sides of `diff`. */
import type { Spec } from "../baseline/spec.js";
import { ApiGuardError } from "../errors.js";
import { unique } from "../util/collections.js";
import { suggest } from "../util/suggest.js";
import { quote } from "../util/text.js";
import { type Candidate, type DiffJob, folderSide, npmCandidate, type Side, sideOf } from "./sides.js";

export interface Pair {
  name: string;
  before: Candidate | undefined;
  after: Candidate | undefined;
  /** The package in the working tree, when both sides are published versions of it. */
  local?: Candidate;
}

export async function pairsOf(job: DiffJob, oldSpec: Spec, newSpec: Spec): Promise<Pair[]> {
  const [oldSide, newSide] = [await sideOf(job, oldSpec, newSpec), await sideOf(job, newSpec, oldSpec)];
  if (oldSide && newSide) return paired(oldSide, newSide, job.selection.filter);

  const given = oldSide ?? newSide;
  const naming = given && given.scope !== "unnamed" ? given : await folderSide(job, job.cwd);
  const packages = await naming.select(job.selection.filter);
  const [loose] = given?.scope === "unnamed" ? await given.select([]) : [];
  if (loose) requireOne(packages, loose);
  return packages.map((local) => {
    const candidate = (spec: Spec, side: Side | undefined): Candidate =>
      spec.kind === "npm" && !side ? npmCandidate(job, local.name, spec.version) : (loose ?? local);
    const [before, after] = [candidate(oldSpec, oldSide), candidate(newSpec, newSide)];
    return { name: local.name, before, after, ...(naming !== given && { local }) };
  });
}

function requireOne(packages: Candidate[], { name }: Candidate): void {
  if (packages.length <= 1) return;
  const message = `${quote(name)} holds one package's API, and the other side has ${packages.length} packages. Pick one with --filter.`;
  throw new ApiGuardError("usage", message);
}

async function paired(oldSide: Side, newSide: Side, filter: string[]): Promise<Pair[]> {
  const [olds, news] = await selectBoth(oldSide, newSide, filter);
  const byName = (name: string): Pair => ({
    name,
    before: olds.find((one) => one.name === name),
    after: news.find((one) => one.name === name),
  });
  const namesOf = (packages: Candidate[]): string[] => packages.map(({ name }) => name);
  const isWhole = (side: Side): boolean => side.scope === "whole";
  if (olds.length + news.length === 0) {
    throw new ApiGuardError("package", "Neither side has a package here. Run api-guard in a package or workspace.");
  }
  if (isWhole(oldSide) && isWhole(newSide)) return unique(namesOf([...news, ...olds])).map(byName);

  const [single, { scope }, others] = isWhole(oldSide) ? [news[0], newSide, olds] : [olds[0], oldSide, news];
  if (single && scope === "unnamed") requireOne(others, single);
  if (olds.length <= 1 && news.length <= 1) {
    const [before, after] = [olds[0], news[0]];
    return [
      {
        name: (newSide.scope === "unnamed" && oldSide.scope !== "unnamed" ? (before ?? after) : (after ?? before))!
          .name,
        before,
        after,
      },
    ];
  }
  if (single === undefined) return namesOf(others).map(byName);
  if (isWhole(oldSide) || namesOf(others).includes(single.name)) return [byName(single.name)];
  const message = `The workspace has no published package ${quote(single.name)}. ${suggest(single.name, namesOf(others))}`;
  throw new ApiGuardError("usage", message);
}

/** A pattern need only match on one side, since the package may be new or gone. */
async function selectBoth(oldSide: Side, newSide: Side, filter: string[]): Promise<[Candidate[], Candidate[]]> {
  if (filter.length === 0) return [await everyPackage(oldSide), await newSide.select([])];
  const matching: [string[], string[]] = [[], []];
  const sides = [oldSide, newSide];
  for (const pattern of filter) {
    let fault = new ApiGuardError(
      "usage",
      "--filter picks among a workspace's packages, and neither side is one. Leave it out.",
    );
    for (const [index, side] of sides.entries()) {
      if (!side.isFiltered) continue;
      const outcome = await attempt(side, [pattern.replace(/^!/, "")]);
      if (outcome instanceof ApiGuardError) fault = outcome;
      else matching[index]!.push(pattern);
    }
    if (!matching.flat().includes(pattern)) throw fault;
  }
  const isWanted = (pattern: string): boolean => !pattern.startsWith("!");
  const chosen = async (side: Side, patterns: string[]): Promise<Candidate[]> => {
    if (side.isFiltered && filter.some(isWanted) && !patterns.some(isWanted)) return [];
    return everyPackage(side, patterns);
  };
  const [olds, news] = [await chosen(oldSide, matching[0]), await chosen(newSide, matching[1])];
  // A pattern that names a folder misses a package that has moved.
  for (const { name } of oldSide.isFiltered ? news : []) {
    const moved = olds.some((one) => one.name === name) ? [] : await attempt(oldSide, [name]);
    if (Array.isArray(moved)) olds.push(...moved.filter((one) => one.name === name));
  }
  return [olds, news];
}

async function attempt(side: Side, filter: string[]): Promise<Candidate[] | ApiGuardError> {
  try {
    return await side.select(filter);
  } catch (error) {
    if (error instanceof ApiGuardError && error.code === "usage") return error;
    throw error;
  }
}

/** A workspace may have had nothing to publish yet. */
async function everyPackage(side: Side, filter: string[] = []): Promise<Candidate[]> {
  try {
    return await side.select(filter);
  } catch (error) {
    if (error instanceof ApiGuardError && error.message.startsWith("No published package")) return [];
    throw error;
  }
}
