/** Starts a program without a shell. */
import { execFile } from "node:child_process";

/** The inputs hold the token, which no program needs to see. */
function environment(more) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("INPUT_"));
  return { ...Object.fromEntries(inherited), ...more };
}

/** Never rejects. A program that could not start, or was killed, has the status 2. */
export function run(file, args, cwd, env = {}) {
  return new Promise((resolve) => {
    execFile(file, args, { cwd, env: environment(env), maxBuffer: Infinity }, (error, stdout, stderr) => {
      const hasExited = !error || typeof error.code === "number";
      resolve({ status: hasExited ? (error?.code ?? 0) : 2, stdout, stderr: hasExited ? stderr : error.message });
    });
  });
}
