//! The turtle's path as a picture.

use crate::turtle::{State, rounded};

/// The side of the square that the path is fitted to, and the space around it, in pixels.
const SIDE: f64 = 760.0;
const MARGIN: f64 = 20.0;
/// The path is drawn in about this many pieces, each a little further round the colour wheel.
const SHADES: usize = 64;
/// XML parsers refuse very long attributes.
const LONGEST_PIECE: usize = 4096;

/// Draws the path through `states` as an SVG document, fitted to the picture with y upward.
///
/// The line goes from green to violet as time passes, and a triangle shows the turtle at its end.
pub fn svg(states: &[State]) -> String {
    let start = [State::default()];
    let states = if states.is_empty() { &start[..] } else { states };
    let (left, right) = halved_range(states, State::x);
    let (bottom, top) = halved_range(states, State::y);
    let extent = (right - left).max(top - bottom).max(f64::MIN_POSITIVE);
    let pixels = |distance: f64| rounded(MARGIN + distance / extent * SIDE, 2);
    let point = |state: &State| {
        format!("{},{}", pixels(state.x() / 2.0 - left), pixels(top - state.y() / 2.0))
    };
    let side = |distance: f64| (2.0 * MARGIN + distance / extent * SIDE).round();
    let width = side(right - left);
    let height = side(top - bottom);

    let mut points: Vec<_> = states.iter().collect();
    points.dedup_by_key(|state| (state.x(), state.y()));
    let segments = points.len() - 1;
    let piece = segments.div_ceil(SHADES).clamp(1, LONGEST_PIECE);
    let mut lines = String::new();
    for first in (0..segments).step_by(piece) {
        let last = segments.min(first + piece);
        let points: Vec<_> = points[first..=last].iter().map(|state| point(state)).collect();
        let hue = 150 + first * 130 / segments;
        lines +=
            &format!("<polyline stroke=\"hsl({hue},65%,38%)\" points=\"{}\"/>\n", points.join(" "));
    }

    let last = &states[states.len() - 1];
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<rect width="100%" height="100%" fill="white"/>
<g fill="none" stroke-width="1.5" stroke-linecap="round" stroke-linejoin="round">
{lines}</g>
<path d="M0,-11L6,6L0,3L-6,6Z" fill="#d9480f" transform="translate({}) rotate({})"/>
</svg>
"##,
        point(last),
        rounded(last.heading() % 360.0, 2),
    )
}

/// The lowest and the highest coordinate, halved so that the distance between them is finite.
fn halved_range(states: &[State], axis: fn(State) -> f64) -> (f64, f64) {
    let mut low = f64::MAX;
    let mut high = f64::MIN;
    for &state in states {
        low = low.min(axis(state) / 2.0);
        high = high.max(axis(state) / 2.0);
    }
    (low, high)
}
