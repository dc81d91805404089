//! Which strategies run on which problems, and in what order.
//!
//! What is known comes first, then a brief attempt by each engine. Only if that leaves a question
//! open are smaller problems worked out, so an easy question never pays for them.

use super::carrying::through;
use super::composed;
use super::knowledge::Known;
use super::priors::Outlook;
use super::race::Race;
use super::schedule::{Schedule, brief_ticks};
use super::{as_words, sizes, smaller, vast};
use crate::budget::{Budget, Stop};
use crate::engines::{self, Strategy, of_method};
use crate::model::{self, Goal, Model, Reading};
use crate::options::Method;
use crate::reductions::Reduction;
use std::sync::atomic::Ordering::Relaxed;

/// Knowledge answers in about linear time, so its first attempt is meant to be its last.
const KNOWN_TICKS: u64 = 20_000_000;
/// What it gets on top for each syllable, and what each engine gets on a very long question.
const TICKS_PER_SYLLABLE: u64 = 1000;
/// What a first attempt gets on top for each generator. That is enough for the abelianisation
/// or a small projection, which must come before tables with a column for each generator fill the
/// memory.
const TICKS_PER_GENERATOR: u64 = 2000;
/// The most that working out a reduction may take, on top of those ticks for each syllable.
const REDUCTION_TICKS: u64 = 1_000_000;
/// Strategies that are unlikely to win keep this many times less of the time: those on the whole
/// where a retract or a theory's presentation holds every open question, and those
/// after Tietze moves that shorten little.
const DEMOTION: u64 = 4;
/// These engines eliminate generators by themselves.
const ELIMINATING: [Method; 2] = [Method::Magnus, Method::Search];

/// Works until every question is closed, every strategy has ended, or the race is over.
pub(super) fn work(race: &Race, known: &[&Known]) {
    vast::attempt(race);
    let Reading { models, long } = read(race);
    race.has_many_models.store(models.len() + long.len() > 1, Relaxed);
    // The schedule borrows these, so they come first.
    let mut retracts = Vec::new();
    let mut eliminations = Vec::new();
    let translation;
    let mut schedule = Schedule::new(race, models.iter().map(Model::bytes).sum());
    let chosen = |strategies| of_method(race.options.method, strategies);
    let linear = TICKS_PER_SYLLABLE * models.iter().map(Model::syllables).sum::<usize>() as u64;
    let generators = race.problem.generators().len() as u64;
    let brief_and_wide = |weight| brief_ticks(weight) + TICKS_PER_GENERATOR * generators;

    models.iter().for_each(|model| schedule.add(chosen(recall(known, model))));
    schedule.first_attempts_of(|_| KNOWN_TICKS + linear);

    schedule.add(engines::on_statement(race.problem, race.options));
    schedule.add(chosen(super::theories::strategies(race.problem, known)));
    models.iter().for_each(|model| schedule.add(chosen(all_on_words(race, model))));
    schedule.add(composed::strategies(race, known));
    match models.iter().filter_map(Model::long_question).max() {
        Some(operations) => schedule.first_attempts_of(|_| TICKS_PER_SYLLABLE * operations as u64),
        None => schedule.first_attempts_of(brief_and_wide),
    }

    if let Some(theory) = as_words::recognise(race) {
        translation = as_words::translate(&theory, &mut Budget::new(schedule.grant()));
        if let Some(translation) = &translation {
            schedule.spare_memory(translation.bytes());
            let open = (0..race.problem.questions.len()).filter(|q| race.is_open(*q));
            if open.eq(theory.questions()) {
                schedule.demote(DEMOTION);
            }
        }
        schedule.add(as_words::strategies(race, &theory, translation.as_ref()));
        schedule.first_attempts();
    }

    retracts.extend(reduce(race, &mut schedule, &models, Reduction::retract));
    let is_covered = |question| retracts.iter().any(|retract| retract.covers(question));
    if race.has_open()
        && (0..race.problem.questions.len()).all(|q| !race.is_open(q) || is_covered(q))
    {
        schedule.demote(DEMOTION);
    }
    for retract in &retracts {
        let recalled = chosen(recall(known, retract.target()));
        schedule.add(recalled.into_iter().map(|s| through(retract, s)).collect());
    }
    schedule.first_attempts_of(|_| KNOWN_TICKS + linear);
    for retract in &retracts {
        let strategies = chosen(all_on_words(race, retract.target()));
        schedule.add(strategies.into_iter().map(|s| through(retract, s)).collect());
    }
    schedule.first_attempts();

    eliminations.extend(reduce(race, &mut schedule, &models, Reduction::simplified));
    for elimination in &eliminations {
        let mut strategies = chosen(after_tietze_moves(race, known, elimination.target()));
        if !elimination.is_much_shorter() {
            strategies.iter_mut().for_each(|s| s.weight = s.weight.div_ceil(DEMOTION));
        }
        if elimination.is_much_shorter() && takes_automata(race) {
            let automatic = engines::rewriting::automatic_strategy(elimination.target());
            strategies.extend(chosen(Vec::from_iter(automatic)));
        }
        strategies.extend(composed::after_tietze_moves(race, known, &elimination.target().problem));
        race.is_reducible.store(true, Relaxed);
        // It is the same group with the same questions, so how far a search gets there counts here.
        let carried =
            strategies.into_iter().map(|s| Strategy { gauge: s.gauge, ..through(elimination, s) });
        schedule.add(carried.collect());
    }
    if race.has_open() {
        let method = race.options.method;
        models.iter().for_each(|model| schedule.add(smaller::with_fewer_relations(model, method)));
        schedule.add(Vec::from_iter(smaller::each_alone(race.problem, &long, method)));
    }
    schedule.first_attempts_of(brief_and_wide);
    models.iter().for_each(|model| sizes::favour_finite(race, &mut schedule, model));
    if race.has_open()
        && !race.errand.is_threadless
        && let Some(outlook) = Outlook::of(race, &models, &mut Budget::new(schedule.grant()))
    {
        schedule.expect(outlook);
    }
    schedule.finish();
}

