//! Proves that a word equals what the word differences reduce it to.
//!
//! A rule is a ladder between its two sides, whose rungs are differences. Each cell of a ladder is an
//! edge of the machine, and so one of a few short equations. A completion with proofs finds those that
//! are used, and the word is then a path with a rewrite for each cell.

use super::differences::{Difference, IDENTITY};
use super::reduction::{Reading, Reducer};
use super::search::Machine;
use super::spell;
use super::variants::Variant;
use crate::algebra::automata::{BLANK, Digit};
use crate::algebra::{Letter, Meter, Symbol, Symbols, Word, letters};
use crate::budget::{Budget, Stop};
use crate::engines::rewriting::completion::Completion;
use crate::engines::rewriting::goals::{self, EqualityGoal, Reason};
use crate::engines::rewriting::order::Order;
use crate::engines::rewriting::path::Path;
use crate::engines::rewriting::presentation::StringPresentation;
use crate::engines::rewriting::run::Completer;
use crate::engines::{Board, proof_of};
use crate::model::{Goal, Model, SubgroupGoals};
use crate::proof::{Builder, Consequence, Fact};
use dehn_format::v2::{Conclusion, Proof, Rewrite, StringOrder};
use itertools::Itertools;
use rustc_hash::FxHashMap;

const TICKS_PER_MOVE: u64 = 60;

/// One step of a cursor that goes through the word and rewrites it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Move {
    Over(Digit),
    Back(Digit),
    /// Replaces a letter by the digit that it equals, and goes over that.
    Respell(Letter),
    /// For an edge (a, b) from d to e, replaces d⁻¹a by be⁻¹, and goes over b.
    Cell(Difference, Digit, Digit),
}

/// A question's word, with the way to its normal form.
pub(super) struct Reduced<'a> {
    question: usize,
    /// It may have roots.
    word: &'a Word,
    moves: Vec<Move>,
    pub(super) form: Vec<Digit>,
}

