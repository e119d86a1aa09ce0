import { closest, distance } from "fastest-levenshtein";

/** A sentence that offers the nearest known word, or all of them when none is near. */
export function suggest(word: string, known: readonly string[]): string {
  const nearest = closest(word, known);
  if (distance(word.toLowerCase(), nearest.toLowerCase()) <= Math.max(2, word.length / 3))
    return `Did you mean "${nearest}"?`;
  const shown = known.slice(0, 12).map((one) => `"${one}"`);
  return `Use one of ${shown.join(", ")}${known.length > shown.length ? ", …" : "."}`;
}
