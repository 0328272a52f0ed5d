//! Draws curves as SVG, in the editor's colours.

use std::ops::Range;

pub type Color = [u8; 3];

pub const WHITE: Color = [0xe8, 0xec, 0xf2];
pub const BLUE: Color = [0x7f, 0xb0, 0xff];

const MARGIN: usize = 20;
const HEIGHT: usize = 200;
/// The heights of the values 0 and 1.
const FLOOR: f64 = 160.0;
const TOP: f64 = 55.0;

/// One plot. Times are pixels from its left edge, and values run from 0 to 1.
pub struct Panel {
    width: usize,
    elements: Vec<String>,
}

impl Panel {
    pub fn new(title: &str, width: usize) -> Self {
        let elements = vec![
            format!(r#"<text y="24" font-weight="bold">{title}</text>"#),
            format!(r##"<path d="M0 {TOP}h{width}M0 {FLOOR}h{width}" stroke="#333a46"/>"##),
        ];
        Self { width, elements }
    }

    /// `values` has one for each pixel.
    pub fn curve(self, values: &[f32], color: Color) -> Self {
        let point = |(x, &value): (usize, &f32)| format!("{x},{:.1}", height(value.into()));
        let points: Vec<String> = values.iter().enumerate().map(point).collect();
        let (points, color) = (points.join(" "), hex(color));
        self.with(format!(
            r#"<polyline points="{points}" fill="none" stroke="{color}" stroke-width="2"/>"#
        ))
    }

    pub fn dot(self, x: usize, value: f64) -> Self {
        self.with(format!(r#"<circle cx="{x}" cy="{:.1}" r="4"/>"#, height(value)))
    }

    pub fn label(self, x: usize, value: f64, words: &str, color: Color) -> Self {
        let (y, color) = (height(value), hex(color));
        self.with(format!(r#"<text x="{x}" y="{y:.1}" fill="{color}">{words}</text>"#))
    }

    pub fn grid_line(self, x: usize) -> Self {
        self.with(format!(r##"<path d="M{x} {TOP}V{FLOOR}" stroke="#4a5362"/>"##))
    }

    /// A bar below the plot, for the time that a key is down.
    pub fn key(self, down: Range<usize>) -> Self {
        let (x, width) = (down.start, down.len());
        self.with(format!(
            r##"<rect x="{x}" y="170" width="{width}" height="18" rx="3" fill="#333a46"/>"##
        ))
        .with(format!(r#"<text x="{}" y="183" font-size="11">key</text>"#, x + 5))
    }

    fn with(mut self, element: String) -> Self {
        self.elements.push(element);
        self
    }
}

/// The panels side by side, on a ground of their own so that they suit light and dark pages.
pub fn figure(panels: impl IntoIterator<Item = Panel>) -> String {
    let (mut width, mut groups) = (MARGIN, String::new());
    for panel in panels {
        let elements = panel.elements.join("\n");
        groups += &format!("<g transform=\"translate({width})\">\n{elements}\n</g>\n");
        width += panel.width + MARGIN;
    }
    let ink = hex(WHITE);
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{HEIGHT}" viewBox="0 0 {width} {HEIGHT}" font-family="sans-serif" font-size="13" fill="{ink}" stroke-linejoin="round">
<rect width="{width}" height="{HEIGHT}" rx="8" fill="#14171c"/>
{groups}</svg>
"##
    )
}

/// Another processor may round a height the other way, so those may differ by their last digit.
pub fn are_alike(old: &str, new: &str) -> bool {
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.split([' ', ',', '"'])));
    let is_near = |(old, new): (&&str, &&str)| match (old.parse::<f64>(), new.parse::<f64>()) {
        (Ok(old), Ok(new)) => (old - new).abs() < 0.15,
        _ => old == new,
    };
    old.len() == new.len() && old.iter().zip(&new).all(is_near)
}

fn height(value: f64) -> f64 {
    FLOOR + (TOP - FLOOR) * value
}

fn hex([red, green, blue]: Color) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
