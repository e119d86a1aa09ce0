/** The files that the package's bundlers write, each with its source. */
import { groupBy, memoizeWeakly, unique } from "../../util/collections.js";
import { formatLetterOf, isCode } from "../../util/extensions.js";
import type { Package } from "../package/manifest.js";
import type { Projects } from "../tsconfig/projects.js";
import { buildsOf } from "./builds.js";
import type { BundlerOutput } from "./bundler.js";

/** By stem. */
export const bundlerOutputsOf: (projects: Projects) => Map<string, BundlerOutput[]> = memoizeWeakly((projects) => {
  const outputs = projects.tracesSimply ? [] : buildsOf(projects).flatMap((build) => build.bundler.outputsOf(build));
  return groupBy(
    outputs.filter(({ source }) => isCode(source)),
    ({ stem }) => stem,
  );
});

/** One of the outputs that are written to one place. Undefined if they do not agree on their source. */
export function agreedOutput(
  outputs: BundlerOutput[],
  target: string,
  { published }: Package,
): BundlerOutput | undefined {
  const letter = formatLetterOf(target) || (published.type === "module" ? "m" : "c");
  const format = letter === "m" ? /^(?:esm?|module)$/ : /^(?:cjs|commonjs)$/;
  const inFormat = outputs.filter(({ formats }) => formats.some((one) => format.test(one)));
  return [outputs, inFormat].find((some) => unique(some.map(({ source }) => source)).length === 1)?.[0];
}
