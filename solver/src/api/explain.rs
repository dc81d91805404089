//! A certificate written out for a person or a proof assistant.

use crate::alternatives::Alternatives;
use crate::budget::{Control, Grant};
use crate::certified::Certified;
use crate::error::Error;
pub use crate::export::ExplanationFormat;
use crate::export::{self, ExportError};
use crate::options::Options;
use std::collections::BTreeSet;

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
/// Text and LaTeX give a simpler argument than the certificate's where they find one, and say so.
/// Without [`Options::polish`] they look for none.
///
/// They say what is too large to show. The other formats are whole, or fail with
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
    explain_checked(&Certified::from_slice(bytes, &grant)?, format, question, options, &grant)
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
        explain_checked(self, format, question, options, &Grant::new(options, control))
    }
}

fn explain_checked(
    certified: &Certified,
    format: ExplanationFormat,
    question: Option<usize>,
    options: &Options,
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
    // Printing needs the other half.
    let searching =
        grant.sparing_time(grant.time_left() / 2).sparing_memory(certified.held_bytes());
    let alternatives = Alternatives::new(searching, options.polish);
    let only = question.map(|number| number - 1);
    let text = export::write(certified, format, only, &alternatives, grant)?;
    Ok(Explanation { text, warnings: warnings.into_iter().collect() })
}

impl From<ExportError> for Error {
    fn from(error: ExportError) -> Error {
        match error {
            ExportError::Ended(stop) => stop.into(),
            refusal => Error::Unsuitable(refusal.to_string()),
        }
    }
}
