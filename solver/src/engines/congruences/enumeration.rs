//! Several enumerations of one monoid, which take turns.
//!
//! No strategy is best on every presentation, and the first nodes show fairly well which is. So
//! nearly all the time goes to the one that settles the most nodes for its ticks.

use super::felsch::Felsch;
use super::hlt::Hlt;
use super::pairs::Pairs;
use super::table::{Node, ROOT, Table};
use crate::budget::{Budget, Stop};
use itertools::Itertools;

/// The ticks of a turn, beyond a share of those that the enumeration has had.
const MIN_TURN: u64 = 200_000;
const TURNS_PER_DOUBLING: u64 = 8;
/// Each of the others gets this many times fewer ticks than the most promising.
const LEAD: u64 = 16;
/// That grows by one for each so many ticks that it has had, as doubt about it fades.
const TICKS_PER_LEAD: u64 = 1 << 26;
/// At most this many nodes count for each one behind the frontier, and each tier.
const LASTING: usize = 8;
/// What the checker will spend on each node that has been defined.
const CHECKING_TICKS: u64 = 30;
/// The rows that are looked at to tell how many are live.
const SAMPLES: usize = 256;
const TICKS_PER_SAMPLE: u64 = 10;
const TICKS_PER_LETTER: u64 = 40;
/// A table is closing if this many in a thousand of its nodes are settled, and that has grown by half
/// since it had half the ticks.
const WELL_SETTLED: usize = 250;
/// Shares of the time, in percent of the usual.
const CLOSING_SHARE: u64 = 400;
const OPEN_SHARE: u64 = 35;

enum Style {
    Hlt(Hlt),
    Felsch(Felsch),
}

struct Enumeration {
    table: Table,
    style: Style,
    ticks: u64,
    /// About how many nodes it has settled.
    progress: u64,
    /// After each turn, how many in a thousand of its nodes lay behind the frontier.
    settled: Vec<usize>,
}

impl Enumeration {
    fn bytes(&self) -> usize {
        self.table.bytes()
            + match &self.style {
                Style::Hlt(hlt) => hlt.bytes(),
                Style::Felsch(felsch) => felsch.bytes(),
            }
    }

    /// Works for about that many ticks, and tells whether the table is finished.
    fn advance(&mut self, ticks: u64, longest: &[u32], budget: &mut Budget) -> Result<bool, Stop> {
        let Enumeration { table, style, .. } = self;
        let start = budget.used();
        table.redeclare();
        while budget.used() - start < ticks {
            let is_finished = match style {
                Style::Hlt(hlt) => hlt.step(table, budget)?,
                Style::Felsch(felsch) => felsch.step(table, budget)?,
            };
            if is_finished {
                return Ok(true);
            }
        }
        let (frontier, tiers) = match style {
            Style::Hlt(hlt) => (hlt.frontier(), 1),
            Style::Felsch(felsch) => (felsch.frontier(), felsch.tiers()),
        };
        // Until the longest side can be read at all, the table is that of a larger monoid.
        budget.spend(longest.len() as u64)?;
        let settled = table.follow(longest).map_or(0, |_| live_before(table, frontier));
        // Where few nodes are wasted, those beyond the frontier are likely to last too.
        let lasting = table.live.min(LASTING * tiers * settled) as u64;
        let defined = table.defined as u64;
        let likely = lasting * lasting / defined * table.live as u64 / defined;
        self.progress = likely.max(settled as u64);
        budget.spend(TICKS_PER_SAMPLE * SAMPLES as u64)?;
        self.ticks += budget.used() - start;
        self.settled.push(1000 * settled.min(table.live) / table.live.max(1));
        Ok(false)
    }

    fn promise(&self) -> u64 {
        let cost = 1 + self.ticks + CHECKING_TICKS * self.table.defined as u64;
        (self.progress << 32) / cost
    }
}

/// About how many nodes before this place are live.
fn live_before(table: &Table, end: Node) -> usize {
    let stride = 1 + (end / table.width) as usize / SAMPLES;
    let sample = (ROOT..end).step_by(stride * table.width as usize);
    stride * sample.filter(|node| table.is_live(*node)).count()
}

