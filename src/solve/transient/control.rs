//! Adaptive steps: each must see the data, and its estimated errors in time and in space must meet their tolerances.

use super::indicators::{Indicated, Indicators, Outlook};
use super::release::{self, GRACE};
use super::remesh::{NextMesh, Occasion, Remesher};
use super::wave;
use super::{
    error_scale::ErrorScale,
    march::{March, Reached},
    step_size::StepSize,
};
use crate::error::Result;
use crate::field::{Measure, Sizes, Span, node_count, ranges};
use crate::formula::Interval;
use crate::linalg::max_norm;
use crate::mesh::Forest;
use crate::method::DECAYED;
use crate::problem::{Scheme, Time};
use crate::solve::newton::{Stop, avoidable};
use crate::solve::stepper::{BACKWARD_EULER, Step, advance, advance_with_estimate, quadrature};
use crate::solve::task::Task;
use crate::survey::{Events, LEAST_STEPS, Verdict, Window};

/// While their errors lie in detail that diffusion will remove, steps may err by up to this many times the tolerance.
const MOST_LEEWAY: f64 = 20.0;
/// Just after a break, no step is refused that is below so many units of rounding of t.
const LEAST_STEP: f64 = 1e3;

/// The error of a wave's phase in one radian, over the estimate of one step, for both schemes of order 4.
const PHASE: f64 = 0.1;
/// A velocity that starts from rest shows far too high a frequency.
const MOST_ACCUMULATION: f64 = 1e3;

/// A time at which a step must end.
#[derive(Clone, Copy)]
struct Goal {
    time: f64,
    /// For a break, the time just after it.
    resume: Option<f64>,
}

pub struct Control<'a> {
    /// The last one is the next.
    goals: Vec<Goal>,
    size: StepSize,
    /// One for each unknown.
    scales: Vec<ErrorScale>,
    rule: Vec<(f64, f64)>,
    remesher: Option<Remesher<'a>>,
    /// The time of the last break.
    disturbed: f64,
    /// A factor on the tolerance of a step, while its errors lie in detail that diffusion will remove.
    leeway: f64,
    /// The time until which the deltas of the initial data leave such detail.
    settled: f64,
}

/// What is kept for as long as the mesh is.
struct Norms {
    /// One for each unknown.
    measures: Vec<Measure>,
    indicators: Option<Indicators>,
}

/// Whether any unknown is 0 throughout.
fn is_at_rest(spans: &[Span]) -> bool {
    spans.iter().any(|span| span.size() == 0.0)
}

/// Steps end on each peak. They go up to each break, and then over it.
fn goals(time: &Time, events: &Events) -> Vec<Goal> {
    let (apart, mut peaks, mut goals) = (1e-7 * (time.end - time.start), events.peaks.iter().peekable(), Vec::new());
    let mut last = time.start;
    for moment in events.breaks.iter().copied().map(Some).chain([None]) {
        let goal = moment.map_or(time.end, |moment| (moment - events.epsilon).min(time.end));
        while let Some(&peak) = peaks.next_if(|&&peak| peak < goal - apart) {
            goals.extend((peak > last + apart).then_some(Goal { time: peak, resume: None }));
        }
        goals.push(Goal { time: goal, resume: moment.map(|moment| moment + events.epsilon) });
        last = goal;
    }
    goals.reverse();
    goals
}

impl<'a> Control<'a> {
    pub fn new(task: &Task, time: &Time, step_factor: f64, events: &Events, remesher: Option<Remesher<'a>>) -> Self {
        let span = time.end - time.start;
        let is_hyperbolic = task.form.problem.is_hyperbolic();
        let longest = if task.form.problem.is_driven() || is_hyperbolic { span / LEAST_STEPS } else { span };
        // Runs that are to be compared must differ in their steps even where this bound sets them.
        let longest = if time.scheme.is_high() { step_factor * longest } else { longest };
        let (size, rule) = (StepSize::new(time, longest), quadrature(time.scheme));
        Self {
            goals: goals(time, events),
            size,
            scales: Vec::new(),
            rule,
            remesher,
            disturbed: time.start,
            leeway: 1.0,
            settled: release::settled(task, time),
        }
    }

    pub fn forest(&self) -> Option<&Forest> {
        self.remesher.as_ref().map(|remesher| &remesher.forest)
    }

