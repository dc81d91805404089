//! Writes a placed diagram as SVG. Cells, edges and the boundary share their coordinates exactly.

use super::labels::{self, FONT_SIZE, LabelBox, point_along};
use super::layout::Layout;
use super::map::PlaneEdge;
use super::plane::{Extent, PlanePoint};
use crate::export::allowance::Allowance;
use crate::export::error::Result;
use crate::plural::counted;
use crate::text::clip;
use itertools::Itertools;

const MARGIN: f64 = 24.0;
const LINE: f64 = 22.0;
const CAPTION_SIZE: f64 = 14.0;
const MAX_CAPTION: usize = 80;
/// A generator with a longer name is labelled by its number, which the legend explains.
const MAX_NAME: usize = 16;
/// The size of an exponent, and how far it is raised.
const EXPONENT_SIZE: f64 = 11.0;
const EXPONENT_RISE: f64 = 3.0;
/// From the middle of a line of text down to its baseline, in ems.
const BASELINE: f64 = 0.27;
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const INKS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#555555"];
/// Of the text for a node, in its edge and its two faces, and for the rest of an edge.
const NODE_BYTES: usize = 100;
const EDGE_BYTES: usize = 400;

/// What a picture says in words.
pub(super) struct Legend<'a> {
    pub(super) question: &'a str,
    pub(super) generators: &'a [String],
    pub(super) boundary: String,
    /// Each relator that has a cell, by its number.
    pub(super) relators: Vec<(usize, String)>,
}

impl Legend<'_> {
    fn is_numbered(&self, generator: usize) -> bool {
        self.generators[generator].chars().nth(MAX_NAME).is_some()
    }

    fn name(&self, generator: usize) -> String {
        match self.is_numbered(generator) {
            true => format!("#{}", generator + 1),
            false => self.generators[generator].clone(),
        }
    }

    /// The markup of an edge's label, and a width that it does not pass in the common fonts.
    fn label(&self, edge: &PlaneEdge) -> (String, f64) {
        let name = self.name(edge.generator.index());
        let width = FONT_SIZE * ems(&name);
        if edge.exponent == 1 {
            return (escape(&name), width);
        }
        let digits = edge.exponent.to_string();
        let raised =
            format!(r#"<tspan dy="-{EXPONENT_RISE}" font-size="{EXPONENT_SIZE}">{digits}</tspan>"#);
        (escape(&name) + &raised, width + EXPONENT_SIZE * ems(&digits))
    }

    /// Each line, with the colour of its key if it has one.
    fn lines(&self, layout: &Layout) -> Vec<(Option<String>, String)> {
        let cells = counted(layout.map.faces.len() - 1, "cell");
        let mut lines = vec![
            (None, format!("{}, in {cells}", clip(self.question, MAX_CAPTION))),
            (None, format!("clockwise from the ring: {}", clip(&self.boundary, MAX_CAPTION))),
        ];
        lines.extend(
            self.relators.iter().map(|(i, word)| (Some(tint(*i)), clip(word, MAX_CAPTION))),
        );
        let used = layout.map.edges.iter().map(|edge| edge.generator.index()).sorted().dedup();
        lines.extend(used.filter(|&generator| self.is_numbered(generator)).map(|generator| {
            let name = clip(&self.generators[generator], MAX_CAPTION);
            (None, format!("{} is {name}", self.name(generator)))
        }));
        lines
    }
}

/// The reader's font is not known, so these are the widths of a wide one.
fn ems(text: &str) -> f64 {
    let width = |character| match character {
        'm' | 'w' => 0.96,
        'a'..='z' | '0'..='9' | '_' | '.' | '\'' => 0.68,
        _ => 1.05,
    };
    text.chars().map(width).sum()
}

fn caption_width(text: &str) -> f64 {
    CAPTION_SIZE * text.chars().map(|c| if c.is_ascii() { 0.61 } else { 1.05 }).sum::<f64>()
}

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

