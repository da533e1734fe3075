// How a recomputed number stands to a printed one.

/** @type {(one: number, other: number) => boolean} */
const agree = (one, other) => Math.abs(one - other) <= 0.01 * Math.abs(other);

/** Every way to read digits in which a 0 may stand for 6 or 9. @type {(digits: string) => string[]} */
function readings(digits) {
  if (!digits) return [""];
  const firsts = digits[0] === "0" ? ["0", "6", "9"] : [digits[0]];
  return readings(digits.slice(1)).flatMap((rest) => firsts.map((first) => first + rest));
}

/**
 * The reasons for a difference, of which there are none if the two agree and the printed one is sound.
 * @param {number} computed Not a number if Malla refused the problem.
 * @param {string} printed
 * @param {{ reason?: string, mark?: string }} known
 * @returns {string[]}
 */
export function reasonsFor(computed, printed, { reason, mark }) {
  // A number that can't be trusted confirms nothing.
  if (agree(computed, Number(printed))) return mark ? ["chance"] : [];
  if (mark === "?") return reason === "slip" ? [reason, "unknown"] : ["unknown"];
  if (mark !== "*") return [reason ?? "unknown"];
  const scaled = (/** @type {number} */ read) => read * 10 ** Math.round(Math.log10(computed / read));
  const legible = readings(printed.split("e")[0]).some((digits) => agree(computed, scaled(Number(digits))));
  return legible ? ["scan"] : ["scan", reason ?? "unknown"];
}
