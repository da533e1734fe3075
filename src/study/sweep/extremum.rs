//! The interior maxima and minima of a swept value: found among the rows, and located by further solves.

use super::range::tidy;
use crate::study::record::Row;

/// The most solves for one, which golden sections alone would narrow to 1e-5 of the rows' spacing.
const MOST_SOLVES: usize = 24;

/// The smaller part of a golden section.
const GOLDEN: f64 = 0.381966;

/// Three rows of one branch, of which the middle one stands out from the others by more than their noise.
pub struct Bracket {
    pub rows: [usize; 3],
    /// 1 for a maximum, and -1 for a minimum.
    pub sign: f64,
}

/// The parameter and the value of a row.
fn place(row: &Row) -> Option<[f64; 2]> {
    Some([row.parameter?, row.value?])
}

/// They come in the order of their rows.
pub fn brackets(rows: &[Row]) -> Vec<Bracket> {
    let around = |(middle, sign): (usize, f64)| {
        let own = &rows[middle];
        // The nearest row that is surely lower, unless one that is higher comes first. Of two alike, the first counts.
        let lower = |way: &mut dyn Iterator<Item = usize>| {
            for index in way {
                let (other, is_before) = (&rows[index], index < middle);
                let drop = sign * (own.value? - other.value?);
                (other.branch == own.branch && (drop > 0.0 || drop == 0.0 && !is_before)).then_some(())?;
                if drop > own.noise + other.noise {
                    return Some(index);
                }
            }
            None
        };
        Some(Bracket { rows: [lower(&mut (0..middle).rev())?, middle, lower(&mut (middle + 1..rows.len()))?], sign })
    };
    (0..rows.len()).flat_map(|middle| [(middle, 1.0), (middle, -1.0)]).filter_map(around).collect()
}

/// The vertex of the parabola through three points, and half the size of its second derivative.
fn parabola([[a, fa], [x, fx], [b, fb]]: [[f64; 2]; 3]) -> [f64; 2] {
    let (left, right) = ((fx - fa) / (x - a), (fb - fx) / (b - x));
    let bend = (right - left) / (b - a);
    [a.midpoint(x) - left / (2.0 * bend), bend.abs()]
}

impl Bracket {
    /// The row at the extremum, with the digits that its parameter has, by parabolas with golden sections as a safeguard
    /// (Brent's method). Nothing, if a solve fails or the value grows without bound, as at a resonance.
    pub fn locate(&self, rows: &[Row], solve: &mut dyn FnMut(f64) -> Option<Row>) -> Option<Row> {
        let [Some(first), Some(middle), Some(last)] = self.rows.map(|index| place(&rows[index])) else { return None };
        let mut points = if first[0] < last[0] { [first, middle, last] } else { [last, middle, first] };
        let drop = |[a, x, b]: [[f64; 2]; 3]| (x[1] - a[1]).abs().max((x[1] - b[1]).abs());
        let (mut best, first_drop, mut widths) = (rows[self.rows[1]].clone(), drop(points), Vec::new());
        // Nearer to the vertex than this, the value changes by less than its noise.
        let least = (best.noise / parabola(points)[1]).sqrt().max(1e-7 * (last[0] - first[0]).abs());
        for count in 0..MOST_SOLVES {
            let ([a, x, b], [vertex, _]) = (points.map(|point| point[0]), parabola(points));
            let wider = if b - x > x - a { b - x } else { a - x };
            if wider.abs() <= 2.0 * least && (count > 0 || (vertex - x).abs() < 0.1 * least) {
                break;
            }
            let is_slow = matches!(widths[..], [.., before, _, _] if b - a > before / 2.0);
            widths.push(b - a);
            let next = match (vertex - x).abs() {
                step if step < least && wider.abs() > 2.0 * least && (count > 0 || step < 0.1 * least) => {
                    x + least.copysign(wider)
                }
                _ if is_slow || !(vertex > a && vertex < b) => x + GOLDEN * wider,
                _ => vertex,
            };
            let row = solve(next)?;
            let (new, side) = (place(&row)?, if next < x { 0 } else { 2 });
            if self.sign * (new[1] - points[1][1]) > 0.0 {
                (points[2 - side], points[1], best) = (points[1], new, row);
            } else {
                points[side] = new;
            }
        }
        let is_bounded = drop(points) < 0.01 * first_drop + 20.0 * rows[self.rows[1]].noise;
        is_bounded.then_some(())?;
        let ([a, x, b], [vertex, _]) = (points.map(|point| point[0]), parabola(points));
        let unit = libm::exp10(libm::log10((b - a) / 2.0).floor());
        let at = (if vertex > a && vertex < b { vertex } else { x } / unit).round() * unit;
        solve(tidy(at + 0.0, 0.0)).filter(|row| row.value.is_some()).or(Some(best))
    }
}
