import { expect, jest, test } from "@jest/globals";
import { check } from "../../src/index.js";
import { governed } from "../support/policies.js";

test("the policy code is loaded only for a package that has a policy", async () => {
  jest.unstable_mockModule("../../src/policy/policy.js", () => {
    throw new Error("The policy code was loaded.");
  });
  await expect(check({ cwd: governed({ strict: true }, "export {};") })).resolves.toMatchObject({ violations: [] });
  await expect(check({ cwd: governed({ ignore: ["a"] }, "export {};") })).rejects.toThrow("was loaded");
});
