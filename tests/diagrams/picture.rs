//! Reads the SVG of a diagram back.

use super::geometry::{Point, Shape};

/// Room for strokes that lean out of a glyph's box, and for rounding.
const OVERHANG: f64 = 0.5;

pub struct Edge {
    pub route: Vec<Point>,
    pub arrowhead: Shape,
    pub label: Shape,
    pub name: String,
    pub exponent: i128,
}

pub struct Cell {
    pub round: Vec<Point>,
    pub fill: String,
}

pub struct Picture {
    pub size: Point,
    pub font_size: f64,
    pub cells: Vec<Cell>,
    pub boundary: Vec<Point>,
    pub edges: Vec<Edge>,
    /// Each with its radius. The base point is the first.
    pub vertices: Vec<(Point, f64)>,
    /// The boxes of the captions and their keys.
    pub legend: Vec<Shape>,
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    between(element, &format!(" {name}=\""), "\"").unwrap_or_else(|| panic!("no {name}: {element}"))
}

fn pair(element: &str, x: &str, y: &str) -> Point {
    (attribute(element, x).parse().unwrap(), attribute(element, y).parse().unwrap())
}

fn points(element: &str) -> Vec<Point> {
    let point = |(x, y): (&str, &str)| (x.parse().unwrap(), y.parse().unwrap());
    attribute(element, "points")
        .split_whitespace()
        .map(|p| point(p.split_once(',').unwrap()))
        .collect()
}

/// At least the advance of DejaVu Serif Italic, which is wider than Times and Georgia.
fn ems(text: &str) -> f64 {
    let advance = |c: char| match c {
        'm' | 'w' => 0.95,
        _ if c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_' => 0.66,
        _ => 1.03,
    };
    text.chars().map(advance).sum()
}

/// The box from the ascenders to the descenders, for text that starts and ends so far from its anchor.
fn text_box(element: &str, size: f64, left: f64, right: f64) -> Shape {
    let (x, y) = pair(element, "x", "y");
    let degrees = between(element, "rotate(", ")").map_or(0.0, |turn| {
        let numbers: Vec<f64> = turn.split(' ').map(|n| n.parse().unwrap()).collect();
        assert_eq!((numbers[1], numbers[2]), (x, y));
        assert!(numbers[0].abs() < 100.0, "upside down: {element}");
        numbers[0]
    });
    let (sin, cos) = degrees.to_radians().sin_cos();
    let (left, right) = (left - OVERHANG, right + OVERHANG);
    let (top, bottom) = (-0.76 * size - OVERHANG, 0.24 * size + OVERHANG);
    let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
    Shape::new(corners.map(|(u, v)| (x + u * cos - v * sin, y + u * sin + v * cos)).to_vec())
}

fn edge(group: &str, font_size: f64) -> Edge {
    let from = |tag: &str| &group[group.find(tag).unwrap()..];
    let text = from("<text");
    let name = between(text, ">", "<").unwrap();
    let raised = text.split_once("<tspan").map(|(_, tspan)| {
        (between(tspan, ">", "<").unwrap(), attribute(tspan, "font-size").parse::<f64>().unwrap())
    });
    let width = font_size * ems(name) + raised.map_or(0.0, |(digits, size)| size * ems(digits));
    Edge {
        route: points(from("<polyline")),
        arrowhead: Shape::new(points(from("<polygon"))),
        label: text_box(text, font_size, -width / 2.0, width / 2.0),
        name: name.to_string(),
        exponent: raised.map_or(1, |(digits, _)| digits.parse().unwrap()),
    }
}

impl Picture {
    pub fn read(svg: &str) -> Picture {
        let starting =
            |start: &'static str| svg.lines().filter(move |line| line.starts_with(start));
        let size_of = |rule| {
            between(starting(rule).next().unwrap(), "font-size: ", "px")
                .unwrap()
                .parse::<f64>()
                .unwrap()
        };
        let (font_size, caption_size) = (size_of(".edge text"), size_of(".caption"));
        let caption = |line| {
            let characters = between(line, ">", "<").unwrap().chars().count() as f64;
            text_box(line, caption_size, 0.0, 0.603 * caption_size * characters)
        };
        let key = |line| {
            let ((x, y), (width, height)) = (pair(line, "x", "y"), pair(line, "width", "height"));
            Shape::new(vec![(x, y), (x + width, y), (x + width, y + height), (x, y + height)])
        };
        let cell = |line| Cell { round: points(line), fill: attribute(line, "fill").to_string() };
        let vertex = |line| (pair(line, "cx", "cy"), attribute(line, "r").parse().unwrap());
        let keys = starting("<rect class=\"key\"").map(key);
        Picture {
            size: pair(svg, "width", "height"),
            font_size,
            cells: starting("<polygon class=\"cell\"").map(cell).collect(),
            boundary: points(starting("<polygon class=\"boundary\"").next().unwrap()),
            edges: starting("<g class=\"edge\"").map(|line| edge(line, font_size)).collect(),
            vertices: starting("<circle").map(vertex).collect(),
            legend: starting("<text class=\"caption\"").map(caption).chain(keys).collect(),
        }
    }
}
