#!/usr/bin/env node
// This is CommonJS, as the package.json beside it says, because starting Node's loader of ES modules takes time.
"use strict";

const args = process.argv.slice(2);
// If Node runs out of work before the command has finished, that must not look like a pass.
process.exitCode = 2;
// Help comes from yargs, which is not in the bundle.
if (args.some((arg) => ["--help", "-h", "--version"].includes(arg)))
  void import("../dist/cli/main.js").then(({ main }) => main(args));
else void require("../dist/command/main.cjs").main(args);
