//! Actions on a regular set of strings: a point that an element moves, and one that it pumps.

use super::phrases::sides;
use super::{MAX_ILLUSTRATION_TICKS, NetworkWriter};
use crate::algebra::Meter;
use crate::algebra::automata::StoredAction;
use crate::export::error::{ExportError, Result, optional};
use crate::export::prose::document::{PageRow, math};
use crate::model::reading::Reader;
use crate::plural::counted;
use crate::proof::{GroupId, ListId, RepresentationId};
use dehn_format::v2::{Automata, Op, Representation};
use itertools::Itertools;
use std::ops::Range;

/// Of a longer string, only half as many digits are shown at each end.
const MAX_DIGITS: usize = 24;
const EMPTY: &str = "ε";
const TICKS_PER_LETTER: u64 = 5;

impl NetworkWriter<'_, '_> {
    /// Describes the action and the images, and gives the reason that the element is outside B.
    pub(super) fn moves(
        &mut self,
        representation: u32,
        point: &[u32],
        lists @ [a, b]: [ListId; 2],
    ) -> Result<String> {
        let id = self.automata(representation)?;
        self.pay_for(&lists)?;
        let point = trimmed(point);
        let element = self.evidence.elements(a).first().ok_or_else(ExportError::unsuited)?.clone();
        // u/v moves a point just if u and v take it to different places.
        let [left, right] = sides(&element);
        let has_sides = self.is_one(b) && !matches!(right, [Op::Product(0)]);
        let images = match has_sides {
            true => self.image(id, point, left)?.zip(self.image(id, point, right)?),
            false => self.image(id, point, &element)?.map(|image| (image, point.to_vec())),
        };
        let mut rows = vec![row(point, "a point")];
        match &images {
            Some((first, second)) if has_sides => rows.extend([
                row(first, "its image under the left side"),
                row(second, "its image under the right side"),
            ]),
            Some((image, _)) => rows.push(row(image, "its image under the element")),
            None => {}
        }
        self.say("Follow a point as the letters act on it, from left to right.");
        self.prose.page.rows(rows);

        let fact = match has_sides {
            true => "The two sides take that point to different places",
            false => "The element moves that point",
        };
        let detail = images.map_or(", as the checker has worked out".into(), |(first, second)| {
            let place = (0..first.len().max(second.len()))
                .find(|place| digit(&first, *place) != digit(&second, *place));
            let is_hidden = first.len().max(second.len()) > MAX_DIGITS;
            let place = place.filter(|_| is_hidden);
            place.map_or(String::new(), |place| format!(": see digit {}", place + 1))
        });
        let contrast = match (self.is_one(b), has_sides) {
            (true, true) => "Equal elements would agree on it.".into(),
            (true, false) => "The identity would fix it.".into(),
            (false, _) => format!(
                "But each generator of {} fixes it, and so all its elements do.",
                math(self.subgroup(b))
            ),
        };
        Ok(format!("{fact}{detail}. {contrast}"))
    }

    /// Describes the action and the parts of the point, and gives the reason for the bound.
    pub(super) fn pump(
        &mut self,
        representation: u32,
        point: &[u32],
        lists @ [a, b]: [ListId; 2],
        repeated: Range<usize>,
    ) -> Result<String> {
        let id = self.automata(representation)?;
        self.pay_for(&lists)?;
        let point = trimmed(point);
        let [lead, pumping] = self.evidence.elements(a) else {
            return Err(ExportError::unsuited());
        };
        let image = self.image(id, point, lead)?;
        let [lead, pumping] = [lead, pumping].map(|element| math(self.written(a, element)));
        let [z, p, c, s, n] = ["z", "p", "c", "s", "n"].map(|stem| self.names.local(stem));
        let [once, twice, often, once_more] =
            [c.clone(), format!("{c} {c}"), format!("{c}^{n}"), format!("{c}^({n}+1)")]
                .map(|middle| math(format!("{p} {middle} {s}")));

        let named = |name: &String, string: &[u32], places: Range<usize>| PageRow {
            note: length(places.len()),
            ..PageRow::plain(format!("{name} = {}", shown(string, places)))
        };
        let mut rows = vec![named(&z, point, 0..point.len())];
        let Range { start, end } = repeated;
        let parts = match &image {
            Some(image) => {
                let parts = [(&p, 0..start), (&c, start..end), (&s, end..end.max(image.len()))];
                rows.extend(parts.map(|(name, places)| named(name, image, places)));
                "which is cut into three parts".into()
            }
            None => format!("where {} is digits {} to {end}", math(&c), start + 1),
        };
        let z = math(z);
        self.say(format!("The element {lead} takes the point {z} to the point {once}, {parts}."));
        self.prose.page.rows(rows);
        self.say(format!(
            "The element {pumping} takes {once} to {twice}. For each of its letters in turn, the \
             automaton is in the same state where {} starts as where it ends. It cannot tell how \
             often it has gone round that loop, so the element takes {often} to {once_more} for \
             each positive {}.",
            math(&c),
            math(&n),
        ));
        let subgroup = math(self.subgroup(a));
        let fixed = self.fixed_by(b);
        Ok(format!(
            "Those points are all different, so the point {z} has an infinite orbit under \
             {subgroup}.{fixed}"
        ))
    }

