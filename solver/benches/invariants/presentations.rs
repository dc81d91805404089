//! Kinds of sparse presentation, each with about a given number of generators.

use fastrand::Rng;

/// Generators with their exponents.
pub type Relator = Vec<(usize, i32)>;

pub fn all(n: usize) -> Vec<(&'static str, Vec<Relator>)> {
    let random = || Rng::with_seed(1);
    vec![
        ("Fibonacci F(2, n)", fibonacci(2, n)),
        ("Fibonacci F(5, n)", fibonacci(5, n)),
        ("Wirtinger", wirtinger(n, &mut random())),
        ("Coxeter", coxeter(n, &mut random())),
        ("Schreier, modular group", schreier(n / 2, &mut random())),
        ("Schreier, cyclic cover", cyclic_cover(n)),
        ("triangulated 3-torus", torus(n)),
        ("random, 3 letters", letters(n, n, 3, &mut random())),
        ("random, 3 letters, 2n", letters(n, 2 * n, 3, &mut random())),
        ("random, 4 letters", letters(n, n, 4, &mut random())),
        ("random, 4 letters, 2n", letters(n, 2 * n, 4, &mut random())),
    ]
}

fn fibonacci(r: usize, n: usize) -> Vec<Relator> {
    let relator = |i| (0..=r).map(|k| ((i + k) % n, if k < r { 1 } else { -1 })).collect();
    (0..n).map(relator).collect()
}

/// The closure of a random braid with n crossings, and a generator for each arc.
fn wirtinger(n: usize, random: &mut Rng) -> Vec<Relator> {
    let strands = n.isqrt();
    let mut arcs: Vec<usize> = (0..strands).collect();
    let mut relators = Vec::new();
    for new in strands..strands + n {
        let i = random.usize(1..strands);
        let (over, under, sign) = if random.bool() { (i, i - 1, 1) } else { (i - 1, i, -1) };
        relators.push(vec![(arcs[over], -sign), (arcs[under], 1), (arcs[over], sign), (new, -1)]);
        arcs[under] = new;
        arcs.swap(over, under);
    }
    relators.extend(arcs.into_iter().enumerate().map(|(top, end)| vec![(top, 1), (end, -1)]));
    relators
}

/// With 3n random labels from 2 to 7, and the rest infinite.
fn coxeter(n: usize, random: &mut Rng) -> Vec<Relator> {
    let edge = |_| [(random.usize(..n), 1), (random.usize(..n), 1)].repeat(random.usize(2..=7));
    (0..n).map(|g| vec![(g, 2)]).chain((0..3 * n).map(edge)).collect()
}

/// The relators read from each point of an action, with a generator for each edge. A spanning
/// tree would only remove a free factor.
fn rewritten(action: &[Vec<usize>], relators: &[Relator]) -> Vec<Relator> {
    let points = action[0].len();
    let read = |relator: &Relator, mut point: usize| {
        let step = |&(g, sign): &(usize, i32)| {
            let from = point;
            let back = || action[g].iter().position(|image| *image == from).unwrap_or(from);
            point = if sign > 0 { action[g][from] } else { back() };
            (g * points + if sign > 0 { from } else { point }, sign)
        };
        relator.iter().map(step).collect()
    };
    relators.iter().flat_map(|r| (0..points).map(move |point| read(r, point))).collect()
}

/// A random action of <a, b | a^2, b^3>.
fn schreier(points: usize, random: &mut Rng) -> Vec<Relator> {
    let mut of_order = |order: usize| {
        let mut shuffled: Vec<usize> = (0..points).collect();
        random.shuffle(&mut shuffled);
        let mut images = vec![0; points];
        for cycle in shuffled.chunks(order) {
            let step = usize::from(cycle.len() == order);
            (0..cycle.len()).for_each(|i| images[cycle[i]] = cycle[(i + step) % order]);
        }
        images
    };
    rewritten(&[of_order(2), of_order(3)], &[vec![(0, 1); 2], vec![(1, 1); 3]])
}

/// The cyclic cover of degree n of the knot 5₂, whose Alexander polynomial 2 − 3t + 2t² has no
/// unit, with the edges of a as a spanning cycle.
fn cyclic_cover(n: usize) -> Vec<Relator> {
    (0..n).map(|i| vec![(i, 2), ((i + 1) % n, -3), ((i + 2) % n, 2)]).collect()
}

/// A cubical grid with each cube cut into six tetrahedra: a generator for each edge, and a relator
/// for each triangle.
fn torus(n: usize) -> Vec<Relator> {
    const DIRECTIONS: usize = 7;
    let side = (1..).find(|side: &usize| DIRECTIONS * side.pow(3) >= n).unwrap_or(1);
    let moved = |vertex: usize, direction: usize| -> usize {
        let along = |axis: u32| (vertex / side.pow(axis) + (direction >> axis & 1)) % side;
        (0..3).map(|axis| along(axis) * side.pow(axis)).sum()
    };
    let edge = |vertex: usize, direction: usize| DIRECTIONS * vertex + direction - 1;
    let mut relators = Vec::new();
    for vertex in 0..side.pow(3) {
        for first in 1..=DIRECTIONS {
            for second in (1..=DIRECTIONS).filter(|second| first & second == 0) {
                let onwards = edge(moved(vertex, first), second);
                let direct = edge(vertex, first | second);
                relators.push(vec![(edge(vertex, first), 1), (onwards, 1), (direct, -1)]);
            }
        }
    }
    relators
}

fn letters(n: usize, relators: usize, length: usize, random: &mut Rng) -> Vec<Relator> {
    let mut letter = || (random.usize(..n), if random.bool() { 1 } else { -1 });
    (0..relators).map(|_| (0..length).map(|_| letter()).collect()).collect()
}
