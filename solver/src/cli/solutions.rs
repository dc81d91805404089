//! `dehn solutions`: lists the solutions of equations over a free group, as they come.

use super::failure::{Failure, Status};
use super::input::Input;
use super::progress;
use super::remedy::Remedy;
use super::resources::Resources;
use super::stdout::Printer;
use dehn::{Control, Error, QuadraticForm, QuestionKind, Solver, Statements};
use dehn::{ParametricWord, SolutionItem, SolutionScope, SolutionSummary, SolutionsEnding};
use serde::Serialize;
use std::num::NonZeroU64;
use std::ops::ControlFlow;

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
        let options = self.resources.options();
        let problem = self.input.load(&options, &self.resources.control())?;
        let kinds = problem.question_kinds().enumerate();
        let equations = kinds.filter(|(_, kind)| *kind == QuestionKind::Exists);
        let equations: Vec<usize> = equations.map(|(number, _)| number).collect();
        if equations.is_empty() {
            let hint = "ask one over a free group, such as --ask 'exists X: X^2 = a^2'";
            let name = self.input.name();
            return Err(Failure::bad_input(format!("{name} has no equation: {hint}")));
        }
        let statements = (!self.json).then(|| Statements::of(&problem));
        let mut listing = SolutionPrinter {
            flags: &self,
            solver: Solver::new(problem, options),
            control: self.resources.control_before_echo(),
            printer: Printer::default(),
        };
        let mut status = Status::Success;
        for question in equations {
            if let Some(statements) = &statements {
                listing.printer.say(statements.with(Some(question)))?;
                listing.printer.flush()?;
            }
            let finished = if self.standard_form {
                listing.form(question)?
            } else {
                listing.list(question)?
            };
            if !finished {
                status = Status::Unknown;
            }
        }
        Ok(status)
    }

    fn scope(&self) -> SolutionScope {
        match self.bound {
            Some(bound) => SolutionScope::Within(bound),
            None if self.short => SolutionScope::Short,
            None => SolutionScope::All,
        }
    }

    /// Prints an item at once, and says whether anyone still reads the output.
    fn print(
        &self,
        printer: &mut Printer,
        line: &impl Serialize,
        text: impl FnOnce() -> String,
    ) -> Result<bool, Failure> {
        if self.json {
            printer.say_json(line)?;
        } else {
            printer.say(format_args!("  {}", text()))?;
        }
        printer.flush()
    }

    fn unsuited(&self, question: usize, need: &str) -> Failure {
        Failure::bad_input(format!("{}, question {}: {need}", self.input.name(), question + 1))
    }
}

/// Each method prints one equation's part, and says whether it was spared every limit.
struct SolutionPrinter<'a> {
    flags: &'a Solutions,
    solver: Solver,
    control: Control,
    printer: Printer,
}

impl SolutionPrinter<'_> {
    fn list(&mut self, question: usize) -> Result<bool, Failure> {
        let flags = self.flags;
        let is_endless = flags.scope() == SolutionScope::All;
        let limit = flags.limit.map(u64::from).or(is_endless.then_some(DEFAULT_LIMIT));
        let mut count = 0;
        let mut printed = Ok(true);
        let task = |count: u64| format!("listing solutions, {count} so far");
        progress::begin(task(0));
        let listed = self.solver.solutions(question, flags.scope(), &self.control, |entry| {
            count += u64::from(matches!(entry.item, SolutionItem::Solution { .. }));
            printed = flags.print(&mut self.printer, &entry, || describe(&entry.item));
            progress::rename(|| task(count));
            match printed {
                Ok(true) if Some(count) != limit => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            }
        });
        printed?;
        match listed {
            Ok(summary) => self.conclude(summary),
            Err(Error::Unsuitable(_)) if flags.short => Err(flags
                .unsuited(question, "--short needs an equation in which no unknown occurs twice")),
            Err(error) => Err(error.into()),
        }
    }

    fn form(&mut self, question: usize) -> Result<bool, Failure> {
        let flags = self.flags;
        progress::begin("finding the standard form");
        match self.solver.standard_form(question, &self.control) {
            Ok(form) => {
                flags.print(&mut self.printer, &form, || describe_form(&form)).map(|_| true)
            }
            Err(Error::Unknown(why)) => {
                self.conclude(SolutionSummary::unknown(question, flags.scope(), why))
            }
            Err(Error::Unsuitable(_)) => Err(flags
                .unsuited(question, "--standard-form needs each unknown to occur exactly twice")),
            Err(error) => Err(error.into()),
        }
    }

    fn conclude(&mut self, mut summary: SolutionSummary) -> Result<bool, Failure> {
        let (mut finished, mut remedy) = (true, Remedy::default());
        if let SolutionsEnding::Unknown(unknown) = &mut summary.ending {
            (finished, remedy) = (false, Remedy::of(unknown));
            if !self.flags.json {
                unknown.reason = remedy.after(&unknown.reason);
            }
        }
        let text = || match summary.count {
            0 if !finished => format!("unknown: {}", summary.reason()),
            count => format!("{}: {}", dehn::counted(count as usize, "solution"), summary.reason()),
        };
        self.flags.print(&mut self.printer, &remedy.beside(&summary), text)?;
        Ok(finished)
    }
}

fn describe(item: &SolutionItem) -> String {
    match item {
        SolutionItem::Solution { values, .. } => values.to_string(),
        SolutionItem::Formula { solved, free, .. } => {
            let solved = solved.iter().next().map(|_| solved.to_string());
            let free = (!free.is_empty()).then(|| format!("any {}", free.join(", ")));
            let parts: Vec<String> = solved.into_iter().chain(free).collect();
            format!("general solution: {}", parts.join(", for "))
        }
        SolutionItem::Family {
            family: ParametricWord { unknown, text, parameter, .. }, ..
        } => {
            format!("family: {unknown} = {text}, for any integer {parameter}")
        }
        SolutionItem::EndOfFamilies { complete, isolated, .. } => {
            let others = if *isolated == 0 { "" } else { " and the first solutions below" };
            let verdict = if *complete { "known" } else { "not known" };
            format!("the families{others} are {verdict} to be complete")
        }
        // To an outside crate the enum is not exhaustive.
        #[allow(unreachable_patterns)]
        other => format!("{other:?}"),
    }
}

fn describe_form(form: &QuadraticForm) -> String {
    let kind = if form.orientable { "orientable" } else { "non-orientable" };
    let mut text = format!("standard form ({kind}): {} = 1", form.word);
    for (unknown, image) in form.automorphism.iter() {
        text += &format!("\n    {unknown} -> {image}");
    }
    text + &format!("\n  Lysenok-Myasnikov bound: {}", form.bound)
}