fn all_on_words<'a>(race: &Race, model: &'a Model) -> Vec<Strategy<'a>> {
    let mut strategies = engines::on_words(model);
    if takes_automata(race) {
        strategies.extend(engines::transducers::strategies(model));
        strategies.extend(engines::rewriting::automatic_strategy(model));
    }
    strategies
}

/// An oracle's many questions would each repeat a long search, and a law's proof cannot use one.
/// Nor does `dehn-verify` cover them.
fn takes_automata(race: &Race) -> bool {
    race.errand.depth == 0 && !race.problem.is_symbolic() && !race.errand.wants_covered
}

/// A strategy for each piece of knowledge that is about the model's presentation.
fn recall<'a>(known: &[&'a Known], model: &'a Model) -> Vec<Strategy<'a>> {
    known.iter().flat_map(|known| known.strategies(model)).collect()
}

/// The strategies for a simplified presentation. Only a network carries a finite order back, or a
/// shortlex system, so the strategies for those are late.
fn after_tietze_moves<'a>(
    race: &Race,
    known: &[&'a Known],
    target: &'a Model,
) -> Vec<Strategy<'a>> {
    let all = || {
        let all = recall(known, target).into_iter().chain(engines::on_words(target));
        all.filter(|strategy| !ELIMINATING.contains(&strategy.method))
    };
    let asks_order = target.asks(|goal| matches!(goal, Goal::Order));
    let asks_more = target.asks(|goal| !matches!(goal, Goal::Order | Goal::Convergent));
    let mut strategies: Vec<_> =
        all().filter(|s| asks_more || s.method == Method::Quotients).collect();
    // An oracle's callers take an equality only from an argument of version 1.
    if race.problem.is_symbolic() || (race.errand.depth > 0 && !asks_order) {
        return strategies;
    }
    let late = all().filter(|s| s.method == Method::Rewriting || s.method == Method::Cosets);
    if asks_order {
        strategies.extend(late.map(|strategy| strategy.late_if(true)));
    } else if target.asks(|goal| matches!(goal, Goal::Equal(..))) {
        let shortlex = late.filter(|s| s.method == Method::Rewriting).take(1);
        strategies
            .extend(shortlex.map(|s| Strategy { weight: s.weight / DEMOTION, ..s }.late_if(true)));
    }
    strategies
}

/// The questions about words, as words. Those that cannot be read are closed.
fn read<'a>(race: &Race<'a>) -> Reading<'a> {
    let mut questions = model::questions_about_words(race.problem);
    questions.retain(|&question| race.is_open(question));
    if questions.is_empty() {
        return Reading::default();
    }
    Reading::new(race.problem, &questions, &mut Budget::new(&race.grant)).unwrap_or_else(|stop| {
        if stop.is_local() {
            questions.iter().for_each(|&question| race.abandon(question, stop.clone()));
        }
        Reading::default()
    })
}

/// The reduction of each model's open questions, where there is one and it is found quickly.
fn reduce<'a>(
    race: &Race,
    schedule: &mut Schedule,
    models: &'a [Model],
    reduction: impl Fn(&'a Model, &[usize], &mut Budget) -> Result<Option<Reduction<'a>>, Stop>,
) -> Vec<Reduction<'a>> {
    let mut reductions = Vec::new();
    for model in models {
        // Abelian invariants have an elimination of their own.
        let gains = |q: &usize| !matches!(model.goal(*q), Some(Goal::AbelianInvariants));
        let open: Vec<usize> = model.questions().filter(|q| race.is_open(*q) && gains(q)).collect();
        if open.is_empty() {
            continue;
        }
        let ticks = REDUCTION_TICKS + TICKS_PER_SYLLABLE * model.syllables() as u64;
        let attempt = |budget: &mut Budget| reduction(model, &open, budget);
        if let Ok(Some(Some(found))) = Budget::new(schedule.grant()).within(ticks, attempt) {
            let presentation = &found.target().presentation;
            let generators = presentation.generators;
            let relations = presentation.relations.len();
            tracing::info!(generators, relations, "there is a smaller problem {}", found.name());
            schedule.spare_memory(found.bytes());
            reductions.push(found);
        }
    }
    reductions
}
