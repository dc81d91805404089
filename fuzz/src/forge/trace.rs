//! Forged HNN traces: a leaf and a few rules above it, about the group of the last level.

use super::{Forgery, presentation, rarely, word};
use crate::plain::{self, Letters, inverse, power, substitute};
use dehn_format::v2::{
    Argument, Derivation, Int, Judgement, Level, Piece, Question, Rule, Splitting, Structure, Trace,
};
use fastrand::Rng;

/// The trace so far, with the last level's letters and relator, and the last judgement's word.
struct Forger<'a> {
    rng: &'a mut Rng,
    levels: Vec<Level>,
    splittings: Vec<Splitting>,
    judgements: Vec<Judgement>,
    letters: usize,
    relator: Letters,
    word: Letters,
}

pub(super) fn trace(rng: &mut Rng) -> Forgery {
    let (levels, splittings, judgements) = Default::default();
    let (relator, word) = Default::default();
    let mut forger = Forger { rng, levels, splittings, judgements, letters: 0, relator, word };
    forger.leaf();
    for _ in 0..[0, 1, 1, 1, 2][forger.rng.usize(..5)] {
        match forger.rng.u8(..6) {
            0 => forger.rewrite(),
            1 => forger.map(),
            _ => forger.britton(),
        }
    }
    let Forger { levels, splittings, judgements, letters, relator, word, .. } = forger;
    let letter = |x: &u32| plain::expression(&[2 * *x as usize]);
    let subgroup = judgements[judgements.len() - 1].subgroup.iter().map(letter).collect();
    let images = (0..letters).map(|x| plain::word(&[2 * x])).collect();
    (
        Structure::Group(presentation(letters, &[(relator, Vec::new())])),
        Question::Member(plain::expression(&word), subgroup),
        Argument::Trace(Trace {
            levels,
            splittings,
            judgements,
            images,
            relations: vec![1],
            fact: 0,
        }),
    )
}

impl Forger<'_> {
    fn level(&mut self, letters: usize, relator: Letters) {
        let (stored, derivation) = (plain::word(&relator), Derivation::default());
        self.levels.push(Level { letters: letters as u32, relator: stored, derivation });
        (self.letters, self.relator) = (letters, relator);
    }

    fn judge(&mut self, rule: Rule, word: Letters) {
        let subgroup = (0..self.letters as u32).filter(|_| self.rng.u8(..3) == 0).collect();
        self.judgements.push(Judgement { level: self.levels.len() as u32 - 1, subgroup, rule });
        self.word = word;
    }

    fn premise(&self) -> u32 {
        self.judgements.len() as u32 - 1
    }

    fn any_word(&mut self, longest: usize) -> Letters {
        word(self.rng, self.letters, longest)
    }

    fn leaf(&mut self) {
        let letters = self.rng.usize(1..=3);
        let relator = word(self.rng, letters, 3);
        self.level(letters, relator);
        let word = if rarely(self.rng) { self.relator.clone() } else { self.any_word(2) };
        let rule = if self.rng.bool() { Rule::Cyclic } else { Rule::Freiheitssatz };
        self.judge(rule(plain::word(&word)), word);
    }

    /// Rarely leaves the last judgement behind, in a level with another relator.
    fn stray(&mut self) {
        if rarely(self.rng) {
            let relator = self.any_word(2);
            self.level(self.letters, relator);
        }
    }

    fn rewrite(&mut self) {
        self.stray();
        let (left, right, fact) = (self.any_word(1), self.any_word(1), self.rng.i32(0..=1));
        let word = [&power(&self.relator, fact)[..], &left, &self.word, &right].concat();
        let (left, right) = (plain::word(&left), plain::word(&right));
        self.judge(Rule::Rewrite { premise: self.premise(), fact: fact as u32, left, right }, word);
    }

    /// The identity map, with a few parts changed.
    fn map(&mut self) {
        let mut or_another =
            |word| if rarely(self.rng) { super::word(self.rng, self.letters, 2) } else { word };
        let images = (0..self.letters).map(|x| plain::word(&or_another(vec![2 * x]))).collect();
        let (relator, word) = (or_another(self.relator.clone()), or_another(self.word.clone()));
        self.level(self.letters, relator);
        let rule = Rule::Map { premise: self.premise(), fact: 1, images, word: plain::word(&word) };
        self.judge(rule, word);
    }

    /// Makes the last level the base of a new one, whose stable letter is 0.
    fn britton(&mut self) {
        self.stray();
        let (letters, rng) = (self.rng.usize(2..=3), &mut *self.rng);
        let mut window = |_| {
            let (low, high) = (rng.i32(-1..=1), rng.i32(0..=1));
            (!rarely(rng)).then(|| (Int(low.into()), Int(high.into())))
        };
        let windows = (0..letters).map(&mut window).collect();
        let mut name = |_| (rng.usize(..letters).max(rng.usize(..2)), rng.i32(0..=1));
        let names: Vec<(usize, i32)> = (0..self.letters).map(&mut name).collect();
        let expand =
            |&(x, i): &(usize, i32)| [power(&[0], i), vec![2 * x], power(&[0], -i)].concat();
        let expansions: Vec<Letters> = names.iter().map(expand).collect();

        let (first, mut word) = self.piece(&expansions);
        let mut rest = Vec::new();
        for _ in 0..[0, 0, 1, 2, 2, 2][self.rng.usize(..6)] {
            let exponent = [-1, -1, 0, 1, 1][self.rng.usize(..5)];
            let (piece, expansion) = self.piece(&expansions);
            word.extend([power(&[0], exponent), expansion].concat());
            rest.push((Int(exponent.into()), piece));
        }
        let expanded = substitute(&self.relator, &expansions);
        let relator = if rarely(self.rng) { inverse(&word) } else { expanded };
        self.level(letters, relator);
        let level = self.levels.len() as u32 - 1;
        let names = names.iter().map(|&(x, i)| (x as u32, Int(i.into()))).collect();
        let (splitting, conjugator) = (self.splittings.len() as u32, Vec::new());
        self.splittings.push(Splitting {
            level,
            base: level - 1,
            stable: 0,
            windows,
            names,
            conjugator,
        });
        self.judge(Rule::Britton { splitting, first, rest }, word);
    }

    /// A piece, and its expansion.
    fn piece(&mut self, expansions: &[Letters]) -> (Piece, Letters) {
        if self.rng.bool() {
            return (Piece::Premise(self.premise()), substitute(&self.word, expansions));
        }
        let word = if self.rng.bool() { Vec::new() } else { self.any_word(1) };
        (Piece::Word(plain::word(&word)), substitute(&word, expansions))
    }
}
