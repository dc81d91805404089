//! Van Kampen diagrams: the SVG is read back, and measured with the tests' own geometry.

#[path = "diagrams/geometry.rs"]
mod geometry;
#[path = "diagrams/picture.rs"]
mod picture;

use crate::explain::explain;
use crate::explain::words::{Word, inverse, power, product, rearranges, relator, sides, word};
use crate::support::{outcome_within, root};
use dehn::{Control, Error, ExplanationFormat, Method, Options};
use geometry::{Point, Shape, area, cross, distance, to_segment, turn};
use itertools::Itertools;
use picture::{Cell, Edge, Picture};
use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

const PLANE: &str = "<a, b | a*b = b*a>";
const BS12: &str = "<a, b | a*b*a^-1 = b^2>";
const BS23: &str = "<a, b | a*b^2*a^-1 = b^3>";
const BRAIDS: &str = "<a, b, c | a*b*a = b*a*b, b*c*b = c*b*c, a*c = c*a>";
const A5: &str = "<a, b | a^2 = 1, b^3 = 1, (a*b)^5 = 1>";
const FIBONACCI: &str = "<a, b, c, d, e | a*b = c, b*c = d, c*d = e, d*e = a, e*a = b>";
const COXETER: &str =
    "<r, s, t | r^2 = 1, s^2 = 1, t^2 = 1, (r*s)^4 = 1, (s*t)^3 = 1, (r*t)^2 = 1>";
const TRIVIAL: &str = "<x, y | x*y*x = y*x*y, x^3 = y^2>";
const HEISENBERG: &str = "<x, y, z | x*y = y*x*z, x*z = z*x, y*z = z*y>";
const NAMES: &str = "<meridian, W, x12 | meridian*W = W*meridian, W*x12*W^-1 = x12^2>";
const GROUPS: [&str; 15] = [
    PLANE,
    BS12,
    BS23,
    BRAIDS,
    A5,
    FIBONACCI,
    COXETER,
    TRIVIAL,
    HEISENBERG,
    NAMES,
    "<a, b, c | a*b = b*a, b*c = c*b, a*c = c*a>",
    "<a, b, c, d | a*b*a^-1*b^-1 = d*c*d^-1*c^-1>",
    "<a, b, c | a*c*b = b*a*c>",
    "<a, b, c | a = 1, b = c, c^3 = 1>",
    "<r, s | r^9 = 1, s*r*s^-1 = r^7>",
];
const SEEDS: u64 = 7;

const CHOSEN: [(&str, &str); 20] = [
    (PLANE, "a*b = a*b"),
    (PLANE, "a*b = b*a"),
    (PLANE, "a^7*b^7 = b^7*a^7"),
    (PLANE, "a^14*b^14 = b^14*a^14"),
    (PLANE, "b^9*a*b*a^-1*b^-10*a^3*b*a*b^-1*a^-4 = 1"),
    (BS12, "a^6*b*a^-6*b = b*a^6*b*a^-6"),
    (BS23, "a^3*b^8*a^-3 = b^27"),
    (BRAIDS, "(a*b*c)^4 = (c*b*a)^4"),
    (A5, "(a^-1*b^-1*a*b)^5 = 1"),
    (FIBONACCI, "a^11 = 1"),
    (COXETER, "(r*s*t)^6 = 1"),
    (TRIVIAL, "x = 1"),
    (TRIVIAL, "x^10 = 1"),
    (HEISENBERG, "x^3*y^3 = y^3*x^3*z^9"),
    (NAMES, "W^3*x12*W^-3*meridian^2 = x12^8*W*meridian^2*W^-1"),
    ("<a, b | a^30 = 1, b^2 = a^7>", "b^60 = 1"),
    ("<a | a^12 = 1, a^17 = 1>", "a = 1"),
    ("<a | a^5000 = 1>", "a^10000 = 1"),
    ("<a | a = 1>", "a^20 = 1"),
    ("<a, b | a = b>", "a^12 = b^12"),
];

