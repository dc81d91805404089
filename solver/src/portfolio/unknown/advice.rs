//! What to try after an unknown, given its cause, its question and its structure.

use super::{Case, Learning, Learnt, Limit, at_least};
use crate::algebra::expressions;
use crate::budget::Gauge;
use crate::error::Cause;
use crate::footprint::HeapBytes;
use crate::machine;
use crate::options::Method;
use crate::problem::QuestionKind::*;
use crate::syntax::show_question;
use dehn_format::v2::Question;
use std::fmt;

const MAX_LINES: usize = 6;
/// A longer question is not worth printing as a suggestion.
const MAX_QUESTION_BYTES: usize = 2000;
/// No enumeration of a larger group would fit in memory.
const MAX_ENUMERATED: u64 = 1 << 28;
/// A list of subgroups up to a greater index can be very long.
const MAX_INDEX: u64 = 12;
/// Relations that take more than this are likely to have shorter forms.
const LONG_RELATIONS_BYTES: usize = 10_000;

/// Something to try. It displays as what to do, and then why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// Raise a limit to this.
    Raise(Limit),
    /// The call had about all the memory that the system allows.
    LargerMachine,
    /// Use this many threads.
    Threads(usize),
    /// Use only this method.
    Only(Method),
    /// Use every method.
    AllMethods,
    /// Set `Options::bound` to this.
    Bound(usize),
    /// Leave `Options::bound` unset.
    NoBound,
    /// Ask this smaller question.
    Ask(String),
    /// Ask this for a lower bound on the order, which the search met and had no time to check.
    LowerBound(String),
    /// The same for an upper bound, which a no would give.
    UpperBound(String),
    /// Simplify the presentation, and ask again of the result.
    Simplify,
    /// List the subgroups up to this index.
    Subgroups(usize),
    /// Describe the group.
    Describe,
    /// Complete under an order of one's own choice.
    ChooseOrder,
    /// Put numbers for the names in exponents.
    UseNumbers,
    /// Give names to the parts that recur in a long word.
    NameSubwords,
}

impl Advice {
    /// What to do, in the words of the library.
    pub fn action(&self) -> String {
        match self {
            Advice::Raise(limit @ Limit::Time(_)) => format!("raise the time limit to {limit}"),
            Advice::Raise(limit @ Limit::Memory(_)) => format!("raise the memory limit to {limit}"),
            Advice::Raise(limit @ Limit::Work(_)) => format!("raise the limit on work to {limit}"),
            Advice::Raise(limit @ Limit::Checker(name, _)) => {
                format!("raise the checker's limit on {name} to {limit}")
            }
            Advice::LargerMachine => "a machine or a job with more memory".into(),
            Advice::Threads(count) => format!("use {count} threads"),
            Advice::Only(method) => format!("use only the method {method}"),
            Advice::AllMethods => "use every method".into(),
            Advice::Bound(letters) => format!("bound the values by {letters} letters"),
            Advice::NoBound => "leave the values unbounded".into(),
            Advice::Ask(question) | Advice::LowerBound(question) | Advice::UpperBound(question) => {
                format!("ask `{question}`")
            }
            Advice::Simplify => "simplify the presentation".into(),
            Advice::Subgroups(index) => format!("list the subgroups of index up to {index}"),
            Advice::Describe => "describe the group".into(),
            Advice::ChooseOrder => "complete under an order of your choice".into(),
            Advice::UseNumbers => "put a number for each name in an exponent".into(),
            Advice::NameSubwords => {
                "add a generator and a relation for each part that recurs".into()
            }
        }
    }

    /// Why it may help, unless that is plain.
    pub fn purpose(&self) -> Option<&'static str> {
        Some(match self {
            Advice::Raise(_) | Advice::AllMethods => return None,
            Advice::LargerMachine => "this is about all that the system allows",
            Advice::Threads(_) => "the searches took turns on fewer cores than there are",
            Advice::Only(Method::Cosets) => "if the answer is finite, enumeration ends in time",
            Advice::Only(Method::Rewriting) => "all the time then goes to looking for a proof",
            Advice::Only(_) => "it was making progress, and would have all the time",
            Advice::Bound(_) => "all the time then goes to solutions of that length",
            Advice::NoBound => "only then can the answer be no",
            Advice::Ask(_) => "a smaller question",
            Advice::LowerBound(_) => {
                "the search met a quotient this large, with no time to check it"
            }
            Advice::UpperBound(_) => "the search met a proof of a no, with no time to check it",
            Advice::Simplify => "then ask again of the shorter presentation",
            Advice::Subgroups(_) => "to see its small quotients",
            Advice::Describe => "for what else can be proved of it",
            Advice::ChooseOrder => "completion may end under one order and not another",
            Advice::UseNumbers => "a no then has a certificate too",
            Advice::NameSubwords => "a word was too long to write out",
        })
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.action())?;
        self.purpose().map_or(Ok(()), |purpose| write!(f, " ({purpose})"))
    }
}

