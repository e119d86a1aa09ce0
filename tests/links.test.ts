/** Every relative link in the Markdown files leads to a file, and to a heading if it names one. */
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import MarkdownIt from "markdown-it";
import { globSync } from "tinyglobby";

const tokensOf = (file: string) => new MarkdownIt().parse(fs.readFileSync(file, "utf8"), {});

/** GitHub's anchor for a heading is its text in lower case, without punctuation and with hyphens for spaces. */
const anchorsOf = (file: string) =>
  tokensOf(file)
    .filter((_, index, tokens) => tokens[index - 1]?.type === "heading_open")
    .map(({ content }) =>
      content
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, "")
        .replaceAll(" ", "-"),
    );

function resolves(page: string, link: string) {
  const [target, anchor] = link.split("#");
  const file = target ? path.join(path.dirname(page), target) : page;
  return fs.existsSync(file) && (anchor === undefined || anchorsOf(file).includes(anchor));
}

test.each(globSync(["*.md", "{action,bench,docs,tests}/**/*.md"], { ignore: "**/node_modules" }))(
  "the links of %s resolve",
  (page) => {
    const links = tokensOf(page)
      .flatMap(({ children }) => children ?? [])
      .filter(({ type }) => type === "link_open")
      .map((token) => String(token.attrGet("href")));
    expect(links.filter((link) => !URL.canParse(link) && !resolves(page, link))).toEqual([]);
  },
);
