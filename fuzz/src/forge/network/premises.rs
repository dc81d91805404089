//! Honest inferences. Each method adds one only if it finds one, so a false premise stays unproved.

use super::draft::{Draft, List};
use super::table::Table;
use dehn_format::v2::{Expression, Inference, Representation};

/// About as many cosets as fit in a fuzzer's input.
pub const MOST_COSETS: usize = 30;

impl Draft<'_> {
    /// Shows that low[A : B] is at least 2.
    pub fn lower(&mut self, a: &List, b: &List) {
        let (moved, fixed) = (a.words(), b.words());
        if let Some(shifts) = self.model(a.group, |s| s.fixes(&fixed, 0) && !s.fixes(&moved, 0)) {
            let representation = self.represent(a.group, Representation::Action(shifts.action()));
            let (a, b) = (self.cite(a), self.cite(b));
            self.infer(Inference::Orbit { representation, point: 0, a, b });
        }
    }

    /// Shows that high[A : B] is finite, and sometimes what it is.
    pub fn upper(&mut self, a: &List, b: &List) {
        self.enumerate(a, b, usize::MAX);
    }

    pub fn bounds(&mut self, a: &List, b: &List) {
        self.lower(a, b);
        self.upper(a, b);
    }

    /// Shows that A lies in B, and tells whether it did.
    pub fn inside(&mut self, a: &List, b: &List) -> bool {
        self.enumerate(a, b, 1)
    }

    /// Makes those of the expressions known in 1 that it can.
    pub fn trivial(&mut self, group: usize, expressions: impl IntoIterator<Item = Expression>) {
        for expression in expressions {
            self.inside(&List::new(group, [expression]), &List::new(group, []));
        }
    }

    /// Gives high[A : B], if an enumeration finds it to be at most `wanted`.
    fn enumerate(&mut self, a: &List, b: &List, wanted: usize) -> bool {
        let (group, words) = (&self.groups[a.group], a.words());
        let mut table = Table::new(group.generators(), group.loops(), &b.words());
        words.iter().for_each(|word| table.plant(word));
        let reached = |table: &Table| table.orbit(&words).is_some_and(|count| count <= wanted);
        let hasty = wanted == 1 || self.rng.bool();
        let exact = table.run(MOST_COSETS, None, |table| hasty && reached(table));
        let found = reached(&table);
        if found {
            let loops = self.cite(&List::new(a.group, []));
            let (a, b) = (self.cite(a), self.cite(b));
            self.infer(Inference::Cosets { a, b, loops, moves: table.moves, exact });
        }
        found
    }
}
