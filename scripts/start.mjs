// npm start [-- --quick]

import { parseArgs } from "node:util";
import { buildDist } from "./dist.mjs";
import { serve } from "./server.mjs";
import { Failure, main, say } from "./system.mjs";

/**
 * Serves on the port if it can be had, else on one of the next few, else on any.
 * @param {number} wanted
 */
async function serveNear(wanted) {
  for (let port = wanted; port < Math.min(wanted + 10, 65536); port++) {
    try {
      return await serve({ port });
    } catch (error) {
      const { code } = /** @type {NodeJS.ErrnoException} */ (error);
      if (code !== "EADDRINUSE" && code !== "EACCES") throw error;
      if (port === wanted) say(`Port ${port} is not free, so another is used.`);
    }
  }
  return serve();
}

await main(async () => {
  const { values } = parseArgs({ options: { quick: { type: "boolean", default: false } } });
  const port = process.env.PORT?.trim() || "8080";
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    throw new Failure(`PORT must be a whole number from 0 to 65535, and it is "${port}".`);
  }
  await buildDist(values);
  const { url } = await serveNear(Number(port));
  console.log(`\nMalla is at ${url}\nPress Ctrl+C to stop.`);
});
