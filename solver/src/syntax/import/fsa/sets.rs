//! The set records of an automaton: its letters, its states and their labels.

use super::GIVE;
use super::values::{Opening, earlier, entries, items, number, one_of, record};
use crate::syntax::error::clip;
use crate::syntax::import::kbmag::letter_name;
use crate::syntax::import::string;
use crate::syntax::meter::cost;
use crate::syntax::scanner::{Parsed, Scanner};

/// So that a letter, or the padding, fits in 16 bits.
const MAX_LETTERS: usize = u16::MAX as usize - 1;

pub(super) struct Alphabet {
    pub(super) letters: Vec<String>,
    /// Whether it is the pairs of those and the padding, which is last, in lexicographic order.
    pub(super) is_paired: bool,
}

pub(super) struct States {
    pub(super) size: u32,
    /// With the number of each state's label, from 1, or else 0.
    labelled: Option<(Labels, Vec<u32>)>,
}

/// Each label is some letters, among which `None` is the empty word.
struct Labels {
    letters: Vec<String>,
    lists: Vec<Vec<Option<u32>>>,
}

/// The fields that set records of all types have.
#[derive(Default)]
struct Head<'a> {
    kind: Option<&'a str>,
    size: Option<u32>,
    is_dense: Option<bool>,
}

impl<'a> Head<'a> {
    /// Reads a set record of one of these types. `value` reads the fields of that type.
    fn read(
        scanner: &mut Scanner<'a>,
        kinds: &[&str],
        mut value: impl FnMut(&Head, [&str; 2], &mut Scanner<'a>) -> Parsed<bool>,
    ) -> Parsed<(Opening<'a>, &'a str, u32)> {
        let mut head = Head::default();
        let opening = record(scanner, |field, scanner| {
            match field {
                "type" => head.kind = Some(one_of(scanner, kinds)?),
                "size" => head.size = Some(number(scanner, 0, u32::MAX)?),
                "format" => head.is_dense = Some(one_of(scanner, &["dense", "sparse"])? == "dense"),
                _ => return value(&head, [earlier(&head.kind, "type", scanner)?, field], scanner),
            }
            Ok(true)
        })?;
        let (kind, size) = (opening.need(head.kind, "type")?, opening.need(head.size, "size")?);
        Ok((opening, kind, size))
    }

    /// Reads the list that gives each element a value, if any.
    fn values<'s, T: Clone>(
        &self,
        scanner: &mut Scanner<'s>,
        mut value: impl FnMut(&mut Scanner<'s>) -> Parsed<T>,
    ) -> Parsed<Vec<Option<T>>> {
        let size = *earlier(&self.size, "size", scanner)?;
        let is_dense = *earlier(&self.is_dense, "format", scanner)?;
        if let Some(cause) = too_many(size, scanner) {
            return Err(scanner.error_here(cause));
        }
        scanner.meter().charge(size as usize, size as usize * size_of::<Option<T>>())?;
        let mut values = vec![None; size as usize];
        entries(scanner, is_dense, size, |scanner, element| {
            let start = scanner.place();
            if values[element as usize].replace(value(scanner)?).is_some() {
                let cause = format!("element {} has a value already", element + 1);
                return Err(scanner.error_from(start, cause));
            }
            Ok(())
        })?;
        Ok(values)
    }

    /// The same, where each must have one.
    fn names<'s, T: Clone>(
        &self,
        scanner: &mut Scanner<'s>,
        name: impl FnMut(&mut Scanner<'s>) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let start = scanner.place();
        let named = self.values(scanner, name)?.into_iter().zip(1usize..);
        let missing = |n| scanner.error_from(start, format_args!("element {n} has no name"));
        named.map(|(name, n)| name.ok_or_else(|| missing(n))).collect()
    }
}

/// Each element takes up some of the text, so no memory need be set aside for a false size.
fn too_many(size: u32, scanner: &Scanner) -> Option<String> {
    (size as usize > scanner.plain.text.len())
        .then(|| format!("the size is {size}, and the text is too short for that"))
}

impl Alphabet {
    pub(super) fn read(scanner: &mut Scanner) -> Parsed<Alphabet> {
        Alphabet::of_types(scanner, &["identifiers", "product"])
    }

    fn of_types(scanner: &mut Scanner, kinds: &[&str]) -> Parsed<Alphabet> {
        let mut letters = None;
        let (opening, kind, size) = Head::read(scanner, kinds, |head, field, scanner| {
            match field {
                ["identifiers", "names"] => letters = Some(head.names(scanner, letter_name)?),
                ["product", "base"] => {
                    letters = Some(Alphabet::of_types(scanner, &["identifiers"])?.letters);
                }
                ["product", "arity"] => scanner.need("2")?,
                ["product", "padding"] => {
                    if scanner.spelling().is_none() && !scanner.eat("_") {
                        string(scanner)?;
                    }
                }
                _ => return Ok(false),
            }
            Ok(true)
        })?;
        let is_paired = kind == "product";
        let letters = opening.need(letters, if is_paired { "base" } else { "names" })?;
        if letters.len() > MAX_LETTERS {
            return Err(
                opening.error(format_args!("an alphabet is limited to {MAX_LETTERS} letters"))
            );
        }
        let alphabet = Alphabet { letters, is_paired };
        // The manual counts the pair of two paddings, and the programs do not.
        if size != alphabet.size() && !(is_paired && size == alphabet.size() + 1) {
            let cause = format!("the size is {size}, and the letters make it {}", alphabet.size());
            return Err(opening.error(cause));
        }
        Ok(alphabet)
    }

