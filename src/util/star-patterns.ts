/** Patterns with a `*`, as in `exports`, `imports` and `paths`. */

/** What `*` stands for, if `text` matches the pattern. Every `*` stands for the same. */
export function matchPattern(pattern: string, text: string): string | undefined {
  const pieces = pattern.split("*");
  const length = (text.length - pattern.length) / (pieces.length - 1) + 1;
  if (pieces.length === 1 || !Number.isInteger(length) || length < 1) return undefined;
  const match = text.slice(pieces[0]!.length, pieces[0]!.length + length);
  return pieces.join(match) === text ? match : undefined;
}

export function fillPattern(pattern: string, match: string): string {
  return pattern.split("*").join(match);
}

/** Among the patterns that match, the longest prefix wins, and then the longest key. */
export function bestPattern(patterns: Iterable<string>, subpath: string): string | undefined {
  return [...patterns]
    .filter((pattern) => matchPattern(pattern, subpath) !== undefined)
    .sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length)[0];
}
