//! Equalities one at a time, in microseconds, from a convergent system that is checked once.

use super::complete::{ChosenOrder, order_of};
use super::reading::Source;
use super::word::NamedWord;
use super::words::read_each;
use crate::algebra::{Meter, Word};
use crate::budget::{Budget, Control, Grant, Stop};
use crate::certified::Certified;
use crate::engines::rewriting::{Rewriter, Trail};
use crate::error::{Cause, Error, Unknown};
use crate::model::reading::Reader;
use crate::options::Options;
use crate::problem::Problem;
use crate::proof::Fact;
use crate::syntax;
use dehn_check::{CheckedSystem, Theorem};
use dehn_format::v2::{Argument, Conclusion, Derivation, Expression, Proof, Question, Rewrite};
use dehn_format::v2::{Step, Structure, System};
use std::sync::Arc;

/// A call takes no `Control`, so it has to be brief.
const MAX_TICKS: u64 = 2_000_000;
const MAX_TEXT_BYTES: usize = 20_000;

/// Decides equalities in a group, monoid or semigroup that has a convergent system.
///
/// The checker keeps what it has verified of the system, and checks only what each answer adds. So
/// the time of a question does not depend on the system, but each certificate holds all of it.
///
/// ```
/// use dehn::{Answer, CompletionOptions, Control, Decider, Limits, Options, Solver};
///
/// let (options, control) = (Options::default(), Control::new());
/// let group = dehn::parse("<a, b | a^2, b^3, (a*b)^5>")?;
/// let mut solver = Solver::new(group.clone(), options.clone());
/// let system = solver.complete(&CompletionOptions::default(), &control)?;
///
/// let mut decider = Decider::new(&group, &system.certificate.unwrap(), &options, &control)?;
/// let decision = decider.ask("(b*a)^5 = 1")?;
/// assert_eq!(decision.theorem.answer, Answer::Yes);
/// assert_eq!(dehn::check(&decision.certificate(), Limits::default())?, [decision.theorem]);
/// # Ok::<(), dehn::Error>(())
/// ```
pub struct Decider {
    checker: Checker,
    rewriter: Rewriter,
    /// The problem without its relations, which reading a question would copy.
    free: Problem,
    names: Arc<[String]>,
    order: ChosenOrder,
    /// What one call may spend.
    options: Options,
}

self_cell::self_cell! {
    struct Checker {
        owner: Arc<Basis>,
        #[not_covariant]
        dependent: CheckedSystem,
    }
}

/// What all the certificates of one decider have in common.
#[derive(Debug)]
struct Basis {
    structure: Structure,
    system: System,
}

/// An answer of a `Decider`, which the checker has accepted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decision {
    /// The question and its answer.
    pub theorem: Theorem,
    /// Where the text has another reading.
    pub warnings: Vec<String>,
    basis: Arc<Basis>,
    question: Question,
    /// For a yes, the last step of the derivation.
    path: Option<Path>,
}

type Path = (dehn_format::v2::Word, Vec<Rewrite>);

impl Decider {
    /// Takes the system from a certificate of `Solver::complete`, `Solver::reduce` or `convergent`.
    ///
    /// It is `Error::Unsuitable` if the certificate has no such system for just this structure, or
    /// if the relations have powers too long to write out.
    pub fn new(
        problem: &Problem,
        certified: &Certified,
        options: &Options,
        control: &Control,
    ) -> Result<Decider, Error> {
        let grant = Grant::new(options, control);
        let budget = &mut Budget::new(&grant);
        budget.hold(certified.decoded_bytes())?;
        let basis = Arc::new(Basis::of(problem, certified)?);
        let cited = basis.system.facts.as_ref().map_or(&[][..], |(_, cited)| cited);
        let rewriter = Rewriter::new(&basis.system, cited, problem.group().is_some(), budget)?;
        let order = order_of(problem, &basis.system);
        let mut limits = grant.limits();
        limits.memory = limits.memory.min(grant.memory());
        let checker = Checker::try_new(basis, |basis| {
            let watched = grant.clone();
            let is_over = move || watched.poll().is_err();
            CheckedSystem::new(&basis.structure, &basis.system, limits, is_over)
        });
        let checker =
            checker.map_err(|error| grant.poll().map_or_else(Error::from, |()| error.into()))?;
        let mut options = Options { timeout: std::time::Duration::MAX, ..options.clone() };
        options.limits.work = options.limits.work.min(MAX_TICKS);
        let names = problem.generators().into();
        let free = syntax::without_relations(problem);
        Ok(Decider { checker, rewriter, free, names, order, options })
    }

    /// The order in which each normal form is the least of its class.
    pub fn order(&self) -> &ChosenOrder {
        &self.order
    }

