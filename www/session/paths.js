// Reading and changing a problem by path. A change copies what it touches and leaves every other key alone.

/** @typedef {(string | number)[]} Path */

/**
 * @param {unknown} value
 * @returns {value is Record<string, any>}
 */
export const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @type {(value: unknown) => [string, any][]} */
export const entriesOf = (value) => (isTable(value) ? Object.entries(value) : []);

/** @type {(value: unknown) => any[]} */
export const listOf = (value) => (Array.isArray(value) ? value : []);

/** @type {(root: any, path: Path) => any} */
export const get = (root, path) =>
  path.reduce((value, step) => (value instanceof Object && Object.hasOwn(value, step) ? value[step] : undefined), root);

/**
 * Sets a value, or with `undefined` removes it.
 * @param {any} root
 * @param {Path} path
 * @param {unknown} value
 * @returns {any}
 */
export function set(root, [step, ...rest], value) {
  const inner = rest.length > 0 ? set(get(root, [step]), rest, value) : value;
  if (typeof step === "number") {
    return inner === undefined ? listOf(root).toSpliced(step, 1) : listOf(root).toSpliced(step, 1, inner);
  }
  const table = { ...(isTable(root) ? root : {}), [step]: inner };
  if (inner === undefined) delete table[step];
  return table;
}

/**
 * Like `set`, but the tables and lists that a removal empties go too. `time` stays: its presence has a meaning.
 * @param {any} root
 * @param {Path} path
 * @param {unknown} value
 * @returns {any}
 */
export function put(root, path, value) {
  const changed = set(root, path, value);
  const parent = path.slice(0, -1);
  const emptied = value === undefined && parent.length > 0 && Object.keys(get(changed, parent)).length === 0;
  return emptied && parent.join() !== "time" ? put(changed, parent, undefined) : changed;
}

/** Removes keys of a table, but for those that are `false`. @type {(root: any, table: string, keys: unknown[]) => any} */
export const without = (root, table, keys) =>
  keys.reduce(
    (rest, key) =>
      typeof key === "string" && get(rest, [table, key]) !== undefined ? put(rest, [table, key], undefined) : rest,
    root,
  );

/**
 * Renames the last key of a path, keeping its place.
 * @type {(root: any, path: Path, name: string) => any}
 */
export function rename(root, path, name) {
  const parent = path.slice(0, -1);
  const entries = entriesOf(get(root, parent)).map(([key, value]) => [key === path.at(-1) ? name : key, value]);
  return set(root, parent, Object.fromEntries(entries));
}

/** Whether a dotted path is another, or lies under it. @type {(field: string, outer: string) => boolean} */
export const within = (field, outer) => field === outer || field.startsWith(`${outer}.`);
