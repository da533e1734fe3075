/** @param {string} text */
export function fromBase64(text) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

/** @param {Uint8Array} bytes */
export function toBase64(bytes) {
  // Whole triples, and few enough to be the arguments of one call.
  const CHUNK = 3 * 4096;
  const parts = Array.from({ length: Math.ceil(bytes.length / CHUNK) }, (_, i) =>
    btoa(String.fromCharCode(...bytes.subarray(i * CHUNK, (i + 1) * CHUNK))),
  );
  return parts.join("");
}