pub(super) struct Enumerations {
    going: Vec<Enumeration>,
    /// The one that had the last turn.
    current: usize,
    /// The longest side of any pair.
    longest: Vec<u32>,
}

impl Enumerations {
    /// Each table starts with the paths of these strings.
    pub(super) fn new(pairs: &Pairs, laid: &[&[u32]], budget: &mut Budget) -> Result<Self, Stop> {
        budget.spend(TICKS_PER_LETTER * pairs.letters() as u64)?;
        let together = vec![(0..pairs.generators).collect()];
        let tiers = pairs.units_first().into_iter().chain([together]);
        let felsch = tiers.map(|tiers| Style::Felsch(Felsch::new(pairs, tiers)));
        let mut going: Vec<Enumeration> = Vec::new();
        for style in [Style::Hlt(Hlt::new(pairs))].into_iter().chain(felsch) {
            let mut table = Table::new(pairs.generators);
            table.changes = matches!(style, Style::Felsch(_)).then(Vec::new);
            let others = going.iter().map(Enumeration::bytes).sum();
            for string in laid {
                table.make_room(string.len(), others, budget)?;
                budget.spend(u64::from(table.width + 20) * string.len() as u64)?;
                string.iter().fold(ROOT, |node, &letter| {
                    table.target(node, letter).unwrap_or_else(|| table.define(node, letter))
                });
            }
            going.push(Enumeration { table, style, ticks: 0, progress: 0, settled: Vec::new() });
        }
        let longest = pairs.all.iter().map(|pair| &pair.sides[0]).max_by_key(|side| side.len());
        Ok(Enumerations { going, current: 0, longest: longest.cloned().unwrap_or_default() })
    }

    pub(super) fn bytes(&self) -> usize {
        self.going.iter().map(Enumeration::bytes).sum()
    }

    /// The share of the time that they deserve, in percent of the usual. In a table that is going to
    /// close, the frontier gains on the new nodes.
    pub(super) fn prospect(&self) -> u64 {
        let best = self.going.iter().max_by_key(|it| it.promise());
        let settled = best.into_iter().flat_map(|it| it.settled.iter().rev());
        match settled.step_by(TURNS_PER_DOUBLING as usize).next_tuple() {
            Some((&now, &before)) if now >= WELL_SETTLED && 2 * now >= 3 * before => CLOSING_SHARE,
            _ => OPEN_SHARE,
        }
    }

    /// The table that had the last turn.
    pub(super) fn table(&mut self) -> &mut Table {
        &mut self.going[self.current].table
    }

    /// The strategy that had the last turn.
    pub(super) fn name(&self) -> &'static str {
        match self.going[self.current].style {
            Style::Hlt(_) => "HLT",
            Style::Felsch(_) => "Felsch",
        }
    }

    pub(super) fn into_table(mut self) -> Table {
        self.going.swap_remove(self.current).table
    }

    /// Gives one of them a turn of at least that many ticks, and tells whether its table is finished.
    pub(super) fn advance(&mut self, least: u64, budget: &mut Budget) -> Result<bool, Stop> {
        loop {
            let places = 0..self.going.len();
            let best = places.clone().rev().max_by_key(|place| self.going[*place].promise());
            let lead = LEAD + best.map_or(0, |best| self.going[best].ticks / TICKS_PER_LEAD);
            let had = |place: &usize| {
                self.going[*place].ticks.saturating_mul(if Some(*place) == best { 1 } else { lead })
            };
            self.current = places.min_by_key(had).unwrap_or(0);
            let all = self.bytes();
            let chosen = &mut self.going[self.current];
            let ticks = least + MIN_TURN + chosen.ticks / TURNS_PER_DOUBLING;
            let others = all - chosen.bytes();
            match budget.holding(others, |budget| chosen.advance(ticks, &self.longest, budget)) {
                Err(Stop::Memory) if self.going.len() > 1 => self.going.remove(self.current),
                outcome => return outcome,
            };
        }
    }
}
