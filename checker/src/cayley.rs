//! The replay of a Todd–Coxeter enumeration of a monoid's elements, which gives its Cayley graph.

use crate::argument::Asked;
use crate::budget::{STRIDE, spend};
use crate::error::{At, Result, each, ensure, in_range, narrow, present, unsuited};
use crate::evaluate::{Equality, Monoid};
use crate::facts::Facts;
use crate::graph::Graph;
use crate::integer::{Integer, ONE};
use crate::list::List;
use crate::maps::Maps;
use crate::presented::{Presented, sides};
use crate::theorem::Answer;
use crate::word::{Word, letter_of};
use dehn_format::v2::{CayleyGraph, Op};

pub fn cayley_graph(
    presented: Presented,
    stored: &CayleyGraph,
    asked: &[Asked],
) -> Result<List<Answer>> {
    let facts = Facts::derive(presented, &stored.derivation)?;
    let pairs = List::from_each("pair", &stored.pairs, |fact| facts.pair(*fact))?;
    let graph = replay(presented.generators(), &pairs, &stored.moves)?;
    let nodes = Nodes::new(graph.into_maps(&List::of(0..presented.generators())?, "E7")?)?;
    if relations_are_short(presented)? {
        nodes.action.satisfies(presented, "E8")?;
    } else {
        each("generator", 0..presented.generators(), |g| nodes.check_left_multiplication(g))?;
        nodes.satisfies(presented, "E8")?;
    }
    List::from_each("claim", asked, |question| match question {
        Asked::Equal(left, right) => {
            Ok(if nodes.equates(left, right)? { Answer::Yes } else { Answer::No })
        }
        Asked::Order => Ok(Answer::Order(Integer::from_count(nodes.action.points)?.printable()?)),
        _ => unsuited(),
    })
}

/// Checks E6.
fn replay(generators: usize, pairs: &[[Word; 2]], moves: &[(i32, u32)]) -> Result<Graph> {
    let mut graph = Graph::new(generators)?;
    // A pair is spelt when it is first scanned, as one that never is may have a vast power.
    let mut spelt = List::of(pairs.iter().map(|_| None))?;
    let first_pair = narrow(generators)?;
    each("move", moves.iter().enumerate(), |(number, &(_, what))| {
        let root = graph.advance(moves, number, "node")?;
        if what < first_pair {
            ensure(graph.get(root, what as usize)?.is_none(), "E6", "the entry is already known")?;
            return follow(&mut graph, root, &[what as usize]).map(drop);
        }
        let number = in_range(what - first_pair, pairs.len(), "pair")?;
        let (u, v) = match spelt.at_mut(number)? {
            Some(strings) => strings,
            unspelt => {
                let [u, v] = pairs.at(number)?;
                unspelt.insert((letters(u)?, letters(v)?))
            }
        };
        scan(&mut graph, root, u, v)
    })?;
    Ok(graph)
}

fn letters(word: &Word) -> Result<List<usize>> {
    let mut string = word.spell()?;
    string.iter_mut().for_each(|symbol| *symbol = letter_of(*symbol));
    Ok(string)
}

/// Where a string leads, once each entry on the way that is not known has been defined.
#[inline(always)]
fn follow(graph: &mut Graph, mut root: u32, string: &[usize]) -> Result<u32> {
    for letter in string {
        root = match graph.get(root, *letter)? {
            Some(next) => next,
            None => {
                let next = graph.new_node()?;
                graph.set(root, *letter, next)?;
                next
            }
        };
    }
    Ok(root)
}

fn scan(graph: &mut Graph, root: u32, u: &[usize], v: &[usize]) -> Result {
    let (u_front, u_last) = u.split_at(u.len().saturating_sub(1));
    let (v_front, v_last) = v.split_at(v.len().saturating_sub(1));
    let before_u = follow(graph, root, u_front)?;
    let before_v = follow(graph, root, v_front)?;
    let mut end = |before, last: &[usize]| match last {
        [letter] => graph.get(before, *letter),
        _ => Ok(Some(before)),
    };
    match (end(before_u, u_last)?, end(before_v, v_last)?) {
        (Some(first), Some(second)) if first == second => Ok(()),
        (Some(first), Some(second)) => graph.merge(first, second),
        (None, Some(end)) => graph.set(before_u, *u_last.at(0)?, end),
        (_, None) => {
            let end = follow(graph, before_u, u_last)?;
            graph.set(before_v, *v_last.at(0)?, end)
        }
    }
}

