//! The judgements as numbered claims. One that only respells another gets no claim of its own.

use super::TraceWriter;
use crate::algebra::Word;
use crate::export::brief::join;
use crate::export::error::Result;
use crate::export::prose::document::math;
use dehn_format::v2::{Judgement, Piece, Rule};
use itertools::Itertools;

/// Why a judgement holds.
pub(super) enum Reason {
    Own(String),
    /// It only respells this premise, as these sentences say. There are none if it repeats it.
    Respelling(u32, String),
}

/// The judgements that a rule cites.
fn premises(rule: &Rule) -> Vec<u32> {
    match rule {
        Rule::Cyclic(_) | Rule::Freiheitssatz(_) => Vec::new(),
        Rule::Rewrite { premise, .. } | Rule::Map { premise, .. } => vec![*premise],
        Rule::Britton { first, rest, .. } => {
            let pieces = [first].into_iter().chain(rest.iter().map(|(_, piece)| piece));
            let premise =
                |piece: &Piece| if let Piece::Premise(n) = piece { Some(*n) } else { None };
            pieces.filter_map(premise).sorted().dedup().collect()
        }
    }
}

impl TraceWriter<'_> {
    pub(super) fn cite(&self, judgement: u32) -> String {
        format!("({})", self.first + self.places[judgement as usize])
    }

    fn subgroup(&self, Judgement { level, subgroup, .. }: &Judgement) -> Option<String> {
        let letters = join(subgroup.iter().map(|&x| self.letter(*level, x)), ", ");
        (!subgroup.is_empty()).then(|| math(format!("<{letters}>")))
    }

    fn statement(&self, judgement: &Judgement, word: &Word) -> String {
        let group = self.group(judgement.level);
        let word = self.show(judgement.level, word);
        match self.subgroup(judgement) {
            Some(subgroup) => format!("in {group}, {} is outside {subgroup}.", math(word)),
            None => format!("in {group}, {}.", math(format!("{word} ≠ 1"))),
        }
    }

    /// Makes the next judgement a claim. If it only respells one that nothing else cites, it takes
    /// that one's place, and the reasons are joined.
    pub(super) fn add(&mut self, judgement: &Judgement) -> Result {
        let (word, reason) = self.judge(judgement)?;
        let statement = self.statement(judgement, &word);
        self.allowance.syllables(word.size())?;
        self.words.push(word);
        let reason = match reason {
            Reason::Own(reason) => reason,
            Reason::Respelling(premise, mut link) => {
                let own = self.subgroup(judgement);
                let wider = self.subgroup(&self.trace.judgements[premise as usize]);
                if let Some(subgroup) = wider.filter(|wider| Some(wider) != own.as_ref()) {
                    link += &format!("It is enough that this is outside {subgroup}. ");
                }
                let place = self.places[premise as usize];
                if self.is_cited_once(premise) {
                    let (old_statement, reason) = &mut self.claims[place];
                    *old_statement = statement;
                    reason.insert_str(0, &link);
                    self.places.push(place);
                    return Ok(());
                }
                format!("{link}Now {} applies.", self.cite(premise))
            }
        };
        self.allowance.build(statement.len() + reason.len())?;
        self.places.push(self.claims.len());
        self.claims.push((statement, reason));
        Ok(())
    }

    fn is_cited_once(&self, premise: u32) -> bool {
        let all = self.trace.judgements.iter();
        all.filter(|judgement| premises(&judgement.rule).contains(&premise)).count() == 1
    }
}
