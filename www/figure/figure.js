// The figure with its tabs, its tools and its player.

import { chip, tool } from "../chrome/buttons.js";
import { h } from "../dom.js";
import { sideLabel } from "../form/conditions.js";
import { pick } from "../laboratory/inside.js";
import { shown } from "../numbers.js";
import { union } from "../session/recording.js";
import { covered } from "../session/scale.js";
import { titleOf } from "../share/markup.js";
import { words } from "../words.js";
import { Canvas } from "./canvas.js";
import { choices } from "./choices.js";
import { Gestures } from "./gestures.js";
import { inflow } from "./inflow.js";
import { Line } from "./line.js";
import { among, hasSeveral, isOrdinary, lettered, namesOf } from "./names.js";
import { Overlay } from "./overlay.js";
import { Player } from "./player.js";
import { Spectrum } from "./spectrum.js";
import { Steps } from "./steps.js";
import { summary } from "./summary.js";
import { framesFor, isLine, iterationsBefore, misnamed, nearest, settingsOf, VIEWS, viewOf, viewsOf } from "./views.js";

/**
 * @import { Child } from "../dom.js"
 * @import { Frame } from "../session/recording.js"
 * @import { Run } from "../session/solver.js"
 * @import { Settings, View } from "./views.js"
 */

const calm = matchMedia("(prefers-reduced-motion: reduce)");

/** Pixels within which the pointer is at an end of an interval. */
const AT_END = 10;

/** @type {(frame: Frame, field: string) => import("../session/recording.js").Range | undefined} */
const rangeOf = ({ fieldRanges }, field) => fieldRanges?.find(([name]) => name === field)?.[1];

export class Figure {
  /** @type {Run | undefined} */
  run;
  /** @type {View | undefined} */
  view;
  settings = /** @type {Settings} */ ({});
  /** What is wrong with the problem's `view`. @type {import("../library/failure.js").MallaError | undefined} */
  mistake;
  /** Those of the run at the last update. A run in progress thins its own at any moment. @type {Frame[]} */
  frames = [];
  /** The place among them of the frame shown. */
  index = 0;
  /** @type {number | undefined} */
  time;
  /** @type {import("./canvas.js").Reading | undefined} */
  reading;
  #answered = false;
  #summary = Object.assign(document.createElement("p"), { id: "summary", className: "unseen" });

  /** @param {import("../page.js").Page} page */
  constructor(page) {
    this.page = page;
    this.canvas = new Canvas(page, (quick) => {
      this.overlay.draw();
      if (!quick) this.#summarise(true);
    });
    this.gestures = new Gestures(this);
    this.player = new Player(this);
    this.steps = new Steps(this);
    this.spectrum = new Spectrum(this);
    this.line = new Line(this);
    this.overlay = new Overlay(this);
    Object.assign(this.canvas.element, { tabIndex: 0, role: "img" });
    this.canvas.element.setAttribute("aria-describedby", this.#summary.id);
  }

  /** @param {boolean} resting */
  #summarise(resting) {
    const text = summary(this, resting);
    if (this.#summary.textContent !== text) this.#summary.textContent = text;
  }

  /** Works out what to show. */
  update() {
    const { session, laboratory } = this.page;
    // Frames that are shown as they are computed are motion that nobody asked for.
    const waits = calm.matches || (this.view?.ofMarch && session.good);
    const run = waits && session.state === "solving" ? session.good : session.shown;
    const before = { run: this.run, view: this.view, time: this.time };
    [this.run, this.frames] = [run, run?.recording.frames ?? []];
    if (run !== before.run || (run?.answer && !this.#answered)) this.steps.reset();
    this.#answered = Boolean(run?.answer);
    const { problem } = session.draft;
    // With no problem, the module may not be there yet.
    Object.assign(this, { mistake: undefined }, (run || problem) && settingsOf(problem?.view, run));
    if (!run) {
      // A sweep has a diagram even where the problem itself has no solution, as past a fold.
      const asked = problem && this.settings.name === "study" && !session.waiting;
      const open = asked && (session.state === "solving" || session.error?.code.startsWith("no-"));
      this.view = open ? VIEWS.find(({ name }) => name === "study") : undefined;
      laboratory.update(this.view?.name);
      return Object.assign(this, { time: undefined }, !open && { reading: undefined, mistake: undefined });
    }
    const view = viewOf(run, this.settings);
    if (session.state === "solved") this.mistake ??= misnamed(run, this.settings);
    laboratory.update(view.name);
    this.view = laboratory.turns(this.settings.part) ? { ...view, turns: true } : view;
    const { frames } = this;
    this.index = nearest(frames, this.isOfEnd ? undefined : (this.player.time ?? this.settings.time));
    // Between frames there is only an interpolation, whose error would say nothing of the method.
    const between = view.name !== "error" && !this.isOfEnd && frames.length > 1 ? this.player.time : undefined;
    this.time = between ?? frames[this.index].time;
    const moved = run !== before.run || view.name !== before.view?.name || this.time !== before.time;
    if (moved || this.#drawsOld) this.reading = undefined;
  }

  /** Whether the view is of the last time, whatever the player says. */
  get isOfEnd() {
    return Boolean(this.page.laboratory.name) || this.view?.name === "times";
  }

  /** The field that is drawn, unless that is the only unknown, or all of them on a line. */
  get field() {
    const { run, view, settings } = this;
    if (!run) return undefined;
    const { fields, compared } = namesOf(run);
    if (view?.name === "error") return among(compared, settings.field) ?? compared[0];
    return view?.hasField ? among(fields.slice(hasSeveral(run) ? 0 : 1), settings.field) : undefined;
  }

  /** Whether it shows an earlier problem, for longer than the moment that a quick solve takes. */
  get isOld() {
    const { run, page } = this;
    const { good, state, waiting } = page.session;
    return run !== undefined && run === good && Boolean(state === "failed" || waiting || page.isWaiting());
  }

  /** A sweep's diagram stays true while its parameter moves, whatever becomes of the solve. */
  get #drawsOld() {
    return this.isOld && !this.page.laboratory.hasStudy;
  }

  /** Stops on a frame that was computed, and on the solution itself, since a link can hold no other. */
  rest() {
    this.player.pause();
    this.spectrum.pause();
    this.steps.reset();
    this.page.render();
    this.page.flush();
  }

  /** The range of u that the scale covers. */
  #range() {
    const { run, settings } = this;
    const { good } = this.page.session;
    const before = run?.sliding && run !== good ? covered(good?.recording.range, settings.cover) : settings.cover;
    return covered(run?.recording.range, before);
  }

  /**
   * The same of a derived field. Rough initial data give a gradient that dwarfs all later ones, so a frame that would
   * be lost in the scale of them all has its own.
   * @param {string} field
   */
  #fieldRange(field) {
    const { run, view, frames, index } = this;
    if (!run || view?.name === "times" || (view?.overTime && isLine(run))) return undefined;
    const ranges = frames.map((frame) => rangeOf(frame, field));
    const all = ranges.reduce(union, undefined);
    return covered(ranges[index], all);
  }

  /** The range of each unknown of a system through its march. */
  #covers() {
    const { run, frames } = this;
    return (run && hasSeveral(run) ? namesOf(run).unknowns : []).flatMap((name) => {
      const all = frames.map((frame) => rangeOf(frame, name)).reduce(union, undefined);
      return all ? [[name, all]] : [];
    });
  }

