//! The ways to spell each question that is not just words with a sign between them.
//!
//! A phrase is a list of words and signs. Its words match in any case, and its `G` is whatever the
//! text calls the structure. No word of a phrase is reserved: see `Presented::question`.

use super::characters::{is_letter, is_name_part};
use super::presentation::Presented;
use super::scanner::Scanner;
use super::scope::Value;

/// What a structure is usually called.
pub(super) const USUAL_LABELS: [&str; 3] = ["G", "M", "Γ"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Asks {
    Index,
    SubgroupOrder,
    ElementOrder,
    AbelianInvariants,
    /// By GAP's name, which there gives other numbers.
    PrimaryInvariants,
    Conjugate,
    Isomorphic,
    SubgroupIsomorphic,
    Abelian,
    Normal,
    Homomorphism,
    Epimorphism,
}

/// A question, and the phrases before and after what it is asked of.
///
/// `/` parts the alternatives for a word of the opening, or for the whole closing. `÷` is a slash.
#[derive(Clone, Copy)]
pub(super) struct Form {
    pub(super) asks: Asks,
    opening: &'static str,
    pub(super) closing: &'static str,
}

const fn form(asks: Asks, opening: &'static str, closing: &'static str) -> Form {
    Form { asks, opening, closing }
}

use Asks::*;

const NORMAL_IN: &str = "is normal in G/is normal/normal in G/normal/⊴ G/◁ G";

pub(super) const ISOMORPHIC_TO: &str = "is isomorphic to/isomorphic to/isomorphic/≅";

/// No word of a phrase is longer.
const LONGEST_WORD: usize = 30;

/// The first that fits is taken.
const FORMS: &[Form] = &[
    form(Index, "index ( G ,", ")"),
    form(Index, "index (", ")"),
    form(Index, "index of", "in G/"),
    form(Index, "index", "in G/"),
    form(Index, "[ G :", "]"),
    form(Index, "( G :", ")"),
    form(Index, "| G :", "|"),
    form(SubgroupOrder, "|", "|"),
    form(SubgroupOrder, "order/size/ord/o/card/cardinality (", ")"),
    form(SubgroupOrder, "order/size/cardinality of", ""),
    form(SubgroupOrder, "order/size/cardinality", ""),
    form(ElementOrder, "|", "|"),
    form(ElementOrder, "ord/o (", ")"),
    form(ElementOrder, "order of", ""),
    form(ElementOrder, "order/ord", ""),
    form(AbelianInvariants, "abelian invariants", "of G/( G )/"),
    form(AbelianInvariants, "abelianization/abelianisation", "of G/( G )/"),
    form(AbelianInvariants, "AbelianQuotientInvariants/AQInvariants", "( G )/"),
    form(PrimaryInvariants, "AbelianInvariants/abelian_invariants", "( G )/"),
    form(AbelianInvariants, "G ^ { ab }", ""),
    form(AbelianInvariants, "G ^ ab", ""),
    form(AbelianInvariants, "G _ab", ""),
    form(AbelianInvariants, "G ÷ [ G , G ]", ""),
    form(AbelianInvariants, "G ÷ G '", ""),
    form(Conjugate, "IsConjugate/is_conjugate/conjugate ( G ,", ")"),
    form(Conjugate, "IsConjugate/is_conjugate/conjugate (", ")"),
    form(Isomorphic, "IsIsomorphic/is_isomorphic/isomorphic ( G ,", ")"),
    form(Isomorphic, "is G isomorphic to", ""),
    form(Isomorphic, "G is isomorphic to", ""),
    form(Isomorphic, "isomorphic to", ""),
    form(Isomorphic, "isomorphic", ""),
    form(Isomorphic, "G ≅", ""),
    form(Isomorphic, "≅", ""),
    form(SubgroupIsomorphic, "is", ""),
    form(SubgroupIsomorphic, "", ""),
    form(Abelian, "abelian/commutative", ""),
    form(Abelian, "is abelian/commutative", ""),
    form(Abelian, "is G abelian/commutative", ""),
    form(Abelian, "G is abelian/commutative", ""),
    form(Abelian, "IsAbelian/IsCommutative/is_abelian/is_commutative", "( G )/"),
    form(Normal, "IsNormal/is_normal/normal ( G ,", ")"),
    form(Normal, "normal", "in G/"),
    form(Normal, "is normal", "in G/"),
    form(Normal, "is", NORMAL_IN),
    form(Normal, "", NORMAL_IN),
    form(Homomorphism, "homomorphism/endomorphism", ""),
    form(Epimorphism, "onto/surjective homomorphism", ""),
    form(Epimorphism, "epimorphism/onto/surjective", ""),
];

impl Presented {
    /// The form that the line starts in, and the place after its opening.
    pub(super) fn form<'a>(&self, scanner: Scanner<'a>) -> Option<(Form, Scanner<'a>)> {
        // Nearly every line is an equation, so most forms are ruled out by their first letter.
        let name = { scanner }.peek_name();
        let next = { scanner }.rest().bytes().next();
        let is_keyword = (2..=LONGEST_WORD).contains(&name.len()) || name.eq_ignore_ascii_case("o");
        let is_own = self.own_name(&mut { scanner });
        let may_fit = |form: &&Form| match form.opening.bytes().next() {
            Some(b'G') => is_own,
            Some(first) if first.is_ascii_alphabetic() => is_keyword,
            Some(first) if first.is_ascii() => Some(first) == next,
            _ => true,
        };
        FORMS.iter().filter(may_fit).find_map(|form| {
            let mut ahead = scanner;
            let fits = self.phrase(&mut ahead, form.opening) && self.may_follow(form, ahead);
            fits.then_some((*form, ahead))
        })
    }

    /// Whether what is next could be what this form is asked of.
    fn may_follow(&self, form: &Form, mut ahead: Scanner) -> bool {
        match form.asks {
            SubgroupOrder => self.at_subgroup(ahead),
            SubgroupIsomorphic if self.at_subgroup(ahead) => {
                let (name, rest) = (ahead.peek_name(), ahead.rest());
                let bracketed = || rest.find('>').map_or(0, |place| place + 1);
                ahead.at += if name.is_empty() { bracketed() } else { name.len() };
                self.closing(&mut ahead, ISOMORPHIC_TO)
            }
            SubgroupIsomorphic => false,
            // With a generator `of`, the checker prints `order of*a`.
            ElementOrder if form.opening.ends_with(" of") => !self.words.is_word("of"),
            ElementOrder => !ahead.at_line_end() && ahead.peek() != Some('='),
            Normal if form.closing == NORMAL_IN => {
                self.at_subgroup(ahead)
                    && ["normal", "⊴", "◁"].iter().any(|sign| ahead.line().contains(sign))
            }
            _ => true,
        }
    }

    /// Takes the first of a closing's alternatives that is next.
    pub(super) fn closing(&self, scanner: &mut Scanner, closing: &str) -> bool {
        closing.split('/').any(|phrase| self.phrase(scanner, phrase))
    }

    /// Takes a phrase, if all of it is next.
    pub(super) fn phrase(&self, scanner: &mut Scanner, phrase: &str) -> bool {
        let mut ahead = *scanner;
        let mut take = |piece: &str| match piece {
            "G" => self.own_name(&mut ahead),
            "≅" => isomorphism_sign(&mut ahead),
            "÷" => ahead.eat("/"),
            _ if piece.starts_with(is_letter) => word_among(&mut ahead, piece),
            _ => ahead.eat(piece),
        };
        let is_next = phrase.split_whitespace().all(&mut take);
        if is_next {
            *scanner = ahead;
        }
        is_next
    }

    /// Takes the name of the structure.
    fn own_name(&self, scanner: &mut Scanner) -> bool {
        let scope = &self.words.scope;
        let name = scanner.peek_name().trim_end_matches('.');
        let name = name.strip_suffix("_ab").unwrap_or(name);
        if let Some(value) = scope.variables.get(name) {
            return matches!(value, Value::Group(group) if scope.subject == Some(*group))
                && scanner.eat(name);
        }
        if self.labels.is_empty() {
            let is_usual = USUAL_LABELS.contains(&name) && !self.subgroups.has(name);
            return is_usual && scanner.eat(name);
        }
        // A label such as `BS(1, 2)` is kept without its blanks.
        self.labels.iter().filter(|label| !label.is_empty()).any(|label| {
            let mut ahead = *scanner;
            let is_next = label.chars().all(|c| ahead.eat(c.encode_utf8(&mut [0; 4])));
            let after = &ahead.plain.text[ahead.at..];
            let is_whole =
                is_next && (!after.starts_with(is_name_part) || after.starts_with("_ab"));
            if is_whole {
                *scanner = ahead;
            }
            is_whole
        })
    }
}

fn word_among(scanner: &mut Scanner, words: &str) -> bool {
    let name = scanner.peek_name().trim_end_matches('.');
    words.split('/').any(|word| word.eq_ignore_ascii_case(name)) && scanner.eat(name)
}

/// Takes `≅` in any of its spellings, most of which are `=` in plain notation.
fn isomorphism_sign(scanner: &mut Scanner) -> bool {
    scanner.eat("≃") || scanner.eat("~=") || scanner.eat_typed("=", &["≅", "\\cong", "\\simeq"])
}
