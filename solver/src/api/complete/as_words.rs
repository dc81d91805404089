//! Completion and normal forms for a theory whose terms are words. The engines for terms and for
//! strings take turns.

use super::orders::CompletionOptions;
use super::system::{CompletionOutcome, RewritingSystem};
use super::system::{NormalForm, ReducedWords, no_normal_forms};
use super::terms;
use crate::algebra::prefix::Grounding;
use crate::api::words::read_each;
use crate::budget::{Budget, Grant, Rounds, Stop};
use crate::certified::Certified;
use crate::error::Error;
use crate::portfolio::StringCompletion;
use crate::problem::Problem;
use crate::proof::shrink;
use crate::reductions::theories::normal_form;
use crate::syntax::{self, show_term_with};
use dehn_format::v2::{Argument, Certificate, Completion, Node, Proof, Question, Structure};
use dehn_format::v2::{Term, TermOrder};
use itertools::Itertools;

/// The engine for terms has more orders, so it gets the first word on an easy theory.
const GLANCE: u64 = 10_000_000;
/// The turns of the engine for strings, which is far the faster. The other's are longer.
const TURNS: Rounds = Rounds::new(1 << 29, 8);
const LONGER: u64 = 8;
/// Nor is a turn on strings more than one part in this many of the call.
const PARTS: u64 = 4;
/// A system that takes longer to check than this many turns waits, in case the terms have a smaller.
const CHECK_TURNS: u64 = 16;

/// What came of the turns.
enum Turns<T> {
    OnTerms(Result<T, Error>),
    OnStrings(Completion),
    /// The call ended in a turn on strings, after the engine for terms had got this far.
    Stopped(Result<T, Error>, Stop),
}

fn take_turns<T>(
    problem: &Problem,
    options: &CompletionOptions,
    grant: &Grant,
    on_terms: impl Fn(&Grant) -> Result<T, Error>,
    is_found: impl Fn(&T) -> bool,
) -> Result<Turns<T>, Error> {
    let budget = &mut Budget::new(grant);
    let wanted = terms::preference(problem.structure.theory().0, options)?;
    let search = (!options.new_operators).then(|| StringCompletion::new(problem, &wanted, budget));
    let Some(Ok(Some(search))) = search else { return Ok(Turns::OnTerms(on_terms(grant))) };
    let timeout = grant.elapsed().saturating_add(grant.time_left());
    let call = u64::try_from(timeout.as_nanos()).unwrap_or(u64::MAX);
    let (mut turns, mut ticks) = (TURNS, GLANCE);
    loop {
        let portion = grant.portion(ticks);
        let result = on_terms(&portion);
        let is_settled = match &result {
            Ok(found) => is_found(found),
            Err(error) => !matches!(error, Error::Unknown(_)),
        };
        if is_settled || grant.poll().is_err() {
            return Ok(Turns::OnTerms(result));
        }
        let has_ended = portion.poll().is_ok();
        let check_ticks = turns.ticks().saturating_mul(CHECK_TURNS).min(call);
        let seeking = grant.activity(|| "seeking a convergent system".into());
        let found = search.run(turns.ticks().min(call / PARTS), check_ticks, budget);
        drop(seeking);
        match found {
            Ok(Some(completion)) => return Ok(Turns::OnStrings(completion)),
            _ if has_ended => return Ok(Turns::OnTerms(result)),
            Ok(None) => {}
            Err(stop) if stop.is_local() => return Ok(Turns::OnTerms(on_terms(grant))),
            Err(stop) => return Ok(Turns::Stopped(result, stop)),
        }
        ticks = turns.ticks().saturating_mul(LONGER);
        turns.advance();
    }
}

