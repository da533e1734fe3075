//! The figure that a problem's `view` asks for, away from any page.

use crate::error::{Error, Result};
use crate::field::{Exact, Field};
use crate::figure::{Figure, Request, View};
use crate::problem::{Document, Files, Name, Problem};
use crate::solve::{Event, Solution, inside::inside};
use crate::study::{Study, study};

/// In CSS pixels. It fills the width of a page of text.
const SIZE: [f64; 2] = [640.0, 440.0];
const MOST_FRAMES: usize = 480;

/// The view of a problem, to be written as SVG. A view of an earlier time, or of x and t, must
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
    title: String,
    /// Every `stride`-th frame in 1D, and the first in 2D.
    frames: Vec<(f64, Field)>,
    stride: usize,
    steps: usize,
    /// The frame nearest to the view's time.
    nearest: Option<(f64, Field)>,
}

impl<'a> Picture<'a> {
    /// Checks the document's `view`.
    pub fn new(document: &'a Document, files: &'a Files) -> Result<Self> {
        let (view, title) = (View::read(&document.value()["view"])?, document.value()["title"].as_str());
        Ok(Self {
            document,
            files,
            view,
            title: title.unwrap_or_default().to_owned(),
            frames: Vec::new(),
            stride: 1,
            steps: 0,
            nearest: None,
        })
    }

    /// Keeps what it needs of a time step.
    pub fn observe(&mut self, event: &Event) {
        let &Event::Frame { time, field, .. } = event else { return };
        if self.frames.first().is_some_and(|first| time <= first.0) {
            (self.frames, self.stride, self.steps, self.nearest) = (Vec::new(), 1, 0, None);
        }
        if self.steps == 0 || (field.mesh().dimension() == 1 && self.steps.is_multiple_of(self.stride)) {
            self.frames.push((time, field.clone()));
        }
        self.steps += 1;
        if self.frames.len() > MOST_FRAMES {
            self.frames = self.frames.drain(..).step_by(2).collect();
            self.stride *= 2;
        }
        let nearer =
            |wanted: f64| self.nearest.as_ref().is_none_or(|old| (time - wanted).abs() < (old.0 - wanted).abs());
        if self.view.time.is_some_and(nearer) {
            self.nearest = Some((time, field.clone()));
        }
    }

    /// Draws the view of the solution. The views `study` and `inside` solve again.
    pub fn to_svg(mut self, solution: &Solution) -> Result<String> {
        if self.view.name.as_deref() == Some("study") {
            return self.of_study(&study(self.document, self.files)?);
        }
        if self.view.name.as_deref() == Some("error") && solution.exact.is_none() {
            return Err(Error::input(
                "view.name",
                text!("The error can't be drawn without equation.exact. Give it, or choose another view."),
            ));
        }
        let mut figure = Figure::new(solution.exact.clone(), solution.marks.clone());
        if self.view.name.as_deref() == Some("inside") {
            figure.inside = Some(inside(self.document, self.files, self.view.at)?);
        }
        self.view.time = self.nearest.as_ref().map(|frame| frame.0);
        figure.frames = self.frames;
        figure.frames.extend(self.nearest.into_iter().chain([(solution.time, solution.field.clone())]));
        figure.frames.sort_by(|one, other| one.0.total_cmp(&other.0));
        figure.frames.dedup_by_key(|frame| frame.0);
        let request = Request {
            view: self.view,
            width: SIZE[0],
            height: SIZE[1],
            stored: solution.report.method.name != Name::Fem,
            iterations: solution.report.history.iter().map(Into::into).collect(),
            ..Request::default()
        };
        Ok(figure.print(request).to_svg(&self.title))
    }

    /// Draws a study of the problem, whatever view is named.
    pub fn of_study(&self, study: &Study) -> Result<String> {
        let problem = Problem::read(self.document, self.files)?;
        let mut figure = Figure::new(problem.u().exact.as_ref().map(|exact| Exact::new(&exact.expr)), Vec::new());
        let any = study.rows().find_map(|row| row.field.clone());
        figure.frames.extend(any.map(|field| (problem.time.map_or(0.0, |time| time.end), field)));
        figure.study = Some(study.clone());
        let mut view = self.view.clone();
        view.name = Some("study".to_owned());
        Ok(figure.print(Request { view, width: SIZE[0], height: SIZE[1], ..Request::default() }).to_svg(&self.title))
    }
}
