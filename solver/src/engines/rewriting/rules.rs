//! A set of rules in which no left side contains another.
//!
//! A large system outgrows the cache, so a rewrite is made to touch one place: the index leads
//! straight to a rule's record, where the right side lies next to all that is needed beside it.

use super::history::{LemmaNumber, Packed};
use super::index::{Index, State};
use super::workspace::Workspace;
use crate::algebra::Symbol;
use crate::budget::{Budget, Stop};

pub(super) const TICKS_PER_LETTER: u64 = 4;
pub(super) const TICKS_PER_REWRITE: u64 = 20;
/// A right side of up to this length is copied as one block, with whatever lies before it.
pub(super) const BLOCK: usize = 16;
/// The place of a rule that has been removed.
const GONE: u32 = 0;

#[derive(Clone, Copy)]
pub(super) struct Rule<'a> {
    pub(super) left: &'a [Symbol],
    pub(super) right: &'a [Symbol],
    pub(super) lemma: LemmaNumber,
}

impl Rule<'_> {
    pub(super) fn size(&self) -> usize {
        self.left.len() + self.right.len()
    }

    pub(super) fn is_live(&self) -> bool {
        !self.left.is_empty()
    }
}

/// What follows the sides in a rule's record.
pub(super) struct Trailer {
    /// Their lengths.
    pub(super) left: usize,
    pub(super) right: usize,
    pub(super) lemma: LemmaNumber,
    number: u32,
}

const TRAILER: usize = 4;

pub(super) struct Rules {
    /// It knows a rule by its place.
    pub(super) index: Index,
    /// After one unused block, each rule's left side, right side and trailer.
    records: Vec<Symbol>,
    /// How much of that belongs to no rule any more.
    waste: usize,
    /// By number: where the rule's trailer is, and the state of its left side. Numbers are never
    /// used again.
    places: Vec<(u32, State)>,
    live: usize,
    workspace: Workspace,
}

impl Rules {
    pub(super) fn new(symbols: usize) -> Rules {
        Rules {
            index: Index::new(symbols),
            records: vec![Symbol::default(); BLOCK],
            waste: 0,
            places: Vec::new(),
            live: 0,
            workspace: Workspace::default(),
        }
    }