pub(super) fn write(mut layout: Layout, legend: &Legend, allowance: &Allowance) -> Result<String> {
    allowance.write(NODE_BYTES * layout.map.nodes + EDGE_BYTES * layout.map.edges.len())?;
    let (texts, widths): (Vec<_>, Vec<_>) =
        layout.map.edges.iter().map(|edge| legend.label(edge)).unzip();
    let mut labels = labels::place(&mut layout, &widths, allowance)?;
    let captions = legend.lines(&layout);
    let indent = |key: &Option<String>| if key.is_some() { LINE } else { 0.0 };

    let extent =
        Extent::of(labels.iter().flat_map(LabelBox::corners).chain(layout.points.iter().copied()));
    let widths = captions.iter().map(|(key, text)| indent(key) + caption_width(text));
    let width = widths.fold(extent.size().0, f64::max) + 2.0 * MARGIN;
    let shift = PlanePoint((width - extent.size().0) / 2.0, MARGIN) - extent.low;
    layout.points.iter_mut().for_each(|point| *point += shift);
    labels.iter_mut().for_each(|label| label.centre += shift);

    let mut lines = figure(&layout, &texts, &labels);
    let mut height = extent.size().1 + 2.0 * MARGIN;
    for (key, text) in &captions {
        let swatch = format!(r#"x="{MARGIN}" y="{height:.1}" width="14" height="14""#);
        lines.extend(
            key.iter().map(|fill| format!(r#"<rect class="key" {swatch} fill="{fill}"/>"#)),
        );
        let (x, y) = (MARGIN + indent(key), height + 12.0);
        lines.push(format!(r#"<text class="caption" x="{x}" y="{y:.1}">{}</text>"#, escape(text)));
        height += LINE;
    }
    height += LINE / 2.0;
    Ok(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}">
<title>A van Kampen diagram for {title}</title>
<style>
.boundary {{ fill: none; stroke: #c8c8c8; stroke-width: 7; stroke-linejoin: round }}
.edge polyline {{ fill: none; stroke-width: 1.5; stroke-linejoin: round }}
.edge polygon {{ stroke: none }}
.edge text {{ stroke: none; font-family: serif; font-style: italic; font-size: {FONT_SIZE}px; text-anchor: middle }}
.base {{ fill: white; stroke: black; stroke-width: 2.5 }}
.key {{ stroke: #555 }}
.caption {{ font-family: monospace; font-size: {CAPTION_SIZE}px }}
</style>
<rect width="100%" height="100%" fill="white"/>
{body}
</svg>"##,
        title = escape(&clip(legend.question, MAX_CAPTION)),
        body = lines.join("\n"),
    ))
}

/// A line for each cell, for the boundary, and for each edge and vertex.
fn figure(layout: &Layout, texts: &[String], labels: &[LabelBox]) -> Vec<String> {
    let Layout { map, points } = layout;
    let round = |face| coordinates(map.round(face).into_iter().map(|node| points[node]));
    let mut lines = Vec::new();
    for face in &map.faces[1..] {
        let fill = tint(face.relator.unwrap_or(0));
        lines.push(format!(r#"<polygon class="cell" points="{}" fill="{fill}"/>"#, round(face)));
    }
    lines.push(format!(r#"<polygon class="boundary" points="{}"/>"#, round(&map.faces[0])));
    for (number, PlaneEdge { generator, .. }) in map.edges.iter().enumerate() {
        let ink = INKS[generator.index() % INKS.len()];
        let parts = arrow(layout.route(number)) + &text(&texts[number], &labels[number]);
        lines.push(format!(r#"<g class="edge" stroke="{ink}" fill="{ink}">{parts}</g>"#));
    }
    for (vertex, PlanePoint(x, y)) in points[..map.vertices].iter().enumerate() {
        let look = if vertex == 0 { r#"class="base" r="6""# } else { r#"r="2.2""# };
        lines.push(format!(r#"<circle {look} cx="{x:.1}" cy="{y:.1}"/>"#));
    }
    lines
}

/// The line from tail to head, with an arrowhead at its middle.
fn arrow(route: Vec<PlanePoint>) -> String {
    let (middle, ahead) = point_along(&route, 0.5);
    let back = middle - ahead * 4.5;
    let aside = ahead.normal() * 3.6;
    let head = coordinates([middle + ahead * 5.5, back + aside, back - aside]);
    format!(r#"<polyline points="{}"/><polygon points="{head}"/>"#, coordinates(route))
}

fn text(markup: &str, label: &LabelBox) -> String {
    let PlanePoint(x, y) = label.centre + label.axis.normal() * (BASELINE * FONT_SIZE);
    let degrees = label.axis.angle().to_degrees();
    let turned = match degrees.abs() < 0.05 {
        true => String::new(),
        false => format!(r#" transform="rotate({degrees:.1} {x:.1} {y:.1})""#),
    };
    format!(r#"<text x="{x:.1}" y="{y:.1}"{turned}>{markup}</text>"#)
}
