import semver from "semver";
import { expect, test } from "@jest/globals";
import { diff } from "../../src/index.js";
import { checkVersion } from "../../src/policy/release/versions.js";
import { cli, folder, write } from "../support/project.js";
import { ONE, shipped, TWO, under } from "../support/versions.js";

test.each([
  ["1.2.3", "1.2.3", "none", "none", true, "1.2.3"],
  ["1.2.3", "1.2.3", "patch", "none", false, "1.2.4"],
  ["1.2.3", "1.2.3+build", "patch", "none", false, "1.2.4"],
  ["1.2.3", "1.2.4", "patch", "none", true, "1.2.4"],
  ["1.2.3", "1.2.9", "minor", "none", false, "1.3.0"],
  ["1.2.3", "1.10.0", "minor", "none", true, "1.3.0"],
  ["1.2.3", "1.3.0", "major", "none", false, "2.0.0"],
  ["1.2.3", "3.0.0", "major", "none", true, "2.0.0"],
  ["2.0.0", "1.9.0", "patch", "none", false, "2.0.1"],
  ["0.2.3", "0.2.4", "minor", "none", true, "0.2.4"],
  ["0.2.3", "0.2.4", "major", "none", false, "0.3.0"],
  ["0.2.3", "0.3.0", "major", "none", true, "0.3.0"],
  ["0.0.3", "0.0.4", "major", "none", false, "0.1.0"],
  ["1.2.3", "2.0.0-beta.1", "major", "none", true, "2.0.0"],
  ["1.2.3", "1.3.0-beta.1", "major", "none", false, "2.0.0"],
  ["2.0.0-beta.1", "2.0.0-beta.2", "major", "none", true, "2.0.0-beta.2"],
  ["2.0.0-beta.1", "2.0.0", "major", "none", true, "2.0.0-beta.2"],
  ["2.0.0-beta.1", "2.0.0-beta.1", "minor", "none", false, "2.0.0-beta.2"],
  ["1.3.0-beta.1", "1.4.0", "major", "none", false, "2.0.0"],
  ["1.2.3", "1.2.3", "major", "minor", false, "2.0.0"],
  ["1.2.3", "1.2.3", "major", "major", true, "2.0.0"],
  ["0.2.3", "0.2.3", "major", "minor", true, "0.3.0"],
  ["2.0.0-next.0", "2.0.0-next.0", "minor", "patch", true, "2.0.0-next.1"],
])("%s to %s, for a %s change with a pending %s: %s, %s", (old, current, needed, pending, ok, required) => {
  const release = pending === "none" ? undefined : { bump: pending, version: semver.inc(current, pending) };
  expect(checkVersion(semver.parse(old), semver.parse(current), needed, release)).toMatchObject({ ok, required });
});

test("the gates set the exit code and say why", async () => {
  const cwd = folder({
    ...under("old", shipped("a", "1.0.0", ONE)),
    ...under("new", shipped("a", "1.0.1", ONE + TWO)),
  });
  const run = (...flags) => cli(cwd, ["diff", "old", "new", ...flags]);
  expect(run("--fail-on", "major")).toMatchObject({ status: 0, stdout: expect.stringMatching(/^API bump: minor/) });
  expect(run("--fail-on", "minor")).toMatchObject({ status: 1, stdout: expect.stringContaining("--fail-on minor") });
  expect(run("--check-version")).toMatchObject({ status: 1, stdout: expect.stringContaining("Release it as 1.1.0") });
  write(cwd, { "new/.changeset/x.md": '---\n"a": minor\n---\n' });
  expect(run("--check-version")).toMatchObject({ status: 0, stdout: expect.stringContaining("minor changeset") });
  expect((await diff({ cwd, old: "old", new: "old", failOn: "patch" })).ok).toBe(true);
  write(cwd, under("new", shipped("a", "next", ONE)));
  await expect(diff({ cwd, old: "old", new: "new", checkVersion: true })).rejects.toThrow('"next" is not one');
});
