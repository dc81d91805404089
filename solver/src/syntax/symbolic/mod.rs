//! Symbolic exponents, as in section 6 of Hughes, "A Lean tactic to solve the word problem in One
//! Relator Groups".
//!
//! An exponent is normalised to k + c₁m₁ + c₂m₂ + …, where each mᵢ is a monomial such as n or
//! 2ⁿ. Then x to that power is written x^k·d₁^c₁·d₂^c₂…, where the new generator dᵢ, an *atom*,
//! stands for x^mᵢ. Each atom commutes with its base, and with the other atoms of that base.
//! So a yes for the atoms holds for all values of the variables; a no shows nothing.
//!
//! Further relations between atoms come from the laws of `law`, each with its proved premises.

mod annotation;
mod building;
mod confirm;
mod law;
mod polynomial;
mod tree;

use super::error::SyntaxError;
pub(crate) use super::exponent::Exponent;
use super::meter::{ReadingMeter, cost};
use super::presentation::Presented;
use super::relation::Relation;
use super::scanner::Parsed;
use crate::problem::{Atomised, Problem};
pub(crate) use confirm::{Doubt, MAX_LAWS, original};
use dehn_format::v2::{Expression, Int, Op, Presentation, Question, Structure};
pub(crate) use law::{Law, Premise, ProvedLaw};
use num_bigint::BigInt;
use num_traits::One;
use polynomial::Polynomial;
use rustc_hash::FxHashSet;
pub(crate) use tree::{Claim, Tree};

/// The most atoms in a problem. The commuting relations grow as its square.
const ATOMS: usize = 200;

/// A node of a `Tree`, with its copy while it is lowered and its text.
const TREE_BYTES: usize = 4 * size_of::<Tree>();

/// A generator that stands for a power.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Atom {
    pub(crate) name: String,
    /// In the user's generators. It may hold symbolic powers, whose atoms come earlier.
    pub(crate) base: Tree,
    /// A monomial.
    pub(crate) exponent: Exponent,
}

impl Atom {
    /// What it stands for.
    pub(crate) fn power(&self) -> Tree {
        Tree::Power(Box::new(self.base.clone()), self.exponent.clone())
    }
}

/// A problem as it was written, and how it is put in atoms.
///
/// The problem in atoms has the user's generators and then the atoms, and the user's relations,
/// the laws' conclusions and then the commuting ones.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Original {
    pub(crate) is_monoid: bool,
    pub(crate) generators: Vec<String>,
    /// The named natural numbers.
    pub(crate) variables: Vec<String>,
    pub(crate) relations: Vec<(Tree, Option<Tree>)>,
    /// The last of the relations are the conclusions of these, in order.
    pub(crate) laws: Vec<ProvedLaw>,
    pub(crate) questions: Vec<Claim>,
    pub(crate) atoms: Vec<Atom>,
    /// For each commuting relation x·d = d·x: the atom x, or `None` for the base of d; and the atom d.
    pub(crate) commuting: Vec<(Option<usize>, usize)>,
}

/// The problem in atoms, annotated with what they stand for.
pub(super) fn lower(presented: &Presented, questions: &[Question]) -> Parsed<Problem> {
    Original::new(presented, questions)?.annotated(&presented.words.alphabet.meter)
}

impl Original {
    fn new(presented: &Presented, questions: &[Question]) -> Parsed<Original> {
        let exponents = presented.words.symbolic.as_deref().unwrap_or_default();
        let mut variables = Vec::new();
        let mut seen = FxHashSet::default();
        for exponent in exponents {
            let mut own = Vec::new();
            exponent.variables(&mut own);
            variables.extend(own.into_iter().filter(|name| seen.insert(name.clone())));
        }
        let meter = &presented.words.alphabet.meter;
        let tree = |expression: &Expression| Tree::metered(expression, exponents, meter);
        let relation =
            |(left, right): &Relation| Ok((tree(left)?, right.as_ref().map(tree).transpose()?));
        let claim = |question: &Question| match question {
            Question::Equal(left, right) => Ok(Claim::Equal(tree(left)?, tree(right)?)),
            Question::Member(word, subgroup) => {
                Ok(Claim::Member(tree(word)?, subgroup.iter().map(tree).collect::<Parsed<_>>()?))
            }
            _ => Err(only_equalities(&variables)),
        };
        Ok(Original {
            is_monoid: !presented.words.kind.has_inverses(),
            generators: presented.words.alphabet.names.clone(),
            relations: presented.relations.iter().map(relation).collect::<Parsed<_>>()?,
            questions: questions.iter().map(claim).collect::<Parsed<_>>()?,
            variables,
            ..Original::default()
        })
    }

