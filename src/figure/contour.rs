//! Level lines, triangle by triangle.

use super::sheet::Sheet;

/// Hands `visit` each piece of a contour, as two points on edges: the ends of an edge, and how far along it.
pub fn trace(sheet: &Sheet, levels: &[f64], mut visit: impl FnMut([(usize, usize, f64); 2])) {
    let value = |vertex: usize| sheet.vertices[vertex].point[2];
    // A plateau at a level would otherwise be speckled by rounding, and a contour along an edge fall between cells.
    let nudge = levels.windows(2).next().map_or(0.0, |pair| 1e-4 * (pair[1] - pair[0]));
    let bands: Vec<u8> =
        sheet.values().map(|value| levels.partition_point(|level| level + nudge < value) as u8).collect();
    for triangle in &sheet.triangles {
        let [mut low, mut middle, mut high] = triangle.map(|vertex| vertex as usize);
        if bands[low] == bands[middle] && bands[middle] == bands[high] {
            continue;
        }
        if value(low) > value(middle) {
            (low, middle) = (middle, low);
        }
        if value(middle) > value(high) {
            (middle, high) = (high, middle);
        }
        if value(low) > value(middle) {
            (low, middle) = (middle, low);
        }
        for band in bands[low]..bands[high] {
            let level = levels[usize::from(band)] + nudge;
            let crossing = |from: usize, to: usize| (from, to, (level - value(from)) / (value(to) - value(from)));
            visit([
                crossing(low, high),
                if band < bands[middle] { crossing(low, middle) } else { crossing(middle, high) },
            ]);
        }
    }
}
