//! A finite element problem as a Python script that solves it with scikit-fem (Gustafsson and McBain 2020), on the
//! same mesh and with the same time steps.

mod formulas;
mod mesh;

use crate::basis::{MAX_DEGREE, Shape};
use crate::error::{Error, Result, WarningCode};
use crate::method::has_stored_quantity;
use crate::problem::{Document, Files, Name, Problem, Scheme, Treatment};
use crate::solve::{Options, Solution, Tableau, solve_problem};
use std::fmt::Write;

const TEMPLATE: &str = include_str!("script.py");
/// The highest that scikit-fem has on triangles.
const TRIANGLE_DEGREE: usize = 4;

/// A solve, with the times that it passed through.
struct Solved {
    problem: Problem,
    solution: Solution,
    times: Vec<f64>,
}

/// Lines of at most about 110 characters, between brackets.
fn list(items: impl IntoIterator<Item = String>) -> String {
    let (mut text, mut length) = (String::from("["), usize::MAX);
    for item in items {
        if length.saturating_add(item.len()) > 108 {
            (text, length) = (text + "\n   ", 0);
        }
        length += item.len() + 2;
        write!(text, " {item},").expect("a string takes any text");
    }
    text + if length == usize::MAX { "]" } else { "\n]" }
}

/// Text as a comment, out of which nothing in it can break.
fn comment(text: &str) -> String {
    let plain = |sign: char| if sign.is_control() || matches!(sign, '\u{2028}' | '\u{2029}') { ' ' } else { sign };
    text.lines().map(|line| format!("# {}\n", line.chars().map(plain).collect::<String>())).collect()
}

/// The script solves one equation of the second order.
fn refuse_system(problem: &Problem) -> Result<()> {
    let (variables, count) = (problem.variables(), problem.variables().unknowns.len());
    let message = if variables.are_ordinary() {
        text!("The script does not have ordinary differential equations. Export CSV instead.")
    } else if problem.eigen.is_some() {
        text!("The script does not have eigenproblems. Export CSV or VTU instead.")
    } else if problem.is_wave() {
        text!("The script does not have waves, which are of second order in time. Export CSV or VTU instead.")
    } else if problem.transport().is_some() {
        text!("The script does not have transport with no diffusion. Export CSV or VTU instead.")
    } else if count == 1 && problem.is_degenerate(0) {
        text!("The script does not have equations that diffuse along one axis only. Export CSV or VTU instead.")
    } else if count > 1 {
        text!("The script does not have systems, and this one has {count} unknowns. Export CSV or VTU instead.", count)
    } else if problem.unknowns.len() > 1 {
        text!("The script does not have equations of higher order, in space or in time. Export CSV or VTU instead.")
    } else if problem.system.is_some() {
        text!("The script takes only an equation that the keys a to f could state. Export CSV or VTU instead.")
    } else {
        return Ok(());
    };
    Err(Error::unsupported("equation.text", message))
}

impl Solved {
    fn new(document: &Document, files: &Files) -> Result<Self> {
        // The script keeps to one mesh, and interpolates the initial data.
        let mut problem = crate::solve::finite_problem(document, files)?;
        refuse_system(&problem)?;
        problem.time.iter_mut().for_each(|time| time.project = time.project.or(Some(false)));
        let mut solution = solve_problem(&problem, Options::default())?;
        if solution.times.is_none() {
            problem.time.iter_mut().for_each(|time| time.scheme = Scheme::Sdirk2);
            solution = solve_problem(&problem, Options::default())?;
        }
        problem.time.iter_mut().for_each(|time| time.end = solution.time);
        Ok(Self { problem, times: solution.times.take().unwrap_or_default(), solution })
    }

