//! `dehn solutions`: lists the solutions of equations over a free group, as they come.

use super::input::Input;
use super::output::{Failure, Status, certify, say};
use super::resources::Resources;
use crate::algebra::{Word, show};
use crate::budget::{Budget, Stop};
use crate::engines::equations::{self, Equation, Sink, SolutionSet, StandardForm, Values};
use crate::problem::Problem;
use dehn_check::Limits;
use dehn_format::{Argument, Proof, Question};
use serde_json::{Value, json};
use std::num::NonZeroU64;

const EXAMPLES: &str = "\
Examples:
  dehn solutions -e 'group <a, b | >' --ask 'exists X: X*a*X^-1 = b*a*b^-1' --limit 3
  dehn solutions --thesis -e aXbYab --short
  dehn solutions examples/equations/quadratic.dehn --bound 3 --json
  dehn solutions examples/equations/quadratic.dehn --standard-form";

/// How many solutions are printed of a list that may never end.
const DEFAULT_LIMIT: u64 = 10;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Solutions {
    #[command(flatten)]
    input: Input,
    /// Stop after this many solutions [default: 10, or all with --bound and --short]
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroU64>,
    /// List the solutions in which no value has more than N letters
    #[arg(long, value_name = "N", group = "mode")]
    bound: Option<usize>,
    /// List the short solutions of a linear equation: those where no two unknowns need cancel
    #[arg(long, group = "mode")]
    short: bool,
    /// Show a quadratic equation's standard form and length bound, in place of solutions
    #[arg(long, group = "mode", conflicts_with = "limit")]
    standard_form: bool,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    resources: Resources,
}

impl Solutions {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let problem = self.input.load(&self.resources.options(), &self.resources.control())?;
        let mut status = None;
        let mut budget = self.resources.budget();
        for number in equations::equations(&problem) {
            let question = problem.questions[number].clone();
            let problem = Problem::new(problem.structure.clone(), vec![question]);
            let outcome = Listing::new(&self, problem, number).run(&mut budget)?;
            status = status.filter(|earlier| *earlier != Status::Success).or(Some(outcome));
        }
        let hint = "ask one over a free group, such as --ask 'exists X: X^2 = a^2'";
        let name = self.input.name();
        status.ok_or_else(|| Failure::bad_input(format!("{name} has no equation: {hint}")))
    }
}

/// Why a listing was cut short.
enum Halt {
    Stopped(Stop),
    Failed(Failure),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Halt::Stopped(stop)
    }
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Halt::Failed(failure)
    }
}

/// How a list ends.
enum Ending {
    /// It holds all that were asked for, which these words describe.
    Complete(String),
    /// It may lack some, for this reason.
    Partial(&'static str),
    Unknown(String),
}

/// The output for one equation.
struct Listing<'a> {
    flags: &'a Solutions,
    /// The group, with just this question.
    problem: Problem,
    number: usize,
    /// The generators, and from `rank` on the unknowns.
    names: Vec<String>,
    rank: usize,
    count: u64,
}

impl<'a> Listing<'a> {
    fn new(flags: &'a Solutions, problem: Problem, number: usize) -> Self {
        let mut names = problem.group().map_or(Vec::new(), |group| group.generators.clone());
        let rank = names.len();
        if let Question::Exists(unknowns, ..) = &problem.questions[0] {
            names.extend_from_slice(unknowns);
        }
        Listing { flags, problem, number, names, rank, count: 0 }
    }

    fn run(mut self, budget: &mut Budget) -> Result<Status, Failure> {
        let Problem { structure, questions, .. } = &self.problem;
        let statement = dehn_check::statement(structure, &questions[0], Limits::default())?;
        if !self.flags.json {
            say(statement.trim_end())?;
        }
        let (complete, reason, status) = match self.list(budget) {
            Ok(None) => return Ok(Status::Success),
            Ok(Some(Ending::Complete(kind))) => (true, kind, Status::Success),
            Ok(Some(Ending::Partial(reason))) => (false, reason.into(), Status::Success),
            Ok(Some(Ending::Unknown(reason))) => (false, reason, Status::Unknown),
            Err(Halt::Stopped(stop)) => (false, stop.to_string(), Status::Unknown),
            Err(Halt::Failed(failure)) => return Err(failure),
        };
        let text = match self.count {
            0 if status == Status::Unknown => format!("unknown: {reason}"),
            1 => format!("1 solution: {reason}"),
            count => format!("{count} solutions: {reason}"),
        };
        self.print(text, json!({ "count": self.count, "complete": complete, "reason": reason }))?;
        Ok(status)
    }

