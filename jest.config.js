// Jest's workers fill every core, so the compilers that they start lose time by more threads and by frequent garbage collection.
process.env.GOMAXPROCS ??= "1";
process.env.GOGC ??= "400";

export default {
  testMatch: ["<rootDir>/tests/**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { parser: { syntax: "typescript" }, target: "es2023" } }] },
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
  modulePathIgnorePatterns: ["<rootDir>/build/", "<rootDir>/dist/"],
  testEnvironment: "<rootDir>/tests/support/environment.js",
  setupFilesAfterEnv: ["<rootDir>/tests/support/reused-compiler.ts"],
  maxWorkers: "100%",
  testTimeout: 120_000,
};
