//! A certificate written out for a person or a proof assistant.

use crate::budget::{Budget, Control, Grant};
use crate::certified::Certified;
use crate::engines::search;
use crate::error::Error;
pub use crate::export::ExplanationFormat;
use crate::export::{self, ExportError};
use crate::options::Options;
use dehn_format::v2::{Certificate, Presentation, Proof, Question, Structure};
use std::cell::Cell;
use std::collections::BTreeSet;

/// The work of finding briefer proofs, for all the questions together.
const MAX_SEARCH_TICKS: u64 = 1_000_000_000;

/// A certificate in one of the formats.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// It has no final line break.
    pub text: String,
    /// Where a reader could take a statement for another. Show these with the text.
    pub warnings: Vec<String>,
}

/// Checks a certificate and writes it out. A `question`, counted from 1, picks out one.
///
/// Text and LaTeX say what is too large to show. The other formats are whole, or fail with
/// [`Error::Unsuitable`], as does one that does not apply. A call that runs out is
/// [`Error::Unknown`].
///
/// ```
/// use dehn::{Control, ExplanationFormat, Options};
///
/// let options = Options::default();
/// let problem = dehn::parse("group <a, b | a*b = b*a> \n a^2*b = b*a^2")?;
/// let bytes = dehn::solve(&problem, &options).certificate.ok_or("unknown")?;
/// let prose = dehn::explain(&bytes, ExplanationFormat::Text, None, &options, &Control::new())?;
/// assert!(prose.text.contains("is a^2*b = b*a^2? Yes."));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn explain(
    bytes: &[u8],
    format: ExplanationFormat,
    question: Option<usize>,
    options: &Options,
    control: &Control,
) -> Result<Explanation, Error> {
    let grant = Grant::new(options, control);
    explain_checked(&Certified::from_slice(bytes, &grant)?, format, question, &grant)
}

impl Certified {
    /// As [`explain`], without checking again.
    pub fn explain(
        &self,
        format: ExplanationFormat,
        question: Option<usize>,
        options: &Options,
        control: &Control,
    ) -> Result<Explanation, Error> {
        explain_checked(self, format, question, &Grant::new(options, control))
    }
}

fn explain_checked(
    certified: &Certified,
    format: ExplanationFormat,
    question: Option<usize>,
    grant: &Grant,
) -> Result<Explanation, Error> {
    let theorems = certified.theorems();
    let count = theorems.len();
    let shown = match question {
        None => theorems,
        Some(number) if (1..=count).contains(&number) => &theorems[number - 1..number],
        Some(number) => {
            let reason = format!("there is no question {number}, only 1 to {count}");
            return Err(Error::Unsuitable(reason));
        }
    };
    let mut warnings = BTreeSet::new();
    for theorem in shown {
        grant.poll()?;
        warnings.extend(theorem.warnings());
    }
    let search = BriefProofSearch {
        // Printing needs the other half.
        grant: grant.sparing_time(grant.time_left() / 2).sparing_memory(certified.held_bytes()),
        ticks: Cell::new(MAX_SEARCH_TICKS),
    };
    let alternatives = |group: &Presentation, asked: &[&Question]| search.find(group, asked);
    let only = question.map(|number| number - 1);
    let text = export::write(certified, format, only, &alternatives, grant)?;
    Ok(Explanation { text, warnings: warnings.into_iter().collect() })
}

/// Finds other proofs of the equalities that are long to read.
struct BriefProofSearch {
    grant: Grant,
    /// What is left for the rest of the certificate.
    ticks: Cell<u64>,
}

impl BriefProofSearch {
    fn find(&self, group: &Presentation, questions: &[&Question]) -> Vec<Certified> {
        let mut budget = Budget::new(&self.grant);
        let mut certified = Vec::new();
        let search = |budget: &mut Budget| {
            for argument in search::brief_proofs(group, questions, budget) {
                let certificate = Certificate::new(
                    Structure::Group(group.clone()),
                    questions.iter().copied().cloned().collect(),
                    vec![Proof::new((0..questions.len() as u32).collect(), argument)],
                );
                certified.extend(Certified::new(certificate, &self.grant).ok());
            }
            Ok(())
        };
        budget.within(self.ticks.get(), search).ok();
        self.ticks.set(self.ticks.get().saturating_sub(budget.used()));
        certified
    }
}

impl From<ExportError> for Error {
    fn from(error: ExportError) -> Error {
        match error {
            ExportError::Ended(stop) => stop.into(),
            refusal => Error::Unsuitable(refusal.to_string()),
        }
    }
}
