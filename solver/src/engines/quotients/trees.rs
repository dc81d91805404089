//! Trees along the forward edges of an action, which a monoid has too, and closed walks from them.

use crate::algebra::{Generator, Permutation, Word};
use crate::model::Maps;
use num_bigint::BigInt;
use num_traits::Zero;

/// A point, a generator and the image.
pub(super) type ActionEdge = (u32, Generator, u32);

pub(super) fn edges(maps: &Maps) -> Vec<ActionEdge> {
    let of = |(g, map): (Generator, &Permutation)| -> Vec<ActionEdge> {
        (0..).zip(map.iter()).map(|(p, q)| (p, g, *q)).collect()
    };
    Generator::after(0).zip(maps.of_generators()).flat_map(of).collect()
}

/// The edges by which a breadth-first search from the base first reaches each point, in order.
pub(super) fn spanning_tree(edges: &[ActionEdge], base: u32, points: usize) -> Vec<ActionEdge> {
    let mut sorted = edges.to_vec();
    sorted.sort_unstable();
    let mut reached = vec![false; points];
    reached[base as usize] = true;
    let mut tree: Vec<ActionEdge> = Vec::new();
    let mut point = Some(base);
    let mut next = 0;
    while let Some(from) = point {
        let leaving =
            sorted[sorted.partition_point(|e| e.0 < from)..].iter().take_while(|e| e.0 == from);
        tree.extend(leaving.filter(|e| !std::mem::replace(&mut reached[e.2 as usize], true)));
        point = tree.get(next).map(|edge| edge.2);
        next += 1;
    }
    tree
}

/// A positive word that leads from the base back to it with a shift. If there is one, there is
/// one that goes out along a tree, over one edge, and home along a tree.
pub(super) fn witness(
    maps: &Maps,
    base: u32,
    shift: impl Fn(Generator, u32) -> BigInt,
) -> Option<Word> {
    let edges = edges(maps);
    let reversed: Vec<ActionEdge> = edges.iter().map(|&(from, g, to)| (to, g, from)).collect();
    let mut out = vec![None; maps.points];
    out[base as usize] = Some((Word::one(), BigInt::ZERO));
    let mut home = out.clone();
    for (from, g, to) in spanning_tree(&edges, base, maps.points) {
        let (word, sum) = out[from as usize].as_ref()?;
        out[to as usize] = Some((word * &Word::generator(g), sum + shift(g, from)));
    }
    for (to, g, from) in spanning_tree(&reversed, base, maps.points) {
        let (word, sum) = home[to as usize].as_ref()?;
        home[from as usize] = Some((&Word::generator(g) * word, sum + shift(g, from)));
    }
    edges.into_iter().find_map(|(from, g, to)| {
        let out = out[from as usize].as_ref()?;
        let home = home[to as usize].as_ref()?;
        let sum = &out.1 + shift(g, from) + &home.1;
        (!sum.is_zero()).then(|| &(&out.0 * &Word::generator(g)) * &home.0)
    })
}
