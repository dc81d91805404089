//! The certificate that is being written out, and the questions of it that are wanted.

use super::allowance::Allowance;
use super::error::Result;
use crate::budget::Grant;
use crate::certified::Certified;
use crate::syntax::show_question;
use crate::syntax::symbolic::Original;
use dehn_check::{Answer, Theorem};
use dehn_format::v2::{Argument, Certificate, Proof, Question, Structure};

/// What a printer may take to copy, name and read one byte of a statement.
const TICKS_PER_STATEMENT_BYTE: usize = 30;

/// A certificate that the checker has accepted.
pub(super) struct ExportSubject<'a> {
    pub(super) certificate: Certificate,
    pub(super) theorems: &'a [Theorem],
    /// The problem with symbolic exponents, if the certificate states one in atoms.
    pub(super) original: Option<Original>,
    pub(super) allowance: Allowance,
    only: Option<usize>,
}

/// A question that is to be explained.
#[derive(Clone, Copy)]
pub(super) struct AskedQuestion<'a> {
    /// Its place in the certificate, and in its proof's list.
    pub(super) number: usize,
    pub(super) place: usize,
    pub(super) question: &'a Question,
}

impl<'a> ExportSubject<'a> {
    pub(super) fn new(
        certified: &'a Certified,
        only: Option<usize>,
        grant: &Grant,
    ) -> Result<Self> {
        let bytes = certified.bytes().len();
        let allowance = Allowance::new(bytes, &grant.sparing_memory(certified.held_bytes()));
        allowance.build(certified.decoded_bytes())?;
        let certificate = certified.decode()?;
        let original = Certified::original(bytes, &certificate, &allowance.grant());
        let original = original.ok().and_then(std::result::Result::ok);
        allowance.poll()?;
        Ok(ExportSubject { certificate, theorems: certified.theorems(), original, allowance, only })
    }

    /// The proofs that are to be explained, in the order of their first questions.
    pub(super) fn proofs<'b>(&'b self) -> Vec<(&'b Argument, Vec<AskedQuestion<'b>>)> {
        let asked = |proof: &'b Proof| {
            let numbers = proof.questions.iter().map(|&number| number as usize).enumerate();
            let asked = numbers.map(|(place, number)| AskedQuestion {
                number,
                place,
                question: &self.certificate.questions[number],
            });
            let mut asked: Vec<_> =
                asked.filter(|a| self.only.is_none_or(|n| n == a.number)).collect();
            asked.sort_by_key(|asked| asked.number);
            (!asked.is_empty()).then_some((&proof.argument, asked))
        };
        let mut proofs: Vec<_> = self.certificate.proofs.iter().filter_map(asked).collect();
        proofs.sort_by_key(|(_, asked)| asked[0].number);
        proofs
    }

    pub(super) fn is_group(&self) -> bool {
        matches!(self.certificate.structure, Structure::Group(_))
    }

    /// A wanted equality or membership that holds, by a proof with no derivation of it.
    pub(super) fn underived_yes(&self) -> Option<&'static str> {
        let is_yes = |asked: &AskedQuestion| {
            matches!(asked.question, Question::Equal(..) | Question::Member(..))
                && self.theorems[asked.number].answer == Answer::Yes
        };
        let mut proofs = self.proofs().into_iter().filter(|(_, asked)| asked.iter().any(is_yes));
        proofs.find_map(|(argument, _)| match argument {
            Argument::Network(_) => Some("a yes that a network proves"),
            Argument::CayleyGraph(_) => Some("a yes that a Cayley graph proves"),
            _ => None,
        })
    }

    /// A question alone, in the notation of problem files.
    pub(super) fn question(&self, number: usize) -> String {
        show_question(&self.certificate.structure, &self.certificate.questions[number])
    }

    /// Pays for a pass over the structure and this question.
    pub(super) fn revisit(&self, number: usize) -> Result {
        self.allowance.poll()?;
        self.allowance.spend(TICKS_PER_STATEMENT_BYTE * self.theorems[number].statement.len())
    }
}
