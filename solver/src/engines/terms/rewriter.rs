//! The active rules, and innermost rewriting with them.
//!
//! An equation that the order cannot orient is a rule in each direction, and rewrites only those
//! instances that it makes smaller (ordered rewriting; Bachmair, Dershowitz and Plaisted, 1989).

use super::bank::{Bank, Id};
use super::lemma::{Citation, Step};
use super::order::{Assumptions, Comparer, Order};
use super::term::{self, Cell, MAX_SIZE, Term};
use super::tree::{Search, Tree};
use super::unify::Sides;

const TICKS_PER_VISIT: u64 = 25;

/// Its variables are numbered by first occurrence.
pub(super) struct Rule {
    pub(super) left: Term,
    pub(super) right: Term,
    pub(super) citation: Citation,
    pub(super) oriented: bool,
    pub(super) alive: bool,
    left_variables: usize,
    variables: usize,
    /// If the rule only rearranges its cells: the variables at the first place where its sides
    /// differ. It can make a term smaller only if the first has the greater value.
    guard: Option<(usize, usize)>,
}

impl Rule {
    pub(super) fn new(left: &[Cell], right: &[Cell], citation: Citation, oriented: bool) -> Self {
        let [left, right] = term::canonical(left, right);
        let left_variables = term::variable_bound(&left);
        let variables = left_variables.max(term::variable_bound(&right));
        let guard = if oriented { None } else { guard(&left, &right) };
        Rule { left, right, citation, oriented, alive: true, left_variables, variables, guard }
    }

    pub(super) fn sides(&self) -> Sides<'_> {
        Sides { left: &self.left, right: &self.right, variables: self.variables }
    }
}

fn guard(left: &[Cell], right: &[Cell]) -> Option<(usize, usize)> {
    let heads = |side: &[Cell]| {
        let mut heads: Vec<i32> = side.iter().map(|cell| cell.head).collect();
        heads.sort_unstable();
        heads
    };
    let (a, b) = left.iter().zip(right).find(|(a, b)| a.head != b.head)?;
    a.variable().zip(b.variable()).filter(|_| heads(left) == heads(right))
}

/// Methods that give `None` met a term over `MAX_SIZE`, or ran past `deadline`.
pub(super) struct Rewriter {
    pub(super) bank: Bank,
    pub(super) comparer: Comparer,
    /// Dead rules keep their numbers.
    pub(super) rules: Vec<Rule>,
    /// The least constant, which stands for variables that only a right side has.
    pub(super) filler: Option<Cell>,
    /// The value of `bank.work` at which to give up.
    pub(super) deadline: u64,
    oriented: Tree,
    unoriented: Tree,
    ordered: bool,
    search: Search,
}

impl Rewriter {
    pub(super) fn new(arities: &[u32], order: &Order, filler: Option<Cell>) -> Self {
        Rewriter {
            bank: order.bank(arities),
            comparer: Comparer::new(order),
            rules: Vec::new(),
            filler,
            deadline: u64::MAX,
            oriented: Tree::new(),
            unoriented: Tree::new(),
            ordered: true,
            search: Search::default(),
        }
    }

    pub(super) fn add(&mut self, rule: Rule) -> u32 {
        let number = self.rules.len() as u32;
        let tree = if rule.oriented { &mut self.oriented } else { &mut self.unoriented };
        tree.insert(&rule.left, number);
        self.bank.work += 500 + 100 * (rule.left.len() + rule.right.len()) as u64;
        self.rules.push(rule);
        self.bank.forget_normal_forms();
        number
    }

    pub(super) fn remove(&mut self, number: u32) {
        let rule = &mut self.rules[number as usize];
        let tree = if rule.oriented { &mut self.oriented } else { &mut self.unoriented };
        tree.remove(&rule.left, number);
        rule.alive = false;
        self.bank.forget_normal_forms();
    }

    pub(super) fn has_unoriented(&self) -> bool {
        !self.unoriented.is_empty()
    }

    pub(super) fn assume(&mut self, assumptions: Option<Assumptions>) {
        (self.comparer.assumptions, self.comparer.undecided) = (assumptions, None);
        self.bank.forget_normal_forms();
    }

    /// Turns rewriting with unoriented rules on or off.
    pub(super) fn set_ordered(&mut self, ordered: bool) {
        if std::mem::replace(&mut self.ordered, ordered) != ordered {
            self.bank.forget_normal_forms();
        }
    }

