// Studies, and the inside of a method.

export const en = {};

/** @type {typeof en} */
export const es = {};
