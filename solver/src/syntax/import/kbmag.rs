//! KBMAG's rewriting system records, both its input and what `kbprog` writes.
//!
//! If every letter has an inverse the record presents a group, in which two letters that are each
//! other's inverse are one generator. Otherwise it presents a monoid on all the letters.

mod fields;
mod subgroup;

use super::{free, string};
use crate::syntax::declared::{Declared, charge_for_name};
use crate::syntax::error::clip;
use crate::syntax::kind::Kind;
use crate::syntax::meter::ReadingMeter;
use crate::syntax::notation::{Dialect, Plain};
use crate::syntax::presentation::Presented;
use crate::syntax::query::Query;
use crate::syntax::scanner::{Parsed, Scanner};
use crate::syntax::source::SourceText;
use crate::syntax::words::power;
use crate::vocabulary::Signed;
use dehn_format::v2::{Expression, Op};
use fields::{Fields, end_of_value};
use rustc_hash::{FxHashMap, FxHashSet};
pub(in crate::syntax) use subgroup::{at_subgroup_record, subgroup_record};

/// One of KBMAG's letters.
pub(crate) struct RecordLetter {
    pub(crate) name: String,
    /// The number of the letter that is its inverse.
    pub(crate) inverse: Option<usize>,
    /// What it is in the record's own presentation.
    pub(crate) meaning: Signed,
}

/// A record, taken as a claim that its equations are rules.
pub(crate) struct Record {
    pub(crate) ordering: String,
    /// Each letter's weight under `wtlex`, or its level under `wreathprod`.
    pub(crate) grades: Vec<u64>,
    /// Whether it says `isConfluent := false`.
    pub(crate) denies_confluence: bool,
    /// From the least to the greatest.
    pub(crate) letters: Vec<RecordLetter>,
    /// In the generators of the record's own presentation.
    pub(crate) equations: Vec<(Expression, Expression)>,
}

/// What a record presents.
struct Contents {
    letters: Vec<RecordLetter>,
    equations: Vec<(Expression, Expression)>,
    /// The generators, and the relations that the inverses imply.
    presented: Presented,
}

/// Reads a file that must be a record.
pub(crate) fn record(source: &SourceText) -> Parsed<Record> {
    let plain = Plain::new(source, Dialect::Words);
    let scanner = &mut Scanner::new(&plain);
    let fields = Fields::read(scanner)?;
    scanner.end()?;
    let Contents { letters, equations, .. } = read(&fields)?;
    let ordering = match fields.get("ordering")? {
        Some(mut scanner) => {
            string(&mut scanner).and_then(|s| end_of_value(scanner).map(|()| s))?
        }
        None => "shortlex",
    };
    let graded = |field| numbers(fields.need(field)?, field, letters.len());
    let grades = match ordering {
        "wtlex" => graded("weight")?,
        "wreathprod" => graded("level")?,
        _ => Vec::new(),
    };
    let mut denies_confluence = false;
    if let Some(mut scanner) = fields.get("isConfluent")? {
        denies_confluence = scanner.keyword("false");
        if !denies_confluence && !scanner.keyword("true") {
            return Err(scanner.expected("`true` or `false`"));
        }
        end_of_value(scanner)?;
    }
    Ok(Record { ordering: ordering.to_string(), grades, denies_confluence, letters, equations })
}

/// The record's presentation, and the index that each subgroup's record after it asks for.
pub(in crate::syntax) fn problem(
    scanner: &mut Scanner,
    replaced: bool,
) -> Parsed<(Presented, Vec<Query>)> {
    let Contents { letters, equations, mut presented } = read(&Fields::read(scanner)?)?;
    presented.inverses = named_inverses(&letters);
    presented.relations.extend(equations.into_iter().map(|(left, right)| (left, Some(right))));
    let symbolic = presented.words.symbolic.take();
    let mut indices = Vec::new();
    while scanner.next_line() && at_subgroup_record(*scanner) {
        let index = subgroup_record(&mut presented, scanner)?;
        indices.extend((!replaced).then_some(Query::Plain(index)));
    }
    presented.words.symbolic = symbolic;
    scanner.end().map(|()| (presented, indices))
}

/// Each letter that has an inverse, and that inverse.
pub(crate) fn named_inverses(letters: &[RecordLetter]) -> Vec<(String, String)> {
    let pair =
        |letter: &RecordLetter| Some((letter.name.clone(), letters[letter.inverse?].name.clone()));
    letters.iter().filter_map(pair).collect()
}

fn read(fields: &Fields) -> Parsed<Contents> {
    let mut order = fields.need("generatorOrder")?;
    let start = order.place();
    order.need_open("[")?;
    let names = order.list("]", letter_name)?;
    end_of_value(order)?;
    let inverses = match fields.get("inverses")? {
        Some(scanner) => inverses(scanner, &names)?,
        None => {
            order
                .warn(start, "with no field `inverses`, this is read as a monoid, and not a group");
            vec![None; names.len()]
        }
    };
    let (letters, mut presented) =
        present(names, &inverses, order.meter()).map_err(|cause| order.error_from(start, cause))?;

    let mut list = fields.need("equations")?;
    list.need_open("[")?;
    presented.words.symbolic = None;
    let equations = list.list("]", |scanner| presented.pair(scanner))?;
    end_of_value(list)?;
    presented.words.symbolic = Some(Vec::new());
    Ok(Contents { letters, equations, presented })
}

