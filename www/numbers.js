// Numbers as people read them.

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** @type {(value: number, digits: number) => number} */
export const rounded = (value, digits) => Number(value.toPrecision(digits));

/** @type {(value: number, digits?: number) => string} */
export function shown(value, digits = 4) {
  if (!Number.isFinite(value)) return "—";
  const near = rounded(value, digits);
  const plain = near === 0 || (Math.abs(near) >= 1e-3 && Math.abs(near) < 1e6);
  const [mantissa, exponent] = (plain ? String(near) : near.toExponential()).split("e");
  const power = exponent?.replace("+", "").replace(/./g, (digit) => RAISED[Number(digit)] ?? "⁻");
  return mantissa.replace("-", "−") + (power ? `×10${power}` : "");
}

/** The decimals that tell apart `parts` equal parts of a span. @type {(span: number, parts: number) => number} */
export const decimalsFor = (span, parts) => Math.max(0, Math.min(100, Math.ceil(Math.log10(parts / span) - 1e-9)));
