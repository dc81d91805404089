//! Searches for a rewrite path from a word to 1, as in section 5 of Hughes's thesis.
//!
//! Dehn's algorithm comes first, since it takes linear time. Then letters are eliminated (5.1),
//! and cyclic words are searched best-first (5.2, 5.3).

mod best_first;

#[cfg(test)]
mod tests;

use crate::algebra::Meter;
use crate::algebra::{Letter, Word};
use crate::budget::{Budget, Stop};
use crate::engines::{Board, Strategy, each_question};
use crate::model::reading::Reader;
use crate::options::Method;
use crate::problem::Problem;
use crate::proof::{Builder, Consequence, DehnRules, Fact, ProvedRelator, RelatorRotations, Trail};
use crate::proof::{Tietze, TietzePolicy, TietzeTarget, Triple};
use best_first::PathBound;
use dehn_format::{Argument, Conclusion, Proof, Question};
use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// The search does not try to beat a greater area than this.
const MAX_AREA_TO_SHORTEN: u32 = 200;
/// Nor does it try on a longer word.
const MAX_LENGTH_TO_SHORTEN: usize = 1000;
/// Generators go only while the relators and the word at most double in all.
const ELIMINATION: TietzePolicy = TietzePolicy { target: TietzeTarget::FewGenerators, growth: 2 };

/// The ways to run this engine that suit the problem.
pub(crate) fn strategies(problem: &Problem) -> Vec<Strategy> {
    if problem.group().is_none() || equalities(problem).next().is_none() {
        return Vec::new();
    }
    vec![Strategy::new(Method::Search, "graph search", 6, run)]
}

fn equalities(problem: &Problem) -> impl Iterator<Item = usize> {
    (0..problem.questions.len()).filter(|&q| matches!(problem.questions[q], Question::Equal(..)))
}

fn run(problem: &Problem, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    each_question(equalities(problem), budget, board, |question, budget| {
        board.answer(question, SearchGoal::read(problem, question, budget)?.prove(budget)?);
        Ok(())
    })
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
    let improve = |budget: &mut Budget| -> Result<(), Stop> {
        let goal = SearchGoal::read(problem, question, budget)?;
        while bound > 1 && goal.letters.len() <= MAX_LENGTH_TO_SHORTEN {
            let mut trail = Trail::new(goal.letters.clone());
            best_first::search(&mut trail, &goal.relators, PathBound::FewerThan(bound), budget)?;
            bound = trail.steps() as u32;
            let mut builder = goal.builder.clone();
            let fact = trail.into_fact(&goal.word, &mut builder);
            best = Some(conclude(&builder, fact));
        }
        Ok(())
    };
    // However the search ends, the best path so far stands.
    budget.within(ticks, improve).ok();
    best.map(|argument| Proof { questions: vec![question as u32], argument })
}

/// A word to be proved trivial.
struct SearchGoal {
    word: Word,
    letters: Vec<Letter>,
    builder: Builder,
    relators: RelatorRotations,
}

impl SearchGoal {
    fn read(problem: &Problem, question: usize, budget: &mut Budget) -> Result<SearchGoal, Stop> {
        let asked = &problem.questions[question];
        let (Some(group), Question::Equal(left, right)) = (problem.group(), asked) else {
            return Err(Stop::gave_up("not an equality in a group"));
        };
        let reader = Reader::with_roots(group, [asked])?;
        if !reader.roots().is_empty() {
            return Err(Stop::gave_up("a power is too long to search through"));
        }
        let word = reader.difference(left, right)?;
        let builder = Builder::new(group.generators.len() as u32, group.relations.len(), &[]);
        budget.spend(word.length().to_u64().unwrap_or(0).min(1 << 22) * 20)?;
        let facts = Fact::relators(group.relations.len());
        let relators =
            RelatorRotations::new(reader.relators(group)?.into_iter().zip(facts), budget)?;
        Ok(SearchGoal { letters: word.spell()?, word, builder, relators })
    }

    fn prove(self, budget: &mut Budget) -> Result<Argument, Stop> {
        let SearchGoal { word, letters, mut builder, relators } = self;
        let rules = DehnRules::new(&relators, letters.len(), budget)?;
        let mut trail = Trail::new(letters);
        rules.reduce(&mut trail, budget)?;
        let fact = if trail.is_empty() {
            trail.into_fact(&word, &mut builder)
        } else {
            eliminate_and_search(&word, trail, relators, &mut builder, budget)?
        };
        Ok(conclude(&builder, fact))
    }
}

/// The fact that is the word from which the trail started.
fn eliminate_and_search(
    start: &Word,
    mut trail: Trail,
    table: RelatorRotations,
    builder: &mut Builder,
    budget: &mut Budget,
) -> Result<Fact, Stop> {
    let meter = &mut Meter::new(budget);
    let reduced = [Word::from_letters(&trail.word())];
    let relators = table.relators.into_iter().map(|(word, fact)| (word, Consequence::of(fact)));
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
