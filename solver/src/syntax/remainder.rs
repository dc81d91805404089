//! What follows the structure in a file whose own questions are replaced.
//!
//! Those questions are not asked, but they are still read, since anything else there could be
//! more of the structure.

use super::meter::cost;
use super::query::Query;
use super::scanner::{Parsed, Scanner};
use crate::footprint::HeapBytes;
use dehn_format::v2::Question;

/// Signs and words that make a product, a quotient or a submonoid of the structure before them.
const SIGNS: [char; 13] = ['*', '/', '^', '_', '\'', '+', '\\', '⋊', '⋉', '⊕', '⊗', '≀', '∘'];
const OPERATORS: [&str; 4] = ["x", "X", "wr", "mod"];

/// Words that may bring in further relations.
const CONDITIONS: [&str; 5] = ["where", "with", "such", "subject", "and"];

/// Refuses a text that goes on to build another structure from the one that was read.
pub(super) fn refuse_continuation(scanner: &Scanner) -> Parsed<()> {
    let mut ahead = *scanner;
    let is_same_sentence = !ahead.rest().starts_with(['\n', '.', ';']);
    ahead.next_line();
    let line = ahead.line();
    let word = ahead.peek_name();
    let is_equation = line.contains('=');
    let is_operator = line.starts_with(SIGNS) || OPERATORS.contains(&word);
    let bracketed = line.split_once('<').and_then(|(_, inside)| inside.split('>').next());
    let has_structure = bracketed.is_some_and(|inside| inside.contains(['|', ':']));
    let continues = match () {
        // This says what the structure is, and leaves it as it is.
        _ if line.starts_with('=') => false,
        _ if word == "isomorphic" => false,
        _ if has_structure => is_same_sentence || is_operator,
        _ if !is_same_sentence => false,
        // The x of `x = y` is a generator.
        _ if OPERATORS.contains(&word) => !is_equation && !line.contains(" in "),
        _ => is_operator || (CONDITIONS.contains(&word) && is_equation),
    };
    if continues {
        let error = ahead.error_here("this would change the structure, and is not understood");
        return Err(
            error.with_help("write one presentation, with all its relations in its brackets")
        );
    }
    Ok(())
}

/// Refuses `<a, b | a^2> abelian`, which may say what kind of group is presented.
pub(super) fn refuse_adjective(scanner: &Scanner) -> Parsed<()> {
    let mut ahead = *scanner;
    ahead.eat(",");
    let mut word = ahead;
    let name = ahead.name().unwrap_or_default().trim_end_matches('.').to_lowercase();
    if ["abelian", "commutative"].contains(&name.as_str()) && ahead.at_line_end() && !ahead.equals()
    {
        let error = word.error_here("this has two readings: more relations, and a question");
        return Err(error.with_help("list every relation, and put a question on a line of its own"));
    }
    Ok(())
}

/// Warns of the first line that is not a question.
pub(super) fn pass(mut scanner: Scanner, mut line: impl FnMut(&mut Scanner) -> Parsed<Vec<Query>>) {
    let source = scanner.plain.source;
    let structure_line = scanner.at..=scanner.at + scanner.line().len();
    while scanner.next_line() {
        if scanner.meter().charge(cost::TOKEN_TICKS, 0).is_err() {
            return;
        }
        let start = scanner.at;
        let read = source
            .quietly(|| line(&mut scanner).and_then(|read| scanner.end_line().map(|()| read)));
        scanner.meter().release(
            read.iter().flatten().filter_map(Query::plain).map(HeapBytes::heap_bytes).sum(),
        );
        match read.as_deref() {
            Ok(
                [
                    Query::Plain(Question::Equal(..) | Question::AbelianInvariants)
                    | Query::Several(_),
                    ..,
                ],
            ) if structure_line.contains(&start) => {
                scanner.warn(
                    start,
                    "this is read as a question that is replaced, and not as a relation",
                );
            }
            Ok(_) => {}
            Err(_) => {
                let cause = "this is neither part of the structure nor a question, so the rest is passed over";
                return scanner.warn(start, cause);
            }
        }
    }
}
