//! The certificate of normal forms that come from an automatic structure.

use crate::algebra::Word;
use crate::budget::Stop;
use crate::engines::rewriting::AutomaticForms;
use crate::problem::Problem;
use crate::proof::automata::{Escape, proof};
use dehn_format::v2::{Expression, Question};
use itertools::Itertools;

/// Up to this many different forms, each is told from each other. Beyond, only from the first.
const MAX_COMPARED: usize = 32;

/// It says that each word equals its form, and then that different forms are different elements.
/// The word 1 counts as a form, so the automata are checked unless every word is 1.
pub(super) fn certificate(
    problem: &Problem,
    words: Vec<Expression>,
    found: AutomaticForms,
) -> Result<Vec<u8>, Stop> {
    let AutomaticForms { forms, equalities, automata, .. } = found;
    let one = Word::one();
    let distinct = [&one].into_iter().chain(&forms).unique().collect_vec();
    let compared = if distinct.len() <= MAX_COMPARED { distinct.len() } else { 1 };
    let pairs = (0..compared).flat_map(|i| (i + 1..distinct.len()).map(move |j| (j, i)));
    let different = pairs.map(|(j, i)| (distinct[j].expression(), distinct[i]));
    let sides = words.into_iter().zip(&forms).chain(different);
    let questions = sides.map(|(word, form)| Question::Equal(word, form.expression()));
    let asked = Problem::new(problem.structure.clone(), questions.collect());

    let mut proofs = Vec::from_iter((!forms.is_empty()).then_some(equalities));
    let moved = (forms.len()..asked.questions.len()).map(|q| (q, Escape::Moves { point: vec![] }));
    if distinct.len() > 1 {
        proofs.push(proof(&asked, automata, moved.collect())?);
    }
    Ok(problem.certificate_for(&asked.questions, proofs))
}
