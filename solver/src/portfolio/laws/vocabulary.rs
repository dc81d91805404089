//! The words from which laws are guessed: what is raised, and what may conjugate it.

use super::asker::Asker;
use super::pool::Pool;
use crate::syntax::symbolic::{Atom, Exponent, Law, Tree, terms};
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Signed};

/// The most roots and conjugators. The guesses grow as the square of one times the other.
const MAX_ROOTS: usize = 32;
const MAX_CONJUGATORS: usize = 32;
/// The most nodes of a word, which each guess copies.
const MAX_NODES: usize = 200;
/// The most factors of a conjugator that is cut from a longer product.
const MAX_CUT: usize = 6;

/// How far afield a wave of guesses goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// Generators conjugate the bases themselves, to others with the same exponent.
    Close,
    /// Powers of the bases count too, and longer words and atoms conjugate.
    Near,
    /// A conjugate may be any word of the vocabulary, or a product of any two.
    Wide,
}

/// A word whose power is a power of an atom. The atom x^(nm) has the roots x, xⁿ, x² and others.
#[derive(Clone, PartialEq)]
pub(super) struct Root {
    pub(super) word: Tree,
    pub(super) exponent: Exponent,
}

pub(super) struct Vocabulary {
    pub(super) atoms: Vec<Atom>,
    pub(super) roots: Vec<Root>,
    /// The first is 1, and the simplest come early.
    pub(super) conjugators: Vec<Tree>,
    /// The generators, and the powers of anything to a number, that the problem has.
    pub(super) plain: Vec<Tree>,
}

impl Vocabulary {
    pub(super) fn new(pool: &Pool, reach: Reach, asker: &Asker) -> Option<Vocabulary> {
        let goal = &pool.goal;
        let sides = goal.relations[..pool.given].iter().flat_map(|(u, v)| [u].into_iter().chain(v));
        let mut parts = Vec::new();
        for word in goal.questions.iter().flat_map(|claim| claim.words()).chain(sides) {
            word.walk(&mut |part| parts.push(part));
        }
        let atoms = atoms(pool, &parts, reach, asker)?;
        let roots = atoms.iter().flat_map(|atom| roots(atom, &parts));
        let is_within = |root: &Root| reach != Reach::Close || *base_of(&root.word) == root.word;
        let roots = first(MAX_ROOTS, roots.filter(|root| is_small(&root.word)).filter(is_within));
        let letters = parts.iter().filter(|part| matches!(part, Tree::Letter(_)));
        let letters = first(MAX_CONJUGATORS, letters.map(|letter| (*letter).clone()));
        let powers = parts.iter().filter_map(|part| match part {
            Tree::Power(base, Exponent::Number(k)) => Some(numeric_power(base, k)),
            _ => None,
        });
        let plain = first(MAX_ROOTS, letters.iter().cloned().chain(powers.filter(is_small)));
        let conjugators = [Tree::ONE]
            .into_iter()
            .chain(letters)
            .chain(atoms.iter().map(|atom| atom.base.clone()))
            .chain(atoms.iter().map(|atom| atom.base.power(&atom.exponent)))
            .chain(parts.iter().filter_map(|part| symbolic_power(part)))
            .chain(parts.iter().flat_map(|part| neighbours(part)).map(uninverted));
        let is_within =
            |by: &Tree| reach != Reach::Close || matches!(by.factors(), [] | [Tree::Letter(_)]);
        let conjugators = first(MAX_CONJUGATORS, conjugators.filter(is_small).filter(is_within));
        Some(Vocabulary { atoms, roots, conjugators, plain })
    }
}

/// What it is a power of, or else itself.
pub(super) fn base_of(word: &Tree) -> &Tree {
    if let Tree::Power(base, _) = word { base_of(base) } else { word }
}

fn is_small(word: &Tree) -> bool {
    let mut nodes = 0;
    word.walk(&mut |_| nodes += 1);
    nodes <= MAX_NODES
}

/// The part, up to inversion, if it is a power of one atom such as x^(3n).
fn symbolic_power(part: &Tree) -> Option<Tree> {
    let Tree::Power(base, exponent) = part else { return None };
    let [(Some(monomial), k)] = &terms(exponent)?[..] else { return None };
    Some(numeric_power(base, k).power(monomial))
}

