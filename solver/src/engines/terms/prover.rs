//! Unfailing completion as a strategy: the choice of order, the goals, and the answers.

use super::choice::{Family, likely_order};
use super::claims::convergence;
use super::lemma::{Lemma, Origin};
use super::order::Order;
use super::proof::Proofs;
use super::saturation::{Event, Saturation, Scoring, Settings};
use super::signature::Signature;
use super::term::{self, Cell, Term};
use super::theory::Theory;
use crate::budget::{Budget, Stop};
use crate::engines::Board;
use dehn_format::Proof;
use rustc_hash::FxHashMap;

/// Past this many, the subterms of goals get no names.
const MAX_DEFINITIONS: usize = 300;

#[derive(Clone, Copy, Debug)]
pub(super) struct Tactic {
    pub(super) family: Family,
    /// Whether to name each ground subterm of the goals by a new constant. Terms that look like the
    /// goal then score as small, which steers the search (Smallbone, 2021).
    pub(super) flatten: bool,
    pub(super) scoring: Scoring,
}

pub(super) fn prove(
    theory: &Theory,
    tactic: Tactic,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let mut signature = theory.signature.clone();
    let mut given = theory.axiom_lemmas();
    let mut open: Vec<usize> = (0..theory.questions.len()).filter(|&q| board.is_open(q)).collect();
    let mut goals = Vec::new();
    for &question in &open {
        for ([left, right], number) in theory.goals(question).iter().zip(0..) {
            let goal = term::apply(signature.goal(question), &[left, right]);
            goals.push(Lemma::given(&goal, &[signature.falsum()], Origin::Goal(number)));
        }
    }
    if tactic.flatten {
        let mut names = FxHashMap::default();
        for goal in &goals {
            term::with_stack(|| {
                name_subterms(&goal.sides[0], &mut signature, &mut names, &mut given)
            });
        }
    }
    given.extend(goals);
    let order = likely_order(&signature.arities, &given, tactic.family);
    let settings = Settings { unfailing: true, scoring: tactic.scoring };
    let mut saturation = Saturation::new(signature, &order, given, settings);
    while !open.is_empty() {
        match saturation.advance(budget)? {
            Event::Rule(_) | Event::PutOff(_) => {}
            Event::Solved { question, lemma } if board.is_open(question) => {
                board.answer(question, Proofs::new(&saturation, budget).of_goal(lemma)?);
            }
            Event::Solved { question, .. } => saturation.close(question),
            Event::Collapsed(citation) => {
                for question in open.drain(..) {
                    if let Some(goal) = theory.goals(question).first() {
                        let proofs = Proofs::new(&saturation, budget);
                        board.answer(question, proofs.of_collapse(citation, goal)?);
                    }
                }
            }
            Event::Saturated => return refute(theory, &saturation, &order, &open, budget, board),
        }
        budget.spend(20 * open.len() as u64)?;
        open.extract_if(.., |q| !board.is_open(*q)).for_each(|question| saturation.close(question));
    }
    Ok(())
}

/// Answers what a saturated system can: no to ground goals, and yes to `Convergent`.
fn refute(
    theory: &Theory,
    saturation: &Saturation,
    order: &Order,
    open: &[usize],
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let is_ground = |side: &Term| term::variable_bound(side) == 0;
    let suits = |&&q: &&usize| theory.goals(q).iter().flatten().all(is_ground);
    let questions: Vec<u32> = open.iter().filter(suits).map(|&q| q as u32).collect();
    let convergent =
        !saturation.signature.has_definitions() && !saturation.rewriter.has_unoriented();
    let certified = convergent && questions.len() == open.len();
    if convergent && !questions.is_empty() {
        let proved = questions.iter().any(|&q| theory.questions[q as usize].is_none());
        let argument = convergence(saturation, order, proved, budget)?;
        board.offer(Proof { questions, argument });
    }
    certified
        .then_some(())
        .ok_or(Stop::gave_up("saturated, but not in a way that has a certificate"))
}

/// Defines a constant for each compound ground subterm. Gives the term's name, if it is ground.
fn name_subterms(
    term: &[Cell],
    signature: &mut Signature,
    names: &mut FxHashMap<Term, Cell>,
    given: &mut Vec<Lemma>,
) -> Option<Cell> {
    if term.len() == 1 {
        return Some(term[0]).filter(|cell| cell.variable().is_none());
    }
    let inner = term::arguments(term).map(|inner| name_subterms(inner, signature, names, given));
    let inner: Vec<Option<Cell>> = inner.collect();
    let top = Cell { size: 1 + inner.len() as u32, ..term[0] };
    let body: Term = [Some(top)].into_iter().chain(inner).collect::<Option<_>>()?;
    if !names.contains_key(&body)
        && names.len() < MAX_DEFINITIONS
        && (top.head as usize) < signature.own
    {
        let name = signature.define(&body);
        given.push(Lemma::given(&body, &[name], Origin::Definition));
        names.insert(body.clone(), name);
    }
    names.get(&body).copied()
}
