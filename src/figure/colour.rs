//! The colours of values, and of everything else.

use std::sync::OnceLock;

/// A colour as red, green, blue and opacity, from the lowest byte up.
pub type Pixel = u32;

pub const SHADES: usize = 512;

pub const fn pixel(red: u8, green: u8, blue: u8) -> Pixel {
    u32::from_le_bytes([red, green, blue, 255])
}

/// Viridis for values; for errors, waves and modes, from blue through white to red.
pub fn gradient(diverging: bool) -> &'static [Pixel; SHADES] {
    static TABLES: [OnceLock<[Pixel; SHADES]>; 2] = [OnceLock::new(), OnceLock::new()];
    TABLES[usize::from(diverging)].get_or_init(|| {
        std::array::from_fn(|shade| {
            let along = shade as f64 / (SHADES - 1) as f64;
            let colour = if diverging {
                colorous::RED_BLUE.eval_continuous(1.0 - along)
            } else {
                colorous::VIRIDIS.eval_continuous(along)
            };
            pixel(colour.r, colour.g, colour.b)
        })
    })
}

/// The colour `weight` 256ths of the way from one to another, two channels at a time.
pub fn mix(from: Pixel, to: Pixel, weight: u32) -> Pixel {
    let pairs = |shift: u32| ((from >> shift) & 0xff_00ff) * (256 - weight) + ((to >> shift) & 0xff_00ff) * weight;
    ((pairs(0) >> 8) & 0xff_00ff) | (pairs(8) & 0xff00_ff00)
}

/// Inks, as CSS and SVG write them.
pub struct Palette {
    pub paper: &'static str,
    pub text: &'static str,
    pub axis: &'static str,
    pub grid: &'static str,
    pub pane: &'static str,
    /// The solution.
    pub first: &'static str,
    /// What it is compared with.
    pub second: &'static str,
    /// The exact solution: a broad pale band, which shows even where the computed one lies on it.
    pub band: &'static str,
    pub wash: &'static str,
    /// For several lines in one plot. Neighbours differ for the colour-blind too.
    pub series: [&'static str; 9],
}

pub const LIGHT: Palette = Palette {
    paper: "#ffffff",
    text: "#2b323d",
    axis: "#6b7482",
    grid: "#e4e7ec",
    pane: "#f8f9fb",
    first: "#2563d4",
    second: "#d95f0e",
    band: "#f59e3f80",
    wash: "#2563d414",
    series: ["#2563d4", "#d95f0e", "#0a8a66", "#a63d9e", "#2b323d", "#a88400", "#2b9fc9", "#c62f4b", "#7b8494"],
};

pub const DARK: Palette = Palette {
    paper: "#15181d",
    text: "#d3d9e2",
    axis: "#8590a0",
    grid: "#2b313a",
    pane: "#1a1e24",
    first: "#7cabff",
    second: "#ffa55c",
    band: "#ffa55c70",
    wash: "#7cabff1c",
    series: ["#7cabff", "#ffa55c", "#4fd1a5", "#e58fdd", "#e4e8ee", "#e6c94a", "#6fd6f5", "#ff7d91", "#98a2b3"],
};
