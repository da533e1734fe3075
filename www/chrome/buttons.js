import { h } from "../dom.js";

/** Outlines on a grid of 16. */
const ICONS = {
  logo: "M2 2h12v12H2zM2 8h12M8 2v12M2 8l6 6M2 2l12 12M8 2l6 6",
  down: "M4 6l4 4 4-4",
  left: "M10 4 6 8l4 4",
  right: "M6 4l4 4-4 4",
  node: "M2 8h4M10 8h4M6 8a2 2 0 1 0 4 0 2 2 0 1 0-4 0",
  undo: "M5.5 3 2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7",
  redo: "M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3",
  link: "M6.5 9.5l3-3M7 4.5l1-1a3.2 3.2 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1A3.2 3.2 0 0 1 3.5 8l1-1",
  plus: "M8 3.5v9M3.5 8h9",
  minus: "M3.5 8h9",
  cross: "M4.5 4.5l7 7M11.5 4.5l-7 7",
  reset: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  settings: "M2.5 5h11M2.5 11h11M6 3v4M10.5 9v4",
  split: "M2 8h4M10 8h4M8 4v8",
  curve: "M2.5 2.5v11h11M4.5 11C6 4 8 4 9.5 6s2.5 2.5 4 2.5",
  tensor: "M4.5 2.5h-2v11h2M11.5 2.5h2v11h-2M6 6h.1M10 6h.1M6 10h.1M10 10h.1",
  file: "M4 2h5l3 3v9H4zM9 2v3h3",
  open: "M2 12.5v-9h4l1.5 1.5H12v2M2 12.5 4 7h10.5l-2 5.5z",
  book: "M8 4.5C6.5 3.2 4.5 3 2 3.2v9c2.5-.2 4.5 0 6 1.3 1.5-1.3 3.5-1.5 6-1.3v-9c-2.5-.2-4.5 0-6 1.3v9",
  save: "M8 2.5V10M5 7l3 3 3-3M3 11v2.5h10V11",
  out: "M7 3.5H3V13h9.5V9M9.5 2.5h4v4M13.5 2.5 7.5 8.5",
  play: "M5 3v10l8-5z",
  pause: "M4.5 3h1.5v10H4.5zM10 3h1.5v10H10z",
};

/** @param {keyof typeof ICONS} name */
export const icon = (name) =>
  h("svg.icon", { viewBox: "0 0 16 16", "aria-hidden": true }, h("path", { d: ICONS[name] }));

/**
 * A button that shows only an icon.
 * @param {keyof typeof ICONS} name
 * @param {string} label
 * @param {() => void} onclick
 * @param {import("../dom.js").Props} [props]
 */
export const tool = (name, label, onclick, props = {}) =>
  h("button.tool", { type: "button", title: label, "aria-label": label, onclick, ...props }, icon(name));

/** @type {(label: string, onclick: () => void, props?: import("../dom.js").Props) => import("../dom.js").Described} */
export const action = (label, onclick, props) => h("button.action", { type: "button", onclick, ...props }, label);

/** @type {(label: string, pressed: boolean, onclick: () => void) => import("../dom.js").Described} */
export const chip = (label, pressed, onclick) =>
  h("button.chip", { type: "button", "aria-pressed": pressed, onclick }, label);

/** @type {(label: string, onclick: () => void) => import("../dom.js").Described} */
export const adder = (label, onclick) => h("button.adder", { type: "button", onclick }, icon("plus"), label);

/**
 * A slider whose track is filled up to its thumb.
 * @param {{ min: number, max: number, value: number } & import("../dom.js").Props} props
 */
export function range({ min, max, value, ...props }) {
  const style = `--filled: ${Math.max(0, Math.min(1, (value - min) / (max - min)))}`;
  return h("input.range", { type: "range", min, max, step: "any", value: String(value), style, ...props });
}
