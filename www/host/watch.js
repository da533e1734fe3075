// What an element must hear of the page that it is in.

import { finishHere } from "../session/pool.js";

/** Whether this page lies in a frame of another. */
export const isFramed = self !== top;

/** An element starts to solve a little before it is scrolled to. */
const MARGIN = "200px";

/** A frame is told the system's colour scheme, and not that of the notes round it. Most are light. */
function chooseScheme() {
  const asked = new URLSearchParams(location.search).get("scheme");
  document.documentElement.style.colorScheme = asked === "auto" ? "light dark" : asked === "dark" ? "dark" : "light";
}

/**
 * @param {import("../page.js").Page} page
 * @param {AbortSignal} signal Ends the watch.
 */
export function watchHost(page, signal) {
  const { session, figure, root } = page;
  if (page.isPlayground && isFramed) chooseScheme();
  const sight = new IntersectionObserver(
    (entries) => {
      page.inSight = entries[entries.length - 1].isIntersecting;
      if (page.inSight) session.proceed("sight");
    },
    { rootMargin: MARGIN },
  );
  sight.observe(root.host);
  signal.addEventListener("abort", () => {
    sight.disconnect();
    page.inSight = false;
  });

  /** @param {boolean} printing */
  function print(printing) {
    figure.canvas.printing = printing;
    const before = session.state;
    if (printing && root.host.getClientRects().length > 0) session.proceed("sight");
    if (printing) finishHere();
    if (session.state === before) figure.canvas.redraw();
  }
  addEventListener("beforeprint", () => print(true), { signal });
  addEventListener("afterprint", () => print(false), { signal });
  addEventListener("resize", () => page.render(), { signal });
  for (const media of ["(prefers-color-scheme: dark)", "print"]) {
    matchMedia(media).addEventListener("change", () => figure.canvas.redraw(), { signal });
  }
}
