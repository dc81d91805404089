//! Polycyclic quotients, and the lower bounds that their normal forms give.

use super::NetworkWriter;
use super::phrases::{number, sides};
use crate::algebra::Word;
use crate::export::brief;
use crate::export::error::{ExportError, Result};
use crate::export::prose::chains::fresh_names;
use crate::export::prose::document::{PageRow, math};
use crate::plural::counted;
use crate::proof::evidence::{Depths, Size, WeightedMember};
use crate::proof::{GroupId, ListId, RepresentationId};
use dehn_format::v2::{self as stored, Op, Polycyclic, Representation};
use num_traits::Zero;

/// A presentation with more relations is not listed.
const MAX_RELATIONS: usize = 60;
/// A normal form matters by its first syllable, so only this many are shown.
const MAX_SYLLABLES: usize = 8;
const TICKS_PER_LETTER: usize = 200;

impl NetworkWriter<'_, '_> {
    /// Describes the quotient and the members that count, and gives the reason for the bound.
    pub(super) fn depths(
        &mut self,
        representation: u32,
        lists @ [a, b]: [ListId; 2],
        products: &[stored::Word],
    ) -> Result<String> {
        let id = RepresentationId::new(representation);
        let (group, Representation::Polycyclic(quotient)) =
            &self.evidence.network.representations[id]
        else {
            return Err(ExportError::unsuited());
        };
        let group = GroupId::new(*group);
        self.allowance.spend(TICKS_PER_LETTER * quotient.factors.len())?;
        let generators = &self.evidence.group(group).generators;
        let letters = fresh_names("p", quotient.factors.len(), generators);
        match self.described.get(&id) {
            Some(step) => self.say(format!("Take the polycyclic group of step {step} again.")),
            None => self.describe_quotient(id, group, quotient, &letters),
        }

        let elements = lists.map(|list| self.evidence.elements(list));
        let Depths { floor, mut heaviest, .. } =
            self.allowance.run(|budget| Depths::new(quotient, elements, products, budget))?;
        // One infinite weight is enough.
        if let Some(place) = heaviest.iter().position(|member| member.weight == Size::Infinite) {
            heaviest = vec![heaviest.swap_remove(place)];
        }
        self.pay_for(&[a])?;
        self.members(a, &heaviest, &letters);

        let least = if heaviest.len() > 1 { "the product of those orders" } else { "that order" };
        Ok(match letters.get(floor) {
            _ if self.is_one(b) => match self.evidence.elements(a) {
                [_] => format!("So its own order is at least {least}."),
                _ => format!("So the order of {} is at least {least}.", math(self.subgroup(a))),
            },
            letter => format!(
                "The image of {} {}. So the number of its cosets that {} meets is at least \
                 {least}.",
                math(self.subgroup(b)),
                letter.map_or("is trivial".into(), |x| format!("has no letter before {}", math(x))),
                math(self.subgroup(a)),
            ),
        })
    }

    fn members(&mut self, list: ListId, members: &[WeightedMember], letters: &[String]) {
        let is_alone = self.evidence.elements(list).len() == 1;
        let sentence = match members {
            [WeightedMember { place: 0, .. }] if is_alone => {
                "The element has this image, which is shown with its order modulo the letters after \
                 its first."
                    .into()
            }
            [_] => format!(
                "This element of {} has the image that is shown, with its order modulo the \
                 letters after its first.",
                math(self.subgroup(list)),
            ),
            _ => format!(
                "These elements of {} have images that start with different letters. Each \
                 is shown with its order modulo the letters after its first.",
                math(self.subgroup(list)),
            ),
        };
        self.say(sentence);
        let row = |WeightedMember { place, normal_form, weight }: &WeightedMember| {
            let image = opening(normal_form, letters);
            let order = match weight {
                Size::Infinite => "of infinite order".into(),
                _ => format!("of order {}", number(weight)),
            };
            let (formula, note) = match self.evidence.elements(list).get(*place) {
                Some(element) => {
                    let element = match sides(element) {
                        [left, [Op::Product(0)]] => left,
                        _ => element,
                    };
                    (format!("{} → {image}", self.written(list, element)), order)
                }
                None => (image, format!("{order}, from a product of the generators")),
            };
            PageRow { note, ..PageRow::plain(formula) }
        };
        let rows: Vec<PageRow> = members.iter().map(row).collect();
        self.prose.page.list(rows.into_iter());
    }

    fn describe_quotient(
        &mut self,
        id: RepresentationId,
        group: GroupId,
        quotient: &Polycyclic,
        letters: &[String],
    ) {
        self.described.insert(id, self.prose.steps);
        let named = match letters {
            [first, _, .., last] if letters.len() > 3 => format!("{first}, …, {last}"),
            _ => letters.join(", "),
        };
        let count = |factor: &stored::Factor| {
            factor.conjugates.len() + usize::from(!factor.order.0.is_zero())
        };
        let count: usize = quotient.factors.iter().map(count).sum();
        let opening_words = format!("Take the polycyclic group on {}", math(named));
        match count {
            0 => self.say(format!("{opening_words}, which commute.")),
            1..=MAX_RELATIONS => {
                self.say(format!("{opening_words}, with these relations. Other pairs commute."));
                self.prose.page.rows(relations(quotient, letters).map(PageRow::plain));
            }
            _ => self.say(format!(
                "{opening_words}. It has {} for powers and conjugates, which the json format lists.",
                counted(count, "relation")
            )),
        }
        let source = self.group(group);
        self.say(format!(
            "The relations are consistent, so each element has one normal form, in which the \
             letters are in order. These images satisfy the relations of {source}, and so define a \
             homomorphism."
        ));
        let images = self.evidence.group(group).generators.iter().zip(&quotient.images);
        self.prose.page.list(images.map(|(x, image)| {
            PageRow::plain(format!("{x} → {}", brief::word(&Word::load(image), letters)))
        }));
    }
}

fn relations(quotient: &Polycyclic, letters: &[String]) -> impl Iterator<Item = String> {
    let word = |word: &stored::Word| brief::word(&Word::load(word), letters);
    quotient.factors.iter().zip(letters).flat_map(move |(factor, x)| {
        let order = Some(&factor.order.0).filter(|order| !order.is_zero());
        let power = order.map(|m| format!("{x}^{} = {}", brief::integer(m), word(&factor.power)));
        let conjugates = factor.conjugates.iter().map(move |(y, conjugate)| {
            format!("{x}^-1*{}*{x} = {}", letters[*y as usize], word(conjugate))
        });
        power.into_iter().chain(conjugates)
    })
}

fn opening(normal_form: &Word, letters: &[String]) -> String {
    let syllables = normal_form.syllables();
    let rest = if syllables.len() > MAX_SYLLABLES { "*…" } else { "" };
    brief::syllables(syllables.iter().take(MAX_SYLLABLES).cloned(), letters) + rest
}
