//! Replays the lemmas that a proof needs, and writes each as a step of a derivation.
//!
//! A lemma u = v becomes the fact u·v⁻¹ in a group, and (u, v) in a monoid. An equation of cosets,
//! Hu = Hv, becomes the member u·v⁻¹ of the subgroup.

use super::equation::StringEquation;
use super::history::{Axiom, EquationMove, History, LemmaFactor, LemmaNumber, Origin};
use super::path::Path;
use super::presentation::StringPresentation;
use crate::algebra::{Generator, Symbol, Symbols, Word};
use crate::budget::{Budget, Stop};
use crate::proof::{Builder, Fact, Triple};
use dehn_format::v2::{Conclusion, Derivation, Rewrite};

const BYTES_PER_LEMMA: usize = 256;
const DECLARING_INTERVAL: usize = 1 << 18;

#[derive(Default)]
struct Proved {
    left: Box<[Symbol]>,
    right: Box<[Symbol]>,
    /// The number of the fact, or for cosets of the member.
    number: u32,
}

impl Proved {
    fn of_fact(fact: Fact) -> Proved {
        Proved { number: fact.number(), ..Proved::default() }
    }

    fn fact(&self) -> Fact {
        Fact::new(self.number)
    }

    /// For cosets, the member as a word in members.
    fn member(&self) -> Word {
        Word::generator(Generator::new(self.number))
    }
}

/// An equation whose left side has a cursor.
#[derive(Default)]
struct Tape {
    /// Its left side holds the letters before the cursor.
    sides: StringEquation,
    /// The letters after the cursor, reversed.
    rest: Vec<Symbol>,
}

impl Tape {
    fn new(left: Vec<Symbol>, right: Vec<Symbol>) -> Tape {
        Tape {
            sides: StringEquation { left, right, ..StringEquation::default() },
            rest: Vec::new(),
        }
    }

    /// Moves the cursor, at most to the end, and tells each symbol that it is multiplied by.
    fn seek(&mut self, at: usize, mut walk: impl FnMut(Symbol)) {
        let left = &mut self.sides.left;
        if at < left.len() {
            self.rest.extend(left.drain(at..).rev().inspect(|symbol| walk(symbol.inverse())));
        } else {
            let kept = self.rest.len().saturating_sub(at - left.len());
            left.extend(self.rest.drain(kept..).rev().inspect(|&symbol| walk(symbol)));
        }
    }

    fn rewrite(&mut self, rule: &Proved) {
        self.rest.truncate(self.rest.len() - rule.left.len());
        self.sides.left.extend_from_slice(&rule.right);
    }

    /// The equation, with the cursor at the end.
    fn whole(&mut self) -> &mut StringEquation {
        self.seek(usize::MAX, drop);
        &mut self.sides
    }

    fn proved(mut self, number: u32) -> Proved {
        let StringEquation { left, right, .. } = self.whole();
        Proved { left: left[..].into(), right: right[..].into(), number }
    }
}

/// The lemmas replayed so far.
struct Replayed {
    places: Vec<u32>,
    proved: Vec<Proved>,
}

impl Replayed {
    fn get(&self, lemma: LemmaNumber) -> &Proved {
        &self.proved[self.places[lemma as usize] as usize]
    }
}

pub(super) struct Prover<'a> {
    strings: &'a StringPresentation<'a>,
    replayed: Replayed,
    builder: Builder,
    /// How many generators the subgroup has, and the links that make further members.
    subgroup: u32,
    links: Vec<(u32, dehn_format::v2::Word)>,
}

impl<'a> Prover<'a> {
    /// Proves these lemmas. `subgroup` counts the generators of the subgroup, if there is one.
    pub(super) fn new(
        strings: &'a StringPresentation<'a>,
        history: &History,
        lemmas: &[LemmaNumber],
        subgroup: usize,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut prover = Prover {
            strings,
            replayed: Replayed { places: vec![0; history.len()], proved: Vec::new() },
            builder: strings.builder.clone(),
            subgroup: subgroup as u32,
            links: Vec::new(),
        };
        let mut bytes = 0;
        let mut declared = 0;
        for lemma in history.ancestors(lemmas) {
            let moves: Vec<EquationMove> = history.moves(lemma).collect();
            bytes += BYTES_PER_LEMMA + size_of::<Rewrite>() * moves.len();
            // A proof in hand is worth writing whatever ticks are left, so none are charged.
            if bytes > declared + DECLARING_INTERVAL {
                declared = bytes;
                budget.hold(bytes)?;
                budget.poll()?;
            }
            let proved = prover.replay(history.origin(lemma), &moves);
            prover.replayed.places[lemma as usize] = prover.replayed.proved.len() as u32;
            prover.replayed.proved.push(proved);
        }
        Ok(prover)
    }

