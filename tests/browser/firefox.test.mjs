import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { openFirefox } from "../../scripts/firefox.mjs";
import { serve } from "../../scripts/server.mjs";

/** Runs in the page: it waits for a solution, moves the slider, and reports both. */
async function visit() {
  const report = (news) => fetch(`/report/${encodeURIComponent(JSON.stringify(news))}`);
  addEventListener("error", ({ message }) => report({ error: message }));
  addEventListener("failed", ({ detail }) => report({ error: detail.message }));
  const solved = () => new Promise((resolve) => addEventListener("solved", ({ detail }) => resolve(detail.points[0])));
  const first = await solved();
  const { shadowRoot } = document.querySelector("malla-problem");
  const canvas = shadowRoot.querySelector("canvas");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const teal = data.filter((red, i) => i % 4 === 0 && red < 60 && data[i + 1] > 110 && data[i + 3] === 255).length;
  Object.assign(shadowRoot.querySelector(".range"), { value: 8 }).dispatchEvent(new Event("input"));
  report({ values: [first, await solved()], teal, browser: navigator.userAgent });
}

test("in Firefox, an embed from another origin solves, draws and follows its slider", {
  timeout: 300_000,
}, async (t) => {
  const malla = await serve();
  const page = `<!doctype html><script>(${visit})()</script><script src="${malla.url}embed.js"></script>
    <malla-problem ui="full"><script type="application/toml">
      parameters.load = { value = 2, min = 0, max = 10 }
      domain = { x = [0, 1], y = [0, 1] }
      equation.f = "load"
      boundary = { left.value = 0, right.value = 0 }
      output.points = [[0.5, 0.5]]
    </script></malla-problem>`;
  const site = await serve({ pages: { "/notes.html": page } });
  t.after(() => Promise.all([site.close(), malla.close()]));
  const firefox = openFirefox(`${site.url}notes.html`, site.url);
  t.after(firefox.close);
  const reported = () => site.requests.find((path) => path.startsWith("/report/"));
  while (!reported() && firefox.isRunning()) await setTimeout(100, undefined, { signal: t.signal });
  assert.ok(reported(), "Firefox ended before the page had reported.");

  const { error, values, teal, browser } = JSON.parse(reported().slice("/report/".length));
  assert.equal(error, undefined);
  assert.match(browser, /Firefox/);
  assert.ok(Math.abs(values[0] - 0.25) < 1e-9 && Math.abs(values[1] - 1) < 1e-9, String(values));
  assert.ok(teal > 2000, String(teal));
});
