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