/// Whether following the relations from a node takes fewer steps than the other form of E8.
fn relations_are_short(presented: Presented) -> Result<bool> {
    let mut steps: u64 = 0;
    for (left, right) in presented.relations.iter().map(sides) {
        for op in left.iter().chain(right) {
            spend(1)?;
            steps += if let Op::Power(exponent) = op { exponent.0.bits() } else { 1 };
        }
    }
    Ok(steps <= (presented.generators() as u64).saturating_pow(2).saturating_mul(2))
}

/// The distinct nodes. They are a monoid once E8 holds, or each generator multiplies on the left.
struct Nodes {
    action: Maps,
    /// For each node but 0, an earlier node and a letter that leads from there to it.
    tree: List<Option<(u32, u32)>>,
}

impl Nodes {
    /// A node was defined from an earlier one, and a merge keeps the earlier of two.
    fn new(action: Maps) -> Result<Nodes> {
        let mut tree = List::filled(None, action.points)?;
        for node in 0..narrow(action.points)? {
            spend(1 + action.generators.len())?;
            for (letter, map) in (0..).zip(action.generators.iter()) {
                let next = *map.images.at(node as usize)?;
                if next > node {
                    tree.at_mut(next as usize)?.get_or_insert((node, letter));
                }
            }
        }
        Ok(Nodes { action, tree })
    }

    #[inline(always)]
    fn step(&self, node: u32, letter: usize) -> Result<u32> {
        self.action.generators.at(letter)?.images.at(node as usize).copied()
    }

    /// The tree determines the only f that could do.
    fn check_left_multiplication(&self, generator: usize) -> Result {
        let mut f = List::with_room(self.tree.len())?;
        f.push(self.letter(generator)?)?;
        for edge in self.tree.at(1..)? {
            let (earlier, letter) = present(*edge)?;
            f.push(self.step(*f.at(earlier as usize)?, letter as usize)?)?;
        }
        for map in self.action.generators.iter() {
            let (x, f): (&[u32], &[u32]) = (&map.images, &f);
            for (by_x, by_f) in x.chunks(STRIDE).zip(f.chunks(STRIDE)) {
                spend(by_x.len())?;
                for (c_x, f_c) in by_x.iter().zip(by_f) {
                    let commutes = f.at(*c_x as usize)? == x.at(*f_c as usize)?;
                    ensure(commutes, "E8", "it does not multiply the nodes on the left")?;
                }
            }
        }
        Ok(())
    }
}

impl Monoid for Nodes {
    type Element = u32;

    fn one(&self) -> Result<u32> {
        Ok(0)
    }

    fn letter(&self, letter: usize) -> Result<u32> {
        self.step(0, letter)
    }

    /// Follows the string by which the tree reaches `right`.
    fn multiply(&self, left: &mut u32, right: &u32) -> Result {
        let mut backwards = List::new();
        let mut node = *right;
        while node != 0 {
            let (earlier, letter) = present(*self.tree.at(node as usize)?)?;
            backwards.push(letter)?;
            node = earlier;
        }
        while let Some(letter) = backwards.pop() {
            spend(1)?;
            *left = self.step(*left, letter as usize)?;
        }
        Ok(())
    }

    fn inverse(&self, _: &u32) -> Result<u32> {
        unsuited()
    }

    fn multiply_in_place(&self, left: &mut u32, letter: usize, exponent: &Integer) -> Result<bool> {
        if *exponent == ONE {
            *left = self.step(*left, letter)?;
        }
        Ok(*exponent == ONE)
    }
}

impl Equality for Nodes {
    fn equal(&self, left: &u32, right: &u32) -> Result<bool> {
        Ok(left == right)
    }
}
