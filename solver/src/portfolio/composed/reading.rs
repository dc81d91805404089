//! Between expressions and words, with no root: a map of a network has none.

use super::oracle;
use crate::algebra::{Meter, Word, expressions};
use crate::budget::{Budget, Stop};
use crate::model::Model;
use crate::model::reading::Reader;
use dehn_format::v2::{Expression, Presentation};

/// The reduced word, with every power written out.
pub(super) fn word(expression: &Expression, budget: &mut Budget) -> Result<Word, Stop> {
    Reader::plain().read_within(expression, Word::generator, budget)
}

pub(super) fn words(expressions: &[Expression], budget: &mut Budget) -> Result<Vec<Word>, Stop> {
    expressions.iter().map(|expression| word(expression, budget)).collect()
}

pub(super) fn relators(group: &Presentation, budget: &mut Budget) -> Result<Vec<Word>, Stop> {
    let relator = |relation| word(&expressions::relator(relation), budget);
    group.relations.iter().map(relator).collect()
}

/// The group with these relators, on generators that are named by a letter and their numbers.
pub(super) fn presentation(letter: char, generators: usize, relators: &[Word]) -> Presentation {
    Presentation {
        generators: (1..=generators).map(|number| format!("{letter}{number}")).collect(),
        relations: relators.iter().map(|relator| (relator.expression(), None)).collect(),
    }
}

/// The group as words, with no question.
pub(super) fn model(group: &Presentation, budget: &mut Budget) -> Result<Model<'static>, Stop> {
    Model::of(oracle::problem(group, Vec::new()), budget)
}

/// The image of each word, where each generator has one.
pub(super) fn substitute(
    words: &[Word],
    images: &[Word],
    budget: &mut Budget,
) -> Result<Vec<Word>, Stop> {
    let meter = &mut Meter::new(budget);
    words.iter().map(|word| meter.substitute(word, |x| images.get(x.index()))).collect()
}