impl Case<'_> {
    pub(super) fn advice(&self) -> Vec<Advice> {
        let mut all = self.on_limits();
        let was_cut_short =
            matches!(self.why.cause, Cause::Timeout | Cause::Work | Cause::Cancelled);
        if let Some(bound) = self.options.bound {
            let is_too_small = self.why.cause == Cause::GaveUp;
            all.extend(is_too_small.then(|| Advice::Bound(bound.saturating_mul(2).max(2))));
            all.push(Advice::NoBound);
        } else if self.options.method != Method::Auto {
            all.push(Advice::AllMethods);
        } else if was_cut_short {
            all.extend(self.on_methods());
        }
        let is_stuck = self.why.cause == Cause::GaveUp && self.stop(Cause::TooLong).is_some();
        if self.why.cause == Cause::TooLong || is_stuck {
            all.push(Advice::NameSubwords);
        } else if self.problem.is_symbolic() {
            all.push(Advice::UseNumbers);
        } else if !self.notes.is_empty() && self.why.cause != Cause::CheckerLimit {
            all.extend(self.on_structure());
        }
        all.truncate(MAX_LINES);
        all
    }

    /// A proof that was too costly to check comes first, since nothing else stands in its way.
    fn on_limits(&self) -> Vec<Advice> {
        let stops = [self.stop(Cause::CheckerLimit), Some(self.why), self.stop(Cause::Memory)];
        let mut all = Vec::new();
        for limit in stops.into_iter().flatten().filter_map(|why| self.ceilings.met_by(why)) {
            let remedy = self.ceilings.remedy(limit);
            all.extend((!all.contains(&remedy)).then_some(remedy));
        }
        if self.why.cause == Cause::Timeout && self.options.threads < machine::cores() {
            all.push(Advice::Threads(machine::cores()));
        }
        all
    }

    /// A search that was still going, and is worth all the time.
    fn on_methods(&self) -> Option<Advice> {
        let going = |gauge| self.furthest(gauge).filter(|note| note.ending.is_none());
        let Learning { facts, least, .. } = self.learning;
        let is_large = facts.iter().any(Learnt::shows_infinite)
            || least.as_ref().is_some_and(|least| *least > MAX_ENUMERATED.into());
        let promising = going(Gauge::Differences).filter(|note| note.is_promising);
        let note = match self.kind {
            Exists => return Some(Advice::Bound(2 * going(Gauge::ValueLength)?.reading as usize)),
            Index => going(Gauge::SubgroupCosets),
            Order if !is_large => promising.or(going(Gauge::Cosets)).or(going(Gauge::Elements)),
            Order | OrderAtLeast | Equal | ElementOrder | SubgroupOrder => promising,
            Follows => going(Gauge::Rules),
            _ => None,
        };
        note?.method.map(Advice::Only)
    }

    fn on_structure(&self) -> Vec<Advice> {
        let Some(group) = self.problem.group() else {
            return Vec::from_iter(self.furthest(Gauge::Rules).map(|_| Advice::ChooseOrder));
        };
        match self.kind {
            Exists => return Vec::new(),
            Convergent => return vec![Advice::ChooseOrder],
            _ => {}
        }
        let if_new = |question: Option<Question>| {
            Some(show_question(&self.problem.structure, &question.filter(|it| self.is_new(it))?))
        };
        let Learning { least, most, .. } = self.learning;
        let mut all = Vec::from_iter(if_new(least.clone().map(at_least)).map(Advice::LowerBound));
        all.extend(if_new(most.as_ref().map(|most| at_least(most + 1u8))).map(Advice::UpperBound));
        all.extend(if_new(self.smaller_question(group.generators.len())).map(Advice::Ask));
        if self.record.is_reducible || group.relations.heap_bytes() > LONG_RELATIONS_BYTES {
            all.push(Advice::Simplify);
        }
        // A list that the search itself has got through is sure to end.
        let reached = self.furthest(Gauge::Points).filter(|_| self.learning.has_actions);
        if let (Some(note), Order | OrderAtLeast | Index | Member) = (reached, self.kind) {
            all.push(Advice::Subgroups(note.reading.min(MAX_INDEX) as usize));
        }
        all.push(Advice::Describe);
        all
    }

    /// One whose answer would be a step towards this one's.
    fn smaller_question(&self, generators: usize) -> Option<Question> {
        match self.only? {
            Question::Order | Question::OrderAtLeast(_) if generators > 1 => {
                Some(Question::Index(expressions::generators(generators - 1)))
            }
            Question::Member(_, subgroup)
            | Question::SubgroupOrder(subgroup)
            | Question::SubgroupIsomorphic(subgroup, _) => Some(Question::Index(subgroup.clone())),
            Question::Conjugate(u, _) => Some(Question::ElementOrder(u.clone())),
            Question::Isomorphic(_) => Some(Question::Order),
            _ => None,
        }
    }

    /// Whether it is short, and has been neither asked nor learnt.
    fn is_new(&self, question: &Question) -> bool {
        question.heap_bytes() <= MAX_QUESTION_BYTES
            && !self.problem.questions.contains(question)
            && self.learning.facts.iter().all(|learnt| learnt.asked != *question)
    }
}
