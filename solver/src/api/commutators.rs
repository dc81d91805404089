//! The commutator length of a word in a free group.

use super::reading::{Source, read_within};
use super::words::read_each;
use crate::algebra::show;
use crate::budget::{Budget, Control, Grant};
use crate::certified::Certified;
use crate::engines::equations::CommutatorBounds;
use crate::error::{Error, Unknown};
use crate::options::Options;
use crate::syntax;
use serde::ser::{Serialize, SerializeMap, Serializer};
use std::collections::BTreeSet;

/// What has been proved of a commutator length. It serialises as the line of
/// `dehn commutators --json`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CommutatorLength {
    /// The length, or why the bounds have not met.
    pub result: Result<CommutatorCount, Unknown>,
    /// Fewer commutators are too few.
    pub at_least: usize,
    /// The shortest product that was found, with each commutator as its two words.
    pub commutators: Option<Vec<[String; 2]>>,
    /// Other readings of the word.
    pub warnings: Vec<String>,
    /// Of the product and of the lower bound, if either is proved.
    pub certificate: Option<Certified>,
}

/// How many commutators a word needs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CommutatorCount {
    /// Just so many.
    Finite(usize),
    /// No number is enough, since the exponent sum of the generator with this name is not 0.
    Infinite(String),
}

impl CommutatorLength {
    /// So many commutators are enough.
    pub fn at_most(&self) -> Option<usize> {
        self.commutators.as_ref().map(Vec::len)
    }

    /// The digits of the length, `infinite` or `unknown`.
    pub fn answer(&self) -> String {
        match &self.result {
            Ok(CommutatorCount::Finite(count)) => count.to_string(),
            Ok(CommutatorCount::Infinite(_)) => "infinite".to_string(),
            Err(_) => "unknown".to_string(),
        }
    }
}

impl Serialize for CommutatorLength {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("answer", &self.answer())?;
        map.serialize_entry("at_least", &self.at_least)?;
        map.serialize_entry("at_most", &self.at_most())?;
        map.serialize_entry("commutators", &self.commutators)?;
        if let Err(unknown) = &self.result {
            map.serialize_entry("reason", &unknown.reason)?;
        }
        map.end()
    }
}

/// The least number of commutators whose product is the word, in the free group on `generators`.
///
/// If none are given, each letter of the word is one, with any digits after it, and a capital is an
/// inverse. A search that reaches a limit is no error: it gives the bounds that it has proved.
pub fn commutator_length(
    word: &str,
    generators: &[&str],
    options: &Options,
    control: &Control,
) -> Result<CommutatorLength, Error> {
    let grant = Grant::new(options, control);
    let names = match generators {
        [] => letters_of(word),
        given => given.iter().map(|name| name.trim().to_string()).collect(),
    };
    let text = Source::text("generators", format!("group <{} | >", names.join(", ")));
    let group = read_within(text, Vec::new(), &grant)?;
    if group.generators() != names {
        return Err(Error::Unsuitable("the generators must be names, such as a and b".into()));
    }
    let (words, warnings) = read_each("word", &[word], &grant, |text| syntax::word(&group, text))?;
    let mut bounds = CommutatorBounds::new(&group, &words[0]);
    let result = match bounds.narrow(&mut Budget::new(&grant)) {
        Ok(()) => Ok(match bounds.unbalanced {
            Some(generator) => CommutatorCount::Infinite(names[generator].clone()),
            None => CommutatorCount::Finite(bounds.at_least()),
        }),
        Err(Error::Unknown(unknown)) => Err(unknown),
        Err(error) => return Err(error),
    };
    let commutators = bounds.factors().map(|factors| {
        let pairs = factors.chunks_exact(2);
        pairs.map(|pair| [show(&pair[0], &names), show(&pair[1], &names)]).collect()
    });
    let at_least = bounds.at_least();
    Ok(CommutatorLength {
        result,
        at_least,
        commutators,
        warnings,
        certificate: bounds.certificate,
    })
}

/// The small form of each letter in the text, with the digits that follow it.
fn letters_of(text: &str) -> Vec<String> {
    let names = text.match_indices(char::is_alphabetic).map(|(start, letter)| {
        let digits = text[start + letter.len()..].chars().take_while(char::is_ascii_digit);
        letter.to_lowercase().chars().chain(digits).collect()
    });
    names.collect::<BTreeSet<String>>().into_iter().collect()
}