    /// An error so large that marches which agree may both be wrong, if a mesh had to be left with one.
    pub fn unresolved(&self) -> f64 {
        self.remesher.as_ref().map_or(0.0, |remesher| remesher.unresolved)
    }

    /// The least size that any of the first unknowns has now, over the greatest that it has had.
    pub fn remnant(&self, count: usize) -> f64 {
        self.scales.iter().take(count).map(ErrorScale::remnant).fold(1.0, f64::min)
    }

    /// Returns the mesh that is left.
    pub fn move_to(&mut self, forest: Forest) -> Option<Forest> {
        self.remesher.as_mut().map(|remesher| std::mem::replace(&mut remesher.forest, forest))
    }

    fn find_scales(&mut self, march: &mut March, events: &Events) -> Result<()> {
        let (time, span, initial) = (march.time, march.time.end - march.time.start, march.spans(&march.u));
        self.scales = initial.iter().map(|&span| ErrorScale::new(span, time, march.task.form.linear)).collect();
        // From rest there is no size to measure against, so a few rough steps find one.
        let long = [0.13, 0.38, 0.71].map(|fraction| Step::between(time.start, time.start + fraction * span));
        let brief = events.telling_times().take(8).map(|to| Step::between(to - 1e-5 * span, to));
        if time.scheme == Scheme::Ssprk4 {
            self.expect_inflows(march);
        }
        for step in long.into_iter().chain(brief).filter(|_| is_at_rest(&initial) && time.scheme != Scheme::Ssprk4) {
            let stop = Stop { tolerance: 0.1, floors: Sizes::default(), iterations: 20 };
            if let Ok(taken) = avoidable(advance(march.newton, BACKWARD_EULER, &march.u, step, stop))? {
                self.scales.iter_mut().zip(march.spans(&taken.end)).for_each(|(scale, span)| scale.expect(span.size()));
            }
        }
        Ok(())
    }

    /// An explicit march has no long steps to try, so it goes by what the sides and the sources could bring.
    fn expect_inflows(&mut self, march: &March) {
        let (sampler, span) = (march.task.sampler, march.time.end - march.time.start);
        for ((scale, sides), unknown) in self.scales.iter_mut().zip(&sampler.boundaries).zip(&sampler.problem.unknowns)
        {
            sides
                .dirichlet()
                .for_each(|(it, facets)| scale.expect(sampler.span(&sampler.along(facets), &it.data.expr, &[]).size()));
            let capacity =
                unknown.balance.capacity.iter().fold(0.0 * &unknown.balance.source, |sum, it| sum + it.abs());
            scale.expect(span * sampler.span(&sampler.interior, &(&unknown.balance.source / capacity), &[]).size());
        }
    }

    /// Marches to the end, or until another mesh is needed.
    pub fn run(&mut self, march: &mut March, events: &Events) -> Result<Option<NextMesh>> {
        let measures = march.newton.spaces().iter().map(Measure::new).collect();
        let norms = Norms { measures, indicators: self.remesher.as_ref().map(|_| Indicators::new(march.newton)) };
        if march.progress.steps == 0 {
            let start = Step::between(march.time.start, march.time.start);
            self.scales = march.spans(&march.u).iter().map(|&span| ErrorScale::new(span, march.time, false)).collect();
            let verdict = self.judge(march, start);
            if let Some(next) = self
                .see_data(march, start, &verdict)?
                .map_or_else(|| self.review(march, &norms, start, &march.u), |next| Ok(Some(next)))?
            {
                return Ok(Some(next));
            }
            march.begin()?;
            self.find_scales(march, events)?;
        }
        while let Some(&goal) = self.goals.last() {
            while march.progress.now < goal.time {
                if let Some(next) = self.attempt(march, &norms, goal.time)? {
                    return Ok(Some(next));
                } else if march.progress.stopped {
                    return Ok(None);
                }
            }
            if let Some(after) = goal.resume.map(|after| after.clamp(march.progress.now, march.time.end)) {
                let mut u = march.u.clone();
                match march.task.form.problem.has_inertia() {
                    true => wave::resume(march.time, march.newton, &mut u, after)?,
                    false => march.newton.method.impose(&mut u, after)?,
                }
                let rate = march.own_rates(&u).or(march.progress.rate.take().filter(|rate| rate.len() == u.len()));
                march.move_to(Reached { u, rate, time: after })?;
                self.disturbed = after;
            }
            self.goals.pop();
        }
        Ok(None)
    }