    /// Where the element takes the point, unless that is too much to work out.
    fn image(
        &self,
        id: RepresentationId,
        point: &[u32],
        element: &[Op],
    ) -> Result<Option<Vec<u32>>> {
        let Some(action) = self.actions.get(&id) else { return Ok(None) };
        let image = self.illustrate(|budget| {
            let word = Reader::plain().read_metered(&element.to_vec(), &mut Meter::new(budget))?;
            let letters = word.spell()?;
            budget.spend(TICKS_PER_LETTER * letters.len() as u64)?;
            action.image(point, &letters, MAX_ILLUSTRATION_TICKS, budget)
        })?;
        Ok(image.flatten())
    }

    /// The representation with this number, which is described and loaded the first time.
    fn automata(&mut self, number: u32) -> Result<RepresentationId> {
        let id = RepresentationId::new(number);
        let (group, Representation::Automata(stored)) = &self.evidence.network.representations[id]
        else {
            return Err(ExportError::unsuited());
        };
        if let Some(step) = self.described.get(&id) {
            self.say(format!("Take the action of step {step} again."));
            return Ok(id);
        }
        self.described.insert(id, self.prose.steps);
        self.describe_automata(GroupId::new(*group), stored)?;
        let allowance = self.allowance;
        let action = allowance.share(|| allowance.run(|budget| StoredAction::load(stored, budget)));
        let kept = action.and_then(|action| allowance.build(action.bytes()).map(|()| action));
        self.actions.extend(optional(kept)?.map(|action| (id, action)));
        Ok(id)
    }

    fn describe_automata(&mut self, group: GroupId, stored: &Automata) -> Result {
        let (multiplier, others) =
            stored.automata.split_first().ok_or_else(ExportError::unsuited)?;
        let group = self.group(group);
        self.say(format!(
            "Let {group} act on strings of digits, which may be any numbers. A string goes on with \
             zeros for ever; those are not written, and {} is the empty string. A finite automaton \
             with {} and {} defines the action. It reads two strings side by side, and the state \
             where it ends up tells which strings are points, and whether a generator or an \
             inverse takes the first to the second.",
            math(EMPTY),
            counted(multiplier.len(), "state"),
            counted(multiplier.iter().map(Vec::len).sum(), "edge"),
        ));
        let states = counted(others.iter().map(Vec::len).sum(), "state");
        let helpers = match others.len() {
            0 => "The same automaton follows whole words, and shows".into(),
            1 => format!("One more automaton, with {states}, follows whole words. It shows"),
            count => {
                format!(
                    "Another {count} automata, with {states} in all, follow whole words. They show"
                )
            }
        };
        self.say(format!(
            "The checker has confirmed that each letter, a generator or an inverse, takes each \
             point to a point. {helpers} that a letter followed by its inverse leads every point \
             back to itself, and that so does each relator. So the generators permute the points \
             and satisfy the relations."
        ));
        Ok(())
    }
}

fn digit(string: &[u32], place: usize) -> u32 {
    string.get(place).copied().unwrap_or(0)
}

/// Without the blanks at its end.
fn trimmed(string: &[u32]) -> &[u32] {
    &string[..string.iter().rposition(|digit| *digit != 0).map_or(0, |last| last + 1)]
}

/// The digits at these places, which may lie far out in the blanks.
fn shown(string: &[u32], places: Range<usize>) -> String {
    let digits = |places: Range<usize>| places.map(|place| digit(string, place)).join(" ");
    let (Range { start, end }, half) = (places.clone(), MAX_DIGITS / 2);
    match places.len() {
        0 => EMPTY.into(),
        1..=MAX_DIGITS => digits(places),
        _ => format!("{} … {}", digits(start..start + half), digits(end - half..end)),
    }
}

/// It is said only of a string that is not shown whole.
fn length(digits: usize) -> String {
    if digits > MAX_DIGITS { format!("({digits} digits)") } else { String::new() }
}

fn row(string: &[u32], role: &str) -> PageRow {
    let note = format!("{role} {}", length(string.len())).trim_end().into();
    PageRow { note, ..PageRow::plain(shown(string, 0..string.len())) }
}
