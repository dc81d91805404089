//! A perfect discrimination tree, which finds the stored terms that match a given one.
//!
//! It is a trie of terms in prefix order, with their variables numbered by first occurrence, so
//! that walking down it does the matching too (McCune, 1992).

use super::bank::{TermBank, TermId};
use super::term::TermCell;

const ROOT: u32 = 0;
const NONE: u32 = 0;
const TICKS_PER_NODE: u64 = 7;

#[derive(Clone, Copy, PartialEq)]
enum TrieLabel {
    Symbol(i32),
    /// The first occurrence of a variable.
    Bind(u16),
    /// A later one.
    Compare(u16),
    Value(u32),
}

#[derive(Clone, Copy)]
struct TrieNode {
    label: TrieLabel,
    child: u32,
    sibling: u32,
    /// No term through this node has fewer cells from here on.
    least_rest: u32,
}

pub(super) struct DiscriminationTree {
    nodes: Vec<TrieNode>,
}

/// The labels of a term's path. Its variables are numbered by first occurrence.
fn path(term: &[TermCell], value: u32) -> impl Iterator<Item = TrieLabel> {
    let mut bound = 0;
    let label = move |cell: &TermCell| match cell.variable() {
        None => TrieLabel::Symbol(cell.head),
        Some(variable) if variable < bound => TrieLabel::Compare(variable as u16),
        Some(variable) => {
            bound += 1;
            TrieLabel::Bind(variable as u16)
        }
    };
    term.iter().map(label).chain([TrieLabel::Value(value)])
}

impl DiscriminationTree {
    pub(super) fn new() -> Self {
        let root =
            TrieNode { label: TrieLabel::Value(0), child: NONE, sibling: NONE, least_rest: 0 };
        DiscriminationTree { nodes: vec![root] }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.nodes[ROOT as usize].child == NONE
    }

    /// The child with this label, or `NONE`, and the child before it.
    fn find(&self, parent: u32, label: TrieLabel) -> (u32, u32) {
        let mut node = self.nodes[parent as usize].child;
        let mut previous = NONE;
        while node != NONE && self.nodes[node as usize].label != label {
            previous = node;
            node = self.nodes[node as usize].sibling;
        }
        (node, previous)
    }

    fn link(&mut self, parent: u32, previous: u32, node: u32) {
        match previous {
            NONE => self.nodes[parent as usize].child = node,
            _ => self.nodes[previous as usize].sibling = node,
        }
    }

    pub(super) fn insert(&mut self, term: &[TermCell], value: u32) {
        let mut parent = ROOT;
        for (depth, label) in path(term, value).enumerate() {
            let least_rest = (term.len() - depth) as u32;
            let (mut node, previous) = self.find(parent, label);
            if node == NONE {
                node = self.nodes.len() as u32;
                self.nodes.push(TrieNode { label, child: NONE, sibling: NONE, least_rest });
                self.link(parent, previous, node);
            }
            let least = &mut self.nodes[node as usize].least_rest;
            *least = least_rest.min(*least);
            parent = node;
        }
    }

    pub(super) fn remove(&mut self, term: &[TermCell], value: u32) {
        // The highest node below which the path has no fork.
        let mut cut = None;
        let mut parent = ROOT;
        for label in path(term, value) {
            let (node, previous) = self.find(parent, label);
            if node == NONE {
                return;
            }
            let sibling = self.nodes[node as usize].sibling;
            if cut.is_none() || previous != NONE || sibling != NONE {
                cut = Some((parent, previous, sibling));
            }
            parent = node;
        }
        if let Some((parent, previous, sibling)) = cut {
            self.link(parent, previous, sibling);
        }
    }
}

/// A place to go on from: a node, the subterm that it faces, and what is left after that.
#[derive(Clone, Copy)]
struct ChoicePoint {
    node: u32,
    term: TermId,
    rest: u32,
    /// The cells of the subject that are not yet matched.
    cells: u32,
}

/// A search for the stored terms of which a subject is an instance.
#[derive(Default)]
pub(super) struct MatchSearch {
    choices: Vec<ChoicePoint>,
    /// Linked lists of the subterms yet to match. Entry 0 is the empty list.
    lists: Vec<(TermId, u32)>,
    /// The values of the variables of the last match.
    pub(super) bindings: Vec<TermId>,
}

impl MatchSearch {
    #[inline]
    pub(super) fn start(&mut self, tree: &DiscriminationTree, bank: &TermBank, term: TermId) {
        self.choices.clear();
        self.lists.clear();
        self.lists.push((0, 0));
        let node = tree.nodes[ROOT as usize].child;
        self.choices.push(ChoicePoint { node, term, rest: 0, cells: bank.size(term) as u32 });
    }

    /// The value of the next stored term that matches.
    pub(super) fn next(&mut self, tree: &DiscriminationTree, bank: &mut TermBank) -> Option<u32> {
        let mut visited = 1;
        let mut found = None;
        'search: while let Some(mut here) = self.choices.pop() {
            while here.node != NONE {
                visited += 1;
                let node = tree.nodes[here.node as usize];
                here.node = node.sibling;
                let fits = node.least_rest <= here.cells
                    && match node.label {
                        TrieLabel::Symbol(head) => bank.head(here.term) == head,
                        TrieLabel::Compare(variable) => {
                            self.bindings[variable as usize] == here.term
                        }
                        TrieLabel::Bind(_) | TrieLabel::Value(_) => true,
                    };
                if !fits {
                    continue;
                }
                if node.sibling != NONE {
                    self.choices.push(here);
                }
                if let TrieLabel::Value(value) = node.label {
                    found = Some(value);
                    break 'search;
                }
                here = self.descend(bank, node, here);
            }
        }
        bank.work += TICKS_PER_NODE * visited;
        found
    }

    #[inline]
    fn descend(&mut self, bank: &TermBank, node: TrieNode, here: ChoicePoint) -> ChoicePoint {
        let ChoicePoint { term, mut rest, cells, .. } = here;
        if let TrieLabel::Symbol(_) = node.label
            && let [first, others @ ..] = bank.arguments(term)
        {
            for &argument in others.iter().rev() {
                self.lists.push((argument, rest));
                rest = self.lists.len() as u32 - 1;
            }
            return ChoicePoint { node: node.child, term: *first, rest, cells: cells - 1 };
        }
        if let TrieLabel::Bind(variable) = node.label {
            match self.bindings.get_mut(variable as usize) {
                Some(binding) => *binding = term,
                None => self.bindings.push(term),
            }
        }
        let cells = cells - bank.size(term) as u32;
        let (term, rest) = self.lists[rest as usize];
        ChoicePoint { node: node.child, term, rest, cells }
    }
}
