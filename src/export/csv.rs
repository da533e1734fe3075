//! The nodal values as a table. It holds no text of the user's, which a spreadsheet might run.

use super::Subject;
use crate::text::rounded;

/// Every digit, in a form that spreadsheets read. What is no number is left empty.
fn cell(value: f64) -> String {
    if value.is_finite() { rounded(value, 17) } else { String::new() }
}

impl Subject<'_> {
    pub fn csv(&self) -> String {
        let (dimension, columns) = (self.field.mesh().dimension(), self.columns());
        let mut nodes = self.nodes(self.field.space().degree(), |element, node| element.nodes[node]).all;
        // The sort is stable, so the left side of a jump stays first.
        if dimension == 1 {
            nodes.sort_by(|one, other| one.position[0].total_cmp(&other.position[0]));
        }
        let head = ["x", "y"].into_iter().take(dimension).chain(self.time.map(|_| "t"));
        let mut text = head.chain(columns.iter().map(|column| column.0)).collect::<Vec<_>>().join(",") + "\n";
        for node in &nodes {
            let place = node.position.into_iter().take(dimension).chain(self.time);
            text += &place.chain(columns.iter().map(|column| column.1(node))).map(cell).collect::<Vec<_>>().join(",");
            text.push('\n');
        }
        text
    }
}
