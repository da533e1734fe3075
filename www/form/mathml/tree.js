// The MathML that the core writes, as a tree.

/**
 * @typedef {object} Tree
 * @property {string} tag
 * @property {string} attributes As markup, with a space before each.
 * @property {string} text A token's, still escaped.
 * @property {Tree[]} children
 */

/** @type {(tag: string, ...children: Tree[]) => Tree} */
export const element = (tag, ...children) => ({ tag, attributes: "", text: "", children });

/** @type {(tag: string, text: string) => Tree} */
export const token = (tag, text) => ({ ...element(tag), text });

/** @param {string} markup One element. */
export function treeOf(markup) {
  const open = [element("math")];
  for (const [, closes, tag, attributes, text] of markup.matchAll(/<(\/?)(\w+)([^>]*)>([^<]*)/g)) {
    if (closes) open.pop();
    else {
      const node = { tag, attributes, text, children: [] };
      open[open.length - 1].children.push(node);
      open.push(node);
    }
  }
  return open[0].children[0];
}

/** @type {(node: Tree) => string} */
export const markupOf = ({ tag, attributes, text, children }) =>
  `<${tag}${attributes}>${text}${children.map(markupOf).join("")}</${tag}>`;
