// Solves away from the page. The first message is the compiled module, and each later one is a job.

import * as wasm from "#bindings";
import { guarded, start } from "../library/core.js";
import { failureOf } from "../library/failure.js";
import { Recording } from "./recording.js";

/**
 * @import { Fault, Report } from "../library/types.js"
 * @import { Frame } from "./recording.js"
 * @typedef {{ text: string, start?: Uint8Array }} Job `start` is a field at which a nonlinear solve begins.
 * @typedef {{ frames: Frame[], iterations: number, time?: number, fraction?: number }} Progress
 * @typedef {{ result: Report, marks: number[], milliseconds: number }} Answer
 * @typedef {Progress & { answer?: Answer, fault?: Fault }} News The last news of a job has an answer or a fault.
 */

/** Milliseconds between reports of progress. */
const PERIOD = 50;

/** @param {Job} job */
function run(job) {
  const began = performance.now();
  const recording = new Recording();
  /** @type {Progress} */
  const progress = { frames: [], iterations: 0 };
  let [step, reported] = [-1, began];

  /** @param {Partial<News>} [end] */
  function report(end) {
    if (!end && performance.now() - reported < PERIOD) return;
    postMessage({ ...progress, ...end }, { transfer: progress.frames.map(({ bytes }) => bytes.buffer) });
    progress.frames = [];
    reported = performance.now();
  }

  const watcher = {
    iterated() {
      progress.iterations++;
      report();
    },
    /** Returns whether the frame is wanted. @type {(time: number, fraction: number) => boolean} */
    stepped(time, fraction) {
      Object.assign(progress, { time, fraction });
      report();
      return recording.wants(++step, fraction);
    },
    /** @type {(facts: Omit<Frame, "size" | "step" | "progress">) => void} */
    keep(facts) {
      const frame = { ...facts, size: facts.bytes.length, step, progress: progress.fraction ?? 1 };
      recording.add(frame);
      progress.frames.push(frame);
    },
  };

  try {
    const answer = guarded(() => wasm.watch(job.text, job.start, watcher));
    report({ answer: { ...answer, milliseconds: performance.now() - began } });
  } catch (thrown) {
    const failure = failureOf(thrown);
    report({ fault: { ...failure, message: failure.message } });
  }
}

/** @type {Promise<void>} */
let started;

self.onmessage = ({ data }) => {
  if (started) started.then(() => run(data)).catch(reportError);
  else started = start(data);
};
self.onmessageerror = reportError;
