//! The nodal values, or the numbers of a view, as a table.

use super::Subject;
use super::nodes::tell_apart;
use crate::figure::Columns;
use crate::text::rounded;

/// Every digit, in a form that spreadsheets read. What is no number is left empty.
fn cell(value: f64) -> String {
    if value.is_finite() { rounded(value, 17) } else { String::new() }
}

/// A spreadsheet runs a cell that begins like a formula, unless an apostrophe comes first.
fn heading(name: &str) -> String {
    let name = name.replace(char::is_control, " ");
    let name = if name.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name };
    if name.contains([',', ';', '"']) { format!("\"{}\"", name.replace('"', "\"\"")) } else { name }
}

pub fn table(mut columns: Columns) -> String {
    tell_apart(&mut columns);
    let mut text = columns.iter().map(|column| heading(&column.0)).collect::<Vec<_>>().join(",") + "\n";
    for row in 0..columns[0].1.len() {
        text += &columns.iter().map(|column| cell(column.1[row])).collect::<Vec<_>>().join(",");
        text.push('\n');
    }
    text
}

impl Subject<'_> {
    pub fn csv(&self) -> String {
        let dimension = self.field.mesh().dimension();
        let mut nodes = self.nodes(self.degree(), |element, node| element.nodes[node]).all;
        // The sort is stable, so the left side of a jump stays first.
        if dimension == 1 {
            nodes.sort_by(|one, other| one.position[0].total_cmp(&other.position[0]));
        }
        // Ordinary equations are solved on a cell that is not the user's.
        let dimension = if self.variables.are_ordinary() { 0 } else { dimension };
        nodes.truncate(if dimension == 0 { 1 } else { usize::MAX });
        let (points, mut columns) = (nodes.iter().map(|node| node.position).collect::<Vec<_>>(), Columns::new());
        if let Some(angle) = self.angle {
            columns.push(("r".to_owned(), points.iter().map(|&[x, y]| libm::hypot(x, y)).collect()));
            columns.push(("theta".to_owned(), angle.at(&points, 0.0)));
        }
        let axes = self.variables.axes.iter().take(dimension).enumerate();
        columns.extend(axes.map(|(axis, name)| (name.clone(), points.iter().map(|point| point[axis]).collect())));
        columns.extend(self.time.map(|time| (self.variables.time.clone(), vec![time; nodes.len()])));
        columns.extend(self.columns(&nodes));
        table(columns)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_heading_can_be_run_or_spill_into_another_cell() {
        let names = ["=1+1", " @a", "T(0, 1)", "a\"\n", "u", "u"];
        let text = super::table(names.map(|name| (name.to_owned(), vec![-1.0])).to_vec());
        assert_eq!(text, "'=1+1,' @a,\"T(0, 1)\",\"a\"\" \",u,u_\n-1,-1,-1,-1,-1,-1\n");
    }
}
