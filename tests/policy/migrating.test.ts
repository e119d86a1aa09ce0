import { expect, test } from "@jest/globals";
import { check } from "../../src/index.js";
import { goldenText } from "../support/outcomes.js";
import { governed, violations } from "../support/policies.js";
import { read, ROOT } from "../support/project.js";

const page = read(ROOT, "docs/guides/migrating.md");
const [angular, extractor] = Array.from(page.matchAll(/```json\n([^`]*)```/g), ([, text]) => JSON.parse(text));

test("the documented config has Angular's rules", async () => {
  const source = `export const ɵprivate = 1;
    /** @codeGenApi */ export const ɵɵinjectAttribute = 1;
    export const untagged = 1;
    /** @publicApi @experimental */ export class Router {
      /** @publicApi */ go(
        /** @experimental */ url: string) {}
    }`;
  const cwd = governed(angular, source);
  expect(await violations(cwd)).toEqual([
    "missing-tag untagged src/index.ts:3",
    "banned-tag Router src/index.ts:4",
    "banned-tag Router.go src/index.ts:5",
    "banned-tag Router.go(url) src/index.ts:6",
  ]);
  const golden = await goldenText(cwd);
  expect(golden).toContain("/** @codeGenApi */\nexport declare const ɵɵinjectAttribute");
  expect(golden).not.toContain("ɵprivate");
});

test("the documented config has API Extractor's checks and tags", async () => {
  const source = `interface Forgotten {}
    /** @beta */ export interface Early {}
    /** @public */ export class Client {
      /** @virtual */ send(a: Forgotten,
        b: Early) {}
    }`;
  const cwd = governed(extractor, source);
  expect(await violations(cwd)).toEqual([
    "unexported-type Forgotten src/index.ts:4",
    "unstable-type Client.send(b) src/index.ts:5",
  ]);
  expect(read(cwd, "etc/index.d.ts")).toMatch(/@public[^]*@virtual/);
  expect((await check({ cwd })).ok).toBe(true);
});