fn draw(group: &str, question: &str) -> Option<String> {
    let bytes = outcome_within(group, question, Method::Auto, 30_000_000).certificate?;
    match dehn::explain(&bytes, ExplanationFormat::Svg, None, &Options::default(), &Control::new())
    {
        Ok(explanation) => Some(explanation.text),
        Err(Error::Unsuitable(why)) if why.contains("200 cells") || why.contains("none here") => {
            None
        }
        Err(error) => panic!("{group} {question}: {error}"),
    }
}

fn relators(group: &str) -> Vec<Word> {
    let relations = group.trim_end_matches('>').split_once("| ").unwrap().1;
    relations.split(", ").map(|relation| relator(&sides(relation))).collect()
}

/// The boundary of a disc that grows by so many cells, each glued along as much as a few tries find.
fn random_question(group: &str, cells: u64, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let spell = |word: &Word| -> Word {
        let letters = |(name, n): &(String, i128)| {
            vec![(name.clone(), n.signum()); n.unsigned_abs() as usize]
        };
        word.iter().flat_map(letters).collect()
    };
    let relators =
        relators(group).iter().flat_map(|r| [spell(r), spell(&inverse(r))]).collect_vec();
    let mut boundary = Word::new();
    let mut earlier = HashSet::from([Word::new()]);
    for _ in 0..cells {
        let mut glued = |_| {
            let mut cell = random.choice(&relators).unwrap().clone();
            let (start, place) = (random.usize(..cell.len()), random.usize(..=boundary.len()));
            cell.rotate_left(start);
            spell(&product(&[&boundary[..place].to_vec(), &cell, &boundary[place..].to_vec()]))
        };
        let tries = (0..2 + 3 * (seed % 3)).map(&mut glued).filter(|word| !earlier.contains(word));
        boundary = tries.min_by_key(Vec::len).unwrap_or(boundary);
        earlier.insert(boundary.clone());
    }
    boundary.iter().map(|(name, n)| format!("{name}^{n}*")).join("") + "1 = 1"
}

struct Drawn {
    group: &'static str,
    question: String,
    picture: Picture,
}

impl std::fmt::Display for Drawn {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "-e '{}' --ask '{}'", self.group, self.question)
    }
}

static DRAWN: LazyLock<Vec<Drawn>> = LazyLock::new(|| {
    let seeded = GROUPS.into_iter().cartesian_product(0..SEEDS);
    let random = seeded.map(|(group, seed)| (group, random_question(group, 3 + 17 * seed, seed)));
    let drawn = |(group, question): (&'static str, String)| {
        Some(Drawn { picture: Picture::read(&draw(group, &question)?), group, question })
    };
    let chosen = CHOSEN.map(|(group, question)| (group, question.to_string()));
    let random = random.filter_map(drawn).filter(|drawn| drawn.picture.cells.len() <= 50);
    chosen.into_iter().filter_map(drawn).chain(random).collect()
});

#[test]
fn the_diagrams_are_many_and_of_all_sizes() {
    let count = |cells: std::ops::RangeInclusive<usize>| {
        DRAWN.iter().filter(|drawn| cells.contains(&drawn.picture.cells.len())).count()
    };
    let counts = [count(0..=0), count(1..=10), count(11..=30), count(31..=50), count(51..=200)];
    assert!(
        counts.iter().zip([1, 30, 20, 15, 3]).all(|(count, least)| *count >= least),
        "{counts:?}"
    );
}

fn pieces(route: &[Point]) -> Vec<Shape> {
    route.windows(2).map(|ends| Shape::new(ends.to_vec())).collect()
}

