/** Bundles one declaration entry and writes its snapshot, or the bundle. It runs from a copy beside the installed peers. */
import fs from "node:fs";
import { rolldown } from "rolldown";
import { dts } from "rolldown-plugin-dts";

const bundle = await rolldown({
  input: process.argv[2],
  external: /^[^./]/,
  logLevel: "silent",
  plugins: [dts({ dtsInput: true, emitDtsOnly: true, tsconfig: false })],
});
const { output } = await bundle.generate({ format: "es" });
const { fileName, code } = output.find((chunk) => chunk.fileName.endsWith(".d.ts"));
fs.mkdirSync("native-report", { recursive: true });
const snapshot = async () => (await import("tsnapi")).extractDts(fileName, code);
fs.writeFileSync("native-report/index.d.ts", process.argv[3] === "--bundle-only" ? code : await snapshot());