    pub(super) fn size(&self) -> u32 {
        let letters = self.letters.len() as u32;
        if self.is_paired { letters * (letters + 2) } else { letters }
    }
}

impl States {
    pub(super) fn read(scanner: &mut Scanner) -> Parsed<States> {
        const KINDS: [&str; 3] = ["simple", "labeled", "labelled"];
        let (mut labels, mut numbers) = (None, None);
        let before = *scanner;
        let read = Head::read(scanner, &KINDS, |head, field, scanner| {
            match field {
                ["simple", _] => return Ok(false),
                [_, "labels"] => labels = Some(Labels::read(scanner)?),
                [_, "setToLabels"] => {
                    let most = earlier(&labels, "labels", scanner)?.lists.len() as u32;
                    let given = head.values(scanner, |scanner| number(scanner, 0, most))?;
                    numbers = Some(given.into_iter().map(Option::unwrap_or_default).collect());
                }
                _ => return Ok(false),
            }
            Ok(true)
        });
        let (opening, kind, size) = read.map_err(|error| {
            let passed = &before.plain.text[before.at..scanner.at];
            if passed.ends_with("\"words\"") && !passed.contains("labels") {
                let cause = "the states are words, so this is a word-difference machine";
                return error.because(cause).with_help(GIVE);
            }
            error
        })?;
        if let Some(cause) = too_many(size, scanner) {
            return Err(opening.error(cause));
        }
        let labelled = match kind {
            "simple" => None,
            _ => Some((opening.need(labels, "labels")?, opening.need(numbers, "setToLabels")?)),
        };
        Ok(States { size, labelled })
    }

    pub(super) fn labels(&self, state: u32) -> &[Option<u32>] {
        let Some((labels, numbers)) = &self.labelled else { return &[] };
        let place = numbers[state as usize].checked_sub(1);
        place.map_or(&[], |place| &labels.lists[place as usize])
    }

    pub(super) fn labels_differ_from(&self, accepting: &[bool]) -> bool {
        let differs = |(state, accepts): (u32, &bool)| self.labels(state).is_empty() == *accepts;
        self.labelled.is_some() && (0..).zip(accepting).any(differs)
    }

    /// Why they are not the states of an acceptor or a multiplier with this alphabet.
    pub(super) fn clash_with(&self, alphabet: &Alphabet) -> Option<&'static str> {
        match (&self.labelled, alphabet.is_paired) {
            (None, true) => {
                Some("this reads pairs, but has no labels as a general multiplier does")
            }
            (Some((labels, _)), true) if labels.letters != alphabet.letters => {
                Some("the alphabet of the labels is not the automaton's")
            }
            _ => None,
        }
    }
}

impl Labels {
    fn read(scanner: &mut Scanner) -> Parsed<Labels> {
        let (mut letters, mut lists) = (None, None);
        let kinds = ["list of words", "words"];
        let (opening, ..) = Head::read(scanner, &kinds, |head, field, scanner| {
            match field {
                [_, "alphabet"] => {
                    let names = letters.insert(Vec::new());
                    items(scanner, |scanner, _| letter_name(scanner).map(|name| names.push(name)))?;
                }
                [kind, "names"] => {
                    let letters = earlier(&letters, "alphabet", scanner)?;
                    lists = Some(head.names(scanner, |scanner| {
                        let mut list = Vec::new();
                        let mut add = |scanner: &mut Scanner, _| {
                            label(scanner, letters).map(|letter| list.push(letter))
                        };
                        match kind {
                            "words" => add(scanner, 0)?,
                            _ => _ = items(scanner, add)?,
                        }
                        Ok(list)
                    })?);
                }
                _ => return Ok(false),
            }
            Ok(true)
        })?;
        Ok(Labels {
            letters: opening.need(letters, "alphabet")?,
            lists: opening.need(lists, "names")?,
        })
    }
}

/// A letter, or the empty word.
fn label(scanner: &mut Scanner, letters: &[String]) -> Parsed<Option<u32>> {
    if scanner.keyword("IdWord") {
        return Ok(None);
    }
    let start = scanner.place();
    let name = letter_name(scanner)?;
    if matches!(scanner.peek(), Some('*' | '^')) {
        let cause = "a general multiplier's label is one letter, or `IdWord`";
        return Err(scanner.error_here(cause).with_help(GIVE));
    }
    scanner.meter().charge(cost::OP_TICKS * letters.len(), 0)?;
    let place = letters.iter().position(|letter| *letter == name);
    let unknown = || format!("`{}` is not in the alphabet", clip(&name));
    place.map(|place| Some(place as u32)).ok_or_else(|| scanner.error_from(start, unknown()))
}
