import { expect, test } from "@jest/globals";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { checkReport } from "../../src/report/from-results.js";
import { asAnnotations } from "../../src/report/github.js";
import { asJson } from "../../src/report/log-safe.js";
import { asMarkdown } from "../../src/report/markdown.js";
import { asText } from "../../src/report/text.js";
import { NO_COLOURS } from "../../src/report/text-layout.js";
import { bumpOf } from "../../src/policy/release/bumps.js";
import { byHarm } from "../../src/policy/release/order.js";
import { seed } from "../support/seed.js";

const markdown = new MarkdownIt({ html: true, linkify: true });
const plain = { palette: NO_COLOURS };

const change = (more = {}) => ({
  package: "pkg",
  entry: ".",
  conditions: [],
  path: "Options.retries",
  rule: "member-removed",
  bump: "major",
  certain: true,
  message: "Code that reads it breaks.",
  via: [],
  file: "src/index.ts",
  line: 3,
  ...more,
});

const fileDiff = (lines, golden = "golden/index.d.ts") => ({
  package: "pkg",
  golden,
  status: "changed",
  diff: `--- a\n+++ b\n@@ -1,1 +1,1 @@\n${lines.join("\n")}\n`,
});

function reportOf(changes, more = {}) {
  const lists = { entries: [], diffs: [fileDiff(["-a", "+b"])], violations: [], warnings: [], errors: [] };
  const result = { ok: false, bump: bumpOf(changes), changes: byHarm(changes), ...lists, ...more };
  return checkReport(result, { update: "api-guard update", init: "api-guard init" });
}

const MIXED = reportOf(
  [
    change({ path: "excused", accepted: "Nobody used it." }),
    change({ path: "renamed", bump: "patch" }),
    change({ path: "added", bump: "minor", entry: "./utils", conditions: ["require"] }),
    change({
      path: "unsure",
      certain: false,
      via: [
        { kind: "export", name: "run" },
        { kind: "return", name: "" },
      ],
    }),
    change({ path: "gone", old: "gone: 1", package: "other" }),
  ],
  {
    violations: [{ package: "pkg", rule: "tag-missing", severity: "error", message: "Tag it.", file: "a.ts", line: 9 }],
  },
);

test("every format shows a witness, marks what has none, and counts both", () => {
  const witness = { code: 'import { a } from "pkg";\na();\n', error: "TS2554: Expected 1 arguments, but got 0." };
  const report = reportOf([
    change({ witness }),
    change({ unproved: "not-found" }),
    change({ unproved: "not-tried" }),
    change(),
  ]);
  for (const output of [asText(report, plain), asMarkdown(report), asAnnotations(report, (file) => file)]) {
    expect(output).toContain("(4 breaking for callers), 1 of 3 breaks proved, 1 not tried");
    expect(output).toMatch(/no longer compiles:.*import { a } from "pkg";.*a\(\);.*\/\/ TS2554: Expected/s);
    expect(output).toMatch(/Not proved: no code was found.*Not proved: no code was tried/s);
  }
});

test("every format has the bump, breaks first, what may break, what is accepted and the violations", () => {
  const [text, comment] = [asText(MIXED, plain), asMarkdown(MIXED)];
  const annotations = asAnnotations(MIXED, (file) => `packages/${file}`);
  const headline = "API bump: major (1 breaking and 1 may break for callers, 1 minor, 1 patch, 1 accepted)";
  expect(text.split("\n")[0]).toBe(headline);
  expect(comment.split("\n")[0]).toBe(`## ${headline}`);
  for (const output of [text, comment, annotations]) {
    expect(output).toMatch(/gone.*unsure.*added.*renamed.*excused/s);
    for (const part of [headline, "Nobody used it.", "run()", "pkg/utils (require)", "api-guard update"])
      expect(output).toContain(part);
    expect(output).toMatch(/tag-missing/);
  }
  expect(text).toMatch(/may break unsure.*\n@@/s);
  expect(markdown.render(comment)).toMatch(/<details><summary>.*<code class="language-diff">.*<\/details>/s);
  expect(annotations.match(/^::\w+/gm).join("")).toBe("::error::error::error::warning" + "::notice".repeat(4));
  expect(annotations).toContain("::error file=packages/src/index.ts,line=3,title=Breaking change (member-removed)::");
  expect(annotations).toContain("::error file=packages/a.ts,line=9,");
});

test("an accepted change does not count toward the bump", () => {
  expect(bumpOf([change({ accepted: "Agreed." }), change({ bump: "patch" })])).toBe("patch");
});

test("an annotation has a file only where the repository has one", () => {
  const first = (more) => asAnnotations(reportOf([change(more)]), String).split("\n")[0];
  expect(first({ revision: "git:main", file: "a,b:%.ts" })).toMatch(/^::error file=a%2Cb%3A%25.ts,line=3,/);
  expect(first({ revision: "npm:pkg@1.0.0" })).toMatch(/^::error title=.*At src\/index.ts:3 in npm:pkg@1.0.0$/);
});

test("a declaration of several lines is shown on one", () => {
  const texts = { old: "f(\n  a: 1,\n  b: 2,\n): void;", new: 'type T =\n  | "a"\n  | "b";' };
  expect(asText(reportOf([change(texts)]), plain)).toMatch(/- f\(a: 1, b: 2\): void;\n +\+ type T = "a" \| "b";/);
  const union = { new: "type T =\n  | Array<1>\n  | Array<2>;" };
  expect(asText(reportOf([change(union)]), plain)).toContain("+ type T = Array<1> | Array<2>;");
});

