//! Searches for a rewrite path from a word to 1, as in section 5 of Hughes's thesis.
//!
//! Dehn's algorithm comes first, since it takes linear time. Then letters are eliminated (5.1),
//! and cyclic words are searched best-first (5.2, 5.3).

mod best_first;
mod saturation;
mod vast;

#[cfg(test)]
mod tests;

use crate::algebra::{Letter, MAX_LENGTH, Meter, Word};
use crate::budget::{Budget, Gauge, Stop};
use crate::engines::{Board, Strategy, each_question};
use crate::model::{Goal, Model};
use crate::options::Method;
use crate::problem::Problem;
use crate::proof::{Builder, Consequence, DehnRules, Fact, ProvedRelator, RelatorRotations, Trail};
use crate::proof::{Tietze, TietzePolicy, TietzeTarget, Triple};
use best_first::PathBound;
use dehn_format::v2::{Argument, Conclusion, Proof};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
pub(crate) use saturation::brief_proofs;
pub(crate) use vast::{prove_vast, vast_questions};

/// The search does not try to beat a greater area than this.
const MAX_AREA_TO_SHORTEN: u32 = 200;
/// Nor does it try on a longer word.
const MAX_LENGTH_TO_SHORTEN: usize = 1000;
const TICKS_PER_LETTER: u64 = 20;
/// Generators go only while the relators and the word at most double in all.
const ELIMINATION: TietzePolicy = TietzePolicy { target: TietzeTarget::FewGenerators, growth: 2 };

/// The ways to run this engine that suit the model.
pub(crate) fn strategies<'a>(model: &'a Model) -> Vec<Strategy<'a>> {
    if !model.presentation.is_group || equalities(model).next().is_none() {
        return Vec::new();
    }
    vec![
        Strategy::new(Method::Search, "graph search", 6, |budget, board| run(model, budget, board))
            .gauged(Gauge::Words),
    ]
}

fn equalities(model: &Model) -> impl Iterator<Item = usize> {
    let equalities = model.goals.iter().filter(|(_, goal)| matches!(goal, Goal::Equal(..)));
    equalities.map(|(question, _)| *question)
}

fn run(model: &Model, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let relators = rotations(model, budget)?;
    each_question(equalities(model), budget, board, |question, budget| {
        let goal = SearchGoal::new(model, question, budget)?;
        let argument = budget.holding(relators.bytes(), |budget| goal.prove(&relators, budget))?;
        board.answer(question, argument);
        Ok(())
    })
}

/// The moves of the search.
fn rotations(model: &Model, budget: &mut Budget) -> Result<RelatorRotations, Stop> {
    let presentation = &model.presentation;
    if !presentation.roots.is_empty() {
        return Err(Stop::gave_up("a power is too long to search through"));
    }
    let facts = Fact::relators(presentation.relations.len());
    RelatorRotations::new(presentation.relators().cloned().zip(facts), budget)
}

/// A proof of the equality with less than this area, the least found in that many ticks.
pub(crate) fn shorten(
    problem: &Problem,
    question: usize,
    area: &BigUint,
    budget: &mut Budget,
    ticks: u64,
) -> Option<Proof> {
    let mut bound = area.to_u32().filter(|area| *area <= MAX_AREA_TO_SHORTEN)?;
    let mut best = None;
    problem.group()?;
    let improve = |budget: &mut Budget| -> Result<(), Stop> {
        let model = Model::read(problem, &[question], budget)?;
        let relators = rotations(&model, budget)?;
        let goal = SearchGoal::new(&model, question, budget)?;
        while bound > 1 && goal.letters.len() <= MAX_LENGTH_TO_SHORTEN {
            let mut trail = Trail::new(goal.letters.clone());
            best_first::search(&mut trail, &relators, PathBound::FewerThan(bound), budget)?;
            bound = trail.steps() as u32;
            let mut builder = goal.builder.clone();
            let fact = trail.into_fact(goal.word, &mut builder);
            best = Some(conclude(&builder, fact));
        }
        Ok(())
    };
    // However the search ends, the best path so far stands.
    budget.within(ticks, improve).ok();
    best.map(|argument| Proof::new(vec![question as u32], argument))
}

/// A word to be proved trivial.
struct SearchGoal<'a> {
    word: &'a Word,
    letters: Vec<Letter>,
    builder: Builder,
}

impl<'a> SearchGoal<'a> {
    fn new(model: &'a Model, question: usize, budget: &mut Budget) -> Result<Self, Stop> {
        let Some(Goal::Equal(word, _)) = model.goal(question) else {
            return Err(Stop::gave_up("not an equality"));
        };
        let length = word.length().to_usize().filter(|n| *n <= MAX_LENGTH).ok_or(Stop::TooLong)?;
        budget.spend(TICKS_PER_LETTER * length as u64)?;
        let builder =
            Builder::new(model.presentation.generators, model.presentation.relations.len(), &[]);
        Ok(SearchGoal { word, letters: word.spell()?, builder })
    }

    fn prove(self, relators: &RelatorRotations, budget: &mut Budget) -> Result<Argument, Stop> {
        let SearchGoal { word, letters, mut builder } = self;
        let rules = DehnRules::new(relators, letters.len(), budget)?;
        let mut trail = Trail::new(letters);
        rules.reduce(&mut trail, budget)?;
        let fact = if trail.is_empty() {
            trail.into_fact(word, &mut builder)
        } else {
            eliminate_and_search(word, trail, relators, &mut builder, budget)?
        };
        Ok(conclude(&builder, fact))
    }
}

/// The fact that is the word from which the trail started.
fn eliminate_and_search(
    start: &Word,
    mut trail: Trail,
    table: &RelatorRotations,
    builder: &mut Builder,
    budget: &mut Budget,
) -> Result<Fact, Stop> {
    let meter = &mut Meter::new(budget);
    let reduced = [Word::from_letters(&trail.word())];
    let relators = table.relators.iter().map(|(word, fact)| (word.clone(), Consequence::of(*fact)));
    let mut tietze = Tietze::new(builder, relators, &reduced, ELIMINATION, meter)?;
    let (rewritten, rewriting) = tietze.rewrite(builder, &reduced[0], meter)?;
    let table = RelatorRotations::new(tietze.relators().iter().map(cited), meter.budget())?;
    if rewriting.is_empty() {
        best_first::search(&mut trail, &table, PathBound::Any, meter.budget())?;
        return Ok(trail.into_fact(start, builder));
    }
    let mut rest = Trail::new(rewritten.spell()?);
    best_first::search(&mut rest, &table, PathBound::Any, meter.budget())?;
    let first = Consequence::of(trail.into_fact(start, builder));
    let last = Consequence::of(rest.into_fact(&rewritten, builder));
    let product = Triple::product(
        [&first, &rewriting.inverse(), &last].into_iter().filter(|c| !c.is_empty()),
    );
    Ok(builder.triples(&product))
}

/// The fact of which a relator is a conjugate, with its word. A path can turn it without a step.
fn cited(ProvedRelator { word, proof, .. }: &ProvedRelator) -> (Word, Fact) {
    (word.left_conjugate(&proof.by.inverse()).inverse_if(proof.inverse), proof.fact)
}

fn conclude(builder: &Builder, mut fact: Fact) -> Argument {
    let derivation = builder.trimmed([&mut fact]);
    Argument::Facts(derivation, vec![Conclusion::Equal(fact.number())])
}
