/** API_GUARD_RUNS sets how many packages each property tries, and API_GUARD_SEED which. */
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { check, update } from "../../src/index.js";
import { flattenPackage } from "../support/flattening.js";
import { folder, readTree, write } from "../support/project.js";
import { seed } from "../support/seed.js";
import { editedExports, type InferredExport, inferredExports, inferredFilesOf } from "./inferred.js";

const numRuns = Number(process.env.API_GUARD_RUNS ?? 25);
const settings = { numRuns, seed };
const timeout = 60_000 + numRuns * 4000;
const layouts = fc.noShrink(fc.nat());

const folderOf = (exports: InferredExport[], layout: number) => folder(inferredFilesOf(exports, layout));

test(
  "moving inferred exports, importing in other ways and hoisting change no byte",
  () => {
    const property = fc.property(inferredExports, layouts, layouts, (exports, one, other) => {
      const flattened = flattenPackage(folderOf(exports, one));
      expect(flattened.again()).toEqual(flattened.texts);
      expect(flattenPackage(folderOf(exports, other)).texts).toEqual(flattened.texts);
    });
    fc.assert(property, settings);
  },
  timeout,
);

test(
  "an edit to an inferred type fails check, whatever else moves with it",
  async () => {
    const property = fc.asyncProperty(
      inferredExports,
      layouts,
      layouts,
      fc.nat(),
      async (exports, one, other, choice) => {
        const [before, after] = [folderOf(exports, one), folderOf(editedExports(exports, choice), other)];
        await update({ cwd: before, witnesses: false });
        write(`${after}/golden`, readTree(`${before}/golden`));
        const { ok, errors, diffs } = await check({ cwd: after, witnesses: false });
        expect({ ok, errors, diffs: diffs.length }).toEqual({ ok: false, errors: [], diffs: 1 });
      },
    );
    await fc.assert(property, settings);
  },
  timeout,
);
