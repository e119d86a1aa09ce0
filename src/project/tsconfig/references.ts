/** The `/// <reference>` lines of emitted declarations. */
import path from "node:path";
import { relativePath, resolvePath } from "../../util/files.js";

const REFERENCE = /^(\/\/\/\s*<reference\s+(path|lib)\s*=\s*)(["'])(.+?)\3(.*)\/>/gm;

/** Makes `<reference path>` relative to the source, beside which the declarations are read, and not to the output. */
export function withPathsFrom(source: string, outputFile: string, text: string): string {
  if (!text.includes("<reference path=")) return text;
  const [from, output] = [path.dirname(source), path.dirname(outputFile)];
  // The output folder mirrors the whole disk.
  const mirror = output.slice(0, output.length - from.length + path.parse(from).root.length);
  return text.replace(REFERENCE, (line, start: string, kind: string, _, written: string, rest: string) => {
    const file = resolvePath(output, written);
    const target = file.startsWith(mirror) ? path.parse(from).root + file.slice(mirror.length) : file;
    return kind === "path" ? `${start}"${relativePath(from, target)}"${rest}/>` : line;
  });
}

/** Adds `preserve="true"` to each line. Before TypeScript 5.5, emit kept the lines without it. */
export function withPreservedReferences(text: string): string {
  return text.replace(REFERENCE, (line) =>
    /\spreserve\s*=|node_modules/.test(line) ? line : `${line.slice(0, -2)} preserve="true" />`,
  );
}
