//! The elementary moves on words in Coxeter and Artin groups, and the proof of a sequence of them.
//!
//! Each kind of move that occurs becomes one lemma, whatever the spelling of its relator.

use super::history::{Axiom, EquationMove, History, Origin};
use super::presentation::StringPresentation;
use super::prover::Prover;
use crate::algebra::{Symbol, Symbols, Word};
use crate::budget::{Budget, Stop};
use crate::engines::Board;
use crate::proof::{Fact, RelatorRotation, RelatorRotations, Trail};
use dehn_format::v2::{Argument, Conclusion, Rewrite};
use rustc_hash::FxHashMap;

const TICKS_PER_LEMMA: u64 = 1000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Move {
    /// xy → 1
    Cancel(Symbol, Symbol),
    /// x → x⁻¹, for an involution.
    Flip(Symbol),
    /// xyx… → yxy…, with that many letters on each side.
    Braid(Symbol, Symbol, u32),
    /// xy → (xyx⁻¹)·x for neighbouring crossings, with the bracket written as a conjugate of x^±1.
    Pass(Symbol, Symbol),
}

impl Move {
    /// The three letters that stand for xyx⁻¹.
    pub(super) fn conjugate(x: Symbol, y: Symbol) -> [Symbol; 3] {
        let is_inverse = |symbol| Symbols::OfGroup.letter(symbol).is_inverse();
        if is_inverse(x) == is_inverse(y) {
            [y.inverse(), x, y]
        } else {
            [y, x.inverse(), y.inverse()]
        }
    }

    fn sides(self) -> [Vec<Symbol>; 2] {
        match self {
            Move::Cancel(x, y) => [vec![x, y], Vec::new()],
            Move::Flip(x) => [vec![x], vec![x.inverse()]],
            Move::Braid(x, y, length) => [[x, y], [y, x]]
                .map(|pair| pair.into_iter().cycle().take(length as usize).collect()),
            Move::Pass(x, y) => [vec![x, y], [&Move::conjugate(x, y)[..], &[x]].concat()],
        }
    }
}

/// Answers yes, given moves and their places that take the word to 1, or in a monoid to the other side.
pub(super) fn submit(
    mut strings: StringPresentation,
    word: Vec<Symbol>,
    moves: &[(Move, u32)],
    question: usize,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let relators = strings.relations.iter().map(|(relator, _)| relator.clone());
    let relators = relators.zip(strings.relation_facts.clone()).filter(|_| strings.is_group);
    let rotations = RelatorRotations::new(relators, budget)?;
    let mut starting = vec![Vec::new(); strings.generators as usize];
    rotations.rotations.iter().for_each(|r| starting[r.letters()[0].generator()].push(r));

    let mut history = History::new();
    let mut lemmas = FxHashMap::default();
    let mut rewrites = Vec::with_capacity(moves.len());
    for &(step, at) in moves {
        let lemma = match lemmas.get(&step) {
            Some(lemma) => *lemma,
            None => {
                budget.spend(TICKS_PER_LEMMA)?;
                let [left, right] = step.sides();
                let sides = [&left, &right].map(|side| strings.word(side));
                let fact = match strings.is_group {
                    true => relator(&mut strings, &sides[0].over(&sides[1]), &starting),
                    false => relation(&mut strings, &sides),
                };
                let fact = fact.ok_or_else(|| Stop::gave_up("a braid relation is only implied"))?;
                let basis = history.record(Origin::Fact(fact), &[]);
                let axiom = Axiom { left, right, basis, generator: None };
                *lemmas.entry(step).or_insert(history.record(Origin::Axiom(Box::new(axiom)), &[]))
            }
        };
        rewrites.push(EquationMove::Rewrite(lemma, at).pack());
    }
    let lemma = history.record(Origin::Word(word.into()), &rewrites);
    let prover = Prover::new(&strings, &history, &[lemma], 0, budget)?;
    let conclusion = Conclusion::Equal(prover.fact(lemma).number());
    board.answer(question, Argument::Facts(prover.derivation(), vec![conclusion]));
    Ok(())
}

/// The fact of a word that is a rotation of a relator, but for the signs of involutions.
fn relator(
    strings: &mut StringPresentation,
    word: &Word,
    starting: &[Vec<&RelatorRotation>],
) -> Option<Fact> {
    let letters = word.spell().ok()?;
    let Some(first) = letters.first() else { return Some(Fact::EMPTY) };
    let pairs = |rotation: &RelatorRotation| {
        rotation.letters().iter().copied().zip(letters.iter().copied()).collect::<Vec<_>>()
    };
    let alike = starting[first.generator()].iter().filter(|rotation| {
        rotation.letters().iter().map(|x| x.generator()).eq(letters.iter().map(|x| x.generator()))
    });
    let nearest = alike.min_by_key(|r| pairs(r).iter().filter(|(x, y)| x != y).count())?;
    let mut trail = Trail::new(letters.clone());
    for (place, (_, x)) in pairs(nearest).into_iter().enumerate().filter(|(_, (y, x))| x != y) {
        trail.cancel(place, starting[x.generator()].iter().find(|r| r.letters() == [x, x])?);
    }
    trail.cancel(0, nearest);
    Some(trail.into_fact(word, &mut strings.builder))
}

/// In a monoid, the fact of a relation, read either way.
fn relation(strings: &mut StringPresentation, [u, v]: &[Word; 2]) -> Option<Fact> {
    let place = strings.relations.iter().position(|(l, r)| [l, r] == [u, v] || [r, l] == [u, v])?;
    let fact = strings.relation_facts[place];
    if strings.relations[place].0 == *u {
        return Some(fact);
    }
    let backwards = Rewrite { offset: 0, fact: fact.number(), rotation: 0, inverse: true };
    Some(strings.builder.path(u, vec![backwards]))
}