#[test]
fn no_label_touches_anything() {
    // Half the band of the boundary, which is the widest line.
    const HALF_LINE: f64 = 3.5;
    for drawn in DRAWN.iter() {
        let Picture { edges, vertices, legend, size, font_size, .. } = &drawn.picture;
        assert!(*font_size >= 14.0);
        let lines = edges.iter().flat_map(|edge| pieces(&edge.route)).collect_vec();
        let dots = vertices.iter().map(|&(p, radius)| (Shape::new(vec![p]), radius)).collect_vec();
        for (number, edge) in edges.iter().enumerate() {
            let is_near = |gap: f64, shape: &Shape| edge.label.is_within(gap, shape);
            assert!(
                !edges[..number].iter().any(|other| is_near(1.0, &other.label)),
                "labels: {drawn}"
            );
            assert!(!lines.iter().any(|line| is_near(HALF_LINE, line)), "a line: {drawn}");
            assert!(!edges.iter().any(|other| is_near(0.1, &other.arrowhead)), "an arrow: {drawn}");
            assert!(
                !dots.iter().any(|(dot, radius)| is_near(radius + 1.5, dot)),
                "a vertex: {drawn}"
            );
        }
        let labels = || edges.iter().map(|edge| &edge.label);
        for shape in labels().chain(&lines) {
            assert!(!legend.iter().any(|line| line.is_within(10.0, shape)), "the legend: {drawn}");
        }
        for (x, y) in labels().chain(&lines).chain(legend).flat_map(|shape| &shape.corners) {
            assert!(
                [*x, *y, size.0 - x, size.1 - y].iter().all(|gap| *gap > 8.0),
                "the frame: {drawn}"
            );
        }
    }
}

#[test]
fn each_label_is_plainly_nearest_to_its_own_edge() {
    for drawn in DRAWN.iter() {
        let edges = &drawn.picture.edges;
        for (number, edge) in edges.iter().enumerate() {
            let far = |route: &[Point]| {
                let distances =
                    route.windows(2).map(|s| to_segment(edge.label.centre, (s[0], s[1])));
                distances.fold(f64::MAX, f64::min)
            };
            let own = far(&edge.route);
            assert!(
                pieces(&edge.route).iter().any(|piece| edge.label.is_within(7.0, piece)),
                "{drawn}"
            );
            let is_further = |other: usize| other == number || far(&edges[other].route) > 1.2 * own;
            assert!((0..edges.len()).all(is_further), "{drawn}");
        }
    }
}

#[test]
fn no_edges_cross_and_the_cells_fill_the_boundary() {
    for drawn in DRAWN.iter() {
        let Picture { edges, cells, boundary, .. } = &drawn.picture;
        let segments =
            edges.iter().flat_map(|edge| edge.route.iter().copied().tuple_windows()).collect_vec();
        assert!(!segments.iter().tuple_combinations().any(|(s, t)| cross(*s, *t)), "{drawn}");
        // The boundary goes clockwise, and so each cell goes the other way.
        assert!(cells.iter().all(|cell| area(&cell.round) < -400.0), "{drawn}");
        let filled: f64 = cells.iter().map(|cell| -area(&cell.round)).sum();
        assert!((area(boundary) - filled).abs() < 1.0, "{drawn}");
    }
}

fn key((x, y): Point) -> [u64; 2] {
    [x.to_bits(), y.to_bits()]
}

#[test]
fn the_cells_read_relators_and_the_boundary_reads_the_question() {
    for drawn in DRAWN.iter() {
        let Picture { edges, cells, boundary, vertices, .. } = &drawn.picture;
        let mut letters = HashMap::new();
        for edge in edges {
            let mut letter = power(&word(&edge.name), edge.exponent);
            for (from, to) in edge.route.iter().map(|&point| key(point)).tuple_windows() {
                letters.insert((to, from), inverse(&letter));
                letters.insert((from, to), std::mem::take(&mut letter));
            }
        }
        let read = |round: &[Point]| {
            product(&geometry::sides(round).map(|(p, q)| &letters[&(key(p), key(q))]).collect_vec())
        };
        assert!(boundary.first().is_none_or(|first| *first == vertices[0].0), "{drawn}");
        assert_eq!(read(boundary), relator(&sides(&drawn.question)), "{drawn}");
        let relators = relators(drawn.group);
        for word in cells.iter().map(|cell| read(&cell.round)) {
            assert!(relators.iter().any(|relator| rearranges(&word, relator)), "{drawn}");
        }
    }
}

impl Picture {
    fn vertices_of(&self, cell: &Cell) -> Vec<[u64; 2]> {
        let is_vertex = |point: &&Point| self.vertices.iter().any(|(vertex, _)| vertex == *point);
        cell.round.iter().filter(is_vertex).map(|&point| key(point)).collect()
    }