    pub(super) fn fact(&self, lemma: LemmaNumber) -> Fact {
        self.replayed.get(lemma).fact()
    }

    /// In a monoid, the fact (u, v) from the lemmas that reduce u and v to one word.
    pub(super) fn meeting(&mut self, u: &[Symbol], lemmas: [LemmaNumber; 2]) -> Fact {
        let [down, up] = lemmas.map(|lemma| self.replayed.get(lemma));
        let rewrites = vec![
            Rewrite { offset: 0, fact: down.number, rotation: 0, inverse: false },
            Rewrite {
                offset: -(down.right.len() as i32),
                fact: up.number,
                rotation: 0,
                inverse: true,
            },
        ];
        self.builder.path(&self.strings.word(u), rewrites)
    }

    /// The membership of the word w, from the lemmas w = u and Hu = H.
    pub(super) fn membership(&mut self, equality: LemmaNumber, coset: LemmaNumber) -> Conclusion {
        let coset = self.replayed.get(coset);
        let member = if coset.left.is_empty() { Word::one() } else { coset.member() };
        self.link(self.fact(equality), &member);
        Conclusion::Member(std::mem::take(&mut self.links))
    }

    pub(super) fn derivation(self) -> Derivation {
        self.builder.into_derivation()
    }

    fn replay(&mut self, origin: &Origin, moves: &[EquationMove]) -> Proved {
        match origin {
            Origin::Fact(fact) => Proved::of_fact(*fact),
            Origin::Relation(place) => Proved::of_fact(self.strings.relation_facts[*place]),
            Origin::Product(factors) => Proved::of_fact(self.product(factors)),
            Origin::Axiom(axiom) => {
                let Axiom { left, right, basis, generator } = &**axiom;
                let fact = self.fact(*basis);
                let number =
                    generator.map_or(fact.number(), |h| self.link(fact, &Word::generator(h)));
                Tape::new(left.clone(), right.clone()).proved(number)
            }
            Origin::Word(word) if self.strings.is_group && !self.is_coset(word) => {
                self.chain(word, moves)
            }
            Origin::Word(word) => {
                self.peak(word.to_vec(), &[moves, &[EquationMove::Swap]].concat())
            }
            Origin::Peak { first, second, shift } => {
                let [first, second] = [first, second].map(|lemma| &self.replayed.get(*lemma).left);
                self.peak([&first[..*shift as usize], second].concat(), moves)
            }
        }
    }

    fn peak(&mut self, peak: Vec<Symbol>, moves: &[EquationMove]) -> Proved {
        let is_coset = self.is_coset(&peak);
        let tape = Tape::new(peak.clone(), peak);
        match self.strings.is_group {
            true if is_coset => self.of_cosets(tape, moves),
            true => self.in_group(tape, moves),
            false => self.in_monoid(tape, moves),
        }
    }

    fn is_coset(&self, word: &[Symbol]) -> bool {
        word.first() == Some(&self.strings.marker())
    }

    fn link(&mut self, fact: Fact, members: &Word) -> u32 {
        self.links.push((fact.number(), members.store()));
        self.subgroup + self.links.len() as u32 - 1
    }

    fn product(&mut self, factors: &[LemmaFactor]) -> Fact {
        let mut word = Word::one();
        let mut triples = Vec::new();
        for factor in factors {
            word.append(&Symbols::OfGroup.word(&factor.word));
            if !self.fact(factor.lemma).is_empty() {
                let word = std::mem::take(&mut word);
                let fact = self.fact(factor.lemma);
                triples.push(Triple::once(word, fact, factor.inverse));
            }
        }
        self.builder.triples(&triples)
    }

    /// In a group, the lemma that a word equals what these rewrites make of it.
    fn chain(&mut self, word: &[Symbol], rewrites: &[EquationMove]) -> Proved {
        let mut tape = Tape::new(word.to_vec(), word.to_vec());
        let mut path = Path::new(word);
        path.walk_over(word);
        for step in rewrites {
            if let EquationMove::Rewrite(lemma, at) = *step {
                self.rewrite(&mut tape, &mut path, lemma, at, false);
            }
        }
        tape.whole().swap();
        tape.proved(path.finish(&mut self.builder).number())
    }

