// Finds or installs Firefox, and opens a page in it. Nothing drives it: the page reports to the test's server.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { aptInstall } from "./apt.mjs";
import { Failure, isProgram, onPath, project } from "./system.mjs";

/** Where installers put it without adding it to the PATH. */
function usualPlaces() {
  const { HOME = "", PROGRAMFILES = "", "PROGRAMFILES(X86)": PROGRAMFILES_X86 = "" } = process.env;
  return [
    ...["/", HOME].map((root) => path.join(root, "Applications/Firefox.app/Contents/MacOS/firefox")),
    ...[PROGRAMFILES, PROGRAMFILES_X86].map((root) => path.join(root, "Mozilla Firefox/firefox.exe")),
  ];
}

/** The path of a Firefox, which is installed if there is none. */
export function findFirefox() {
  const chosen = process.env.MALLA_FIREFOX;
  if (chosen) {
    if (isProgram(chosen)) return chosen;
    throw new Failure(`MALLA_FIREFOX must be the full path of Firefox, and "${chosen}" is no program.`);
  }
  const find = () => ["firefox-esr", "firefox"].map(onPath).find(Boolean) ?? usualPlaces().find(isProgram);
  const found = find() ?? (aptInstall(["firefox-esr"], "for the browser tests") ? find() : undefined);
  if (found) return found;
  throw new Failure("One browser test needs Firefox. Install it, or set MALLA_FIREFOX to its full path.");
}

/**
 * Opens an address in a headless Firefox with a fresh profile.
 * @param {string} address
 * @param {string} server The test's own. It stands in as the proxy, so that Firefox's calls home go nowhere.
 * @returns {{ isRunning: () => boolean, close: () => Promise<void> }}
 */
export function openFirefox(address, server) {
  // Ubuntu's Firefox cannot read the system's temporary folder.
  mkdirSync(project("target"), { recursive: true });
  const profile = mkdtempSync(project("target", "firefox-"));
  const { hostname, port } = new URL(server);
  const preferences = {
    "network.proxy.type": 1,
    "network.proxy.http": hostname,
    "network.proxy.http_port": Number(port),
    "network.proxy.ssl": hostname,
    "network.proxy.ssl_port": Number(port),
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "network.trr.mode": 5,
    "datareporting.policy.dataSubmissionEnabled": false,
    "browser.startup.homepage_override.mstone": "ignore",
    "browser.aboutwelcome.enabled": false,
  };
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`);
  writeFileSync(path.join(profile, "user.js"), lines.join("\n"));
  const options = ["--headless", "--no-remote", "--wait-for-browser", "--profile", profile];
  const firefox = spawn(findFirefox(), [...options, address], { stdio: "ignore" });
  const ended = once(firefox, "exit");
  async function close() {
    firefox.kill();
    await ended;
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  }
  return { isRunning: () => firefox.exitCode === null && firefox.signalCode === null, close };
}