/// The number that this field gives each letter.
fn numbers(mut scanner: Scanner, field: &str, letters: usize) -> Parsed<Vec<u64>> {
    let start = scanner.place();
    scanner.need_open("[")?;
    let numbers = scanner.list("]", |scanner| {
        let mut at_number = *scanner;
        let number = scanner.digits().and_then(|digits| digits.parse::<u32>().ok());
        let number = number.filter(|number| *number > 0).map(u64::from);
        number.ok_or_else(|| at_number.expected("a positive number below 2^32"))
    })?;
    if numbers.len() != letters {
        let cause = format!("`{field}` must have one number for each of the {letters} letters");
        return Err(scanner.error_from(start, cause));
    }
    end_of_value(scanner).map(|()| numbers)
}

/// A name, which KBMAG lets end in `^-1`.
pub(super) fn letter_name(scanner: &mut Scanner) -> Parsed<String> {
    let name = scanner.spelling().ok_or_else(|| scanner.expected("a letter"))?;
    charge_for_name(scanner, name)?;
    Ok(if scanner.eat("^-1") { format!("{name}^-1") } else { name.to_string() })
}

/// A list with a hole for each letter that has no inverse.
fn inverses(mut scanner: Scanner, names: &[String]) -> Parsed<Vec<Option<usize>>> {
    let start = scanner.place();
    scanner.need_open("[")?;
    let numbers: FxHashMap<&String, usize> = names.iter().zip(0..).collect();
    let mut inverses = scanner.list("]", |scanner| {
        if scanner.peek() == Some(',') {
            return Ok(None);
        }
        let start = scanner.place();
        let name = letter_name(scanner)?;
        let unknown = || format!("`{}` is not in generatorOrder", clip(&name));
        numbers.get(&name).map(|n| Some(*n)).ok_or_else(|| scanner.error_from(start, unknown()))
    })?;
    let is_too_long = inverses.iter().skip(names.len()).any(Option::is_some);
    inverses.resize(names.len(), None);
    let is_mutual = |x: usize| inverses[x].is_none_or(|y| inverses[y] == Some(x));
    if is_too_long || !(0..names.len()).all(is_mutual) {
        return Err(scanner.error_from(start, "each letter must be the inverse of its inverse"));
    }
    end_of_value(scanner).map(|()| inverses)
}

fn present(
    names: Vec<String>,
    inverses: &[Option<usize>],
    meter: &ReadingMeter,
) -> Result<(Vec<RecordLetter>, Presented), String> {
    let is_group = inverses.iter().all(Option::is_some);
    // Of two inverse letters, the generator is the one that looks less like an inverse.
    let look = |x: usize| (names[x].ends_with("^-1"), names[x].starts_with(char::is_uppercase), x);
    let generator = |x: usize| inverses[x].filter(|y| is_group && look(*y) < look(x)).unwrap_or(x);
    let kept: Vec<usize> = (0..names.len()).filter(|x| generator(*x) == *x).collect();
    let mut generators = Declared::default();
    kept.iter().try_for_each(|x| generators.add(&names[*x]))?;
    let kind = if is_group { Kind::Group } else { Kind::Monoid };
    let mut presented = free(generators.names, kind, meter);

    let generator_names: FxHashSet<String> =
        presented.words.alphabet.names.iter().cloned().collect();
    let number = |x: usize| kept.partition_point(|other| *other < generator(x)) as u32;
    let mut letters = Vec::new();
    for (x, name) in names.iter().enumerate() {
        let meaning = Signed { letter: number(x), inverse: generator(x) != x };
        if meaning.inverse && !generator_names.contains(name) {
            presented.words.alphabet.add(name, meaning);
        } else if meaning.inverse {
            return Err(format!("`{}` is declared twice", clip(name)));
        }
        let product = match inverses[x] {
            Some(y) if y == x => Some(vec![Op::Letter(number(x)), power(2)]),
            Some(y) if !is_group => {
                Some(vec![Op::Letter(number(x)), Op::Letter(number(y)), Op::Product(2)])
            }
            _ => None,
        };
        presented.relations.extend(product.map(|product| (product, None)));
        // A problem's generators have lost the underscore of `_g1`, and are found by name.
        let name = match meaning.inverse {
            true => name.strip_prefix('_').unwrap_or(name),
            false => &presented.words.alphabet.names[meaning.letter as usize],
        };
        letters.push(RecordLetter { name: name.to_string(), inverse: inverses[x], meaning });
    }
    Ok((letters, presented))
}
