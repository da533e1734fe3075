// npm run build [-- --quick]

import { parseArgs } from "node:util";
import { buildDist } from "./dist.mjs";
import { main } from "./system.mjs";

await main(() => buildDist(parseArgs({ options: { quick: { type: "boolean", default: false } } }).values));
