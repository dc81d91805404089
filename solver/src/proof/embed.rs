//! Moves a derivation into a larger presentation.

use super::trim::references;
use super::{Builder, Fact};
use crate::algebra::Generator;
use dehn_format::v2::Step;

/// Where the letters and facts of another derivation lie in a builder's.
pub(crate) struct Embedding {
    /// For each generator, root and defined letter. No two are the same.
    pub(crate) letters: Vec<Generator>,
    /// For each fact, one that is the same word in those letters.
    pub(crate) facts: Vec<Fact>,
}

impl Embedding {
    /// Adds the other derivation's next steps to the builder.
    pub(crate) fn extend(&mut self, steps: Vec<Step>, builder: &mut Builder) {
        for mut step in steps {
            let (facts, words) = references(&mut step);
            facts.into_iter().for_each(|fact| *fact = self.fact(*fact).number());
            for (letter, _) in words.into_iter().flatten() {
                *letter = self.letters[*letter as usize].number();
            }
            if matches!(step, Step::Definition(_)) {
                self.letters.push(builder.next_letter());
            }
            self.facts.push(builder.push(step));
        }
    }

    /// The image of the fact that has this number in the other derivation.
    pub(crate) fn fact(&self, number: u32) -> Fact {
        self.facts[Fact::new(number)]
    }
}
