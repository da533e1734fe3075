//! The figure that a problem's `view` asks for, away from any page.

use super::table;
use crate::error::{Error, Result};
use crate::figure::{Figure, Formulas, Frame, Gatherer, Recorder, Request, View, last_frame};
use crate::problem::{Document, Files, Name, Problem};
use crate::solve::{Event, Solution, indicators::indicators, inside::inside_with};
use crate::study::{Study, study};
use std::rc::Rc;

/// In CSS pixels. It fills the width of a page of text.
const SIZE: [f64; 2] = [640.0, 440.0];
const MOST_FRAMES: usize = 480;

/// The view of a problem, to be written as SVG or CSV. A view of an earlier time, or of several, must
/// [`observe`](Self::observe) the solve.
///
/// ```
/// use malla::{Document, Files, Options, Picture};
///
/// let document = Document::parse("domain.x = [0, 1]\ntime = { end = 0.1, initial = 'cos(pi x)' }\nview.name = 'map'")?;
/// let files = Files::new();
/// let mut picture = Picture::new(&document, &files)?;
/// let options = Options { observer: Some(&mut |event| picture.observe(&event)), ..Options::default() };
/// let solution = malla::solve_with(&document, &files, options)?;
/// assert!(picture.to_svg(&solution)?.starts_with("<svg"));
/// # Ok::<(), malla::Error>(())
/// ```
pub struct Picture<'a> {
    document: &'a Document,
    files: &'a Files,
    view: View,
    recorder: Recorder,
    gatherer: Gatherer,
    /// The problem's, once a frame has needed them.
    formulas: Option<Rc<Formulas>>,
    title: String,
    /// Every `stride`-th frame in 1D, and the first in 2D.
    frames: Vec<Frame>,
    stride: usize,
    steps: usize,
    /// The frame nearest to the view's time.
    nearest: Option<Frame>,
}

impl<'a> Picture<'a> {
    /// Checks the document's `view`.
    pub fn new(document: &'a Document, files: &'a Files) -> Result<Self> {
        let (view, title) = (View::read(&document.value()["view"])?, document.value()["title"].as_str());
        Ok(Self {
            document,
            files,
            view,
            recorder: Recorder::default(),
            gatherer: Gatherer::default(),
            formulas: None,
            title: title.unwrap_or_default().to_owned(),
            frames: Vec::new(),
            stride: 1,
            steps: 0,
            nearest: None,
        })
    }

    /// Whether a document's view has numbers of its own, which [`to_csv`](Self::to_csv) writes in place of the nodes'.
    pub fn has_table(document: &Document) -> bool {
        let view = &document.value()["view"];
        match view["name"].as_str() {
            _ if Self::is_ordinary(document) => true,
            Some("map") | None => view["arrows"] == true || view["streamlines"] == true,
            Some(name) => matches!(name, "profile" | "times" | "history"),
        }
    }

    /// Equations with no domain have only their history to show.
    fn is_ordinary(document: &Document) -> bool {
        document.value()["domain"].as_object().is_none_or(|domain| domain.is_empty())
    }

    fn formulas(&self) -> Result<Rc<Formulas>> {
        let read = || Ok(Rc::new(Formulas::of(&Problem::read(self.document, self.files)?)));
        self.formulas.clone().map_or_else(read, Ok)
    }

    /// Keeps what it needs of a time step.
    pub fn observe(&mut self, event: &Event) {
        let (Some(fields), &Event::Frame { time, progress, field }) = (self.gatherer.take(event), event) else {
            return;
        };
        if matches!(self.view.name.as_deref(), Some("times" | "history")) || Self::is_ordinary(self.document) {
            self.formulas = self.formulas().ok();
            return self.formulas.iter().for_each(|formulas| self.recorder.observe(formulas, time, progress, &fields));
        }
        if self.frames.first().is_some_and(|first| time <= first.0) {
            (self.frames, self.stride, self.steps, self.nearest) = (Vec::new(), 1, 0, None);
        }
        if self.steps == 0 || (field.mesh().dimension() == 1 && self.steps.is_multiple_of(self.stride)) {
            self.frames.push((time, fields.clone()));
        }
        self.steps += 1;
        if self.frames.len() > MOST_FRAMES {
            self.frames = self.frames.drain(..).step_by(2).collect();
            self.stride *= 2;
        }
        let nearer =
            |wanted: f64| self.nearest.as_ref().is_none_or(|old| (time - wanted).abs() < (old.0 - wanted).abs());
        if self.view.time.is_some_and(nearer) {
            self.nearest = Some((time, fields));
        }
    }