    /// A rule that has been removed has empty sides.
    #[inline]
    pub(super) fn get(&self, number: u32) -> Rule<'_> {
        let place = self.places[number as usize].0;
        let Trailer { left, right, lemma, .. } = self.trailer(place);
        let sides = &self.records[place as usize - left - right..place as usize];
        let (left, right) = sides.split_at(left);
        Rule { left, right, lemma }
    }

    #[inline]
    pub(super) fn trailer(&self, place: u32) -> Trailer {
        let fields = &self.records[place as usize..][..TRAILER];
        let [left, right] = [fields[0].index(), fields[1].index()];
        Trailer { left, right, lemma: fields[2].number(), number: fields[3].number() }
    }

    /// Reads the records at these places, so that the waits for them overlap.
    #[inline]
    pub(super) fn fetch(&self, places: impl Iterator<Item = u32>) {
        let read = |place: usize| self.records[place].number();
        let ends = |place: u32| read(place as usize + TRAILER - 1) ^ read(place as usize - BLOCK);
        std::hint::black_box(places.fold(0, |all, place| all ^ ends(place)));
    }

    /// Writes the right side of the rule at this place to the end of the room, of which up to a block
    /// is lost.
    #[inline(always)]
    pub(super) fn put_right_side(&self, place: u32, room: &mut [Symbol]) -> Trailer {
        let trailer = self.trailer(place);
        let (side, right, end) = (&self.records[..place as usize], trailer.right, room.len());
        match (side.last_chunk::<BLOCK>(), room.last_chunk_mut::<BLOCK>()) {
            (Some(from), Some(to)) if right <= BLOCK => *to = *from,
            _ => room[end - right..].copy_from_slice(&side[side.len() - right..]),
        }
        trailer
    }

    pub(super) fn is_live(&self, number: u32) -> bool {
        self.places[number as usize].0 != GONE
    }

    /// The number that the next rule will get.
    pub(super) fn end(&self) -> u32 {
        self.places.len() as u32
    }

    pub(super) fn count(&self) -> usize {
        self.live
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Rule<'_>> {
        (0..self.end()).map(|number| self.get(number)).filter(Rule::is_live)
    }

    /// The size after adding a rule of that many symbols, or `None` if it could not be numbered.
    pub(super) fn bytes_with(&self, symbols: usize) -> Option<usize> {
        let records = self.records.len() + symbols;
        let own = records * size_of::<Symbol>() + size_of_val(&self.places[..]);
        let index = self.index.bytes_with(symbols).filter(|_| records < i32::MAX as usize)?;
        Some(own + index + self.workspace.bytes())
    }

    /// The first rule whose left side occurs in the word.
    pub(super) fn find(&self, word: &[Symbol]) -> Option<u32> {
        self.index.find(word).map(|place| self.trailer(place).number)
    }

    /// Some other rule whose left side contains this one's.
    pub(super) fn containing(&self, number: u32) -> Option<u32> {
        self.index.containing(self.state(number)).map(|place| self.trailer(place).number)
    }

    /// As `Index::overlaps`, where this rule comes first.
    pub(super) fn overlaps(&self, number: u32, mut found: impl FnMut(u32, u32)) -> u64 {
        let mut all = Vec::new();
        let ticks =
            self.index.overlaps(self.state(number), |place, shared| all.push((place, shared)));
        self.fetch(all.iter().map(|(place, _)| *place));
        all.into_iter().for_each(|(place, shared)| found(self.trailer(place).number, shared));
        ticks
    }

    /// Whether a rule's left side, less its first symbol, is reducible once the word follows it.
    pub(super) fn reduces_after(&self, number: u32, word: &[Symbol]) -> bool {
        self.index.find_after(self.state(number), word).is_some()
    }

    fn state(&self, number: u32) -> State {
        self.places[number as usize].1
    }

    /// Adds a rule whose left side is irreducible, and gives its number. Rules that it reduces must
    /// be removed next.
    pub(super) fn insert(&mut self, rule: Rule) -> u32 {
        let number = self.end();
        let place = self.write(rule, number);
        self.places.push((place, self.index.insert(rule.left, place)));
        self.live += 1;
        number
    }

    pub(super) fn remove(&mut self, number: u32) {
        let place = std::mem::replace(&mut self.places[number as usize].0, GONE);
        let Trailer { left, right, .. } = self.trailer(place);
        self.index.remove(&self.records[place as usize - left - right..][..left]);
        self.live -= 1;
        self.discard(left + right);
    }

    /// Puts in a rule with the same left side.
    pub(super) fn replace(&mut self, number: u32, rule: Rule) {
        let old = self.get(number).size();
        let place = self.write(rule, number);
        self.settle(number, place);
        self.discard(old);
    }

    fn write(&mut self, Rule { left, right, lemma }: Rule, number: u32) -> u32 {
        self.records.extend_from_slice(left);
        self.records.extend_from_slice(right);
        let place = self.records.len() as u32;
        self.records
            .extend([left.len() as u32, right.len() as u32, lemma, number].map(Symbol::new));
        place
    }

    fn settle(&mut self, number: u32, place: u32) {
        self.places[number as usize].0 = place;
        self.index.set_rule(self.state(number), place);
    }

    /// Notes that a record is no longer used, and closes the gaps once they are many.
    fn discard(&mut self, symbols: usize) {
        self.waste += symbols + TRAILER;
        if self.waste < self.records.len() / 4 + self.places.len() {
            return;
        }
        let live = (0..self.end()).filter(|&number| self.is_live(number));
        let mut places = Vec::from_iter(live.map(|number| self.places[number as usize].0));
        places.sort_unstable();
        let mut end = BLOCK;
        for place in places {
            let Trailer { left, right, number, .. } = self.trailer(place);
            self.records.copy_within(place as usize - left - right..place as usize + TRAILER, end);
            self.settle(number, (end + left + right) as u32);
            end += left + right + TRAILER;
        }
        self.records.truncate(end);
        self.waste = 0;
    }

    /// As `Workspace::reduce`.
    pub(super) fn reduce(
        &mut self,
        word: &mut Vec<Symbol>,
        moves: &mut Vec<Packed>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut workspace = std::mem::take(&mut self.workspace);
        let outcome = workspace.reduce(self, word, moves, budget);
        self.workspace = workspace;
        outcome
    }
}
