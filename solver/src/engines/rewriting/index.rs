//! The index automaton of a set of left sides, kept exact as they come and go.
//!
//! It is Aho and Corasick's automaton: a state for each prefix of a left side, and from state p on
//! symbol x a transition to the longest suffix of px that is a state. The *failure* of a state is its
//! longest proper suffix that is a state. As in Meyer's incremental string matching, the tree of
//! failures is also linked downwards. The states below p in that tree are those that end in p, and
//! only their transitions change when px is added or deleted.

use crate::algebra::Symbol;
use std::ops::BitXor;

/// The place of a state's row in the table.
pub(super) type State = u32;
pub(super) const ROOT: State = 0;
const NONE: u32 = u32::MAX;

/// Ticks for touching a row, which is seldom in the cache.
const VISIT: u64 = 12;

/// What only changes and overlaps need of a state. It is kept apart, so that more rows fit in a cache.
#[derive(Clone, Copy)]
struct Node {
    failure: State,
    /// The first state whose failure this is, and this state's neighbours in such a list.
    first: State,
    next: State,
    previous: State,
    /// How many left sides start with this state.
    uses: u32,
    depth: u32,
}

const UNLINKED: Node =
    Node { failure: ROOT, first: NONE, next: NONE, previous: NONE, uses: 0, depth: 0 };

pub(super) struct Index {
    /// A row has the rule whose left side the state is, and then a transition for each symbol.
    table: Vec<u32>,
    nodes: Vec<Node>,
    symbols: usize,
    /// 2³² over the length of a row, rounded up. It divides a state by that length.
    reciprocal: u64,
    vacant: Vec<State>,
    /// Work done and not yet charged.
    ticks: u64,
    stack: Vec<State>,
    moved: Vec<State>,
}

impl Index {
    pub(super) fn new(symbols: usize) -> Index {
        let mut table = vec![ROOT; 1 + symbols];
        table[0] = NONE;
        Index {
            table,
            nodes: vec![Node { uses: 1, ..UNLINKED }],
            symbols,
            reciprocal: (1u64 << 32).div_ceil(1 + symbols as u64),
            vacant: Vec::new(),
            ticks: 0,
            stack: Vec::new(),
            moved: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn next(&self, state: State, symbol: Symbol) -> State {
        self.table[state as usize + 1 + symbol.index()]
    }

    /// A rule is any number by which its owner knows it.
    #[inline]
    pub(super) fn rule(&self, state: State) -> Option<u32> {
        Some(self.table[state as usize]).filter(|&rule| rule != NONE)
    }

    #[inline]
    pub(super) fn is_rule(&self, state: State) -> bool {
        self.table[state as usize] != NONE
    }

    pub(super) fn set_rule(&mut self, state: State, rule: u32) {
        self.table[state as usize] = rule;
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
        self.find_from(self.node(state).failure, word)
    }

    fn find_from(&self, mut state: State, word: &[Symbol]) -> Option<u32> {
        word.iter().find_map(|&symbol| {
            state = self.next(state, symbol);
            self.rule(state)
        })
    }

    /// The size after adding that many states, or `None` if they could not be numbered.
    pub(super) fn bytes_with(&self, states: usize) -> Option<usize> {
        let states = self.nodes.len() + states;
        let entries = states * (1 + self.symbols);
        (entries < NONE as usize).then_some(entries * size_of::<u32>() + states * size_of::<Node>())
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
            self.node_mut(state).uses += 1;
            self.ticks += VISIT;
        }
        self.set_rule(state, rule);
        state
    }

    pub(super) fn remove<'a>(&mut self, left: impl IntoIterator<Item = &'a Symbol>) {
        let mut state = ROOT;
        let mut unused = Vec::new();
        for &symbol in left {
            let parent = state;
            state = self.next(parent, symbol);
            self.node_mut(state).uses -= 1;
            self.ticks += VISIT;
            if self.node(state).uses == 0 {
                unused.push((parent, symbol));
            }
        }
        self.set_rule(state, NONE);
        unused.into_iter().rev().for_each(|(parent, symbol)| self.prune(parent, symbol));
    }

    /// Some other rule whose left side contains the left side `state`.
    pub(super) fn containing(&self, state: State) -> Option<u32> {
        let any_child =
            |state| Symbol::first(self.symbols as u32).find_map(|x| self.child(state, x));
        let mut longer = match self.node(state).first {
            NONE if self.node(state).uses == 1 => return None,
            NONE => any_child(state)?,
            ending_in_it => ending_in_it,
        };
        while self.rule(longer).is_none() {
            longer = any_child(longer)?;
        }
        self.rule(longer)
    }

