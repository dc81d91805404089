//! The index automaton of a set of left sides, kept exact as they come and go.
//!
//! It is Aho and Corasick's automaton: a state for each prefix of a left side, and from state p on
//! symbol x a transition to the longest suffix of px that is a state. The *failure* of a state is its
//! longest proper suffix that is a state. As in Meyer's incremental string matching, the tree of
//! failures is also linked downwards. The states below p in that tree are those that end in p, and
//! only their transitions change when px is added or deleted.

use crate::algebra::Symbol;

/// The place of a state's row in the table.
pub(super) type State = u32;
pub(super) const ROOT: State = 0;
const NONE: u32 = u32::MAX;

// A row holds these fields, and then a transition for each symbol.
/// The first state whose failure this is, and this state's neighbours in such a list.
const FIRST: usize = 0;
const NEXT: usize = 1;
const PREVIOUS: usize = 2;
const FAILURE: usize = 3;
/// How many left sides start with this state.
const USES: usize = 4;
const DEPTH: usize = 5;
/// The rule whose left side this state is.
const RULE: usize = 6;
const FIELDS: usize = 7;

/// Ticks for touching a row, which is seldom in the cache.
const VISIT: u64 = 12;

pub(super) struct Index {
    table: Vec<u32>,
    symbols: usize,
    vacant: Vec<State>,
    /// Work done and not yet charged.
    ticks: u64,
    stack: Vec<State>,
    moved: Vec<State>,
}

impl Index {
    pub(super) fn new(symbols: usize) -> Index {
        let mut table = vec![NONE, NONE, NONE, ROOT, 1, 0, NONE];
        table.resize(FIELDS + symbols, ROOT);
        Index { table, symbols, vacant: vec![], ticks: 0, stack: vec![], moved: vec![] }
    }

    #[inline]
    pub(super) fn next(&self, state: State, symbol: Symbol) -> State {
        self.get(state, FIELDS + symbol.index())
    }

    #[inline]
    pub(super) fn rule(&self, state: State) -> Option<u32> {
        Some(self.get(state, RULE)).filter(|&rule| rule != NONE)
    }

