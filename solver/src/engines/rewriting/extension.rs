//! Completion of a monoid's presentation with added generators, which stand for words.
//!
//! The order is shortlex, in which a generator that stands for more letters is less. A monoid's proofs
//! have no definitions, so each lemma is stated about the words that its generators stand for.

use super::additions::{self, Guess};
use super::completion::Completion;
use super::goals::{self, EqualityGoal};
use super::order::Order;
use super::presentation::StringPresentation;
use super::run::Completer;
use crate::algebra::{Generator, Symbol, Symbols, Word};
use crate::budget::{Budget, Stop};
use crate::engines::{Board, proof_of};
use crate::model::{Goal, Model, WordPresentation};
use crate::proof::{Builder, Fact};
use dehn_format::v2::{Conclusion, Derivation, Rewrite, Step, StringOrder};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

const MAX_GENERATORS: u32 = 32;
const MAX_SIDE: usize = 32;
/// The weight where the relations keep the length, which is where greedy normal forms are known.
const WEIGHT: u64 = 20;
const LESSER_WEIGHT: u64 = 3;
/// A guess's turn takes these ticks, and a part of what it has had.
const LEAST_TURN: u64 = 100_000;
const TURN_FRACTION: u64 = 4;
const TICKS_PER_GENERATOR: u64 = 300;

/// The strategy's share of the time, if it suits the model.
pub(super) fn weight(model: &Model) -> Option<u64> {
    let presentation = &model.presentation;
    let suits = !presentation.is_group
        && presentation.roots.is_empty()
        && (2..=MAX_GENERATORS).contains(&presentation.generators)
        && !presentation.relations.is_empty()
        && model.asks(|goal| matches!(goal, Goal::Equal(..)))
        && presentation.words().all(|side| side.length() <= MAX_SIDE.into());
    suits.then(|| if presentation.keeps_length() { WEIGHT } else { LESSER_WEIGHT })
}

/// Gives the guesses turns, until no equality is open or the rules of one converge.
pub(super) fn answer(model: &Model, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let given = StringPresentation::plain(&model.presentation);
    let mut relations = Vec::new();
    for (left, right) in given.relations {
        relations.push([given.spell(left, budget)?, given.spell(right, budget)?]);
    }
    let guesses = additions::guesses(given.generators, &relations, budget)?;
    budget.spend(
        TICKS_PER_GENERATOR * guesses.iter().map(|guess| guess.words.len()).sum::<usize>() as u64,
    )?;
    let extensions: Vec<Extension> =
        guesses.into_iter().map(|guess| Extension::new(&model.presentation, guess)).collect();
    let mut attempts: Vec<Attempt> = extensions.iter().map(Attempt::new).collect();
    let is_open = |(question, goal): &(usize, Goal)| goal.has_words() && board.is_open(*question);
    while model.goals.iter().any(is_open)
        && let Some(next) = (0..attempts.len()).min_by_key(|at| attempts[*at].cost())
    {
        let mut attempt = attempts.remove(next);
        let others = attempts.iter().map(|other| other.completion.bytes()).sum();
        match budget.holding(others, |budget| attempt.take_turn(model, budget, board)) {
            Ok(true) => break,
            Ok(false) => attempts.insert(next, attempt),
            Err(stop) if stop.is_local() && !attempts.is_empty() => {}
            Err(stop) => return Err(stop),
        }
    }
    Ok(())
}

/// A presentation with a generator, and a relation that defines it, for each added word.
struct Extension<'a> {
    given: &'a WordPresentation,
    presentation: WordPresentation,
    /// For each generator, the given ones that it stands for.
    words: Vec<Vec<Symbol>>,
    order: Order,
}

impl<'a> Extension<'a> {
    fn new(given: &'a WordPresentation, guess: Guess) -> Self {
        let letters = Symbol::first(given.generators).map(|letter| vec![letter]);
        let words: Vec<Vec<Symbol>> = letters.chain(guess.words).collect();
        let generators = words.len() as u32;
        let names: FxHashMap<&[Symbol], Symbol> =
            words.iter().map(|word| &word[..]).zip(Symbol::first(generators)).collect();
        let mut relations = given.relations.clone();
        for (generator, word) in Generator::after(0).zip(&words).skip(given.generators as usize) {
            let (front, last) = word.split_at(word.len() - 1);
            let body = names.get(front).map_or_else(|| word.clone(), |name| vec![*name, last[0]]);
            relations.push((Symbols::OfMonoid.word(&body), Word::generator(generator)));
        }
        let presentation =
            WordPresentation { generators, is_group: false, roots: Vec::new(), relations };
        let ranks = Order::ascending(StringOrder::Shortlex, &guess.letters).ranks;
        let mut symbols: Vec<Symbol> = Symbol::first(generators).collect();
        symbols.sort_by_cached_key(|symbol| {
            let word = &words[*symbol];
            (Reverse(word.len()), Vec::from_iter(word.iter().map(|letter| ranks[*letter])))
        });
        let order = Order::ascending(StringOrder::Shortlex, &symbols);
        Extension { given, presentation, words, order }
    }