/// The first so many that differ.
fn first<T: PartialEq>(most: usize, items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if kept.len() == most {
            break;
        } else if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

/// The question's come first. A product that a law has split is left out, as its factors serve
/// for it, unless the reach is wide and the problem itself has it.
fn atoms(pool: &Pool, parts: &[&Tree], reach: Reach, asker: &Asker) -> Option<Vec<Atom>> {
    let mut asked = pool.goal.posing(Vec::new(), pool.goal.questions.clone());
    asked.lower(&asker.meter()).ok()?;
    asked.relations.clone_from(&pool.goal.relations);
    asked.lower(&asker.meter()).ok()?;
    let split = pool.laws().filter_map(|law| match law {
        Law::Product { left, right, .. } => Some(left.times(right)),
        _ => None,
    });
    let passing: Vec<Tree> =
        split.filter(|product| reach != Reach::Wide || !parts.contains(&product)).collect();
    asked.atoms.retain(|atom| !passing.contains(&atom.base));
    Some(asked.atoms)
}

fn roots(Atom { base, exponent: monomial, .. }: &Atom, parts: &[&Tree]) -> Vec<Root> {
    let written = parts.iter().filter_map(|part| match part {
        Tree::Power(other, exponent) if **other == *base => Some((exponent, terms(exponent)?)),
        _ => None,
    });
    let written = first(MAX_ROOTS, written);
    let multiples = |of: Option<&Exponent>| {
        let terms = written.iter().flat_map(|(_, terms)| terms);
        terms.filter(|(m, _)| m.as_ref() == of).map(|(_, k)| numeric_power(base, k)).collect_vec()
    };
    let mut roots = Vec::new();
    let mut add = |word, exponent: &Exponent| roots.push(Root { word, exponent: exponent.clone() });
    for word in [vec![base.clone()], multiples(Some(monomial)), multiples(None)].concat() {
        add(word, monomial);
    }
    for (inner, outer) in factorisations(monomial) {
        add(base.power(&inner), &outer);
        add(base.clone(), &inner);
        // Where x^(2n + 1) is written, its mth power is of interest for x^(nm).
        let has_inner = |(m, _): &(Option<Exponent>, BigInt)| m.as_ref() == Some(&inner);
        for (exponent, terms) in written.iter().filter(|(_, terms)| terms.iter().any(has_inner)) {
            if terms.len() > 1 || !terms[0].1.magnitude().is_one() {
                add(base.power(exponent), &outer);
            }
        }
    }
    roots
}

/// Up to inversion.
fn numeric_power(base: &Tree, k: &BigInt) -> Tree {
    if k.magnitude().is_one() { base.clone() } else { base.power(&Exponent::Number(k.abs())) }
}

/// The monomial as one of its factors times the others, in both orders.
fn factorisations(monomial: &Exponent) -> Vec<(Exponent, Exponent)> {
    let mut factors = Vec::new();
    let mut rest = monomial;
    while let Exponent::Product(earlier, last) = rest {
        factors.insert(0, (**last).clone());
        rest = earlier;
    }
    factors.insert(0, rest.clone());
    let without = |place: usize| {
        let others = [&factors[..place], &factors[place + 1..]].concat().into_iter();
        let others = others.reduce(|x, y| Exponent::Product(Box::new(x), Box::new(y)))?;
        Some([(factors[place].clone(), others.clone()), (others, factors[place].clone())])
    };
    (0..factors.len()).filter_map(without).flatten().collect()
}

/// The words that stand beside a symbolic power in this part, or that turn its base round.
fn neighbours(part: &Tree) -> Vec<Tree> {
    let is_symbolic = |tree: &Tree| !tree.is_constant();
    let ends = |run: &[Tree]| {
        let cuts = 1..=run.len().min(MAX_CUT);
        let ends = cuts.flat_map(|cut| [&run[..cut], &run[run.len() - cut..]]);
        [run].into_iter().chain(ends).map(|end| Tree::product(end.to_vec())).collect_vec()
    };
    match part {
        _ if !is_symbolic(part) => Vec::new(),
        Tree::Product(factors) => factors.split(is_symbolic).flat_map(ends).collect(),
        Tree::Power(base, _) => ends(base.factors()),
        Tree::Conjugate(_, by) => vec![(**by).clone()],
        Tree::Commutator(u, v) => vec![(**u).clone(), (**v).clone()],
        Tree::Letter(_) => Vec::new(),
    }
}

/// Laws are guessed in both directions, so a conjugator serves for its inverse.
fn uninverted(word: Tree) -> Tree {
    match word {
        Tree::Power(base, Exponent::Number(k)) => numeric_power(&base, &k),
        word => word,
    }
}
