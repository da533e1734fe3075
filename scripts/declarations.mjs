// Turns the JSDoc types of www/malla.js, and of what it imports, into dist/malla.d.ts and dist/types/.

import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { Failure, project } from "./system.mjs";

export function writeDeclarations() {
  const folder = project("dist", "types");
  const { config } = ts.readConfigFile(project("tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, project());
  const emit = { noEmit: false, declaration: true, emitDeclarationOnly: true, rootDir: project("www"), outDir: folder };
  const program = ts.createProgram([project("www", "malla.js")], { ...options, ...emit });
  const { diagnostics, emitSkipped } = program.emit(undefined, (file, text) => {
    // "#bindings" means nothing outside this project.
    const up = path.relative(path.dirname(file), folder).replaceAll(path.sep, "/") || ".";
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text.replaceAll('"#bindings"', `"${up}/bindings.js"`));
  });
  if (emitSkipped) {
    const reasons = diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
    throw new Failure(["The type declarations could not be written.", ...reasons].join("\n"));
  }
  copyFileSync(project("target", "bindings", "malla.d.ts"), path.join(folder, "bindings.d.ts"));
  writeFileSync(project("dist", "malla.d.ts"), 'export * from "./types/malla.js";\n');
}