    /// The same steps over the given generators, and what each fact has become. A fact that only
    /// regroups letters becomes the empty one.
    fn expand(
        &self,
        derivation: &Derivation,
        budget: &Budget,
    ) -> Result<(Builder, Vec<Fact>), Stop> {
        let spell = |word: &Word| word.spell().map(|letters| Symbols::OfMonoid.string(letters));
        let width =
            |string: &[Symbol]| string.iter().map(|x| self.words[*x].len() as i32).sum::<i32>();
        let mut builder = Builder::new(self.given.generators, self.given.relations.len(), &[]);
        let mut sides = vec![[Vec::new(), Vec::new()]];
        for (left, right) in &self.presentation.relations {
            sides.push([spell(left)?, spell(right)?]);
        }
        let mut facts: Vec<Fact> = Fact::first(builder.count() as u32).collect();
        facts.resize(sides.len(), Fact::EMPTY);
        for step in &derivation.steps {
            let Step::Path(start, rewrites) = step else { continue };
            budget.poll()?;
            let start = spell(&Word::load(start))?;
            let mut before = Vec::new();
            let mut after: Vec<Symbol> = start.iter().rev().copied().collect();
            let mut expanded = Vec::new();
            // How far the cursor has moved since the last rewrite that is kept.
            let mut offset = 0;
            for rewrite in rewrites {
                let (from, to) = match rewrite.offset < 0 {
                    true => (&mut before, &mut after),
                    false => (&mut after, &mut before),
                };
                let kept = from.len() - rewrite.offset.unsigned_abs() as usize;
                offset += rewrite.offset.signum() * width(&from[kept..]);
                to.extend(from.drain(kept..).rev());
                let cited = Fact::new(rewrite.fact);
                let [old, new] =
                    [rewrite.inverse, !rewrite.inverse].map(|at| &sides[cited][usize::from(at)]);
                after.truncate(after.len() - old.len());
                before.extend_from_slice(new);
                if facts[cited].is_empty() {
                    offset += width(new);
                } else {
                    let offset = std::mem::take(&mut offset);
                    expanded.push(Rewrite { offset, fact: facts[cited].number(), ..*rewrite });
                }
            }
            before.extend(after.into_iter().rev());
            let word: Vec<Symbol> = start.iter().flat_map(|x| &self.words[*x]).copied().collect();
            facts.push(match expanded.is_empty() {
                true => Fact::EMPTY,
                false => builder.path(&Symbols::OfMonoid.word(&word), expanded),
            });
            sides.push([start, before]);
        }
        Ok((builder, facts))
    }
}

/// The completion of one guess, which goes on where it stopped.
struct Attempt<'a> {
    extension: &'a Extension<'a>,
    strings: StringPresentation<'a>,
    completion: Completion,
    ticks: u64,
}

impl<'a> Attempt<'a> {
    fn new(extension: &'a Extension) -> Self {
        let strings = StringPresentation::plain(&extension.presentation);
        Attempt {
            extension,
            strings,
            completion: Completion::new(extension.order.clone(), 0),
            ticks: 0,
        }
    }

    /// The least goes next. Rules that keep getting longer are a sign that they will never end.
    fn cost(&self) -> u64 {
        self.ticks.saturating_mul((self.completion.cap() as u64).saturating_pow(4).max(1))
    }

    /// Completes for a while, proves the equalities whose sides then meet, and tells whether the rules
    /// have nothing more to prove.
    fn take_turn(
        &mut self,
        model: &Model,
        budget: &mut Budget,
        board: &dyn Board,
    ) -> Result<bool, Stop> {
        let start = budget.used();
        let turn = LEAST_TURN + self.ticks / TURN_FRACTION;
        let mut run = match self.ticks {
            0 => Completer::start(&self.strings, &mut self.completion, budget)?,
            _ => Completer::resume(&self.strings, &mut self.completion),
        };
        let is_convergent =
            run.complete(budget, |_, _, budget| Ok(budget.used() >= start + turn))?;
        let open = || model.goals.iter().filter(|(question, _)| board.is_open(*question));
        let share =
            if is_convergent { u64::MAX } else { turn / open().count().isqrt().max(1) as u64 };
        let mut questions = Vec::new();
        let mut reasons = Vec::new();
        for (question, goal) in open() {
            if let Goal::Equal(u, v) = goal
                && u != v
                && let Some(reason) = EqualityGoal::new(u, v).look(&mut run, share, budget)?
            {
                questions.push(*question);
                reasons.push(reason);
            }
        }
        if !reasons.is_empty() {
            let (derivation, concluded) = goals::prove(&run, &reasons, budget)?;
            let (builder, facts) = self.extension.expand(&derivation, budget)?;
            let conclusion = |fact| Conclusion::Equal(facts[Fact::new(fact)].number());
            let argument = builder.argument(concluded.into_iter().map(conclusion).collect());
            board.offer(proof_of(questions, argument));
        }
        self.ticks += budget.used() - start;
        Ok(is_convergent)
    }
}
