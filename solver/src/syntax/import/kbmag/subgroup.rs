//! KBMAG's subgroup files, which ask for an index.

use super::fields::end_of_value;
use super::letter_name;
use crate::syntax::presentation::Presented;
use crate::syntax::scanner::{Parsed, Scanner};
use dehn_format::v2::Question;

/// These name the subgroup's generators in KBMAG's output, and leave the subgroup as it is.
const NAMES: [&str; 2] = ["subGeneratorNames", "subGeneratorInverseNames"];

/// Whether a record such as `_RWS_Sub := rec(subGenerators := …)` starts here.
pub(in crate::syntax) fn at_subgroup_record(mut ahead: Scanner) -> bool {
    let is_assigned = ahead.spelling().is_some() && ahead.eat(":=");
    ahead.skip_line_ends();
    is_assigned && ahead.keyword("rec")
}

pub(in crate::syntax) fn subgroup_record(
    presented: &mut Presented,
    scanner: &mut Scanner,
) -> Parsed<Question> {
    let start = scanner.place();
    scanner.spelling();
    presented.need_group(scanner, start, "an index can be asked only of a group")?;
    scanner.need(":=")?;
    scanner.skip_line_ends();
    scanner.need("rec")?;
    scanner.skip_line_ends();
    scanner.need_open("(")?;
    let mut generators = None;
    scanner.list(")", |scanner| {
        let is_needed = generators.is_none() && scanner.at_keyword("subGenerators");
        if !is_needed && !NAMES.contains(&scanner.peek_name()) {
            let advice = "a subgroup's record has `subGenerators` once, and may name them";
            return Err(scanner.expected("a field of a subgroup").with_help(advice));
        }
        scanner.name();
        scanner.need(":=")?;
        scanner.need_open("[")?;
        if is_needed {
            generators = Some(scanner.list("]", |scanner| presented.words.word(scanner))?);
        } else {
            scanner.list("]", letter_name)?;
        }
        end_of_value(*scanner)
    })?;
    let missing = || scanner.error_from(start, "this record has no field `subGenerators`");
    generators.map(Question::Index).ok_or_else(missing)
}
