/** The bundler imports a style sheet as its text. */
declare module "*.css" {
  const text: string;
  export default text;
}

/** The source of the worker, which the bundler puts inside embed.js. */
declare module "#worker" {
  const source: string;
  export default source;
}

/** The bundler imports a page as its text. */
declare module "*.html" {
  const text: string;
  export default text;
}

/** The function in which the bundler wraps embed.js, so that the script can write itself into a file. */
declare function mallaScript(): void;

/** The wasm module, gzipped and in base64, once a script has brought it. */
declare var mallaModule: string | undefined;
