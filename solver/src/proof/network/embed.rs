//! Takes a proof about some group into a network, and moves bounds between two spellings of a list.

use super::{GroupId, ListId, NetworkBuilder};
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::proof::{Builder, Consequence, Fact};
use dehn_format::v2::{Argument, Conclusion, Derivation, Inference, Network, Question};

impl NetworkBuilder {
    /// Takes in the proof of a question about this group, and gives the lists that it bounds.
    pub(crate) fn adopt(
        &mut self,
        group: GroupId,
        question: &Question,
        argument: Argument,
    ) -> Result<[ListId; 2], Stop> {
        let lists = self.lists_of(group, question);
        let lists = lists.ok_or_else(|| Stop::gave_up("no index answers the question"))?;
        match (argument, question) {
            (Argument::Network(network), _) => self.embed(group, network),
            (argument, Question::Order | Question::OrderAtLeast(_)) => {
                self.order_leaf(group, argument)?
            }
            (argument, _) => self.leaf(lists, argument)?,
        }
        Ok(lists)
    }

    /// Makes the inferences of a network about this group. Its findings are dropped.
    pub(crate) fn embed(&mut self, stated: GroupId, other: Network) {
        let mut groups = vec![stated];
        groups.extend(other.groups.into_iter().map(|presentation| self.group(presentation)));
        let of = |group: u32| groups[group as usize];
        let first_map = self.network.maps.len() as u32;
        for map in other.maps {
            self.map([of(map.source), of(map.target)], map.points as usize, map.images);
        }
        let representations = other.representations.into_iter();
        let representations: Vec<_> =
            representations.map(|(group, it)| self.representation(of(group), it)).collect();
        let lists: Vec<_> = other
            .lists
            .into_iter()
            .map(|(group, elements)| self.list(of(group), elements))
            .collect();
        for mut inference in other.inferences {
            // Leaving one out can only widen intervals.
            let Some(cited) = citations(&mut inference) else { continue };
            for citation in cited {
                match citation {
                    Citation::Group(number) => *number = of(*number).number(),
                    Citation::Map(number) => *number += first_map,
                    Citation::Representation(number) => {
                        *number = representations[*number as usize].number();
                    }
                    Citation::List(number) => *number = lists[*number as usize].number(),
                }
            }
            self.infer(inference);
        }
    }

    /// Shows that each element of A is, with no relation, that word in the elements of B.
    pub(crate) fn products(
        &mut self,
        lists: [ListId; 2],
        words: impl IntoIterator<Item = Word>,
    ) -> Result<(), Stop> {
        let link = |word: Word| Conclusion::Member(vec![(Fact::EMPTY.number(), word.store())]);
        let conclusions = words.into_iter().map(link).collect();
        self.leaf(lists, Argument::Facts(Derivation::default(), conclusions))
    }

    /// Shows that words are 1, each of which is just this consequence of the builder's facts.
    pub(crate) fn consequences(
        &mut self,
        group: GroupId,
        mut builder: Builder,
        proved: impl IntoIterator<Item = (Word, Consequence)>,
    ) -> Result<(), Stop> {
        let conclude = |(word, proof)| (word, Conclusion::Equal(builder.fact(&proof).number()));
        let (words, conclusions): (Vec<Word>, _) = proved.into_iter().map(conclude).unzip();
        let lists = [self.words(group, &words), self.one(group)];
        self.leaf(lists, builder.argument(conclusions))
    }

    /// Shows that each of two lists lies in the other, where they have the same reduced words.
    pub(crate) fn respell(&mut self, one: ListId, other: ListId) -> Result<(), Stop> {
        if one != other {
            let members = Generator::first(self.elements(one).len() as u32).map(Word::generator);
            self.products([one, other], members.clone())?;
            self.products([other, one], members)?;
        }
        Ok(())
    }

    /// Moves both bounds to other lists, which are known to generate the same subgroups.
    pub(crate) fn restate(&mut self, [a, b]: [ListId; 2], [new_a, new_b]: [ListId; 2]) {
        if a != new_a {
            self.triangle(new_a, a, b);
            self.triangle(a, new_a, b);
        }
        if b != new_b {
            self.triangle(new_a, b, new_b);
            self.triangle(new_a, new_b, b);
        }
    }

    /// Moves both bounds to other lists, which have the same reduced words.
    pub(crate) fn restate_freely(
        &mut self,
        from: [ListId; 2],
        to: [ListId; 2],
    ) -> Result<(), Stop> {
        self.respell(from[0], to[0])?;
        self.respell(from[1], to[1])?;
        self.restate(from, to);
        Ok(())
    }
}

/// A number by which an inference names another part of its network.
pub(crate) enum Citation<'a> {
    Group(&'a mut u32),
    Map(&'a mut u32),
    Representation(&'a mut u32),
    List(&'a mut u32),
}

/// `None` for a kind whose citations are not known.
pub(crate) fn citations(inference: &mut Inference) -> Option<Vec<Citation<'_>>> {
    use Citation::{Group, List, Map, Representation};
    Some(match inference {
        Inference::Leaf { a, b, .. } | Inference::Period { a, b, .. } => vec![List(a), List(b)],
        Inference::OrderLeaf { group, .. } | Inference::Diagonal { group, .. } => {
            vec![Group(group)]
        }
        Inference::Triangle { a, b, c }
        | Inference::Normalises { a, b, c }
        | Inference::Centralises { a, b, c }
        | Inference::Cosets { a, b, loops: c, .. } => vec![List(a), List(b), List(c)],
        Inference::Power { a, .. }
        | Inference::OneRelator { a }
        | Inference::SmallCancellation { a, .. } => vec![List(a)],
        Inference::Transfer { map, a, b } => vec![Map(map), List(a), List(b)],
        Inference::Orbit { representation, a, b, .. }
        | Inference::Moves { representation, a, b, .. }
        | Inference::Pump { representation, a, b, .. }
        | Inference::Depths { representation, a, b, .. } => {
            vec![Representation(representation), List(a), List(b)]
        }
        Inference::MatrixTrace { representation, a } => {
            vec![Representation(representation), List(a)]
        }
        Inference::Isomorphism { forth, back } => vec![Map(forth), Map(back)],
        Inference::Presents { forth, back, a } => vec![Map(forth), Map(back), List(a)],
        _ => return None,
    })
}