    fn judge(&self, march: &mut March, step: Step) -> Verdict {
        let window = Window { times: Interval::new(step.from, step.to), rule: &self.rule };
        let tolerance =
            self.remesher.as_ref().map_or(march.time.tolerance, |it| it.tolerance.min(10.0 * march.time.tolerance));
        march.coverage.judge(window, tolerance, &march.progress.balance)
    }

    fn see_data(&mut self, march: &March, step: Step, verdict: &Verdict) -> Result<Option<NextMesh>> {
        let Some(remesher) = &mut self.remesher else { return Ok(None) };
        remesher.see_data(verdict, occasion(march, step, &self.rule))
    }

    /// Another mesh, if this one does not suit the solution `u` at the end of a step.
    fn review(&mut self, march: &March, norms: &Norms, step: Step, u: &[f64]) -> Result<Option<NextMesh>> {
        let Some(indicators) = &norms.indicators else { return Ok(None) };
        if step.to < self.settled {
            self.leeway = MOST_LEEWAY;
            return Ok(None);
        }
        // A delta would be projected anew on each mesh, and no mesh resolves that. It is carried from the first step on.
        if march.progress.steps == 0 && !march.task.form.problem.initial_deltas.is_empty() {
            return Ok(None);
        }
        let (time, sizes) = (march.time, self.sizes(march, norms, u));
        let reports = march.task.form.problem.output.times.iter().copied().filter(|&report| report > step.from);
        let until = reports.fold((self.disturbed + GRACE * (time.end - time.start)).min(time.end), f64::min);
        let outlook = Outlook { time: step.to, grace: until - step.to, remaining: time.end - step.to };
        let of = |u: &[f64]| indicators.of(march.newton, u, outlook, &sizes);
        let Indicated { parts, damping } = of(u);
        self.leeway = damping.min(MOST_LEEWAY);
        let remesher = self.remesher.as_mut().expect("indicators go with a remesher");
        remesher.review(march.newton, indicators, parts, &|| of(&march.u).parts, occasion(march, step, &self.rule))
    }

    /// Tries one step.
    fn attempt(&mut self, march: &mut March, norms: &Norms, goal: f64) -> Result<Option<NextMesh>> {
        let mut step = self.size.next(march, goal)?;
        let shortest = 1e-10 * (march.time.end - march.time.start) + 1e3 * f64::EPSILON * step.to.abs();
        let verdict = loop {
            let verdict = self.judge(march, step);
            match verdict.until.filter(|until| until - step.from > shortest) {
                Some(until) => step = Step::between(step.from, until.min(step.at(0.9))),
                None => break verdict,
            }
        };
        if let Some(next) = self.see_data(march, step, &verdict)? {
            return Ok(Some(next));
        }
        let stop = self.stop(march);
        march.progress.work += node_count(march.newton.spaces()) as f64;
        let (taken, error) =
            match avoidable(advance_with_estimate(march.newton, march.time.scheme, &march.u, step, stop))? {
                Ok(taken) => taken,
                Err(cause) => {
                    self.size.note_failure(step, cause);
                    return Ok(None);
                }
            };
        let ratio = self.accumulation(march) * self.relative(march, norms, &taken.end, error)
            / (self.leeway * march.time.tolerance);
        let ratio = max_norm(&[ratio, (0.9 * step.size / taken.longest).powi(4)]);
        // The detail that a break leaves may need steps that t cannot resolve. Diffusion soon removes their errors.
        let least = LEAST_STEP * f64::EPSILON * step.to.abs();
        let is_least = step.size < least && step.from - self.disturbed < 100.0 * least && ratio.is_finite();
        let ratio = if is_least { ratio.min(0.1) } else { ratio };
        if ratio <= 1.0
            && let Some(next) = self.review(march, norms, step, &taken.end)?
        {
            return Ok(Some(next));
        }
        self.size.note_error(march, step, ratio);
        if ratio <= 1.0 {
            self.scales.iter_mut().zip(march.spans(&taken.end)).for_each(|(scale, values)| scale.record(values));
            if let Some(rates) = march.own_rates(&taken.end) {
                self.scales.iter_mut().zip(march.spans(&rates)).for_each(|(scale, rates)| scale.record_rates(rates));
            }
            self.remesher.iter_mut().for_each(Remesher::note_step);
            march.progress.balance.enter(&verdict, Interval::new(step.from, step.to));
            march.accept(step, &taken)?;
            if step.to == goal {
                self.size.note_goal(march.time);
            }
        }
        Ok(None)
    }