    pub(super) fn greater(&mut self, s: Id, t: Id) -> bool {
        self.comparer.greater(&mut self.bank, s, t)
    }

    fn can_afford(&self, term: Id) -> bool {
        self.bank.size(term) <= MAX_SIZE && self.bank.work < self.deadline
    }

    #[inline]
    pub(super) fn normalise(&mut self, term: Id) -> Option<Id> {
        self.bank.normal_form(term).or_else(|| self.normalise_afresh(term))
    }

    fn normalise_afresh(&mut self, term: Id) -> Option<Id> {
        self.bank.work += TICKS_PER_VISIT;
        if !self.can_afford(term) {
            return None;
        }
        let base = self.bank.stack.len();
        let mut changed = false;
        for index in (0..self.bank.arity(term)).rev() {
            let argument = self.bank.argument(term, index);
            let normal = self.normalise(argument)?;
            changed |= normal != argument;
            self.bank.stack.push(normal);
        }
        let normal = if changed {
            let next = self.bank.make(self.bank.head(term));
            self.normalise(next)?
        } else {
            self.bank.stack.truncate(base);
            match self.rewrite_top(term) {
                Some((_, next)) => term::with_stack(|| self.normalise(next))?,
                None => term,
            }
        };
        self.bank.note_normal_form(term, normal);
        Some(normal)
    }

    /// Normalises a subterm that starts at `position`, and lists the steps.
    pub(super) fn trace(
        &mut self,
        mut term: Id,
        position: usize,
        steps: &mut Vec<Step>,
    ) -> Option<Id> {
        while self.normalise(term)? != term {
            let mut arguments = self.bank.arguments(term).to_vec();
            let mut start = position + 1;
            for argument in &mut arguments {
                *argument = term::with_stack(|| self.trace(*argument, start, steps))?;
                start += self.bank.size(*argument);
            }
            term = self.bank.apply(self.bank.head(term), &arguments);
            if !self.can_afford(term) {
                return None;
            }
            let Some((rule, next)) = self.rewrite_top(term) else { break };
            let citation = self.rules[rule as usize].citation;
            steps.push(Step { position: position as u32, citation });
            term = next;
        }
        Some(term)
    }

    /// A rule that rewrites the whole term, and the result.
    #[inline]
    fn rewrite_top(&mut self, term: Id) -> Option<(u32, Id)> {
        if self.bank.variable(term).is_some() {
            return None;
        }
        self.search.start(&self.oriented, &self.bank, term);
        if let Some(rule) = self.search.next(&self.oriented, &mut self.bank) {
            return Some((rule, self.contract(rule, term)?));
        }
        if self.ordered && self.has_unoriented() {
            self.search.start(&self.unoriented, &self.bank, term);
            while let Some(rule) = self.search.next(&self.unoriented, &mut self.bank) {
                if let Some(result) = self.contract(rule, term) {
                    return Some((rule, result));
                }
            }
        }
        None
    }

    /// The right side of a rule that has just matched the term, if that is smaller.
    fn contract(&mut self, rule: u32, term: Id) -> Option<Id> {
        let Rewriter { bank, comparer, search: Search { bindings, .. }, .. } = self;
        let rule = &self.rules[rule as usize];
        if let Some((x, y)) = rule.guard
            && bindings[x] != bindings[y]
            && !comparer.greater(bank, bindings[x], bindings[y])
        {
            return None;
        }
        if rule.variables > rule.left_variables {
            bindings.resize(bindings.len().max(rule.variables), 0);
            bindings[rule.left_variables..rule.variables].fill(bank.make(self.filler?.head));
        }
        let result = bank.instance(&rule.right, |_, variable| bindings[variable]);
        let smaller =
            rule.oriented || bank.size(result) <= MAX_SIZE && comparer.greater(bank, term, result);
        smaller.then_some(result)
    }

    /// Does this rule rewrite the whole term?
    pub(super) fn rewrites(&mut self, rule: u32, term: &[Cell]) -> bool {
        let mut bindings = Vec::new();
        let Rule { left, oriented, .. } = &self.rules[rule as usize];
        self.bank.work += 40 + 2 * left.len() as u64;
        if !term::matches(left, term, &mut bindings) {
            return false;
        }
        *oriented || {
            let values = bindings.iter().flatten().map(|value| self.bank.load(value));
            self.search.bindings = values.collect();
            let term = self.bank.load(term);
            self.contract(rule, term).is_some()
        }
    }
}