    /// The problem file that states the original.
    pub(crate) fn text(&self) -> String {
        let show = |tree: &Tree| tree.show(&self.generators);
        let relation = |(left, right): &(Tree, Option<Tree>)| match right {
            Some(right) => format!("{} = {}", show(left), show(right)),
            None => show(left),
        };
        let kind = if self.is_monoid { "monoid" } else { "group" };
        let relations: Vec<_> = self.relations.iter().map(relation).collect();
        let structure =
            format!("{kind} <{} | {}>", self.generators.join(", "), relations.join(", "));
        let questions = self.questions.iter().map(|claim| claim.show(&self.generators));
        [structure].into_iter().chain(questions).collect::<Vec<_>>().join("\n")
    }

    /// What each atom stands for, as in `c = a^n`.
    pub(crate) fn definitions(&self) -> Vec<String> {
        let definition =
            |atom: &Atom| format!("{} = {}", atom.name, atom.power().show(&self.generators));
        self.atoms.iter().map(definition).collect()
    }

    /// The number of the atom for one of an exponent's `terms`. The constant term has none.
    pub(crate) fn atom_for(&self, base: &Tree, monomial: Option<&Exponent>) -> Option<usize> {
        self.atoms.iter().position(|atom| atom.base == *base && Some(&atom.exponent) == monomial)
    }

    /// As `lower`, with all that a certificate needs to say where the problem came from.
    pub(crate) fn annotated(&mut self, meter: &ReadingMeter) -> Parsed<Problem> {
        let problem = self.lower(meter)?;
        let atomised = Atomised {
            atoms: self.definitions(),
            original: if self.laws.is_empty() { self.text() } else { self.without_laws().text() },
            laws: self.added_laws(),
            law_annotations: self.law_annotations(),
        };
        Ok(Problem { atomised: Some(atomised), ..problem })
    }

    /// Finds the atoms and the commuting relations, and states the problem in them.
    pub(crate) fn lower(&mut self, meter: &ReadingMeter) -> Parsed<Problem> {
        let mut relations = Vec::new();
        for (left, right) in self.relations.clone() {
            let left = self.expression(&left, meter)?;
            relations.push((left, right.map(|right| self.expression(&right, meter)).transpose()?));
        }
        let questions = self.questions.clone();
        let questions =
            questions.iter().map(|claim| self.question(claim, meter)).collect::<Parsed<_>>()?;
        for (other, atom) in self.commuting.clone() {
            let d = vec![self.letter(atom)];
            let x = match other {
                Some(other) => vec![self.letter(other)],
                None => self.expression(&self.atoms[atom].base.clone(), meter)?,
            };
            let product = |u: &[Op], v: &[Op]| [u, v, &[Op::Product(2)]].concat();
            relations.push((product(&x, &d), Some(product(&d, &x))));
        }
        let atoms = self.atoms.iter().map(|atom| &atom.name);
        let generators = self.generators.iter().chain(atoms).cloned().collect();
        let kind = if self.is_monoid { Structure::Monoid } else { Structure::Group };
        Ok(Problem::new(kind(Presentation { generators, relations }), questions))
    }

    fn question(&mut self, claim: &Claim, meter: &ReadingMeter) -> Parsed<Question> {
        Ok(match claim {
            Claim::Equal(u, v) => {
                Question::Equal(self.expression(u, meter)?, self.expression(v, meter)?)
            }
            Claim::Member(word, subgroup) => Question::Member(
                self.expression(word, meter)?,
                subgroup.iter().map(|tree| self.expression(tree, meter)).collect::<Parsed<_>>()?,
            ),
        })
    }

