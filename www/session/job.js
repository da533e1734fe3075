// One solve, and the news that it gives.

import * as wasm from "#bindings";
import { meshOf, survey } from "../domain/survey.js";
import { guarded } from "../library/core.js";
import { failureOf } from "../library/failure.js";
import { speak } from "../words.js";
import { Approximations, FIRST } from "./approximations.js";
import { inquire } from "./inquiry.js";
import { Recording } from "./recording.js";

/**
 * @import { Fault, Report } from "../library/types.js"
 * @import { Frame } from "./recording.js"
 * @import { Survey } from "../domain/survey.js"
 * @import { Approximation, Series } from "./approximations.js"
 * @import { Finding, Inquiry } from "./inquiry.js"
 * @typedef {object} Job
 * @property {string} text
 * @property {string} language
 * @property {boolean} [unasked] Whether an embed began it by itself, and would rather give it up than take long.
 * @property {Uint8Array} [start] A field at which a nonlinear solve begins.
 * @property {Blob} [mesh] The mesh file, if the problem does not carry it.
 * @property {boolean} [hurried] Whether a slider waits for it.
 * @property {boolean} [sidesOnly] Whether the names of the sides are all that is wanted.
 * @property {Inquiry} [inquiry] What is wanted in place of the solution.
 * @property {string} [wanted] The one of the matrices that is.
 *
 * @typedef {{ frames: Frame[], iterations: number, time?: number, fraction?: number }} Progress
 * @typedef {object} Answer
 * @property {Report} result
 * @property {import("../library/types.js").Companions} companions
 * @property {number[]} marks
 * @property {number[]} inflows What flows in through each side, unless that was too dear to find.
 * @property {{ bytes: Uint8Array, names: string[], usual: number[] }} [history] Of a march, with the places of the
 *   names that are drawn unless others are asked for.
 * @property {Approximation[]} approximations
 * @property {number} milliseconds
 *
 * @typedef {Progress & { survey?: Survey, answer?: Answer, finding?: Finding, fault?: Fault } & Ending} News
 * @typedef {{ overdue?: boolean, last?: boolean, heavy?: boolean }} Ending A heavy job may have taken much memory.
 */

/** Milliseconds between reports of progress. */
const PERIOD = 50;

/** A solve of this many unknowns is heavy, and so is an inquiry of this many milliseconds. */
const HEAVY = { unknowns: 200_000, milliseconds: 3000 };

/** The share of its time, and the milliseconds besides, that a hurried solve may spend on later approximations. */
const SPARE = [0.05, 3];

/**
 * @param {Job} job
 * @param {(news: News) => void} post
 * @param {ArrayBuffer} [held] The bytes of its mesh file.
 */
export function perform(job, post, held) {
  speak(job.language);
  const file = meshOf(JSON.parse(job.text));
  const began = performance.now();
  const recording = new Recording();
  /** @type {Progress} */
  const progress = { frames: [], iterations: 0 };
  const approximations = new Approximations();
  let [step, reported, spent] = [-1, began, 0];
  /** When the approximation that is on its way was asked for. @type {number | undefined} */
  let asked;

  /** @param {Partial<News>} [end] */
  function report(end) {
    if (!end && performance.now() - reported < PERIOD) return;
    post({ ...progress, ...end });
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
    /** Returns whether the approximation is wanted. @type {(series: Series, number: number) => boolean} */
    approximated(series, number) {
      const now = performance.now();
      const affordable = !job.hurried || number <= FIRST || spent < SPARE[0] * (now - began) + SPARE[1];
      asked = approximations.wants(series, number) && affordable ? now : undefined;
      return asked !== undefined;
    },
    /** @type {(facts: Omit<Frame, "size" | "step" | "progress">) => void} */
    keep(facts) {
      const frame = { ...facts, size: facts.bytes.length, step, progress: progress.fraction ?? 1 };
      if (asked === undefined) {
        recording.add(frame);
        progress.frames.push(frame);
      } else {
        approximations.add(frame);
        [spent, asked] = [spent + performance.now() - asked, undefined];
      }
    },
  };

  try {
    if (held) guarded(() => wasm.hold_file(String(file), new Uint8Array(held)));
    if (job.sidesOnly) return report({ survey: { sides: guarded(() => wasm.side_names(job.text)) }, last: true });
    if (job.inquiry) {
      const finding = inquire(job, (finding) => post({ ...progress, finding }));
      return report({ finding, last: true, heavy: performance.now() - began > HEAVY.milliseconds });
    }
    // Reading a mesh file takes too long to be done on the page.
    if (file !== undefined) report({ survey: survey(JSON.parse(job.text)) });
    const answer = guarded(() => wasm.watch(job.text, job.start, watcher));
    const earlier = approximations.before(progress.frames[progress.frames.length - 1].bytes);
    const [milliseconds, heavy] = [performance.now() - began, answer.result.unknowns >= HEAVY.unknowns];
    report({ answer: { ...answer, approximations: earlier, milliseconds }, last: true, heavy });
  } catch (thrown) {
    const failure = failureOf(thrown);
    report({ fault: { ...failure, message: failure.message }, last: true, heavy: failure.code === "limit" });
  } finally {
    guarded(wasm.drop_files);
  }
}
