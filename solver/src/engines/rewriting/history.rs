//! What the search remembers for the sake of proofs.
//!
//! A lemma is kept as its parents: where it started, and which earlier lemmas then rewrote it. Its
//! words are not kept, and are worked out again for the few lemmas that a proof needs.

use crate::algebra::Generator;
use crate::algebra::Symbol;
use crate::proof::Fact;

/// The number of a lemma. A lemma cites only earlier ones.
pub(super) type LemmaNumber = u32;
/// The lemma 1 = 1.
pub(super) const TRIVIAL: LemmaNumber = 0;

/// A change to an equation that keeps it true.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum EquationMove {
    /// Rewrites the left side by a lemma, at a position.
    Rewrite(LemmaNumber, u32),
    Swap,
    /// Carries that many symbols from the end of the left side over to the right side.
    Back(u32),
    /// Carries its first symbol, which is this one, over to the start of the right side.
    Front(Symbol),
}

/// An `EquationMove` in eight bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Packed(u32, u32);

const SWAP: u32 = u32::MAX;
const BACK: u32 = SWAP - 1;
const FRONT: u32 = SWAP - 2;

impl EquationMove {
    #[inline]
    pub(super) fn pack(self) -> Packed {
        match self {
            EquationMove::Rewrite(lemma, at) => Packed(lemma, at),
            EquationMove::Swap => Packed(SWAP, 0),
            EquationMove::Back(count) => Packed(BACK, count),
            EquationMove::Front(symbol) => Packed(FRONT, symbol.number()),
        }
    }

    fn unpack(packed: &Packed) -> EquationMove {
        match *packed {
            Packed(SWAP, _) => EquationMove::Swap,
            Packed(BACK, count) => EquationMove::Back(count),
            Packed(FRONT, symbol) => EquationMove::Front(Symbol::new(symbol)),
            Packed(lemma, at) => EquationMove::Rewrite(lemma, at),
        }
    }
}

/// A factor word · lemma^±1 of Hughes's Eval.
#[derive(Clone)]
pub(super) struct LemmaFactor {
    pub(super) word: Vec<Symbol>,
    pub(super) lemma: LemmaNumber,
    pub(super) inverse: bool,
}

impl LemmaFactor {
    pub(super) fn new(word: Vec<Symbol>, lemma: LemmaNumber, inverse: bool) -> LemmaFactor {
        LemmaFactor { word, lemma, inverse }
    }
}

/// An equation that comes from the statement.
pub(super) struct Axiom {
    pub(super) left: Vec<Symbol>,
    pub(super) right: Vec<Symbol>,
    /// Its fact is left·right⁻¹, or that over the subgroup's generator.
    pub(super) basis: LemmaNumber,
    /// For an equation of cosets, which generator of the subgroup it stands for.
    pub(super) generator: Option<Generator>,
}

/// Where a lemma starts. The first three kinds are bare facts, and never rewrite anything.
pub(super) enum Origin {
    Fact(Fact),
    /// The relation at this place. The number of its fact depends on the derivation.
    Relation(usize),
    Product(Box<[LemmaFactor]>),
    Axiom(Box<Axiom>),
    /// The moves are rewrites of this word, and the lemma says that it equals their result.
    Word(Box<[Symbol]>),
    /// The moves start from w = w, where w is the first lemma's left side, continued by the second's
    /// from position `shift`.
    Peak {
        first: LemmaNumber,
        second: LemmaNumber,
        shift: u32,
    },
}

impl Origin {
    fn bytes(&self) -> usize {
        let symbols = match self {
            Origin::Product(factors) => factors.iter().map(|f| f.word.len() + 8).sum(),
            Origin::Axiom(axiom) => axiom.left.len() + axiom.right.len() + 16,
            Origin::Word(word) => word.len(),
            Origin::Fact(_) | Origin::Relation(_) | Origin::Peak { .. } => 0,
        };
        symbols * size_of::<Symbol>()
    }
}

pub(super) struct History {
    /// Each with the end of its moves.
    lemmas: Vec<(Origin, usize)>,
    moves: Vec<Packed>,
    boxed_bytes: usize,
}

impl History {
    pub(super) fn new() -> History {
        History { lemmas: vec![(Origin::Fact(Fact::EMPTY), 0)], moves: Vec::new(), boxed_bytes: 0 }
    }

    pub(super) fn record(&mut self, origin: Origin, moves: &[Packed]) -> LemmaNumber {
        self.boxed_bytes += origin.bytes();
        self.moves.extend_from_slice(moves);
        self.lemmas.push((origin, self.moves.len()));
        (self.lemmas.len() - 1) as LemmaNumber
    }

    pub(super) fn product(&mut self, factors: Vec<LemmaFactor>) -> LemmaNumber {
        if factors.iter().all(|factor| factor.lemma == TRIVIAL) {
            return TRIVIAL;
        }
        self.record(Origin::Product(factors.into()), &[])
    }

    pub(super) fn len(&self) -> usize {
        self.lemmas.len()
    }

    /// Forgets all but the first `kept` lemmas.
    pub(super) fn truncate(&mut self, kept: usize) {
        let freed: usize = self.lemmas.drain(kept..).map(|(origin, _)| origin.bytes()).sum();
        self.boxed_bytes -= freed;
        self.moves.truncate(self.lemmas[kept - 1].1);
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.lemmas[..]) + size_of_val(&self.moves[..]) + self.boxed_bytes
    }

    pub(super) fn origin(&self, lemma: LemmaNumber) -> &Origin {
        &self.lemmas[lemma as usize].0
    }

    pub(super) fn moves(&self, lemma: LemmaNumber) -> impl Iterator<Item = EquationMove> {
        let start = (lemma as usize).checked_sub(1).map_or(0, |before| self.lemmas[before].1);
        self.moves[start..self.lemmas[lemma as usize].1].iter().map(EquationMove::unpack)
    }

    /// These lemmas and all that they rest on, oldest first.
    pub(super) fn ancestors(&self, lemmas: &[LemmaNumber]) -> Vec<LemmaNumber> {
        let (mut seen, mut found) = (vec![false; self.len()], Vec::new());
        let mut stack = lemmas.to_vec();
        while let Some(lemma) = stack.pop() {
            if std::mem::replace(&mut seen[lemma as usize], true) {
                continue;
            }
            found.push(lemma);
            match self.origin(lemma) {
                Origin::Product(factors) => stack.extend(factors.iter().map(|f| f.lemma)),
                Origin::Axiom(axiom) => stack.push(axiom.basis),
                // A peak's two lemmas are among its moves.
                Origin::Fact(_) | Origin::Relation(_) | Origin::Word(_) | Origin::Peak { .. } => {}
            }
            stack.extend(self.moves(lemma).filter_map(|step| match step {
                EquationMove::Rewrite(parent, _) if !seen[parent as usize] => Some(parent),
                _ => None,
            }));
        }
        found.sort_unstable();
        found
    }
}