    pub(crate) fn expression(&mut self, tree: &Tree, meter: &ReadingMeter) -> Parsed<Expression> {
        meter.charge(cost::TOKEN_TICKS, cost::OP_BYTES)?;
        let (operands, op) = match tree {
            Tree::Letter(letter) => (Vec::new(), Op::Letter(*letter)),
            Tree::Product(factors) => (factors.iter().collect(), Op::Product(factors.len() as u32)),
            Tree::Power(base, Exponent::Number(n)) => (vec![&**base], Op::Power(Int(n.clone()))),
            Tree::Power(base, exponent) => return self.power(base, exponent, meter),
            Tree::Conjugate(u, v) => (vec![&**u, &**v], Op::Conjugate),
            Tree::Commutator(u, v) => (vec![&**u, &**v], Op::Commutator),
        };
        let mut ops = Vec::new();
        for operand in operands {
            ops.extend(self.expression(operand, meter)?);
        }
        ops.push(op);
        Ok(ops)
    }

    fn power(
        &mut self,
        base: &Tree,
        exponent: &Exponent,
        meter: &ReadingMeter,
    ) -> Parsed<Expression> {
        // Multiplying out is bounded, but may take far longer than ticks would tell.
        meter.poll()?;
        let mut lowered_base = self.expression(base, meter)?;
        let terms = terms(exponent).ok_or_else(|| {
            SyntaxError::plain(format_args!("the exponent {exponent} is too large to multiply out"))
        })?;
        let mut ops = Vec::new();
        for (monomial, coefficient) in &terms {
            let bytes = 2 * cost::OP_BYTES + (coefficient.bits() / 8) as usize;
            meter.charge(cost::TOKEN_TICKS, bytes)?;
            match monomial {
                None => ops.append(&mut lowered_base),
                Some(monomial) => {
                    let atom = self.atom(base, monomial)?;
                    ops.push(self.letter(atom));
                }
            }
            ops.extend((!coefficient.is_one()).then(|| Op::Power(Int(coefficient.clone()))));
        }
        ops.extend((terms.len() != 1).then_some(Op::Product(terms.len() as u32)));
        Ok(ops)
    }

    fn letter(&self, atom: usize) -> Op {
        Op::Letter((self.generators.len() + atom) as u32)
    }

    fn atom(&mut self, base: &Tree, exponent: &Exponent) -> Parsed<usize> {
        let new = self.atoms.len();
        let siblings: Vec<usize> = (0..new).filter(|a| self.atoms[*a].base == *base).collect();
        if let Some(known) = siblings.iter().find(|a| self.atoms[**a].exponent == *exponent) {
            return Ok(*known);
        }
        if new == ATOMS {
            return Err(SyntaxError::plain(format_args!("a problem is limited to {ATOMS} atoms")));
        }
        self.commuting.push((None, new));
        self.commuting.extend(siblings.into_iter().map(|sibling| (Some(sibling), new)));
        let base = base.clone();
        let exponent = exponent.clone();
        self.atoms.push(Atom { name: self.fresh_name(), base, exponent });
        Ok(new)
    }

    /// The first small letter that is not in use, leaving e for the identity.
    fn fresh_name(&self) -> String {
        let letters = ('a'..='z').filter(|letter| *letter != 'e').map(String::from);
        let mut names = letters.chain((1..).map(|number| format!("t_{number}")));
        let atoms = self.atoms.iter().map(|atom| &atom.name);
        let taken = self.generators.iter().chain(&self.variables).chain(atoms);
        let could_clash = |name: &&String| name.len() == 1 || name.starts_with(['t', 'T']);
        let taken: FxHashSet<_> =
            taken.filter(could_clash).map(|name| name.to_ascii_lowercase()).collect();
        names.find(|name| !taken.contains(name)).unwrap_or_default()
    }
}

/// The normal form of an exponent: each monomial, with `None` first for 1, and its coefficient.
pub(crate) fn terms(exponent: &Exponent) -> Option<Vec<(Option<Exponent>, BigInt)>> {
    Some(Polynomial::new(exponent)?.terms())
}

fn only_equalities(variables: &[String]) -> SyntaxError {
    let names = super::error::clip(&variables.join(", "));
    let cause = format!("with a symbolic exponent ({names}), only `=` and `in` can be asked");
    SyntaxError::plain(cause)
        .with_help("an exponent that is not a generator or a number is symbolic")
}
