//! A bar on the terminal, once the work has taken long enough to need one.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use malla::text::{Text, rounded};
use malla::{Event, Series, text};
use std::{thread, time::Duration};

const PATIENCE: Duration = Duration::from_millis(400);
const PARTS: f64 = 1000.0;

pub struct Progress(ProgressBar);

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are fixed").progress_chars("=> ")
}

impl Progress {
    pub fn start() -> Self {
        let bar = ProgressBar::hidden().with_style(style("{spinner} {elapsed} {msg}"));
        bar.set_message(text!("solving").to_string());
        let later = bar.downgrade();
        thread::spawn(move || {
            thread::sleep(PATIENCE);
            if let Some(bar) = later.upgrade().filter(|bar| !bar.is_finished()) {
                // This target draws nothing unless it is a terminal.
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.enable_steady_tick(Duration::from_millis(100));
            }
        });
        Self(bar)
    }

    /// Shows what fraction of the work is done.
    pub fn reach(&self, fraction: f64, message: Text) {
        if self.0.length().is_none() {
            self.0.set_length(PARTS as u64);
            self.0.set_style(style("{spinner} {elapsed} [{bar:30}] {percent}% {msg}"));
        }
        self.0.set_position((fraction * PARTS) as u64);
        self.0.set_message(message.to_string());
    }

    pub fn observe(&self, event: &Event) {
        let message = match *event {
            Event::Frame { time, progress, .. } => {
                return self.reach(progress, text!("at t = {time}", time = rounded(time, 3)));
            }
            Event::Iteration(iteration) if iteration.time.is_none() => {
                text!("iterating: the last update was {update}", update = rounded(iteration.update, 2))
            }
            Event::Approximation { series: Series::Refinement, number, field } => {
                text!("refining: mesh {number} has {cells} cells", number, cells = field.mesh().cells.len())
            }
            _ => return,
        };
        self.0.set_message(message.to_string());
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
