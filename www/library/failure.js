/** Why there is no result. */
export class MallaError extends Error {
  /** @param {import("./types.js").Fault} fault */
  constructor({ code, message, field, span, unknownName, time }) {
    super(message);
    this.name = "MallaError";
    /** The kind of failure. */
    this.code = code;
    /** The dotted path of the key to blame, such as `equation.f`. */
    this.field = field;
    /** The characters to blame: of the field's text or, with no field, of the document's. */
    this.span = span;
    /** An unknown name, which a parameter of that name would mend. */
    this.unknownName = unknownName;
    /** The time that the stepping had reached. */
    this.time = time;
  }
}

/**
 * Anything thrown, as a failure with a code.
 * @param {unknown} thrown
 */
export function failureOf(thrown) {
  return thrown instanceof MallaError ? thrown : new MallaError({ code: "internal", message: String(thrown) });
}
