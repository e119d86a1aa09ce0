import { expect, test } from "@jest/globals";
import { update } from "../src/index.js";
import { cli, sourcePackage } from "./support/project.js";

test("check passes after update", async () => {
  const dir = sourcePackage({ "src/index.ts": "export const a = 1;" });
  await update({ cwd: dir });
  expect(cli(dir, ["check"]).status).toBe(0);
});
