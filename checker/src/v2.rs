//! Statements, from the types of version 2 of the format.

use crate::budget::{Limits, metered};
use crate::error::{Error, within};
use crate::list::List;
use crate::statement::Printer;
use dehn_format::v2::{Question, Structure};

/// The text of a problem with this one question.
pub fn statement(structure: &Structure, asked: &Question, limits: Limits) -> Result<String, Error> {
    let text = || Printer::new(structure)?.problem(asked)?.into_string();
    metered(limits, None, || within("statement", text()))
}

/// The lines that state a structure, and those of each question. `statement` joins the two.
pub fn statement_parts(
    structure: &Structure,
    asked: &[Question],
    limits: Limits,
) -> Result<(String, Vec<String>), Error> {
    let parts = || {
        let mut printer = Printer::new(structure)?;
        let questions = List::from_each("question", asked, |question| {
            printer.question(question)?.into_string()
        })?;
        Ok((printer.into_heading().into_string()?, questions.into_vec()))
    };
    metered(limits, None, || within("statement", parts()))
}