    /// Refuses a view that the problem does not have.
    fn check(&self, solution: &Solution, figure: &Figure) -> Result<()> {
        let (is_line, is_steady) = (solution.field.mesh().dimension() == 1, solution.report.time.is_none());
        let message = match self.view.name.as_deref() {
            Some("error") if solution.exact.is_none() && solution.exact_others.iter().all(Option::is_none) => {
                text!("The error can't be drawn without equation.exact. Give it, or choose another view.")
            }
            Some("profile") if is_line => text!("A profile needs a plane domain. On an interval, use the view curve."),
            Some("times" | "history") if is_steady => {
                text!("A steady problem has no times to draw. Add a time section, or choose another view.")
            }
            Some("history") if figure.history.names.is_empty() => {
                text!("There is nothing to draw against time. Add output.values or output.points.")
            }
            _ => {
                let [fields, vectors] = figure.formulas.choices();
                return self.view.check([&fields, &vectors, &figure.history.names]);
            }
        };
        Err(Error::input("view.name", message))
    }

    fn figure(&self, solution: &Solution) -> Result<(Figure, Request)> {
        let mut figure = Figure::of(self.formulas()?, solution.marks.clone());
        let mut view = View::read_over(&self.document.value()["view"], figure.formulas.usual_view())?;
        figure.history = self.recorder.history(&figure.formulas, solution);
        self.check(solution, &figure)?;
        figure.take_spectrum(solution, &view)?;
        if view.name.as_deref() == Some("inside") {
            figure.inside = Some(inside_with(self.document, self.files, view.at, view.detail())?);
        } else if view.name.as_deref() == Some("mesh") && view.indicators {
            figure.indicators = Some(indicators(self.document, self.files)?);
        }
        view.time = self.nearest.as_ref().map(|frame| frame.0);
        figure.frames.clone_from(&self.frames);
        figure.frames.extend(self.nearest.iter().cloned().chain([last_frame(solution)]));
        figure.frames.sort_by(|one, other| one.0.total_cmp(&other.0));
        figure.frames.dedup_by_key(|frame| frame.0);
        let request = Request {
            view,
            width: SIZE[0],
            height: SIZE[1],
            stored: ![Name::Fem, Name::Dg, Name::Differences].contains(&solution.report.method.name),
            iterations: solution.report.history.iter().map(Into::into).collect(),
            ..Request::default()
        };
        Ok((figure, request))
    }

    /// Draws the view of the solution. The views `study` and `inside` solve again.
    pub fn to_svg(self, solution: &Solution) -> Result<String> {
        if self.view.name.as_deref() == Some("study") {
            return self.of_study(&study(self.document, self.files)?);
        }
        let (mut figure, request) = self.figure(solution)?;
        Ok(figure.print(request).to_svg(&self.title))
    }

    /// The numbers of a profile, of several times, of a history, or of arrows and streamlines. For any other view they
    /// are those of [`Solution::to_csv`].
    pub fn to_csv(&self, solution: &Solution) -> Result<String> {
        let drawn = Self::has_table(self.document).then(|| self.figure(solution)).transpose()?;
        Ok(drawn.and_then(|(mut figure, request)| figure.table(request)).map_or_else(|| solution.to_csv(), table))
    }

    /// Draws a study of the problem, whatever view is named.
    pub fn of_study(&self, study: &Study) -> Result<String> {
        let problem = Problem::read(self.document, self.files)?;
        let mut figure = Figure::of(Rc::new(Formulas::of(&problem)), Vec::new());
        let any = study.rows().find_map(|row| row.field.clone());
        figure.frames.extend(any.map(|field| (problem.time.map_or(0.0, |time| time.end), vec![field])));
        figure.study = Some(study.clone());
        let mut view = self.view.clone();
        view.name = Some("study".to_owned());
        Ok(figure.print(Request { view, width: SIZE[0], height: SIZE[1], ..Request::default() }).to_svg(&self.title))
    }
}
