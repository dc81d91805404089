//! `dehn complete`: prints a convergent rewriting system, and writes its certificate.

use super::failure::{Failure, Status};
use super::input::Input;
use super::output::{say, vet_output, warn, write_certificate};
use super::progress;
use super::remedy::Remedy;
use super::resources::Resources;
use super::stdout::Printer;
use dehn::{CompletionOptions, CompletionOutcome, CompletionStep, OrderKind};
use dehn::{PrintedEquation, RewritingSystem, Solver};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  dehn complete -e 'group <a, b | a^2, b^3, (a*b)^3>' -o rules.dcert
  dehn complete examples/baumslag-solitar.dehn --order recursive --precedence 'b<a'
  dehn complete examples/knuth-bendix/01-groups.dehn --weights '*=0,^-1=0' --precedence 'e<*<^-1'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Complete {
    #[command(flatten)]
    shared: CompletionFlags,
}

// The arguments that `complete` and `reduce` share.
#[derive(clap::Args)]
pub(super) struct CompletionFlags {
    #[command(flatten)]
    input: Input,
    /// Write the certificate here
    #[arg(short, long, value_name = "CERT")]
    pub(super) output: Option<PathBuf>,
    /// Print one JSON object a line
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    order: OrderFlags,
    #[command(flatten)]
    pub(super) theory: TheoryFlags,
    #[command(flatten)]
    pub(super) resources: Resources,
}

// The flags that choose a reduction order.
#[derive(clap::Args)]
#[command(next_help_heading = "Order")]
struct OrderFlags {
    /// The kind of order [default: each is tried]
    #[arg(long, value_name = "KIND")]
    order: Option<OrderKind>,
    /// The letters, the least first, such as 'a<b<b^-1' [default: several are tried]
    ///
    /// Every generator must be listed. An inverse that is not comes just above its generator.
    /// For a theory, list its symbols, as in 'e<mul<inv'; those left out come below the rest.
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    precedence: Option<String>,
}

// The flags that only a theory takes.
#[derive(clap::Args)]
#[command(next_help_heading = "Theories")]
pub(super) struct TheoryFlags {
    /// Weights for the Knuth–Bendix order, such as 'mul=0,e=1'; other symbols weigh 1
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    weights: Option<String>,
    /// Print each rule and its origin as it is found (on standard error with --json)
    #[arg(long)]
    pub(super) trace: bool,
    /// Where a term is found not to depend on a variable, name it by a new operator
    #[arg(long)]
    new_operators: bool,
}

impl Complete {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let flags = &self.shared;
        let mut solver = flags.solver()?;
        let control = flags.resources.control_before_echo();
        progress::begin("completing");
        let mut system = if flags.theory.trace {
            solver.complete_traced(&flags.options(), &control, |step| flags.trace(&step))?
        } else {
            solver.complete(&flags.options(), &control)?
        };
        if let Some(certificate) = &system.certificate {
            write_certificate(flags.output.as_deref(), certificate)?;
        }
        let mut remedy = Remedy::default();
        if let CompletionOutcome::Limit(unknown) = &mut system.outcome {
            remedy = Remedy::of(unknown);
            if !flags.json {
                unknown.reason = remedy.after(&unknown.reason);
            }
        }
        let mut printer = Printer::default();
        if flags.json {
            printer.say_json(&remedy.beside(&system))?;
        } else {
            print(&system, &mut printer)?;
        }
        printer.flush()?;
        Ok(if system.certificate.is_some() { Status::Success } else { Status::Unknown })
    }
}

impl CompletionFlags {
    /// A solver for the problem, if the result can be written.
    pub(super) fn solver(&self) -> Result<Solver, Failure> {
        let options = self.resources.options();
        let control = self.resources.control();
        let problem = self.input.load(&options, &control)?;
        vet_output(self.output.as_deref(), self.input.files(&problem), &options, &control)?;
        Ok(Solver::forgetful(problem, options))
    }

    pub(super) fn options(&self) -> CompletionOptions {
        let mut options = CompletionOptions::default();
        options.order = self.order.order;
        options.precedence = self.order.precedence.clone();
        options.weights = self.theory.weights.clone();
        options.new_operators = self.theory.new_operators;
        options
    }

    pub(super) fn trace(&self, step: &CompletionStep) {
        if self.json {
            warn(step);
        } else {
            // A failure to write shows again, and is reported, when the result is printed.
            say(step).ok();
        }
    }
}

fn print(system: &RewritingSystem, printer: &mut Printer) -> Result<(), Failure> {
    for PrintedEquation { left, right, .. } in &system.rules {
        printer.say(format_args!("{left} -> {right}"))?;
    }
    let equations = system.equations.as_deref().unwrap_or_default();
    equations.iter().try_for_each(|equation| printer.say(equation))?;
    print_new_axioms(&system.new_axioms, printer)?;
    let rules = dehn::counted(system.rules.len(), "rule");
    let verdict = match &system.outcome {
        CompletionOutcome::Degenerate => "all terms are equal".to_string(),
        CompletionOutcome::Unorientable => {
            dehn::counted(equations.len(), "equation") + " cannot be oriented"
        }
        CompletionOutcome::Limit(unknown) if system.order.is_none() => unknown.to_string(),
        CompletionOutcome::Limit(unknown) => {
            format!("{unknown}; these are the shortest {rules} so far")
        }
        _ => rules,
    };
    let order = system.order.as_ref().map(|order| format!("; {order}")).unwrap_or_default();
    printer.say(format_args!("{}: {verdict}{order}", system.outcome))
}

pub(super) fn print_new_axioms(
    axioms: &[PrintedEquation],
    printer: &mut Printer,
) -> Result<(), Failure> {
    for axiom in axioms {
        printer.say(format_args!("new operator, added to the theory by the axiom {axiom}"))?;
    }
    Ok(())
}