    /// Lists the overlaps xyz, where xy is the left side `state` and yz is another or the same, that
    /// contain no third left side. Each is given as the rule of yz and the length of y. It gives the
    /// ticks that this took.
    pub(super) fn overlaps(&self, state: State, mut found: impl FnMut(u32, u32)) -> u64 {
        let mut ticks = 0;
        let mut stack = vec![(self.node(state).failure, 1)];
        while let Some((state, added)) = stack.pop() {
            ticks += VISIT + 3 * self.symbols as u64;
            // The waits for these reads overlap, as those of the loop would not.
            let read = |&target: &State| self.node(target).depth ^ self.table[target as usize];
            std::hint::black_box(self.row(state).iter().map(read).fold(0, BitXor::bitxor));
            for &target in self.row(state) {
                let depth = self.node(target).depth;
                if depth > added {
                    match self.rule(target) {
                        Some(rule) => found(rule, depth - added),
                        None => stack.push((target, added + 1)),
                    }
                }
            }
        }
        ticks
    }

    /// Whether finitely many words contain no left side, which is when their states have no cycle.
    pub(super) fn is_finite(&self) -> bool {
        let row = 1 + self.symbols;
        let is_open = |state: &State| self.node(*state).uses > 0 && self.rule(*state).is_none();
        let targets = |state| self.row(state).iter().copied();
        let mut entering = vec![0u32; self.nodes.len()];
        for state in (0..self.table.len() as State).step_by(row).filter(is_open) {
            targets(state).filter(is_open).for_each(|target| entering[self.number(target)] += 1);
        }
        let mut sources = if entering[0] == 0 { vec![ROOT] } else { vec![] };
        while let Some(state) = sources.pop() {
            for target in targets(state).filter(is_open) {
                entering[self.number(target)] -= 1;
                if entering[self.number(target)] == 0 {
                    sources.push(target);
                }
            }
        }
        entering.iter().all(|&count| count == 0)
    }

    #[inline]
    fn row(&self, state: State) -> &[State] {
        &self.table[state as usize + 1..][..self.symbols]
    }

    #[inline]
    fn number(&self, state: State) -> usize {
        ((u64::from(state) * self.reciprocal) >> 32) as usize
    }

    #[inline]
    fn node(&self, state: State) -> &Node {
        &self.nodes[self.number(state)]
    }

    #[inline]
    fn node_mut(&mut self, state: State) -> &mut Node {
        let number = self.number(state);
        &mut self.nodes[number]
    }

    fn child(&self, state: State, symbol: Symbol) -> Option<State> {
        let target = self.next(state, symbol);
        (self.node(target).depth > self.node(state).depth).then_some(target)
    }

    /// Adds the state parent·symbol.
    fn grow(&mut self, parent: State, symbol: Symbol) -> State {
        let row = 1 + self.symbols;
        let end = self.table.len();
        let state = self.vacant.pop().unwrap_or_else(|| {
            self.table.resize(end + row, NONE);
            self.nodes.push(UNLINKED);
            end as State
        });
        let failure = self.next(parent, symbol);
        self.redirect(parent, symbol, state);
        let from = failure as usize;
        let to = state as usize;
        self.table.copy_within(from + 1..from + row, to + 1);
        let depth = self.node(parent).depth + 1;
        *self.node_mut(state) = Node { depth, ..UNLINKED };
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
        let failure = self.node(state).failure;
        self.unlink(state);
        while self.node(state).first != NONE {
            let longer = self.node(state).first;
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
            self.table[state as usize + 1 + symbol.index()] = target;
            let mut longer = self.node(state).first;
            while longer != NONE {
                match self.next(longer, symbol) {
                    inherited if inherited == old => self.stack.push(longer),
                    child => self.moved.push(child),
                }
                longer = self.node(longer).next;
                self.ticks += VISIT;
            }
        }
    }

    fn link(&mut self, state: State, failure: State) {
        let next = self.node(failure).first;
        self.node_mut(state).failure = failure;
        self.node_mut(state).previous = NONE;
        self.node_mut(state).next = next;
        self.node_mut(failure).first = state;
        if next != NONE {
            self.node_mut(next).previous = state;
        }
    }

    fn unlink(&mut self, state: State) {
        let previous = self.node(state).previous;
        let next = self.node(state).next;
        match previous {
            NONE => self.node_mut(self.node(state).failure).first = next,
            _ => self.node_mut(previous).next = next,
        }
        if next != NONE {
            self.node_mut(next).previous = previous;
        }
        self.ticks += VISIT;
    }
}