    /// Refuses what scikit-fem, or the script, has nothing for.
    fn check(&self) -> Result<()> {
        let (problem, report, mesh) = (&self.problem, &self.solution.report, self.solution.field.mesh());
        let (used, time) = (&report.method, problem.time.as_ref());
        let most = match used.shape {
            Some(Shape::Triangle) => TRIANGLE_DEGREE,
            _ if mesh.grid.is_some() => MAX_DEGREE,
            _ => 2,
        };
        let (field, message) = if let Some(delta) = problem.deltas().next() {
            (
                delta.strength.field.as_str(),
                text!("The script does not have deltas. Write this one as a narrow Gaussian."),
            )
        } else if used.name != Name::Fem {
            ("method.name", text!("The script is for finite elements. Choose the method fem."))
        } else if time.is_some_and(|time| time.theta().is_none() && Tableau::of(time.scheme).is_none()) {
            ("time.scheme", text!("The script does not have this scheme. Use crank-nicolson or sdirk4."))
        } else if used.shape.is_none() && mesh.dimension() == 2 {
            ("domain.mesh", text!("scikit-fem cannot mix triangles and quadrilaterals. Use a mesh of one shape."))
        } else if used.degree > most || !mesh.has_one_degree() {
            (
                "method.degree",
                text!("On these cells scikit-fem has elements up to degree {most}. Lower the degree.", most),
            )
        } else if used.treatment == Some(Treatment::Kirchhoff)
            || (used.treatment == Some(Treatment::Special) && time.is_some())
        {
            ("method.treatment", text!("The script does not have this treatment. Use regular, quarter or mapped."))
        } else if let Some(resistance) = problem.interfaces.iter().find_map(|it| it.resistance.as_ref()) {
            (resistance.field.as_str(), text!("The script does not have contact resistances. Remove this one."))
        } else if problem.interfaces.iter().any(|it| it.data().next().is_some()) {
            ("interfaces", text!("The script does not have prescribed jumps. Remove them."))
        } else if !problem.domain.periods.is_empty() {
            ("boundary", text!("The script has no periodic sides. Give each a value or a flux."))
        } else if problem.conditions().any(|condition| condition.inner) {
            ("boundary", text!("The script has no conditions on curves inside the domain. Remove them."))
        } else if time.is_some_and(|time| time.lumped || time.project == Some(true)) {
            ("time", text!("The script neither lumps the mass nor projects the initial data. Turn these off."))
        } else if report.warnings.iter().any(|warning| warning.code == WarningCode::Floating) {
            ("boundary", text!("The script needs u to be fixed, and not only up to a constant. Give a side a value."))
        } else {
            return Ok(());
        };
        Err(Error::unsupported(field, message))
    }

    fn times(&self) -> String {
        let Some(time) = &self.problem.time else { return "TIMES = None\nTHETA = None".to_owned() };
        let times = match time.step {
            Some(step) => {
                format!("[{:?} + k * {step:?} for k in range({})] + [{:?}]", time.start, self.times.len() - 1, time.end)
            }
            // An adaptive step of the theta method is taken as two halves.
            None if time.theta().is_some() => {
                let halves = self.times.windows(2).flat_map(|pair| [pair[0], pair[0].midpoint(pair[1])]);
                list(halves.chain([time.end]).map(|time| format!("{time:?}")))
            }
            None => list(self.times.iter().map(|time| format!("{time:?}"))),
        };
        let theta = time.theta().map_or("None".to_owned(), |theta| format!("{theta:?}"));
        let stored = if has_stored_quantity(&self.problem.u().balance.capacity[0]) { "True" } else { "False" };
        let rows = Tableau::of(time.scheme).map_or(&[][..], |tableau| tableau.rows);
        let tableau = list(rows.iter().map(|row| format!("{row:?}")));
        format!("TIMES = {times}\nTHETA = {theta}\nTABLEAU = {tableau}\nSTORED = {stored}")
    }

    fn script(&self, title: &str) -> Result<String> {
        self.check()?;
        let report = &self.solution.report;
        let warnings =
            report.warnings.iter().map(|warning| text!("Malla warned: {message}", message = &warning.message));
        let about = comment(title) + &warnings.map(|warning| comment(&warning.to_string())).collect::<String>();
        let (functions, sides) = formulas::write(self.problem.scalar_for("equation")?, &self.solution)?;
        let figures =
            format!("MALLA = {{\"integral\": {:?}, \"energy\": {:?}}}", report.figures.integral, report.figures.energy);
        let mut parts =
            [about, functions, [mesh::write(&self.solution.field), sides, self.times(), figures].join("\n")]
                .into_iter();
        let line = |line: &str| {
            if line == "# Malla fills this in." { parts.next().unwrap_or_default() } else { line.to_owned() }
        };
        Ok(TEMPLATE.lines().map(line).map(|text| text.trim_end().to_owned() + "\n").collect())
    }
}

/// Solves a problem, and writes a script that does the same and prints its figures beside Malla's.
///
/// If the problem names no method, one is chosen that scikit-fem has. What it lacks is an `unsupported` error.
pub fn to_scikit_fem(document: &Document, files: &Files) -> Result<String> {
    let title = document.value()["title"].as_str().unwrap_or_default();
    let solved = Solved::new(document, files)?;
    let (settings, line) = (&solved.problem.method, solved.problem.dimension() == 1);
    solved.script(title).or_else(|refusal| {
        if settings.name.is_some() || !matches!(refusal.field.as_deref(), Some("method.name" | "method.degree")) {
            return Err(refusal);
        }
        // Either key asks for finite elements, and leaves the mesh to Malla.
        let (mut plainer, walls) = (document.clone(), solved.solution.report.method.treatment);
        match line {
            true => plainer.set("method.treatment", &walls.unwrap_or(Treatment::Regular).to_string())?,
            false => plainer.set("method.shape", "triangle")?,
        }
        // Left open, the degree would rise from cell to cell, or from march to march.
        if !line && settings.degree.is_none() && (settings.tolerance.is_some() || solved.problem.time.is_some()) {
            plainer.set("method.degree", &TRIANGLE_DEGREE.to_string())?;
        }
        Solved::new(&plainer, files)?.script(title)
    })
}
