//! The Matrix Market format (Boisvert, Pozo and Remington 1996). Each file holds one matrix.

use super::Matrices;
use std::fmt::Write;

impl Matrices {
    /// The dense ones, by columns. `nodes` has x, y, the node's number and the unknown's, both from 1.
    fn arrays(&self) -> Vec<(&'static str, Vec<f64>, usize)> {
        let entry = |column: usize| {
            self.rows
                .iter()
                .map(move |it| [it.position[0], it.position[1], it.node as f64, it.unknown as f64 + 1.0][column])
        };
        let vectors =
            [("load", self.load.clone()), ("solution", Some(self.solution.clone())), ("initial", self.initial.clone())];
        let vectors = vectors.into_iter().filter_map(|(name, values)| Some((name, values?, 1)));
        vectors.chain([("nodes", (0..4).flat_map(entry).collect(), 4)]).collect()
    }

    /// The names that [`to_matrix_market`](Self::to_matrix_market) takes: each term's, `load`, `solution`, `initial`
    /// and `nodes`.
    pub fn names(&self) -> Vec<&'static str> {
        self.terms.iter().map(|term| term.0.word()).chain(self.arrays().into_iter().map(|array| array.0)).collect()
    }

    /// One of them as the text of a `.mtx` file, with every digit.
    pub fn to_matrix_market(&self, name: &str) -> Option<String> {
        let (size, when) = (self.rows.len(), if self.imposed { "after" } else { "before" });
        let head = |form: &str| {
            format!("%%MatrixMarket matrix {form} real general\n% Malla: {name}, {when} the conditions are imposed\n")
        };
        if let Some((_, matrix)) = self.terms.iter().find(|term| term.0.word() == name) {
            let mut text = format!("{}{size} {size} {}\n", head("coordinate"), matrix.entries.len());
            matrix
                .entries
                .iter()
                .try_for_each(|([row, column], entry)| writeln!(text, "{} {} {entry:e}", row + 1, column + 1))
                .ok()?;
            return Some(text);
        }
        let (_, entries, columns) = self.arrays().into_iter().find(|array| array.0 == name)?;
        let mut text = format!("{}{size} {columns}\n", head("array"));
        entries.iter().try_for_each(|entry| writeln!(text, "{entry:e}")).ok().map(|()| text)
    }
}
