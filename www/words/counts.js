// Counts in sentences. Both languages write a decimal point, as formulas do, so both group thousands with commas.

export const grouped = new Intl.NumberFormat("en");

/** @type {(count: number, one: string, many: string) => string} */
export const counted = (count, one, many) => `${grouped.format(count)} ${count === 1 ? one : many}`;