    /// Whether the cells could all be convex polygons: none touches itself or has under three
    /// vertices, and any two meet in one vertex or one path at most.
    fn is_polygonal(&self) -> bool {
        let rounds = self.cells.iter().map(|cell| self.vertices_of(cell)).collect_vec();
        let pieces_shared = |one: &Cell, other: &Cell| {
            let points = one.round.iter().filter(|point| other.round.contains(point)).count();
            let is_shared =
                |&(p, q): &(Point, Point)| geometry::sides(&other.round).contains(&(q, p));
            points - geometry::sides(&one.round).filter(is_shared).count()
        };
        rounds.iter().all(|round| round.len() > 2 && round.iter().all_unique())
            && self
                .cells
                .iter()
                .tuple_combinations()
                .all(|(one, other)| pieces_shared(one, other) < 2)
    }

    /// For each cell, by how many degrees its widest corner is more than straight.
    fn dents(&self) -> impl Iterator<Item = f64> {
        self.cells.iter().map(|cell| {
            let corners = cell.round.iter().circular_tuple_windows();
            corners.map(|(&a, &b, &c)| turn(a, b, c)).fold(0.0, f64::max)
        })
    }

    /// The greatest ratio of the areas of two cells that have one relator, and as many edges.
    fn disparity(&self) -> f64 {
        let kind = |cell: &Cell| (cell.fill.clone(), self.vertices_of(cell).len());
        let kinds = self.cells.iter().map(|cell| (kind(cell), -area(&cell.round))).into_group_map();
        let ratio = |areas: &Vec<f64>| {
            let (least, greatest) = areas.iter().minmax().into_option().unwrap();
            greatest / least
        };
        kinds.values().map(ratio).fold(1.0, f64::max)
    }
}

#[test]
fn cells_are_convex_and_of_like_size() {
    let readable = DRAWN.iter().filter(|drawn| drawn.picture.cells.len() <= 50);
    let (polygonal, others): (Vec<_>, Vec<_>) =
        readable.partition(|drawn| drawn.picture.is_polygonal());
    assert!(polygonal.len() > 50 && others.len() > 20);
    for drawn in polygonal {
        assert!(drawn.picture.dents().all(|degrees| degrees < 5.0), "{drawn}");
        assert!(drawn.picture.disparity() < 4.0, "{drawn}");
        let length = |edge: &Edge| edge.route.windows(2).map(|s| distance(s[0], s[1])).sum::<f64>();
        let lengths =
            drawn.picture.edges.iter().map(length).sorted_by(f64::total_cmp).collect_vec();
        assert!(
            lengths.last().is_none_or(|most| *most < 15.0 * lengths[lengths.len() / 2]),
            "{drawn}"
        );
    }
    // A cell beside a bigon curves inwards, and one round a loop is a ring.
    for drawn in &others {
        assert!(drawn.picture.disparity() < 10.0, "{drawn}");
    }
    let dents = others.iter().flat_map(|drawn| drawn.picture.dents()).collect_vec();
    let deep = dents.iter().filter(|degrees| **degrees > 20.0).count();
    assert!(10 * deep < dents.len(), "{deep} of {}", dents.len());
}

#[test]
fn a_very_long_name_is_explained_in_the_legend() {
    let name = "generator".repeat(30);
    let svg = draw(&format!("<b, {name} | [b, {name}]>"), &format!("[b^2, {name}] = 1")).unwrap();
    let picture = Picture::read(&svg);
    assert_eq!(
        picture.edges.iter().map(|edge| &edge.name).sorted().dedup().collect_vec(),
        ["#2", "b"]
    );
    assert!(svg.contains(">#2 is generatorgenerator"));
    assert!(picture.size.0 < 1200.0);
}

#[test]
fn the_picture_in_the_docs_is_drawn_the_same_each_time() {
    let drawn = || explain(&format!("{BS12}\na^4*b*a^-4*b = b*a^4*b*a^-4"), "svg").exits(0).stdout;
    assert_eq!(drawn(), drawn());
    let stored = std::fs::read_to_string(root().join("docs/images/diagram.svg")).unwrap();
    assert_eq!(Picture::read(&stored).edges.len(), Picture::read(&drawn()).edges.len());
}
