// Solves away from the page. The first message is the compiled module, and each later one is a job.

import { start } from "../library/core.js";
import { perform } from "./job.js";

/** @param {import("./job.js").News} news */
function post(news) {
  const fields = [...news.frames, ...(news.answer?.approximations ?? [])];
  const all = [...fields, news.answer?.history ?? []].flat();
  postMessage(news, { transfer: all.map(({ bytes }) => bytes.buffer) });
}

/** @type {Promise<void>} */
let started;

self.onmessage = ({ data }) => {
  if (started) started.then(async () => perform(data, post, await data.mesh?.arrayBuffer())).catch(reportError);
  else started = start(data);
};
self.onmessageerror = reportError;