  /** @param {boolean} moving */
  draw(moving) {
    const { run, view, settings, time, canvas } = this;
    const extent = !run || (view?.hasSides && !isLine(run)) ? this.overlay.corners.extent : undefined;
    this.#summarise(false);
    const { laboratory } = this.page;
    if (!run || !view) {
      canvas.element.ariaLabel = view ? words.views[view.name] : words.noFigure;
      if (view)
        return canvas.show(
          { found: laboratory.found, frames: [] },
          { view: { name: view.name }, ...laboratory.request },
          moving,
        );
      return canvas.show(extent && { frames: [] }, { extent }, false);
    }
    const step = laboratory.name ? undefined : this.steps.shown;
    const { field } = this;
    const range = field ? this.#fieldRange(field) : step ? this.steps.range(this.#range()) : this.#range();
    const errors = field && field !== namesOf(run).unknowns[0] ? undefined : run.recording.errorRange;
    const zoomed = (settings.x || settings.y) && time === undefined && !view.turns;
    const cover = view.name === "error" ? errors : zoomed ? undefined : range;
    const iterations = view.name === "iterations" ? iterationsBefore(this) : [];
    const stored = !["fem", "dg", "differences"].includes((run.answer?.result.method ?? run.problem.method)?.name);
    const spectrum = view.hasField ? this.spectrum.source : undefined;
    const request = {
      view: { ...settings, name: view.name, time, cover: undefined },
      cover,
      covers: this.#covers(),
      iterations,
      extent,
      stored,
      phase: spectrum && this.spectrum.phase,
      ...laboratory.request,
    };
    const found = laboratory.name && laboratory.found;
    const history = view.ofMarch ? run.answer?.history?.bytes : undefined;
    canvas.show({ run, found, history, spectrum, frames: step ? [step] : framesFor(run, view, time) }, request, moving);
    this.spectrum.reveal();
    const [min, max] = ((step ?? run.recording).range ?? [0, 0]).map((end) => shown(end));
    const title = titleOf(this.page.session.draft.problem);
    const isAll = isOrdinary(run) || (hasSeveral(run) && view.name === "curve");
    const named = field ? [field] : isAll && namesOf(run).unknowns;
    const own = named ? named.map(lettered).join(", ") : lettered(namesOf(run).unknowns[0]);
    const mode = spectrum && this.spectrum.listed[this.spectrum.chosen - 1].join(" = ");
    const about = mode
      ? words.showsField(`${own}, ${mode}`)
      : named
        ? words.showsField(own)
        : words.runsFrom(own, min, max);
    const controls = view.picks
      ? `${words.views[view.name]}. ${about} ${words.keysToChoose}`
      : words.figure(words.views[view.name], about);
    canvas.element.ariaLabel = (title && `${title}. `) + (laboratory.name ? words.views[view.name] : controls);
  }

