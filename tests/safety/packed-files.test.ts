import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { listFiles } from "../../src/util/files.js";
import { read, ROOT } from "../support/project.js";

// V8 bytecode from one platform crashes the same version of Node on another.
test("every packed file is text, and none loads or saves bytecode", () => {
  const files = JSON.parse(read(ROOT, "package.json")).files.flatMap((name: string) =>
    fs.statSync(`${ROOT}/${name}`).isDirectory() ? listFiles(`${ROOT}/${name}`) : `${ROOT}/${name}`,
  );
  expect(files).toContain(`${ROOT}/dist/code/main.cjs`);
  const offenders = files.filter((file: string) => {
    const bytes = fs.readFileSync(file);
    return !isUtf8(bytes) || (/\.c?js$/.test(file) && /[cC]achedData|enableCompileCache/.test(bytes.toString()));
  });
  expect(offenders).toEqual([]);
});
