//! `dehn reduce`: prints normal forms, and writes their certificate.

use super::complete::{CompletionFlags, print_new_axioms};
use super::failure::{Failure, Status};
use super::output::{print_warnings, write_certificate};
use super::progress;
use super::stdout::Printer;

const EXAMPLES: &str = "\
Examples:
  dehn reduce examples/bicyclic.dehn --word 'c*b^3*c^2' -o forms.dcert
  dehn reduce -e 'group <a, b | a^2, b^3, (a*b)^5>' --word '(a*b)^(10^18 + 1)' 'b*a*b^2'
  dehn reduce examples/knuth-bendix/01-groups.dehn --word '(a*b^-1)^-1*a'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Reduce {
    /// The words or terms to reduce; may be repeated
    #[arg(long, value_name = "WORD", required = true, num_args = 1..)]
    word: Vec<String>,
    /// In a group, go straight to a shortlex automatic structure [default: if completion does not end]
    #[arg(long, conflicts_with = "trace")]
    automatic: bool,
    #[command(flatten)]
    shared: CompletionFlags,
}

impl Reduce {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let flags = &self.shared;
        let mut solver = flags.solver()?;
        let control = flags.resources.control();
        let mut options = flags.options();
        options.automatic = self.automatic;
        progress::begin(format!("reducing {}", dehn::counted(self.word.len(), "word")));
        let reduced = if flags.theory.trace {
            solver.reduce_traced(&self.word, &options, &control, |step| flags.trace(&step))?
        } else {
            solver.reduce(&self.word, &options, &control)?
        };
        print_warnings(&reduced.warnings);
        write_certificate(flags.output.as_deref(), &reduced.certificate)?;
        let mut printer = Printer::default();
        if flags.json {
            reduced.reports().try_for_each(|report| printer.say_json(&report))?;
        } else {
            for form in &reduced.forms {
                printer.say(format_args!("{} -> {}", form.word, form.normal_form))?;
            }
            print_new_axioms(&reduced.new_axioms, &mut printer)?;
            let source = if reduced.is_automatic { " of an automatic structure" } else { "" };
            printer.say(format_args!("normal forms{source} in the {}", reduced.order))?;
        }
        printer.flush()?;
        Ok(Status::Success)
    }
}
