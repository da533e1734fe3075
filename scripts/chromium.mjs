// Finds or installs Chromium, and starts it for the browser tests.

import path from "node:path";
import { aptInstall } from "./apt.mjs";
import { installPackages, runPackage } from "./packages.mjs";
import { Failure, isProgram, onPath, say } from "./system.mjs";

const NAMES = ["chromium", "chromium-browser", "google-chrome-stable", "google-chrome", "chrome"];

/** Where installers put a browser without adding it to the PATH. */
function usualPlaces() {
  const { HOME, LOCALAPPDATA, PROGRAMFILES, "PROGRAMFILES(X86)": PROGRAMFILES_X86 } = process.env;
  const mac = ["Google Chrome", "Chromium"].map((app) => `Applications/${app}.app/Contents/MacOS/${app}`);
  const windows = ["Google/Chrome", "Chromium"].map((app) => `${app}/Application/chrome.exe`);
  /** @type {(roots: (string | undefined)[], files: string[]) => string[]} */
  const under = (roots, files) => files.flatMap((file) => roots.flatMap((root) => (root ? path.join(root, file) : [])));
  return [
    ...under(["/", HOME], mac),
    ...under([PROGRAMFILES, PROGRAMFILES_X86, LOCALAPPDATA], [...windows, "Microsoft/Edge/Application/msedge.exe"]),
    "/opt/google/chrome/chrome",
    "/snap/bin/chromium",
  ];
}

async function playwright() {
  installPackages();
  return (await import("playwright-core")).chromium;
}

/** The path of a Chromium, which is installed if there is none. */
export async function findChromium() {
  const chosen = process.env.MALLA_CHROMIUM;
  if (chosen) {
    if (isProgram(chosen)) return chosen;
    throw new Failure(`MALLA_CHROMIUM must be the full path of Chromium or Chrome, and "${chosen}" is no program.`);
  }
  const downloaded = (await playwright()).executablePath();
  const find = () => NAMES.map(onPath).find(Boolean) ?? [...usualPlaces(), downloaded].find(isProgram);
  const found = find() ?? (aptInstall(["chromium"], "for the browser tests") ? find() : undefined);
  if (found) return found;
  say("Downloading Playwright's Chromium for the browser tests. Set MALLA_CHROMIUM to use a browser of your own.");
  runPackage("playwright-core", "playwright-core", ["install", "--no-shell", "chromium"]);
  return downloaded;
}

/**
 * Starts a headless Chromium in which WebGL works without a graphics card.
 * @param {import("playwright-core").LaunchOptions} [options]
 */
export async function launchChromium(options = {}) {
  const args = ["--enable-unsafe-swiftshader", "--disable-quic", ...(options.args ?? [])];
  return (await playwright()).launch({ executablePath: await findChromium(), ...options, args });
}