    /// The state of a left side.
    pub(super) fn state<'a>(&self, left: impl IntoIterator<Item = &'a Symbol>) -> State {
        left.into_iter().fold(ROOT, |state, &symbol| self.next(state, symbol))
    }

    /// The first rule whose left side occurs in the word.
    pub(super) fn find(&self, word: &[Symbol]) -> Option<u32> {
        self.find_from(ROOT, word)
    }

    /// The first rule whose left side ends in the word, and starts there or inside the left side
    /// `state` that comes before it.
    pub(super) fn find_after(&self, state: State, word: &[Symbol]) -> Option<u32> {
        self.find_from(self.get(state, FAILURE), word)
    }

    fn find_from(&self, mut state: State, word: &[Symbol]) -> Option<u32> {
        word.iter().find_map(|&symbol| {
            state = self.next(state, symbol);
            self.rule(state)
        })
    }

    /// The size after adding that many states, or `None` if they could not be numbered.
    pub(super) fn bytes_with(&self, states: usize) -> Option<usize> {
        let entries = self.table.len() + states * (FIELDS + self.symbols);
        (entries < NONE as usize).then_some(entries * size_of::<u32>())
    }

    pub(super) fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.ticks)
    }

    /// Adds a left side that contains no other. Those that contain it must be removed next.
    pub(super) fn insert<'a>(
        &mut self,
        left: impl IntoIterator<Item = &'a Symbol>,
        rule: u32,
    ) -> State {
        let mut state = ROOT;
        for &symbol in left {
            state = self.child(state, symbol).unwrap_or_else(|| self.grow(state, symbol));
            self.table[state as usize + USES] += 1;
            self.ticks += VISIT;
        }
        self.set(state, RULE, rule);
        state
    }

    pub(super) fn remove<'a>(&mut self, left: impl IntoIterator<Item = &'a Symbol>) {
        let mut state = ROOT;
        let mut unused = Vec::new();
        for &symbol in left {
            let parent = state;
            state = self.next(parent, symbol);
            self.table[state as usize + USES] -= 1;
            self.ticks += VISIT;
            if self.get(state, USES) == 0 {
                unused.push((parent, symbol));
            }
        }
        self.set(state, RULE, NONE);
        unused.into_iter().rev().for_each(|(parent, symbol)| self.prune(parent, symbol));
    }

    /// Some other rule whose left side contains the left side `state`.
    pub(super) fn containing(&self, state: State) -> Option<u32> {
        let any_child =
            |state| Symbol::first(self.symbols as u32).find_map(|x| self.child(state, x));
        let mut longer = match self.get(state, FIRST) {
            NONE if self.get(state, USES) == 1 => return None,
            NONE => any_child(state)?,
            ending_in_it => ending_in_it,
        };
        while self.rule(longer).is_none() {
            longer = any_child(longer)?;
        }
        self.rule(longer)
    }

    /// Lists the overlaps xyz, where xy is the left side `state` and yz is another or the same, that
    /// contain no third left side. Each is given as the rule of yz and the length of y.
    pub(super) fn overlaps(&mut self, state: State, mut found: impl FnMut(u32, u32)) {
        let mut stack = vec![(self.get(state, FAILURE), 1)];
        while let Some((state, added)) = stack.pop() {
            self.ticks += VISIT + 3 * self.symbols as u64;
            for &target in &self.table[state as usize + FIELDS..][..self.symbols] {
                let depth = self.get(target, DEPTH);
                if depth > added {
                    match self.rule(target) {
                        Some(rule) => found(rule, depth - added),
                        None => stack.push((target, added + 1)),
                    }
                }
            }
        }
    }

    /// Whether finitely many words contain no left side, which is when their states have no cycle.
    pub(super) fn is_finite(&self) -> bool {
        let row = FIELDS + self.symbols;
        let is_open = |state: &State| self.get(*state, USES) > 0 && self.rule(*state).is_none();
        let targets = |state| Symbol::first(self.symbols as u32).map(move |x| self.next(state, x));
        let mut entering = vec![0u32; self.table.len() / row];
        for state in (0..self.table.len() as State).step_by(row).filter(is_open) {
            targets(state).filter(is_open).for_each(|target| entering[target as usize / row] += 1);
        }
        let mut sources = if entering[0] == 0 { vec![ROOT] } else { vec![] };
        while let Some(state) = sources.pop() {
            for target in targets(state).filter(is_open) {
                entering[target as usize / row] -= 1;
                if entering[target as usize / row] == 0 {
                    sources.push(target);
                }
            }
        }
        entering.iter().all(|&count| count == 0)
    }

    #[inline]
    fn get(&self, state: State, field: usize) -> u32 {
        self.table[state as usize + field]
    }

    fn set(&mut self, state: State, field: usize, value: u32) {
        self.table[state as usize + field] = value;
    }

    fn child(&self, state: State, symbol: Symbol) -> Option<State> {
        let target = self.next(state, symbol);
        (self.get(target, DEPTH) > self.get(state, DEPTH)).then_some(target)
    }

    /// Adds the state parent·symbol.
    fn grow(&mut self, parent: State, symbol: Symbol) -> State {
        let row = FIELDS + self.symbols;
        let end = self.table.len();
        let state = self.vacant.pop().unwrap_or_else(|| {
            self.table.resize(end + row, NONE);
            end as State
        });
        let failure = self.next(parent, symbol);
        self.redirect(parent, symbol, state);
        let from = failure as usize;
        let to = state as usize;
        self.table.copy_within(from + FIELDS..from + row, to + FIELDS);
        let depth = self.get(parent, DEPTH) + 1;
        self.table[to..to + FIELDS].copy_from_slice(&[NONE, NONE, NONE, NONE, 0, depth, NONE]);
        self.link(state, failure);
        while let Some(longer) = self.moved.pop() {
            self.unlink(longer);
            self.link(longer, state);
        }
        self.ticks += 3 * VISIT + self.symbols as u64;
        state
    }

    /// Deletes the state parent·symbol, which no left side uses.
    fn prune(&mut self, parent: State, symbol: Symbol) {
        let state = self.next(parent, symbol);
        let failure = self.get(state, FAILURE);
        self.unlink(state);
        while self.get(state, FIRST) != NONE {
            let longer = self.get(state, FIRST);
            self.unlink(longer);
            self.link(longer, failure);
        }
        self.redirect(parent, symbol, failure);
        self.moved.clear();
        self.vacant.push(state);
    }

    /// Changes a transition, and the same in all states that inherit it. Where a state has a child
    /// on that symbol instead, the child is put in `moved`.
    fn redirect(&mut self, from: State, symbol: Symbol, target: State) {
        let old = self.next(from, symbol);
        self.stack.push(from);
        while let Some(state) = self.stack.pop() {
            self.set(state, FIELDS + symbol.index(), target);
            let mut longer = self.get(state, FIRST);
            while longer != NONE {
                match self.next(longer, symbol) {
                    inherited if inherited == old => self.stack.push(longer),
                    child => self.moved.push(child),
                }
                longer = self.get(longer, NEXT);
                self.ticks += VISIT;
            }
        }
    }

    fn link(&mut self, state: State, failure: State) {
        let next = self.get(failure, FIRST);
        self.set(state, FAILURE, failure);
        self.set(state, PREVIOUS, NONE);
        self.set(state, NEXT, next);
        self.set(failure, FIRST, state);
        if next != NONE {
            self.set(next, PREVIOUS, state);
        }
    }

    fn unlink(&mut self, state: State) {
        let previous = self.get(state, PREVIOUS);
        let next = self.get(state, NEXT);
        match previous {
            NONE => self.set(self.get(state, FAILURE), FIRST, next),
            _ => self.set(previous, NEXT, next),
        }
        if next != NONE {
            self.set(next, PREVIOUS, previous);
        }
        self.ticks += VISIT;
    }
}