    /// Nothing damps the error of a wave's phase, so it adds up over the march to so many times that of a step.
    fn accumulation(&self, march: &March) -> f64 {
        let frequency = self.scales.iter().zip(&march.task.form.problem.unknowns).filter(|it| it.1.structure.stored);
        let frequency = frequency.map(|it| it.0.frequency()).fold(0.0, f64::max);
        (PHASE * frequency * (march.time.end - march.time.start)).clamp(1.0, MOST_ACCUMULATION)
    }

    /// A stage is solved to a hundredth of the error that its step may have, or less if the scheme magnifies it.
    fn stop(&self, march: &March) -> Stop {
        let (settings, spans) = (&march.task.form.problem.method, march.spans(&march.u));
        let (mut fraction, mut floors) = (1.0f64, Sizes::default());
        for ((scale, values), floor) in self.scales.iter().zip(&spans).zip(&mut floors) {
            let size = scale.size(*values);
            fraction = fraction.min(if size < values.size() { size / values.size() } else { 1.0 });
            *floor = (size - values.size()).max(0.0);
        }
        // At a peak of the capacity, a small change of u is a large one of what is stored.
        let stores = march.task.form.rows.iter().any(|row| row.stored.is_some());
        let part = if march.time.scheme.is_high() { 1e-3 } else { 1e-2 } * if stores { 1e-3 } else { 1.0 };
        Stop {
            tolerance: settings
                .nonlinear_tolerance
                .unwrap_or((fraction * part * march.time.tolerance / self.accumulation(march)).max(1e-14)),
            floors: march.floors(floors),
            // At rest a coefficient may vanish, and the first correction be far off.
            iterations: settings.max_iterations.unwrap_or(if is_at_rest(&spans) { 30 } else { 10 }),
        }
    }

    /// What each unknown's error is measured against, in a step that leads to `u`.
    fn sizes(&self, march: &March, norms: &Norms, u: &[f64]) -> Sizes {
        let (mut sizes, after) = (Sizes::default(), march.spans(u));
        let values = self.remesher.as_ref().map(|_| march.task.form.outputs(march.newton.spaces(), u.to_vec()));
        for (unknown, (before, range)) in
            march.spans(&march.u).into_iter().zip(ranges(march.newton.spaces())).enumerate()
        {
            // Where the mesh adapts, a solution that fills little of the domain is measured by its own mean square.
            let filled = |values: &Vec<f64>| {
                let scaled: Vec<f64> = values[range].iter().map(|value| value / after[unknown].size()).collect();
                norms.measures[unknown].rms(&scaled)
            };
            let fill = values.as_ref().map(filled).filter(|fill| fill.is_finite()).unwrap_or(1.0);
            sizes[unknown] =
                self.scales[unknown].size_filling(after[unknown].join(before), fill).max(f64::MIN_POSITIVE);
        }
        if self.scales.len() == 1 {
            return sizes;
        }
        let gauge = &march.task.form.gauge;
        let mut scales = gauge.scales(sizes, DECAYED);
        // The velocity of a wave from rest has no size of its own yet.
        if self.scales.len() > gauge.named {
            scales[gauge.named..].copy_from_slice(&gauge.scales(sizes, 1.0)[gauge.named..]);
        }
        scales
    }

    /// The largest relative error of any unknown, in a step that leads to `u`.
    fn relative(&self, march: &March, norms: &Norms, u: &[f64], mut error: Vec<f64>) -> f64 {
        let mut errors = Sizes::default();
        for (unknown, (range, size)) in ranges(march.newton.spaces()).zip(self.sizes(march, norms, u)).enumerate() {
            // The error of an unknown with no rate follows from those of the others.
            if !march.task.form.problem.unknowns[unknown].structure.stored {
                continue;
            }
            error[range.clone()].iter_mut().for_each(|error| *error /= size);
            errors[unknown] = norms.measures[unknown].rms(&error[range]);
        }
        max_norm(&errors)
    }
}

fn occasion<'a>(march: &'a March, step: Step, rule: &'a [(f64, f64)]) -> Occasion<'a> {
    let window = Window { times: Interval::new(step.from, step.to), rule };
    Occasion { window, balance: &march.progress.balance, mesh: &march.newton.spaces()[0].mesh }
}
