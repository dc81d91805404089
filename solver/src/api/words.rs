//! Reads words and terms that are given apart from their problem.

use super::reading::{Source, verdict};
use crate::budget::Grant;
use crate::error::Error;
use crate::syntax::{ReadingMeter, SourceText, SyntaxError};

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
