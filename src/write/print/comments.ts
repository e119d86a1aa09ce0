/** Prints the comments before a declaration: its tags in a golden, and its whole doc comment in a bundle. */
import { type DocComment, type DocLink, SUPPRESSED, type Tagged } from "../../model/nodes.js";
import { tagsIn } from "../../util/comments.js";
import { LINE_WIDTH } from "./text.js";

export interface CommentStyle {
  /** The doc tags to keep, in order. */
  tags: readonly string[];
  /**
   * Set for a bundle, which keeps doc comments and the order of the source. It returns undefined for a link that stays
   * as it is written.
   */
  forEditors?: { spell(link: DocLink): string | undefined } | undefined;
}

export type Commented = Pick<Tagged, "tags" | "doc">;

export const SUPPRESSION = "// @ts-ignore\n";

function printDoc({ text, links }: DocComment, { forEditors }: CommentStyle): string {
  return links.reduceRight((result, link) => {
    const [written, name] = [link.path.join("."), forEditors?.spell(link)];
    if (name === undefined || name === written) return result;
    const rest = result.slice(link.position + written.length);
    // A link without a label shows its target's name, so the written name becomes the label.
    return (
      result.slice(0, link.position) +
      name +
      rest.replace(/^([#.$\w]*)\s*\}/, (_, member) => `${member} ${written}${member}}`)
    );
  }, text);
}

/** The comment lines that go before a declaration, if any. */
export function printComments({ tags, doc }: Commented, style: CommentStyle): string {
  const shown = style.forEditors && doc;
  if (tags.length === 0 && !shown) return "";
  // An export also has the tags of the re-exports that it passed through.
  const added = style.tags.filter((tag) => tags.includes(tag) && !(shown && tagsIn(shown.text).includes(tag)));
  const more = added.map((tag) => `@${tag} `).join("");
  const text = shown ? `${printDoc(shown, style).slice(0, -2)}${more && ` ${more}`}*/\n` : more && `/** ${more}*/\n`;
  return tags.includes(SUPPRESSED) ? text + SUPPRESSION : text;
}

/**
 * Puts the comments before the code. `@ts-ignore` covers one line, so code under it is joined into one line, unless it
 * has comments inside, or is long and stands in a golden.
 */
export function withComments(commented: Commented, code: string, style: CommentStyle): string {
  if (!commented.tags.includes(SUPPRESSED)) return printComments(commented, style) + code;
  const line = code.replace(/\n\s*/g, " ");
  const canJoin = style.forEditors
    ? !/\/\/ @|\/\*\*/.test(code)
    : line.length <= 2 * LINE_WIDTH && !/\/\/ @|\/\*\* @/.test(code);
  return printComments(commented, style) + (canJoin ? line : code);
}