    /// The path starts from the empty word, which is peak·peak⁻¹, and keeps the word v·u⁻¹ where u
    /// is the side that ends up on the left. So it gives the fact u·v⁻¹ and stores no word.
    fn in_group(&mut self, mut tape: Tape, moves: &[EquationMove]) -> Proved {
        let mut inverted = ends_where_it_starts(moves);
        let mut path = Path::new(&[]);
        // The letters carried from the front conjugate the fact, which shifts every place alike.
        for step in moves.iter().rev() {
            if let EquationMove::Front(symbol) = step {
                path.walk(symbol.inverse());
            }
        }
        path.walk_over(&tape.sides.left);
        for run in moves
            .chunk_by(|x, y| matches!((x, y), (EquationMove::Front(_), EquationMove::Front(_))))
        {
            if !matches!(run[0], EquationMove::Rewrite(..)) {
                tape.seek(usize::MAX, |symbol| path.walk(symbol));
            }
            match run[0] {
                EquationMove::Rewrite(lemma, at) => {
                    self.rewrite(&mut tape, &mut path, lemma, at, inverted)
                }
                EquationMove::Swap => {
                    tape.sides.swap();
                    inverted = !inverted;
                }
                EquationMove::Back(count) => {
                    let carried = tape.sides.left.iter().rev().take(count as usize);
                    carried.for_each(|symbol| path.walk(symbol.inverse()));
                    tape.sides.carry_back(count as usize);
                }
                EquationMove::Front(_) => tape.sides.carry_front(run.len()),
            }
        }
        tape.proved(path.finish(&mut self.builder).number())
    }

    /// Rewrites the tape's left side, which the path's word holds as it is or else `inverted`.
    fn rewrite(
        &mut self,
        tape: &mut Tape,
        path: &mut Path,
        lemma: LemmaNumber,
        at: u32,
        inverted: bool,
    ) {
        let rule = self.replayed.get(lemma);
        tape.seek(at as usize, |symbol| path.walk(symbol));
        path.insert(rule.fact(), [&rule.left, &rule.right], !inverted, &mut self.builder);
        path.walk_over(if inverted { &rule.right } else { &rule.left });
        tape.rewrite(rule);
    }

    /// The path climbs from the left side to the peak, and descends to the right side.
    fn in_monoid(&mut self, mut tape: Tape, moves: &[EquationMove]) -> Proved {
        let mut is_left = ends_where_it_starts(moves);
        let mut up = Vec::new();
        let mut down = Vec::new();
        for step in moves {
            if let EquationMove::Rewrite(lemma, at) = *step {
                let rule = self.replayed.get(lemma);
                tape.seek(at as usize, drop);
                tape.rewrite(rule);
                if is_left { &mut up } else { &mut down }.push((rule, at as i32, is_left));
            } else {
                tape.whole().swap();
                is_left = !is_left;
            }
        }
        let mut cursor = 0;
        let rewrites = up.into_iter().rev().chain(down).map(|(rule, at, inverse)| {
            let written = if inverse { &rule.left } else { &rule.right };
            let offset = at - std::mem::replace(&mut cursor, at + written.len() as i32);
            Rewrite { offset, fact: rule.number, rotation: 0, inverse }
        });
        let start = self.strings.word(&tape.whole().left);
        let fact = self.builder.path(&start, rewrites.collect());
        tape.proved(fact.number())
    }

    /// Each rewrite of cosets, and each run of other rewrites, multiplies u·v⁻¹ by a member.
    fn of_cosets(&mut self, mut tape: Tape, moves: &[EquationMove]) -> Proved {
        // Only an equation of cosets applies at the marker.
        let inner = |step: &EquationMove| match *step {
            EquationMove::Rewrite(lemma, at @ 1..) => Some(EquationMove::Rewrite(lemma, at - 1)),
            _ => None,
        };
        // The peak over each side, as a word in members.
        let mut left = Word::one();
        let mut right = Word::one();
        for run in moves.chunk_by(|x, y| inner(x).is_some() && inner(y).is_some()) {
            match run[0] {
                EquationMove::Swap => {
                    tape.whole().swap();
                    std::mem::swap(&mut left, &mut right);
                }
                EquationMove::Back(count) => tape.whole().carry_back(count as usize),
                EquationMove::Rewrite(lemma, 0) => {
                    tape.seek(0, drop);
                    tape.rewrite(self.replayed.get(lemma));
                    left.append(&self.replayed.get(lemma).member());
                }
                _ => {
                    let side = &mut tape.whole().left;
                    let chain =
                        self.chain(&side[1..], &run.iter().filter_map(inner).collect::<Vec<_>>());
                    let fact = chain.fact();
                    side.splice(1.., chain.right);
                    if !fact.is_empty() {
                        let member = Generator::new(self.link(fact, &Word::one()));
                        left.append(&Word::generator(member));
                    }
                }
            }
        }
        tape.proved(self.link(Fact::EMPTY, &(&left.inverse() * &right)))
    }
}

/// Whether the side that is on the left at first is on the left after these moves.
fn ends_where_it_starts(moves: &[EquationMove]) -> bool {
    moves.iter().filter(|step| **step == EquationMove::Swap).count() % 2 == 0
}