    /// Reads one question `u = v`, as `Solver::ask` does, and answers it.
    ///
    /// Any other question is `Error::Unsuitable`, and one that would take more than a few
    /// milliseconds is `Error::Unknown`. A `Solver` takes both.
    pub fn ask(&mut self, question: &str) -> Result<Decision, Error> {
        let grant = self.grant(question)?;
        let mut asked = self.free.asking_within([Source::text("question", question)], &grant)?;
        let is_plain = asked.composites.is_empty() && !asked.is_symbolic();
        let ([Question::Equal(left, right)], true) = (&asked.questions[..], is_plain) else {
            return Err(Error::Unsuitable("a decider takes just one equality".into()));
        };
        let budget = &mut Budget::new(&grant);
        let (left, right) = (spell(left, budget)?, spell(right, budget)?);
        let path = if self.free.group().is_some() {
            let start = left.over(&right);
            let trail = self.rewriter.reduce(&start, budget)?;
            trail.form.is_one().then(|| self.path(&start, &trail, None))
        } else {
            let forth = self.rewriter.reduce(&left, budget)?;
            let back = self.rewriter.reduce(&right, budget)?;
            (forth.form == back.form).then(|| self.path(&left, &forth, Some(&back)))
        };
        self.check(asked.questions.remove(0), path, asked.warnings)
    }

    /// The normal form of a word, and that the two are equal. It has the limits of `ask`.
    pub fn reduce(&mut self, word: &str) -> Result<(NamedWord, Decision), Error> {
        let grant = self.grant(word)?;
        let read = |text: &_| syntax::word(&self.free, text);
        let (mut words, warnings) = read_each("word", &[word], &grant, read)?;
        let budget = &mut Budget::new(&grant);
        let start = spell(&words[0], budget)?;
        let trail = self.rewriter.reduce(&start, budget)?;
        let question = Question::Equal(words.remove(0), trail.form.expression());
        let decision = self.check(question, Some(self.path(&start, &trail, None)), warnings)?;
        Ok((NamedWord::new(&trail.form, &self.names), decision))
    }

    fn grant(&self, text: &str) -> Result<Grant, Unknown> {
        if text.len() > MAX_TEXT_BYTES {
            return Err(Unknown::new(Cause::TooLong, "the text is too long for a decider"));
        }
        Ok(Grant::new(&self.options, &Control::new().with_work(MAX_TICKS)))
    }

    fn path(&self, start: &Word, forth: &Trail, back: Option<&Trail>) -> Path {
        (start.store(), self.rewriter.rewrites(forth, back))
    }

    fn check(
        &mut self,
        question: Question,
        path: Option<Path>,
        warnings: Vec<String>,
    ) -> Result<Decision, Error> {
        let limits = self.options.limits;
        let theorem = self.checker.with_dependent_mut(|_, checked| match &path {
            Some((start, rewrites)) => checked.equal(&question, start, rewrites, limits),
            None => checked.unequal(&question, limits),
        })?;
        Ok(Decision {
            theorem,
            warnings,
            basis: self.checker.borrow_owner().clone(),
            question,
            path,
        })
    }
}

fn spell(expression: &Expression, budget: &mut Budget) -> Result<Word, Stop> {
    Reader::plain().read_metered(expression, &mut Meter::new(budget))
}

impl Basis {
    fn of(problem: &Problem, certified: &Certified) -> Result<Basis, Error> {
        let contents = certified.decode()?;
        let refuse = |reason: &str| Err(Error::Unsuitable(reason.into()));
        if let Some(objection) = problem.objection_to_structure() {
            return refuse(objection);
        }
        if contents.structure != problem.structure {
            return refuse("the certificate is about another structure");
        }
        let system = contents.proofs.into_iter().find_map(|proof| match proof.argument {
            Argument::Rewriting(system) if system.facts.is_some() => Some(system),
            _ => None,
        });
        match system {
            None => refuse("the certificate derives no convergent system on strings"),
            // A question would be read with those roots, and no rule has one.
            Some(System { facts: Some((derivation, _)), .. }) if !derivation.roots.is_empty() => {
                refuse("the relations have powers that are too long to write out")
            }
            Some(system) => Ok(Basis { structure: contents.structure, system }),
        }
    }
}

impl Decision {
    /// The bytes of its certificate, which are written out at each call.
    pub fn certificate(&self) -> Vec<u8> {
        let Basis { structure, system } = &*self.basis;
        let System { order, ranks, rules, facts } = system;
        let argument = match &self.path {
            Some((start, rewrites)) => {
                let mut derivation: Derivation =
                    facts.as_ref().map(|(derivation, _)| derivation.clone()).unwrap_or_default();
                let relations = structure.presentation().map_or(0, |it| it.relations.len());
                let fact = Fact::relator(relations + derivation.steps.len());
                derivation.steps.push(Step::Path(start.clone(), rewrites.clone()));
                Argument::Facts(derivation, vec![Conclusion::Equal(fact.number())])
            }
            None => Argument::Rewriting(System {
                order: *order,
                ranks: ranks.clone(),
                rules: rules.clone(),
                facts: None,
            }),
        };
        let proof = Proof::new(vec![0], argument);
        dehn_format::v2::encode_parts(structure, &[&self.question], &[proof], &[])
    }
}
