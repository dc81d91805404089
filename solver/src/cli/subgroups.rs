//! `dehn subgroups`: the subgroups of low index, up to conjugacy.

use super::failure::{Failure, Status};
use super::input::StructureInput;
use super::output::{GroupOutput, brief, print_warnings, vet_output, warn, write_certificate};
use super::progress;
use super::remedy::Remedy;
use super::resources::Resources;
use super::stdout::Printer;
use dehn::{SubgroupList, SubgroupOptions};
use itertools::Itertools;

const EXAMPLES: &str = "\
Each subgroup's index and action are certified. That the list is complete is not.
The one certificate holds every index. The JSON has a line for each subgroup, and one for the list.

Examples:
  dehn subgroups -e '<a, b | a^2, b^3, (a*b)^7>' --index 14 -o subgroups.dcert
  dehn subgroups -e '<x, y | x*y*x = y*x*y>' --index 5 --exact --json
  dehn subgroups examples/baumslag-solitar.dehn --index 6 --gap > subgroups.g";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Subgroups {
    #[command(flatten)]
    input: StructureInput,
    /// The greatest index
    #[arg(long, value_name = "N", value_parser = index, allow_negative_numbers = true)]
    index: usize,
    /// List only the subgroups of exactly that index
    #[arg(long)]
    exact: bool,
    #[command(flatten)]
    output: GroupOutput,
    #[command(flatten)]
    resources: Resources,
}

impl Subgroups {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let options = self.resources.options();
        let control = self.resources.control();
        let problem = self.input.load(&options, &control)?;
        if !self.output.json {
            print_warnings(problem.warnings());
        }
        vet_output(
            self.output.certificate.as_deref(),
            self.input.files(&problem),
            &options,
            &control,
        )?;
        progress::begin("listing subgroups");
        let mut wanted = SubgroupOptions::up_to(self.index);
        wanted.exact = self.exact;
        wanted.certificate = self.output.certificate.is_some();
        let mut list = dehn::subgroups(&problem, &wanted, &options, &control)?;
        match list.certificate.take() {
            Some(certificate) => {
                write_certificate(self.output.certificate.as_deref(), &certificate)?
            }
            None if wanted.certificate => warn("no subgroup was found, so no file was written"),
            None => {}
        }
        if let Some(unknown) = &mut list.cut_short {
            unknown.reason = Remedy::of(unknown).after(&unknown.reason);
        }
        let mut printer = Printer::default();
        if self.output.json {
            print_json(&list, &mut printer)?;
        } else if self.output.gap {
            list.gap_lines().try_for_each(|line| printer.say(line))?;
        } else {
            print(&list, &mut printer)?;
        }
        printer.flush()?;
        if let Some(unknown) = list.cut_short.as_ref().filter(|_| self.output.gap) {
            warn(format_args!("the search was cut short: {unknown}"));
        }
        Ok(if list.cut_short.is_none() { Status::Success } else { Status::Unknown })
    }
}

fn index(text: &str) -> Result<usize, String> {
    let number = text.parse().ok().filter(|number| *number > 0);
    number.ok_or_else(|| format!("expected a whole number from 1 to {}", usize::MAX))
}

fn print(list: &SubgroupList, printer: &mut Printer) -> Result<(), Failure> {
    printer.say(brief(&list.statement))?;
    for subgroup in list.iter() {
        let class = match subgroup.conjugates() {
            1 => "normal".to_string(),
            count => format!("{count} conjugates"),
        };
        let generators = subgroup.generators().format(", ");
        printer.say(format_args!("index {}, {class}: <{generators}>", subgroup.index()))?;
        for (name, permutation) in subgroup.action() {
            printer.say(format_args!("  {name} -> {permutation}"))?;
        }
    }
    list.summary().iter().try_for_each(|sentence| printer.say(sentence))
}

fn print_json(list: &SubgroupList, printer: &mut Printer) -> Result<(), Failure> {
    // A subgroup's fields are in alphabetical order already, and there may be millions.
    for subgroup in list.iter() {
        printer.say(serde_json::to_string(&subgroup).map_err(Failure::bad_input)?)?;
    }
    printer.say_json(list)
}