test("long old and new texts are cut around what differs", () => {
  const start = `type Name = ${'"arm" | '.repeat(100)}`;
  expect(asText(reportOf([change({ old: `${start}"was"`, new: `${start}"now"` })]), plain)).toMatch(/"was".*"now"/s);
});

test("a comment fits GitHub's limit, keeps the breaks and says what it left out", () => {
  const changes = Array.from({ length: 3000 }, (_, index) => change({ path: `é${index}`, bump: "minor" }));
  const diffs = [fileDiff(Array.from({ length: 9000 }, (_, index) => `+line ${index}`))];
  const comment = asMarkdown(reportOf([...changes, change({ path: "theBreak" })], { diffs }));
  expect(comment.length).toBeLessThanOrEqual(65_536);
  expect(comment).toContain("theBreak");
  expect(comment).toContain(`Left out to fit a comment: ${3000 - comment.match(/`é\d+`/g).length} changes, 1 diff.`);

  const cut = asMarkdown(reportOf([change()], { diffs }));
  expect(cut).toContain(`Left out: ${9000 - cut.match(/^\+line/gm).length} more lines of this diff.`);
  expect(markdown.render(cut)).toMatch(/<\/pre>.*<\/details>\s*$/s);
});

const PIECES = [
  "`",
  "``",
  "```",
  " ",
  "  ",
  "|",
  "<T>",
  "</details>",
  "<!--",
  "@name",
  "#1",
  "::",
  "::error::",
  "%0A",
  "##[error]",
]
  .concat([
    "\n",
    "\r",
    "\u001b[31m",
    "\u009b",
    "\u202e",
    "\u00a0",
    "*",
    "**",
    "_",
    "~~",
    "[a](b)",
    "![",
    "\\",
    "&amp;",
    "$",
  ])
  .concat([":smile:", "www.example.com", "https://example.com", "(", ")", ".", ",", ":", "'s", "a", "- ", "# "]);
const awkward = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 8 }).map((pieces) => pieces.join(""));

function reportWith(text) {
  const notice = { package: text, message: text, file: text };
  const texts = { entry: `.${text}`, conditions: [text], path: text, old: text, new: `${text}!`, accepted: text };
  const proved = change({ witness: { code: text, error: text } });
  const brief = [
    change({ ...notice, path: text, unlikely: text }),
    change({ path: text, bump: "minor", message: "The member is new.", new: text }),
  ];
  const inFull = change({ ...notice, ...texts, accepted: undefined, via: [{ kind: "member", name: text }] });
  return reportOf([inFull, change({ ...notice, ...texts }), proved, ...brief], {
    diffs: [
      {
        ...fileDiff(
          text.split("\n").map((line) => ` ${line}`),
          text,
        ),
        package: text,
      },
    ],
    warnings: [notice],
    errors: [{ ...notice, code: "syntax" }],
    violations: [{ ...notice, rule: "rule", severity: "warn" }],
  });
}

const outsideCode = (report) => markdown.render(asMarkdown(report)).replace(/<code[^>]*>[^<]*<\/code>/g, "");
const tagsOf = (html) => html.match(/<[^>]*>/g);

test("the API's text stays text in rendered Markdown", () => {
  const expected = tagsOf(outsideCode(reportWith("a")));
  fc.assert(
    fc.property(awkward, (text) => {
      const html = outsideCode(reportWith(text));
      expect(tagsOf(html)).toEqual(expected);
      expect(html).not.toMatch(/[@#$`|\\]|:smile:|example\.com/);
    }),
    { seed, numRuns: 500 },
  );
  const html = markdown.render(asMarkdown(reportOf([change({ old: "`a` | <T>", message: "Use `a | b` or x<T>." })])));
  expect(html).toContain(">- `a` | &lt;T&gt;\n</code>");
  expect(html).toContain("Use <code>a | b</code> or <code>x&lt;T&gt;</code>.");
});

test("the API's text cannot steer a terminal or a CI runner", () => {
  const count = asAnnotations(reportWith("a"), String).split("\n").length;
  fc.assert(
    fc.property(awkward, (text) => {
      const report = reportWith(text);
      const [annotations, json] = [asAnnotations(report, String), asJson(report)];
      const narrow = { ...plain, screen: { columns: 1, widthOf: (line) => line.length } };
      const others = asText(report, plain) + asText(report, narrow) + asMarkdown(report) + json;
      expect(others).not.toMatch(/^\s*::/m);
      expect((others + annotations).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]|##\[/u);
      expect(JSON.parse(json)).toEqual(report);
      expect(annotations.split("\n")).toHaveLength(count);
      expect(annotations).toMatch(/^(?:::\w+ (?:file=[^,:\n]*,)?(?:line=\d+,)?title=[^,:\n]*::.*\n)+$/);
    }),
    { seed, numRuns: 300 },
  );
});

test("a finding quotes a line that is the same in both versions once, and says so", () => {
  const textOf = (now) => asText(reportOf([change({ old: "on(name: Names)", new: now })]), plain);
  expect(textOf("on(name: string)")).toContain("- on(name: Names)");
  expect(textOf("on(name: Names)")).toMatch(/in a type that it uses:\n +on\(name: Names\)\n\n/);
});