impl<'a> Reduced<'a> {
    pub(super) fn new(
        model: &Model,
        machine: &Machine,
        (question, word): (usize, &'a Word),
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let spelt = spell(model, word, budget)?;
        let string = machine.alphabet.string(spelt.iter().copied());
        let mut moves = spelt.into_iter().map(Move::Respell).collect_vec();
        // The digits before the cursor.
        let mut passed = string.clone();
        let record = |prefix: &[Digit], right: &[Digit]| {
            let (before, left) = prefix.split_at(prefix.len() - right.len());
            moves.extend(passed.drain(before.len().min(passed.len())..).rev().map(Move::Back));
            moves.extend(before[passed.len()..].iter().copied().map(Move::Over));
            passed.extend(before[passed.len()..].iter().chain(right).filter(|&&x| x != BLANK));
            left.iter().zip(right).fold(IDENTITY, |rung, (&a, &b)| {
                moves.push(Move::Cell(rung, a, b));
                machine.differences.next(rung, a, b)
            });
        };
        let differences = &machine.differences;
        let form =
            Reducer::default().reduce(differences, &string, Reading::Element, budget, record)?;
        Ok(Reduced { question, word, moves, form })
    }

    pub(super) fn bytes(&self) -> usize {
        (2 * size_of::<Move>() + size_of::<Rewrite>()) * self.moves.len()
    }
}

/// Hands in a proof of each open equality whose word the machine reduces to 1.
pub(super) fn prove_trivial(
    model: &Model,
    variant: &Variant,
    machine: &Machine,
    family: &SubgroupGoals,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let (mut trivial, mut held) = (Vec::new(), 0);
    for (question, goal) in family.goals.iter().filter(|(q, _)| board.is_open(*q)) {
        let Goal::Equal(word, _) = goal else { continue };
        match budget.holding(held, |budget| Reduced::new(model, machine, (*question, word), budget))
        {
            Ok(reduced) if reduced.form.is_empty() => {
                held += reduced.bytes();
                trivial.push(reduced);
            }
            Ok(_) | Err(Stop::TooLong) => {}
            Err(stop) => return Err(stop),
        }
    }
    if !trivial.is_empty() {
        board.offer(
            budget.holding(held, |budget| prove(model, variant, machine, &trivial, budget))?,
        );
    }
    Ok(())
}

/// What a move does to a path: it replaces `left` by `right`, and goes on from the end of that.
struct Effect {
    left: Vec<Symbol>,
    right: Vec<Symbol>,
    onwards: Vec<Symbol>,
}

impl Effect {
    fn of(step: Move, variant: &Variant, machine: &Machine) -> Effect {
        let spell = |string: &[Digit]| variant.spell(machine, string);
        let name = |rung: Difference| spell(&machine.differences.names[rung as usize]);
        let [left, right, onwards] = match step {
            Move::Over(digit) => [vec![], vec![], spell(&[digit])],
            Move::Back(digit) => [vec![], vec![], letters::inverse(&spell(&[digit]))],
            Move::Respell(letter) => {
                [vec![letter], spell(&[machine.alphabet.digit(letter)]), vec![]]
            }
            Move::Cell(from, a, b) => {
                let to = name(machine.differences.next(from, a, b));
                let left = [letters::inverse(&name(from)), spell(&[a])].concat();
                [left, [spell(&[b]), letters::inverse(&to)].concat(), to]
            }
        }
        .map(|word| Symbols::OfGroup.string(word));
        Effect { left, right, onwards }
    }
}

/// The proof that each word equals its form.
pub(super) fn prove(
    model: &Model,
    variant: &Variant,
    machine: &Machine,
    all: &[Reduced],
    budget: &mut Budget,
) -> Result<Proof, Stop> {
    let mut numbers = FxHashMap::default();
    let mut effects = Vec::new();
    for &step in all.iter().flat_map(|reduced| &reduced.moves) {
        budget.spend(TICKS_PER_MOVE)?;
        numbers.entry(step).or_insert_with(|| {
            effects.push(Effect::of(step, variant, machine));
            effects.len() - 1
        });
    }
    let (mut builder, facts) = lemmas(model, variant, &effects, budget)?;
    let mut conclusions = Vec::new();
    for Reduced { word, moves, .. } in all {
        let mut path = Path::new(&Symbols::OfGroup.string(spell(model, word, budget)?));
        for number in moves.iter().map(|step| numbers[step]) {
            budget.spend(TICKS_PER_MOVE)?;
            let Effect { left, right, onwards } = &effects[number];
            path.insert(facts[number], [left, right], true, &mut builder);
            path.walk_over(left);
            path.walk_over(onwards);
        }
        let plain = Consequence::of(path.finish(&mut builder));
        let meter = &mut Meter::new(budget);
        let (_, unfolding) = builder.unfold(word, variant.generators, meter)?;
        let stated = builder.product([&unfolding.inverse(), &plain], meter)?;
        conclusions.push(Conclusion::Equal(builder.fact(&stated).number()));
    }
    Ok(proof_of(all.iter().map(|reduced| reduced.question), builder.argument(conclusions)))
}

/// The fact left·right⁻¹ of each effect. In the order that found the differences, a completion comes
/// to them about as soon as the first did.
fn lemmas(
    model: &Model,
    variant: &Variant,
    effects: &[Effect],
    budget: &mut Budget,
) -> Result<(Builder, Vec<Fact>), Stop> {
    let strings = StringPresentation::new(model, budget)?;
    let stated = variant.order.iter().filter(|x| x.generator().is_below(variant.generators));
    let order = Symbols::OfGroup.string(stated.copied().collect());
    let order = Order::ascending(StringOrder::Shortlex, &order);
    let mut completion = Completion::new(order, strings.invertible());
    let mut run = Completer::start(&strings, &mut completion, budget)?;
    let sides = effects.iter().map(|it| [&it.left, &it.right].map(|side| strings.word(side)));
    let sides = sides.collect_vec();
    let mut goals: Vec<(EqualityGoal, Option<Reason>)> =
        sides.iter().map(|[u, v]| (EqualityGoal::new(u, v), None)).collect();
    let mut look = |run: &mut Completer, ticks: u64, budget: &mut Budget| {
        for (goal, reason) in goals.iter_mut().filter(|(_, reason)| reason.is_none()) {
            *reason = goal.look(run, ticks, budget)?;
        }
        Ok(goals.iter().all(|(_, reason)| reason.is_some()))
    };
    if run.complete(budget, &mut look)? {
        look(&mut run, u64::MAX, budget)?;
    }
    let reasons: Option<Vec<Reason>> = goals.into_iter().map(|(_, reason)| reason).collect();
    let reasons = reasons.ok_or_else(|| Stop::gave_up("a word difference is wrong"))?;
    let (derivation, facts) = goals::prove(&run, &reasons, budget)?;
    let builder = Builder::resume(variant.generators, strings.relations.len(), derivation);
    Ok((builder, facts.into_iter().map(Fact::new).collect()))
}
