/** API_GUARD_RUNS sets how many packages each property tries, and API_GUARD_SEED which. */
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { bundled } from "../support/bundling.js";
import { compileErrors, packageOfGoldens } from "../support/consumer.js";
import { flattenPackage } from "../support/flattening.js";
import { folder } from "../support/project.js";
import { seed } from "../support/seed.js";
import { filesOf } from "./files.js";
import { type Package, packages, reachableBodies } from "./packages.js";
import { consumerOf } from "./probes.js";

const numRuns = Number(process.env.API_GUARD_RUNS ?? 50);
const settings = { numRuns, seed };
const timeout = 60_000 + numRuns * 2000;
const layouts = fc.noShrink(fc.nat());
const SMALL_LIB = { lib: ["lib.es2015.d.ts"] };

function flatten(pkg: Package, layout: number) {
  return flattenPackage(folder(filesOf(pkg, layout)));
}

/** Prints a counterexample as JSON, which `filesOf` takes. */
function printed(pkg: Package) {
  return Object.assign(pkg, { [fc.toStringMethod]: () => JSON.stringify(pkg) });
}

const anyPackage = packages.map(printed);

test(
  "the goldens compile, and consumers find in them what they find in the package",
  () => {
    const property = fc.property(anyPackage, layouts, (pkg, layout) => {
      const flattened = flatten(pkg, layout);
      for (const entry of pkg.entries.keys()) {
        const errorsAgainst = (files: Record<string, string>) =>
          compileErrors(flattened.dir, files, consumerOf(pkg, entry), SMALL_LIB);
        const errors = errorsAgainst(packageOfGoldens(flattened));
        // An error that the package has too is a fault of the generator.
        const own = errors.length === 0 ? [] : errorsAgainst(filesOf(pkg, layout));
        expect({ own, errors }).toEqual({ own: [], errors: [] });
      }
    });
    fc.assert(property, settings);
  },
  timeout,
);

test(
  "flattening the goldens again changes nothing",
  () => {
    const property = fc.property(anyPackage, layouts, (pkg, layout) => {
      const flattened = flatten(pkg, layout);
      expect(flattened.again()).toEqual(flattened.texts);
    });
    fc.assert(property, settings);
  },
  timeout,
);

test(
  "the bundle serves consumers as the package does, and has its goldens",
  async () => {
    const property = fc.asyncProperty(anyPackage, layouts, async (pkg, layout) => {
      const flattened = flatten(pkg, layout);
      const { files, goldens, sourceGoldens } = await bundled(flattened);
      for (const entry of pkg.entries.keys())
        expect(compileErrors(flattened.dir, files, consumerOf(pkg, entry), SMALL_LIB)).toEqual([]);
      expect(goldens).toEqual(sourceGoldens);
    });
    await fc.assert(property, settings);
  },
  timeout,
);

test(
  "shuffling, splitting and renaming files changes no byte",
  () => {
    const property = fc.property(anyPackage, layouts, layouts, (pkg, one, other) => {
      expect(flatten(pkg, other).texts).toEqual(flatten(pkg, one).texts);
    });
    fc.assert(property, settings);
  },
  timeout,
);

test(
  "an edit to any reachable type changes the goldens",
  () => {
    const property = fc.property(anyPackage, layouts, fc.nat(), (pkg, layout, choice) => {
      const edited: Package = JSON.parse(JSON.stringify(pkg));
      const bodies = reachableBodies(edited);
      fc.pre(bodies.length > 0);
      bodies[choice % bodies.length].mark += 1;
      expect(flatten(edited, layout).texts).not.toEqual(flatten(pkg, layout).texts);
    });
    fc.assert(property, settings);
  },
  timeout,
);