pub(super) fn complete(
    problem: &Problem,
    options: &CompletionOptions,
    grant: &Grant,
) -> Result<RewritingSystem, Error> {
    let (symbols, axioms) = problem.structure.theory();
    let on_terms = |grant: &Grant| terms::complete(symbols, axioms, options, None, grant);
    let is_found = |system: &RewritingSystem| system.certificate.is_some();
    let completion = match take_turns(problem, options, grant, on_terms, is_found)? {
        Turns::OnTerms(result) => return result,
        Turns::Stopped(result, stop) => {
            return Ok(RewritingSystem {
                outcome: CompletionOutcome::Limit(stop.into()),
                ..result?
            });
        }
        Turns::OnStrings(completion) => completion,
    };
    let system = RewritingSystem {
        outcome: CompletionOutcome::Complete,
        rules: terms::print_all(symbols, &completion.rules),
        equations: Some(Vec::new()),
        new_axioms: Vec::new(),
        order: Some(terms::order_of(symbols, &completion.order, &completion.ranks)),
        certificate: None,
    };
    let proofs = vec![Proof::new(vec![0], Argument::Completion(completion))];
    let contents = Certificate::new(problem.structure.clone(), vec![Question::Convergent], proofs);
    system.with_check(Certified::new(contents, grant))
}

pub(super) fn reduce(
    problem: &Problem,
    texts: &[&str],
    options: &CompletionOptions,
    grant: &Grant,
) -> Result<ReducedWords, Error> {
    let on_terms = |grant: &Grant| terms::reduce(problem, texts, options, None, grant);
    let mut completion = match take_turns(problem, options, grant, on_terms, |_| true)? {
        Turns::OnTerms(result) => return result,
        Turns::Stopped(_, stop) => return Err(no_normal_forms(stop)),
        Turns::OnStrings(completion) => completion,
    };
    let (read, warnings) = read_each("term", texts, grant, |text| syntax::term(problem, text))?;
    let (own, axioms) = problem.structure.theory();
    let order = terms::order_of(own, &completion.order, &completion.ranks);
    let (mut chains, cited) = completion.lemmas.clone().unwrap_or_default();
    let rules = completion.rules.iter().zip(cited).collect_vec();
    let budget = &mut Budget::new(grant);
    let mut grounding = Grounding::new(own);
    let (mut forms, mut lemmas) = (Vec::new(), Vec::new());
    let mut questions = vec![Question::Convergent];
    for (text, (term, names)) in texts.iter().zip(&read) {
        let (form, steps) = normal_form(own, &rules, term, budget).map_err(no_normal_forms)?;
        let normal_form = show_term_with(own, &form, |x: u32| names[x as usize].clone());
        forms.push(NormalForm { word: text.to_string(), normal_form });
        let constants = grounding.constants(names);
        let [term, form] = [term, &form].map(|it| grounded(it, &constants));
        lemmas.push((0, (axioms.len() + chains.len()) as u32));
        chains.push((term.clone(), steps));
        questions.push(Question::Follows(vec![(term, form)]));
    }
    let symbols = grounding.symbols;
    // No rule has a new constant, so any place in the order will do that is not the top.
    let new = (symbols.len() - own.len()) as u32;
    completion.ranks = completion.ranks.iter().map(|rank| rank + new).chain(0..new).collect();
    if let TermOrder::KnuthBendix(variable, weights) = &mut completion.order {
        weights.resize(symbols.len(), *variable);
    }
    let stated = Problem::new(Structure::Theory(symbols, axioms.to_vec()), questions);
    let mut proofs = vec![Proof::new(vec![0], Argument::Completion(completion))];
    if !forms.is_empty() {
        let all = Proof::new((1..=forms.len() as u32).collect(), Argument::Lemmas(chains, lemmas));
        proofs.push(shrink(&stated, all, budget));
    }
    let contents = Certificate::new(stated.structure, stated.questions, proofs);
    let certificate = Certified::new(contents, grant)?;
    let (new_axioms, is_automatic) = (Vec::new(), false);
    Ok(ReducedWords { forms, order, new_axioms, warnings, certificate, is_automatic })
}

fn grounded(term: &[Node], constants: &[u32]) -> Term {
    let ground = |node: &Node| match node {
        Node::Variable(x) => Node::Symbol(constants[*x as usize]),
        Node::Symbol(_) => *node,
    };
    term.iter().map(ground).collect()
}
