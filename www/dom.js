// The page is described anew after every change, and the DOM is patched to match, so focus and carets stay put.

/**
 * @typedef {Record<string, any>} Props Attributes, but for `on…` handlers, the properties in `LIVE`, a `key` that
 *   tells an element from its siblings, and `markup`, which is only ever MathML that Rust has escaped.
 * @typedef {{ tag: string, props: Props, children: Child[] }} Described
 * @typedef {{ [place: number]: Child, length: number }} Children A list.
 * @typedef {Described | Node | string | false | undefined | Children} Child
 */

const LIVE = new Set(["value", "checked", "defaultValue"]);
const SVG = new Set(["svg", "path"]);

/** @type {WeakMap<Node, Props>} */
const applied = new WeakMap();
/** @type {WeakMap<Node, Map<unknown, Node>>} */
const placed = new WeakMap();

/**
 * Describes an element. Its tag may carry classes, as in "div.row.wide".
 * @type {(tag: string, props?: Props, ...children: Child[]) => Described}
 */
export const h = (tag, props = {}, ...children) => ({ tag, props, children });

/** @param {string} selector */
function create(selector) {
  const [tag, ...classes] = selector.split(".");
  const element = SVG.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  if (classes.length > 0) element.classList.add(...classes);
  return element;
}

/** @type {(element: any, described: Described) => void} */
function update(element, { props, children }) {
  const old = applied.get(element) ?? {};
  applied.set(element, props);
  if (props.markup === undefined) patch(element, children);
  for (const name of Object.keys({ ...old, ...props })) {
    const value = props[name];
    if (LIVE.has(name) || name === "key" || value === old[name]) continue;
    if (name.startsWith("on")) element[name] = value;
    else if (name === "markup") element.innerHTML = value;
    else if (name === "style") element.style.cssText = value ?? "";
    else if (value === undefined || (value === false && !name.startsWith("aria-"))) element.removeAttribute(name);
    else element.setAttribute(name, value === true && !name.startsWith("aria-") ? "" : value);
  }
  // Last, since a value must fit the options, or the bounds, that were just set.
  for (const name of LIVE) if (name in props && element[name] !== props[name]) element[name] = props[name];
}

/**
 * Makes a node's children match their description. A child without a key is known by its place in the description,
 * where `false` holds a place too.
 * @type {(parent: Node, children: Child[]) => void}
 */
export function patch(parent, children) {
  const old = placed.get(parent) ?? new Map();
  /** @type {Map<unknown, Node>} */
  const nodes = new Map();
  /** @type {(child: Child, place: string) => void} */
  function visit(child, place) {
    if (Array.isArray(child)) {
      for (const [i, inner] of child.entries()) visit(inner, `${place}.${i}`);
    } else if (child instanceof Node) {
      nodes.set(child, child);
    } else if (typeof child === "string") {
      const node = old.get(place) ?? document.createTextNode("");
      if (node.nodeValue !== child) node.nodeValue = child;
      nodes.set(place, node);
    } else if (child && "tag" in child) {
      const key = `${child.tag} ${child.props.key ?? place}`;
      const node = old.get(key) ?? create(child.tag);
      update(node, child);
      nodes.set(key, node);
    }
  }
  visit(children, "");
  placed.set(parent, nodes);
  for (const [key, node] of old) if (!nodes.has(key) && node.parentNode === parent) parent.removeChild(node);
  let next = parent.firstChild;
  for (const node of nodes.values()) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}