    fn list(&mut self, budget: &mut Budget) -> Result<Option<Ending>, Halt> {
        let equation = &Equation::read(&self.problem, 0)?;
        if self.flags.standard_form {
            return self.standard_form(equation, budget).map(|()| None);
        }
        Ok(Some(if let Some(bound) = self.flags.bound {
            self.within(equation, bound, budget)?
        } else if self.flags.short {
            self.short(equation, budget)?
        } else if let Some(formula) = equations::formula(equation) {
            self.formula(equation, &formula, budget)?
        } else {
            self.general(equation, budget)?
        }))
    }

    fn within(&mut self, of: &Equation, bound: usize, budget: &mut Budget) -> Result<Ending, Halt> {
        let short = format!("values of length at most {bound}");
        let all = Ending::Complete(format!("all with {short}"));
        Ok(match self.stream(all, |sink| equations::solutions_within(of, bound, budget, sink))? {
            _ if self.count == 0 => Ending::Unknown(format!("no solution has {short}")),
            ending => ending,
        })
    }

    fn short(&mut self, equation: &Equation, budget: &mut Budget) -> Result<Ending, Halt> {
        if !equations::has_no_repeated_unknown(equation) {
            return Err(self.unsuited("--short needs an equation in which no unknown occurs twice"));
        }
        let all = Ending::Complete("all the short ones".into());
        self.stream(all, |sink| equations::short_solutions(equation, budget, sink))
    }

    fn formula(
        &mut self,
        of: &Equation,
        formula: &[Word],
        budget: &mut Budget,
    ) -> Result<Ending, Halt> {
        let parameters = equations::parameters(of, formula);
        check(&equations::with_parameters(&self.problem), formula)?;
        let mut solved = self.named(formula);
        let free = Vec::from_iter(parameters.iter().map(|&number| solved[number].0.clone()));
        solved.retain(|(name, value)| name != value);
        let any = (!free.is_empty()).then(|| format!("any {}", free.join(", ")));
        let parts = (!solved.is_empty()).then(|| equalities(&solved)).into_iter().chain(any);
        let text = format!("general solution: {}", Vec::from_iter(parts).join(", for "));
        self.print(text, json!({ "formula": Value::from_iter(solved), "free": free }))?;
        self.stream(everything(), |sink| equations::instances(of, formula, budget, sink))
    }

    fn general(&mut self, equation: &Equation, budget: &mut Budget) -> Result<Ending, Halt> {
        let Some(mut known) = self.first_solution()? else {
            return Ok(Ending::Complete("the equation is unsolvable".into()));
        };
        if known.len() > 1 {
            return self
                .stream(everything(), |sink| equations::growing(equation, known, budget, sink));
        }
        let set = SolutionSet::around(equation, known.remove(0), budget)?;
        self.families(&set)?;
        let unsure = Ending::Partial("the list is not known to be complete");
        let ending = if set.complete { everything() } else { unsure };
        self.stream(ending, |sink| equations::members(&set, budget, sink))
    }

    /// What the portfolio finds: values, or a checked refutation.
    fn first_solution(&self) -> Result<Option<Values>, Stop> {
        let outcome = crate::solve(&self.problem, &self.flags.resources.options());
        outcome
            .replies
            .into_iter()
            .try_for_each(|reply| reply.result.map(drop).map_err(Stop::GaveUp))?;
        let certificate = dehn_format::decode(&outcome.certificate.unwrap_or_default());
        let proofs = certificate.map_err(|_| Stop::gave_up("there is no certificate"))?.proofs;
        Ok(proofs.iter().find_map(|proof| match &proof.argument {
            Argument::Solution(values) => Some(values.iter().map(Word::load).collect()),
            _ => None,
        }))
    }

