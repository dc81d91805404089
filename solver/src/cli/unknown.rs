//! What `dehn solve` says below its answers, once for all the unknowns among them.

use super::failure::Failure;
use super::remedy::{asking, in_flags};
use super::stdout::Printer;
use dehn::{Advice, Diagnosis, Outcome, Reply};

pub(super) fn print(outcome: &Outcome, printer: &mut Printer) -> Result<(), Failure> {
    // Questions of one kind share their diagnosis, so there are few.
    let mut diagnoses: Vec<&Diagnosis> = Vec::new();
    for diagnosis in outcome.replies.iter().filter_map(Reply::diagnosis) {
        if !diagnoses.iter().any(|other| std::ptr::eq(*other, diagnosis)) {
            diagnoses.push(diagnosis);
        }
    }
    let mut learnt = Vec::from_iter(outcome.learnt.iter().map(|learnt| learnt.text.clone()));
    if !learnt.is_empty() {
        let flags = Vec::from_iter(outcome.learnt.iter().map(|learnt| asking(&learnt.question)));
        learnt.push(format!("(for a certificate: {})", flags.join(" ")));
    }
    let searched = diagnoses.iter().flat_map(|diagnosis| diagnosis.searched.clone());
    // What is likeliest to help with any of them comes first.
    let ranked = diagnoses.iter().flat_map(|diagnosis| diagnosis.advice.iter().enumerate());
    let mut ranked = Vec::from_iter(ranked);
    ranked.sort_by_key(|(rank, advice)| (**advice == Advice::Describe, *rank));
    let advice = ranked.into_iter().map(|(_, advice)| in_flags(advice));
    section("Learnt on the way, and checked:", learnt, printer)?;
    section("How far the search got (not theorems):", searched, printer)?;
    section("To try:", advice, printer)
}

/// Prints each line once, and the heading only if there is one.
fn section(
    heading: &str,
    lines: impl IntoIterator<Item = String>,
    printer: &mut Printer,
) -> Result<(), Failure> {
    let mut said = Vec::new();
    for line in lines {
        if said.is_empty() {
            printer.say(heading)?;
        }
        if !said.contains(&line) {
            printer.say(format_args!("  {line}"))?;
            said.push(line);
        }
    }
    Ok(())
}
