//! Reads words and terms that are given apart from their problem.

use super::reading::{Source, verdict};
use super::word::NamedWord;
use crate::algebra::Meter;
use crate::budget::{Budget, Control, Grant};
use crate::error::Error;
use crate::model::reading::Reader;
use crate::options::Options;
use crate::problem::Problem;
use crate::syntax::{self, ReadingMeter, SourceText, SyntaxError};
use dehn_format::v2::Expression;
use std::fmt;
use std::sync::Arc;

/// A word as it was understood. It displays in the notation of problem files, with its brackets
/// and powers as they were written, and can then stand in any question.
#[derive(Clone, Debug)]
pub struct ReadWord {
    expression: Expression,
    names: Arc<[String]>,
    warnings: Vec<String>,
}

impl Problem {
    /// Reads a text that is one word in the generators, and nothing else.
    ///
    /// ```
    /// use dehn::{Control, Options};
    ///
    /// let (options, control) = (Options::default(), Control::new());
    /// let word = dehn::parse("<a, b | >")?.word("(ab)²B", &options, &control)?;
    /// assert_eq!(word.to_string(), "(a*b)^2*b^-1");
    /// assert_eq!(word.reduced(&options, &control)?.to_string(), "a*b*a");
    /// # Ok::<(), dehn::Error>(())
    /// ```
    pub fn word(
        &self,
        text: &str,
        options: &Options,
        control: &Control,
    ) -> Result<ReadWord, Error> {
        let grant = Grant::new(options, control);
        let (mut words, warnings) =
            read_each("word", &[text], &grant, |it| syntax::word(self, it))?;
        Ok(ReadWord { expression: words.remove(0), names: self.generators().into(), warnings })
    }
}

impl ReadWord {
    /// Where the text has another reading.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The word written out, and freely reduced. One that is too long is `Error::Unknown`.
    pub fn reduced(&self, options: &Options, control: &Control) -> Result<NamedWord, Error> {
        let budget = &mut Budget::new(&Grant::new(options, control));
        let word = Reader::plain().read_metered(&self.expression, &mut Meter::new(budget))?;
        Ok(NamedWord::new(&word, &self.names))
    }
}

impl fmt::Display for ReadWord {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&syntax::show_expression(&self.names, &[], &self.expression))
    }
}

/// What `read` makes of each text, which messages call by this name; and the warnings of all.
pub(super) fn read_each<T>(
    name: &str,
    texts: &[&str],
    grant: &Grant,
    read: impl Fn(&SourceText) -> Result<T, SyntaxError>,
) -> Result<(Vec<T>, Vec<String>), Error> {
    let meter = ReadingMeter::new(grant);
    let mut values = Vec::new();
    let mut warnings = Vec::new();
    for &text in texts {
        let source = Source::text(name, text).load(&meter)?;
        values.push(verdict(&meter, read(&source))?);
        warnings.extend(source.take_warnings());
        grant.poll()?;
    }
    Ok((values, warnings))
}
