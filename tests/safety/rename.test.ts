import fs from "node:fs";
import { afterEach, expect, jest, test } from "@jest/globals";
import { update } from "../../src/index.js";
import { read, readTree, typesPackage } from "../support/project.js";

afterEach(() => void jest.restoreAllMocks());

const failing = (code) => () => {
  throw Object.assign(new Error(code), { code });
};

test("update waits for a lock on a golden to pass", async () => {
  const cwd = typesPackage({ "index.d.ts": "export type A = 1;" });
  jest.spyOn(fs, "renameSync").mockImplementationOnce(failing("EPERM")).mockImplementationOnce(failing("EBUSY"));
  await update({ cwd });
  expect(read(cwd, "golden/index.d.ts")).toContain("type A");
});

test("any other failure is reported at once, and leaves no file behind", async () => {
  const cwd = typesPackage({ "index.d.ts": "export type A = 1;" });
  const rename = jest.spyOn(fs, "renameSync").mockImplementation(failing("ENOSPC"));
  await expect(update({ cwd })).rejects.toMatchObject({ code: "golden" });
  expect([rename.mock.calls.length, readTree(`${cwd}/golden`)]).toEqual([1, {}]);
});
