//! Whether a certificate with laws is about a given symbolic problem.
//!
//! A law holds of powers, and not of whatever an atom's name stands for in another text. So the
//! certificate's own problem, without its laws, is put in the atoms of the given one, and the two
//! statements are compared as any others are.

use super::against::{Comparison, compare, unshared_generators};
use crate::algebra::Word;
use crate::budget::{Budget, Grant, Stop};
use crate::model::reading::Reader;
use crate::syntax::symbolic::{Exponent, Original, Tree};
use crate::syntax::{ReadingMeter, SyntaxError};
use crate::{Problem, Theorem};
use dehn_format::v2::Certificate;
use rustc_hash::FxHashMap;

/// The laws of `proved` have been confirmed, and `text` states the given problem.
pub(crate) fn compare_with_laws(
    proved: &Original,
    theorems: &[Theorem],
    text: &str,
    grant: &Grant,
) -> Result<Comparison, Stop> {
    let meter = &ReadingMeter::new(grant);
    let refusal = |error: SyntaxError| {
        meter.stop().map_or_else(|| Ok(Comparison::Differs(vec![error.headline()])), Err)
    };
    let posed = match Original::read(text, meter) {
        Ok(posed) => posed,
        Err(error) => return refusal(error),
    };
    let differences = unshared_generators(&proved.generators, &posed.generators);
    if !differences.is_empty() {
        return Ok(Comparison::Differs(differences));
    }
    match in_same_atoms(posed, &proved.without_laws(), meter, grant) {
        Ok([posed, Problem { structure, questions, .. }]) => {
            let (proofs, annotations) = Default::default();
            let mut stated = Certificate::new(structure, questions, proofs);
            stated.annotations = annotations;
            compare(&stated, theorems, &posed, grant)
        }
        Err(error) => refusal(error),
    }
}

/// Both problems with the atoms of either, each of which stands for the same power in both.
fn in_same_atoms(
    mut posed: Original,
    proved: &Original,
    meter: &ReadingMeter,
    grant: &Grant,
) -> Result<[Problem; 2], SyntaxError> {
    posed.lower(meter)?;
    let speller = Respeller::new(proved, &posed, meter, grant);
    let spell = |word: &Tree| speller.word(word);
    let relations = proved.relations.iter().map(|(u, v)| (spell(u), v.as_ref().map(spell)));
    let questions = proved.questions.iter().map(|claim| claim.map(spell));
    let mut copy = posed.posing(relations.collect(), questions.collect());
    copy.is_monoid = proved.is_monoid;
    (copy.atoms, copy.commuting) = (posed.atoms, posed.commuting);
    let second = copy.lower(meter)?;
    (posed.atoms, posed.commuting) = (copy.atoms, copy.commuting);
    Ok([posed.annotated(meter)?, second])
}

/// Spells the words of one problem as another does, without changing what they say for all values.
struct Respeller<'a> {
    letters: Vec<u32>,
    /// The names that only the first problem has, each with one that only the second has.
    variables: Vec<(&'a String, &'a String)>,
    /// The second problem's bases that hold no variable, with their free reductions.
    bases: Vec<(&'a Tree, Word)>,
    meter: &'a ReadingMeter,
    grant: &'a Grant,
}

impl<'a> Respeller<'a> {
    fn new(
        proved: &'a Original,
        posed: &'a Original,
        meter: &'a ReadingMeter,
        grant: &'a Grant,
    ) -> Self {
        let places: FxHashMap<&String, u32> = posed.generators.iter().zip(0..).collect();
        let letters = proved.generators.iter().map(|name| places[name]).collect();
        let only = |one: &'a Original, other: &'a Original| {
            one.variables.iter().filter(|name| !other.variables.contains(name))
        };
        let variables = only(proved, posed).zip(only(posed, proved)).collect();
        let mut speller = Respeller { letters, variables, bases: Vec::new(), meter, grant };
        let bases = posed.atoms.iter().map(|atom| &atom.base);
        speller.bases = bases.filter_map(|base| Some((base, speller.reduced(base)?))).collect();
        speller
    }

    fn word(&self, word: &Tree) -> Tree {
        let rename = |word: Tree, (old, new): &(&String, &String)| {
            word.with(old, &Exponent::Variable((*new).clone()))
        };
        self.variables.iter().fold(self.lettered(word), rename)
    }

    fn lettered(&self, word: &Tree) -> Tree {
        let inner = |word: &Tree| Box::new(self.lettered(word));
        match word {
            Tree::Letter(letter) => Tree::Letter(self.letters[*letter as usize]),
            Tree::Product(all) => Tree::Product(all.iter().map(|x| self.lettered(x)).collect()),
            Tree::Power(base, n @ Exponent::Number(_)) => Tree::Power(inner(base), n.clone()),
            Tree::Power(base, n) => Tree::Power(Box::new(self.base(*inner(base))), n.clone()),
            Tree::Conjugate(u, v) => Tree::Conjugate(inner(u), inner(v)),
            Tree::Commutator(u, v) => Tree::Commutator(inner(u), inner(v)),
        }
    }

    /// The second problem's own spelling of this base, if it has one.
    fn base(&self, base: Tree) -> Tree {
        if self.bases.iter().any(|(known, _)| **known == base) {
            return base;
        }
        let reduced = self.reduced(&base);
        let same = self.bases.iter().find(|(_, word)| Some(word) == reduced.as_ref());
        same.map_or(base, |(known, _)| (*known).clone())
    }

    fn reduced(&self, base: &Tree) -> Option<Word> {
        if !base.is_constant() {
            return None;
        }
        let expression = Original::default().expression(base, self.meter).ok()?;
        Reader::plain().read_within(&expression, Word::generator, &mut Budget::new(self.grant)).ok()
    }
}