    fn families(&self, set: &SolutionSet) -> Result<(), Halt> {
        let (unknown, mut parameter) = (&self.names[self.rank], String::from("i"));
        while self.names.contains(&parameter) {
            parameter.push('_');
        }
        for family in &set.families {
            for i in -1..=1 {
                check(&self.problem, &[family.member(i)?])?;
            }
            let [u, v, w] = family.parts().map(|word| show(&word, &self.names));
            let formula = family.show(&self.names, &parameter);
            let text = format!("family: {unknown} = {formula}, for any integer {parameter}");
            self.print(text, json!({ "family": { "u": u, "v": v, "w": w } }))?;
        }
        if !set.families.is_empty() {
            let others =
                if set.isolated.is_empty() { "" } else { " and the first solutions below" };
            let verdict = if set.complete { "known" } else { "not known" };
            let text = format!("the families{others} are {verdict} to be complete");
            self.print(text, json!({ "families_complete": set.complete }))?;
        }
        Ok(())
    }

    fn standard_form(&self, equation: &Equation, budget: &mut Budget) -> Result<(), Halt> {
        let Some(form) = StandardForm::of(equation, budget)? else {
            return Err(self.unsuited("--standard-form needs each unknown to occur exactly twice"));
        };
        let images = self.named(&form.automorphism(equation, budget)?);
        let (word, bound) = (form.show(&self.names), form.length_bound(equation).to_string());
        let kind = if form.orientable { "orientable" } else { "non-orientable" };
        let mut text = format!("standard form ({kind}): {word} = 1");
        images.iter().for_each(|(name, image)| text += &format!("\n    {name} -> {image}"));
        text += &format!("\n  Lysenok-Myasnikov bound: {bound}");
        let line = json!({
            "standard_form": word,
            "orientable": form.orientable,
            "automorphism": Value::from_iter(images),
            "bound": bound,
        });
        Ok(self.print(text, line).map(drop)?)
    }

    /// Checks and prints what `list` hands over. If that runs to its end, the ending is `exhausted`.
    fn stream(
        &mut self,
        exhausted: Ending,
        list: impl FnOnce(Sink) -> Result<bool, Stop>,
    ) -> Result<Ending, Halt> {
        let finite = self.flags.short || self.flags.bound.is_some();
        let limit = self.flags.limit.map(u64::from).or((!finite).then_some(DEFAULT_LIMIT));
        let mut printed = Ok(true);
        let finished = list(&mut |values| {
            printed = self.solution(&values);
            matches!(printed, Ok(true)) && Some(self.count) != limit
        });
        printed?;
        Ok(if finished? { exhausted } else { Ending::Partial("stopped at the limit") })
    }

    fn solution(&mut self, values: &[Word]) -> Result<bool, Failure> {
        check(&self.problem, values)?;
        self.count += 1;
        let named = self.named(values);
        self.print(equalities(&named), json!({ "solution": Value::from_iter(named) }))
    }

    fn named(&self, values: &[Word]) -> Vec<(String, String)> {
        let shown = values.iter().map(|value| show(value, &self.names));
        self.names[self.rank..].iter().cloned().zip(shown).collect()
    }

    /// Says whether anyone still reads the output.
    fn print(&self, text: String, mut line: Value) -> Result<bool, Failure> {
        line["question"] = json!(self.number);
        if self.flags.json { say(line) } else { say(format_args!("  {text}")) }
    }

    fn unsuited(&self, need: &str) -> Halt {
        let (name, number) = (self.flags.input.name(), self.number + 1);
        Failure::bad_input(format!("{name}, question {number}: {need}")).into()
    }
}

/// Has the checker confirm that the values solve the problem's one question.
fn check(problem: &Problem, values: &[Word]) -> Result<(), Failure> {
    let proof = Proof { questions: vec![0], argument: equations::solution(values) };
    certify(problem.certificate(vec![proof]), None).map(drop)
}

fn everything() -> Ending {
    Ending::Complete("there are no others".into())
}

fn equalities(named: &[(String, String)]) -> String {
    Vec::from_iter(named.iter().map(|(name, value)| format!("{name} = {value}"))).join(", ")
}
