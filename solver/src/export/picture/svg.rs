//! Writes a placed diagram as SVG. Cells, edges and the boundary share their coordinates exactly.

use super::layout::{PlanePoint, bounds};
use super::map::{PlaneEdge, PlaneMap};
use crate::export::brief;
use crate::export::flat::FlatProof;
use crate::text::clip;
use itertools::Itertools;

/// Pixels in the median edge, and at least in the shortest.
const EDGE: f64 = 64.0;
const MIN_EDGE: f64 = 30.0;
const MAX_WIDTH: f64 = 6000.0;
const MARGIN: f64 = 32.0;
const LINE: f64 = 22.0;
/// About the width of a character of the caption.
const CHARACTER: f64 = 8.5;
const MAX_CAPTION: usize = 100;
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const INKS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#555555"];

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// A pale colour. The golden angle keeps any number of hues apart.
fn tint(relator: usize) -> String {
    let hue = (48.0 + 137.5 * relator as f64).to_radians();
    let channel = |third: f64| (228.0 + 27.0 * (hue - third * 120f64.to_radians()).cos()) as u8;
    format!("#{:02x}{:02x}{:02x}", channel(0.0), channel(1.0), channel(2.0))
}

fn coordinates(points: impl IntoIterator<Item = PlanePoint>) -> String {
    points.into_iter().map(|PlanePoint(x, y)| format!("{x:.1},{y:.1}")).join(" ")
}

pub(super) fn write(
    question: &str,
    names: &[String],
    flat: &FlatProof,
    map: &PlaneMap,
    points: &[PlanePoint],
) -> String {
    let points = scaled(map, points);
    let along = |nodes: &[usize]| coordinates(nodes.iter().map(|&node| points[node]));
    let mut lines = Vec::new();
    for face in &map.faces[1..] {
        let nodes = along(&face.nodes);
        let fill = tint(face.relator.unwrap_or(0));
        lines.push(format!(r#"<polygon class="cell" points="{nodes}" fill="{fill}"/>"#));
    }
    lines.push(format!(r#"<polygon class="boundary" points="{}"/>"#, along(&map.faces[0].nodes)));
    lines.extend(map.edges.iter().map(|e| edge(e, &names[e.generator], &points)));
    for (vertex, PlanePoint(x, y)) in points[..map.vertices].iter().enumerate() {
        let look = if vertex == 0 { r#"class="base" r="6""# } else { r#"r="2.2""# };
        lines.push(format!(r#"<circle {look} cx="{x:.1}" cy="{y:.1}"/>"#));
    }

    let word = brief::word(&flat.left.over(&flat.right), names);
    let mut captions = vec![
        (None, format!("{question}, in {} cells", map.faces.len() - 1)),
        (None, format!("clockwise from the ring: {word}")),
    ];
    for (i, relator) in flat.relators.iter().enumerate() {
        let is_used = map.faces.iter().any(|face| face.relator == Some(i));
        captions.extend(is_used.then(|| (Some(tint(i)), brief::word(relator, names))));
    }
    let PlanePoint(mut width, mut height) = bounds(&points).1 + PlanePoint(MARGIN, MARGIN);
    for (fill, text) in captions {
        let text = clip(&text, MAX_CAPTION);
        let x = MARGIN + fill.as_ref().map_or(0.0, |_| LINE);
        let swatch = format!(r#"x="{MARGIN}" y="{height:.1}" width="14" height="14""#);
        lines.extend(fill.map(|fill| format!(r#"<rect class="key" {swatch} fill="{fill}"/>"#)));
        let y = height + 12.0;
        lines.push(format!(r#"<text class="caption" x="{x}" y="{y:.1}">{}</text>"#, escape(&text)));
        width = width.max(x + CHARACTER * text.chars().count() as f64 + MARGIN);
        height += LINE;
    }
    height += LINE / 2.0;
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}">
<title>A van Kampen diagram for {title}</title>
<style>
.boundary {{ fill: none; stroke: #c8c8c8; stroke-width: 7; stroke-linejoin: round }}
.edge polyline {{ fill: none; stroke-width: 1.5; stroke-linejoin: round }}
.edge text {{ stroke: none; font: italic 15px serif; text-anchor: middle }}
.base {{ fill: white; stroke: black; stroke-width: 2.5 }}
.key {{ stroke: #555 }}
.caption {{ font: 14px monospace }}
</style>
<rect width="100%" height="100%" fill="white"/>
{body}
</svg>"##,
        title = escape(&clip(question, MAX_CAPTION)),
        body = lines.join("\n"),
    )
}

fn scaled(map: &PlaneMap, points: &[PlanePoint]) -> Vec<PlanePoint> {
    let segments = map.edges.iter().flat_map(|edge| edge.nodes.windows(2));
    let mut lengths: Vec<f64> = segments.map(|n| (points[n[0]] - points[n[1]]).length()).collect();
    lengths.sort_by(f64::total_cmp);
    let (low, high) = bounds(points);
    let scale = lengths.first().map_or(1.0, |shortest| {
        let wanted = (EDGE / lengths[lengths.len() / 2]).max(MIN_EDGE / shortest);
        wanted.min(MAX_WIDTH / (high - low).length())
    });
    points.iter().map(|&point| (point - low) * scale + PlanePoint(MARGIN, MARGIN)).collect()
}

/// The line from tail to head, with an arrowhead and the generator's name at its middle.
fn edge(edge: &PlaneEdge, name: &str, points: &[PlanePoint]) -> String {
    let route: Vec<PlanePoint> = edge.nodes.iter().map(|&node| points[node]).collect();
    let from = route[route.len() / 2 - 1];
    let to = route[route.len() / 2];
    let middle = (from + to) * 0.5;
    let ahead = (to - from) * (1.0 / (to - from).length());
    let back = middle - ahead * 4.0;
    let aside = ahead.normal() * 3.2;
    let arrow = coordinates([middle + ahead * 5.0, back + aside, back - aside]);
    let room = 11.0 + 3.5 * (name.chars().count() - 1) as f64 * ahead.1.abs();
    let PlanePoint(x, y) = middle - ahead.normal() * room + PlanePoint(0.0, 4.5);
    let ink = INKS[edge.generator.index() % INKS.len()];
    format!(
        r#"<g class="edge" stroke="{ink}" fill="{ink}"><polyline points="{}"/><polygon points="{arrow}"/><text x="{x:.1}" y="{y:.1}">{}</text></g>"#,
        coordinates(route),
        escape(name)
    )
}
