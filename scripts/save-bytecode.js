// Saves the bundle's bytecode after one real run, so that it holds the functions that a check needs.
import fs from "node:fs";
import { BYTECODE, loadBundle } from "../dist/cli/launch.js";

const { script, command } = loadBundle();
await command.main(["check"]);
fs.writeFileSync(BYTECODE, script.createCachedData());
// Whether the goldens match is no concern of the build.
process.exitCode = 0;