  /** The flux at the end of an interval, if a place is there. @param {number[]} place */
  #inflowAt([x]) {
    const { window } = this.canvas;
    if (window?.shown.length !== 1 || this.view?.name !== "curve") return undefined;
    const isAt = (/** @type {number} */ end) =>
      window.shown[0][end] === window.whole[0][end] && Math.abs(x - window.area[0] - end * window.area[2]) < AT_END;
    const end = [0, 1].find(isAt);
    if (end === undefined) return undefined;
    const flux = inflow(this, end);
    return flux && `${sideLabel(["left", "right"][end])}: ${flux}`;
  }

  /** @param {number[] | undefined} place */
  point(place) {
    const onSide = this.overlay.point(place);
    const reading = !onSide && place && !this.#drawsOld && this.canvas.read(place[0], place[1]);
    if (reading || this.reading || (onSide && this.gestures.cursor)) this.page.render(true);
    this.reading = reading ? { ...reading, remark: this.#inflowAt(place) } : undefined;
  }

  /** A click, or Enter at the cursor. @param {number[]} place */
  choose(place) {
    if (this.view?.picks) {
      const mode = this.canvas.modeAt(place[0], place[1]);
      return mode && this.spectrum.choose(mode);
    }
    if (this.page.laboratory.name !== "inside") return this.overlay.choose(place);
    const point = this.canvas.read(place[0], place[1])?.position;
    if (point) pick(this.page, point);
  }

  reset() {
    const none = undefined;
    this.page.session.look({ azimuth: none, elevation: none, zoom: none, x: none, y: none, cover: none });
  }

  tabs() {
    const { run, view, page } = this;
    const tabs = (run ? viewsOf(run) : VIEWS.filter((one) => one === view)).map(({ name }) => {
      const onclick = () => page.session.look({ name });
      return h(
        "button.tab",
        { key: name, type: "button", "aria-pressed": name === view?.name, onclick },
        words.views[name],
      );
    });
    return [h("nav.tabs", { "aria-label": words.viewList }, tabs), choices(this)];
  }

  tools() {
    const { run, view, settings, page } = this;
    const isFixed = view?.name === "iterations" || view?.name === "history" || (view?.name === "study" && !view.turns);
    if (!run || !view || isFixed || view.picks) return h("div.tools");
    // In 1D the error is a curve, and the lines over x and t are the frames.
    const layers = page.ui !== "full" || (isLine(run) && view.name === "error") ? [] : (view.layers ?? []);
    const chips = layers.map((key) => {
      const onclick = () => page.session.look({ [key]: !settings[key] });
      const label = words.layers[isLine(run) && key === "mesh" ? "frames" : key];
      return chip(label, settings[key], onclick);
    });
    const factor = view.turns ? 1.25 : 2;
    return h(
      "div.tools",
      {},
      chips,
      tool("plus", words.zoomIn, () => this.gestures.zoom(factor)),
      tool("minus", words.zoomOut, () => this.gestures.zoom(1 / factor)),
      tool("reset", words.resetView, () => this.reset()),
    );
  }

  #readout() {
    if (!this.reading) return false;
    const { at, values, remark } = this.reading;
    const lines = values.map(([name, value]) => h("div", {}, h("var", {}, name), ` = ${shown(value, 5)}`));
    const flipped = at[0] > this.canvas.element.clientWidth - (remark ? 220 : 180);
    const low = at[1] > this.canvas.element.clientHeight / 2;
    return h(
      "div.readout",
      { style: `left: ${at[0]}px; top: ${at[1]}px`, "data-flipped": flipped, "data-low": low },
      h("div", {}, lines, remark && h("div", {}, remark)),
    );
  }

  /** What is under the pointer, in words. */
  #spoken() {
    const { reading, overlay } = this;
    const values = reading?.values.map(([name, value]) => `${name} = ${shown(value, 5)}`);
    return (values ? [...values, reading?.remark] : overlay.remark && Object.values(overlay.remark))?.filter(Boolean);
  }

  /** @param {Child[]} notes */
  stage(...notes) {
    const { view, page } = this;
    const broken = this.run?.fault !== undefined;
    const { name, lags } = page.laboratory;
    const badge = view?.name !== "iterations" && !name && this.steps.badge();
    const props = {
      "data-old": this.#drawsOld || broken,
      "data-lags": name && lags,
      "data-turns": view?.turns,
      "data-picks": view?.picks,
    };
    const read = this.gestures.cursor && this.#spoken();
    const spoken = [this.#summary, h("p.unseen", { "aria-live": "polite" }, read ? read.join(", ") : "")];
    const keys =
      view !== undefined &&
      !read &&
      h("p.keys", { "aria-hidden": true }, view.picks ? words.keysToChoose : words.keysHelp);
    /** @type {Child[]} */
    const parts = [this.canvas.element, this.overlay.element, badge, this.#readout(), keys];
    return h("div.stage", props, parts, spoken, notes);
  }
}
