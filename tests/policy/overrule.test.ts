import { expect, test } from "@jest/globals";
import { check, diff, update } from "../../src/index.js";
import { refusal } from "../support/outcomes.js";
import { governed } from "../support/policies.js";
import { cli, folder, MANIFEST, TSCONFIG, write } from "../support/project.js";

const OLD = "export enum Kind { A }\nexport declare function kind(): Kind;\nexport declare function gone(): void;";
const NEW = "export enum Kind { A, B }\nexport declare function kind(): Kind;";
const ACCEPT = { rule: "export-removed", path: "gone", reason: "It never worked." };
const CONFIG = { bumps: { "enum-member-added": "minor" }, accept: [ACCEPT] };

test("a rule's bump and an acceptance count in check and update, and the drift still fails check", async () => {
  const cwd = governed({}, OLD);
  await update({ cwd });
  write(cwd, { "src/index.ts": NEW });
  expect((await check({ cwd })).changes.map(({ bump }) => bump)).toEqual(["major", "major"]);

  write(cwd, { "api-guard.json": CONFIG });
  const changes = [
    { path: "Kind.B", bump: "minor", message: expect.stringContaining("The config makes this rule minor.") },
    { path: "gone", bump: "major", accepted: "It never worked." },
  ];
  expect(await check({ cwd })).toMatchObject({ ok: false, bump: "minor", changes, warnings: [] });
  expect(await update({ cwd })).toMatchObject({ ok: true, bump: "minor", changes, warnings: [] });
});

test("the gates of diff go by the new side's config", async () => {
  const old = governed({ bumps: { "enum-member-added": "patch" } }, OLD);
  const cwd = governed(CONFIG, NEW, { "package.json": { ...MANIFEST, version: "1.1.0" } });
  const { status, stdout } = cli(cwd, ["diff", old, "--fail-on", "major", "--check-version"]);
  expect(stdout).toContain("API bump: minor (1 minor, 1 accepted)");
  expect(stdout).toContain("It never worked.");
  expect(status).toBe(0);

  write(cwd, { "api-guard.json": { ...CONFIG, accept: [{ ...ACCEPT, rule: "member-removed" }] } });
  expect(await diff({ cwd, old, checkVersion: true })).toMatchObject({
    ok: false,
    packages: [{ versionCheck: { required: "2.0.0" } }],
    warnings: [
      { file: "api-guard.json", line: 6, message: expect.stringMatching(/member-removed at "gone" matches nothing/) },
    ],
  });
});

test("a bump can be raised, and strict is a setting that the option overrides", async () => {
  const source = (more: string) => `export interface Out { a: 1; ${more} }\nexport declare function get(): Out;`;
  const [old, cwd] = [governed({}, source("")), governed({ strict: true }, source("b: 1"))];
  expect((await diff({ cwd, old })).bump).toBe("major");
  const { bump, changes } = await diff({ cwd, old, strict: false });
  expect(bump).toBe("minor");
  write(cwd, { "api-guard.json": { bumps: { [changes[0].rule]: "major" } } });
  expect(await diff({ cwd, old, failOn: "major" })).toMatchObject({ ok: false, bump: "major" });
});

test("in a workspace, the root's acceptance is reported once, and only if no package matches it", async () => {
  const member = (name: string) => ({
    [`${name}/package.json`]: { ...MANIFEST, name },
    [`${name}/tsconfig.json`]: TSCONFIG,
    [`${name}/src/index.ts`]: OLD,
  });
  const root = {
    private: true,
    workspaces: ["a", "b"],
    "api-guard": { accept: [ACCEPT, { ...ACCEPT, path: "typo" }] },
  };
  const cwd = folder({ "package.json": root, ...member("a"), ...member("b") });
  await update({ cwd });
  write(cwd, { "b/src/index.ts": NEW });
  const { warnings } = await check({ cwd });
  expect(warnings).toMatchObject([{ file: "package.json", line: 14, message: expect.stringContaining('"typo"') }]);
});

test.each([
  ['{"bumps": {\n"enum-member-add": "minor"}}', /^config api-guard.json:2 .*Did you mean "enum-member-added"\?/],
  ['{"bumps": {"package-removed": "none"}}', /"none" is not allowed in "bumps.package-removed"/],
  ['{"accept": [{"rule": "export-removd", "path": "a", "reason": "b"}]}', /Did you mean "export-removed"\?/],
  ['{"accept": [\n{"rule": "export-removed", "path": "a"}]}', /^config api-guard.json:2 .*has no "reason"/],
  ['{"accept": [{"rule": "export-removed", "path": "a", "reason": " "}]}', /text that is not empty/],
  ['{"ignore": ["^_"]}', /no regular expression/],
  ['{"ignore": ["!"]}', /"!" is not allowed/],
  ['{"tags": {"copy": ["public"]}}', /a tag with its @/],
  ['{"tags": {"copy": ["@a */"]}}', /a tag with its @/],
  ['{"tags": {"copy": ["@ts-expect-error"]}}', /not @import or a @ts- comment/],
  ['{"tags": {"export": {}}}', /Did you mean "exports"\?/],
  ['{"checks": {"unexported-types": "warn"}}', /Did you mean "unexported-type"\?/],
  ['{"checks": {"unstable-type": "warning"}}', /"warning" is not allowed/],
])("the config %j is refused", async (config, expected) => {
  expect(await refusal(governed({}, OLD, { "api-guard.json": config }))).toMatch(expected);
});
