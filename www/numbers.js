// Numbers as people read them.

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** @type {(value: number, digits: number) => number} */
export const rounded = (value, digits) => Number(value.toPrecision(digits));

/** A number as JavaScript writes it, with a true minus sign and a raised power of ten. @param {string} text */
function printed(text) {
  const [mantissa, exponent] = text.split("e");
  const power = exponent?.replace("+", "").replace(/./g, (digit) => RAISED[Number(digit)] ?? "⁻");
  return mantissa.replace("-", "−") + (power ? `×10${power}` : "");
}

/** @param {number} value */
const isPlain = (value) => value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);

/** @type {(value: number, digits?: number) => string} */
export function shown(value, digits = 4) {
  if (!Number.isFinite(value)) return "—";
  const near = rounded(value, digits);
  return printed(isPlain(near) ? String(near) : near.toExponential());
}

/** More digits are seldom true of the data, and hide the ones that matter. */
const MOST_DIGITS = 8;

/**
 * A value down to the last place of which its error is at most half a unit. Zeros at its end are digits too. If that
 * leaves fewer than two, it is given with its error.
 * @type {(value: number, error: number) => string}
 */
export function trusted(value, error) {
  if (error === 0) return shown(value, MOST_DIGITS);
  const downTo = (/** @type {number} */ place) => Math.floor(Math.log10(Math.abs(value))) - place + 1;
  const digits = Math.min(MOST_DIGITS, downTo(Math.ceil(Math.log10(2 * error))));
  if (digits >= 2) return printed(isPlain(value) ? value.toPrecision(digits) : value.toExponential(digits - 1));
  return `${shown(value, Math.max(1, downTo(Math.floor(Math.log10(error))) || 1))} ± ${shown(error, 1)}`;
}

/** The decimals that tell apart `parts` equal parts of a span. @type {(span: number, parts: number) => number} */
export const decimalsFor = (span, parts) => Math.max(0, Math.min(100, Math.ceil(Math.log10(parts / span) - 1e-9)));
