//! An element of a product has infinite order if its image in a factor has. That is often far
//! easier to show there, as in a group with one relator.

use super::draft::{Draft, Group};
use super::inquiry::{Inquiry, structure};
use super::naming::{GroupName, standard_presentation};
use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Stop};
use crate::model::plain::substitute;
use dehn_check::Answer;
use dehn_format::v2::Question;
use itertools::Itertools;

/// Those of the words that it could show to have infinite order in the named group.
pub(super) fn show_infinite(
    (name, group): (&GroupName, &Group),
    words: &[Word],
    inquiry: &mut Inquiry,
    draft: &mut Draft,
    budget: &mut Budget,
) -> Result<Vec<Word>, Stop> {
    let (mut shown, mut first) = (Vec::new(), 0);
    for factor in name.factors() {
        let own = first..first + factor.rank();
        first = own.end;
        let image = |x: Generator| match own.contains(&x.index()) {
            true => Word::generator(Generator::at(x.index() - own.start)),
            false => Word::one(),
        };
        let projection = group.generators().map(image).collect_vec();
        let open = words.iter().filter(|word| !shown.contains(*word)).cloned().collect_vec();
        let images = substitute(&open, &projection, budget)?;
        let questions =
            images.iter().map(|it| Question::ElementOrder(it.expression())).collect_vec();
        let presentation = standard_presentation(factor, draft);
        let replies = inquiry.ask(structure(&presentation), &questions)?;
        let infinite =
            replies.answers.iter().positions(|it| *it == Ok(Answer::Infinite)).collect_vec();
        if infinite.is_empty() {
            continue;
        }
        let factor = draft.add(presentation, budget)?;
        draft.adopt(factor.id, &questions, replies.proofs)?;
        draft.show_relators(&factor, substitute(&group.relators, &projection, budget)?, budget)?;
        let network = &mut draft.network;
        let map = network.homomorphism([group.id, factor.id], &projection);
        for word in infinite.into_iter().map(|place| &open[place]) {
            let lists = [network.element(group.id, &word.expression()), network.one(group.id)];
            network.transfer(map, lists);
            shown.push(word.clone());
        }
    }
    Ok(shown)
}
