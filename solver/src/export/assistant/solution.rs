//! A yes to `exists`. With the values put in, the equation holds in the free group, so it is an
//! equality whose derivation has no step.

use super::names::identifiers;
use super::script::Script;
use super::{Derived, GoalWriter, Speller, TheoremStatement, TheoremToProve, tree};
use crate::algebra::{Meter, Word};
use crate::export::allowance::Allowance;
use crate::export::error::{Result, optional};
use crate::footprint::HeapBytes;
use crate::model::reading::Reader;
use crate::proof::Fact;
use dehn_format::v2::{Conclusion, Derivation, Expression, Op, Presentation, Question, Structure};

/// A power of more syllables than this gets a root.
const MAX_POWER: u32 = 1000;

pub(super) struct SolvedEquation<'a> {
    pub(super) structure: &'a Structure,
    pub(super) free: &'a Presentation,
    pub(super) unknowns: &'a [String],
    pub(super) left: &'a Expression,
    pub(super) right: &'a Expression,
    pub(super) values: &'a [dehn_format::v2::Word],
}

impl SolvedEquation<'_> {
    /// The equality, and from it the theorem that there is a solution.
    pub(super) fn theorem(
        &self,
        speller: &Speller,
        name: &str,
        prove: GoalWriter,
    ) -> Result<String> {
        let allowance = speller.allowance;
        let value = |stored: &dehn_format::v2::Word| {
            allowance.syllables(stored.iter().map(|(_, n)| 1 + n.0.bits() as usize / 64).sum())?;
            Ok(Word::load(stored).expression())
        };
        let values: Vec<_> = self.values.iter().map(value).collect::<Result<_>>()?;
        let left = self.substitute(self.left, &values, allowance)?;
        let right = self.substitute(self.right, &values, allowance)?;
        let roots = self.roots([&left, &right], allowance)?;
        let question = &Question::Equal(left, right);
        let equality = TheoremToProve {
            name: format!("{name}_solved"),
            statement: TheoremStatement::new(self.free, question, allowance)?,
            derived: Derived {
                structure: self.structure,
                presentation: self.free,
                question,
                derivation: &Derivation { roots, steps: Vec::new() },
                conclusion: &Conclusion::Equal(Fact::EMPTY.number()),
            },
        };
        let lemma = prove(speller, &equality)?;

        let asked = Question::Exists(self.unknowns.into(), self.left.clone(), self.right.clone());
        let statement = TheoremStatement::new(self.free, &asked, allowance)?;
        let names = identifiers(self.free.generators.iter().chain(self.unknowns), allowance)?;
        let mut script = Script::open(&speller.renamed(names), name, &statement)?;
        let Script { speller, lines, .. } = &mut script;
        let values = values.iter().map(|value| Ok(speller.tight(&tree(value)?)));
        let values = values.collect::<Result<Vec<_>>>()?.join(", ");
        let coq = format!("exists {values}.");
        lines.push(speller.language.pick(coq, format!("refine ⟨{values}, ?_⟩")));
        let proof = speller.applied(&equality.name, &speller.names[..statement.generators]);
        Ok(format!("{lemma}\n\n{}", script.close(&proof)))
    }

    fn substitute(
        &self,
        side: &Expression,
        values: &[Expression],
        allowance: &Allowance,
    ) -> Result<Expression> {
        let value = |op: &Op| match op {
            Op::Letter(x) => values.get((*x as usize).checked_sub(self.free.generators.len())?),
            _ => None,
        };
        let mut ops = Vec::new();
        for op in side {
            match value(op) {
                Some(value) => {
                    allowance.build(2 * value.heap_bytes())?;
                    ops.extend_from_slice(value);
                }
                None => ops.push(op.clone()),
            }
        }
        Ok(ops)
    }

    /// Roots for the long powers, or none if the sides would then no longer read as one word.
    fn roots(
        &self,
        sides: [&Expression; 2],
        allowance: &Allowance,
    ) -> Result<Vec<dehn_format::v2::Word>> {
        let fold = |meter: &mut Meter| {
            let mut reader = Reader::new(self.free.generators.len() as u32, Vec::new());
            for side in sides {
                reader.add_roots_metered(side, MAX_POWER, meter)?;
            }
            let [left, right] = sides.map(|side| reader.read_metered(side, meter));
            Ok((left? == right?).then(|| reader.roots().iter().map(Word::store).collect()))
        };
        Ok(optional(allowance.metered(fold))?.flatten().unwrap_or_default())
    }
}
