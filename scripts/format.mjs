// npm run format

import { runPackage } from "./packages.mjs";
import { main, run } from "./system.mjs";
import { needComponent } from "./toolchain.mjs";

await main(async () => {
  await needComponent("rustfmt");
  run("cargo", ["fmt", "--all"]);
  runPackage("@biomejs/biome", "biome", ["check", "--write"]);
});
