//! `dehn describe`: prints what can be proved of a group or monoid, line by line.

use super::failure::{Failure, Status};
use super::input::StructureInput;
use super::output::{brief, print_warnings, say, vet_output, warn, write_certificate};
use super::progress;
use super::remedy::{Remedy, asking};
use super::resources::Resources;
use super::stdout::Printer;
use dehn::{
    Cause, Description, ExplanationFormat, IsomorphicGroup, Property, PropertyKind, Solver,
    StructureKind,
};
use itertools::Itertools;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  dehn describe -e '<a, b | a*b*a = b, b*a*b = a>' -o quaternion.dcert
  dehn describe examples/icosahedral.dehn --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("timeout", |flag| flag.default_value("5")))]
pub(crate) struct Describe {
    #[command(flatten)]
    input: StructureInput,
    /// Write the certificate of every line here
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
    /// Print one JSON object, at the end
    #[arg(long)]
    json: bool,
    /// Then explain the proofs, as `dehn explain` does
    #[arg(long, conflicts_with = "json")]
    explain: bool,
    #[command(flatten)]
    resources: Resources,
}

impl Describe {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let (options, control) = (self.resources.options(), self.resources.control());
        let problem = self.input.load(&options, &control)?;
        vet_output(self.output.as_deref(), self.input.files(&problem), &options, &control)?;
        if !self.json {
            print_warnings(problem.warnings());
        }
        progress::begin("describing");
        let is_group = problem.kind() == StructureKind::Group;
        let mut heading = Some(brief(&problem.structure_text())).filter(|_| !self.json);
        let mut printed = Ok(true);
        let print = |property: &Property| {
            if !self.json && printed.is_ok() {
                printed =
                    say(heading.take().into_iter().chain(lines(property, is_group)).join("\n"));
            }
        };
        let control =
            if self.explain { self.resources.control_before_explanation() } else { control };
        let description = Solver::new(problem, options).describe(&control, print)?;
        for fault in &description.faults {
            warn(format_args!("warning: this is a bug: {fault}"));
        }
        let certificate = description.certificate.as_ref();
        let written =
            certificate.map_or(Ok(()), |it| write_certificate(self.output.as_deref(), it));
        if certificate.is_none() && self.output.is_some() {
            warn("nothing was proved, so no file was written");
        }
        printed?;
        let mut printer = Printer::default();
        if self.json {
            printer.say_json(&description)?;
        } else {
            heading
                .into_iter()
                .chain(unknowns(&description, is_group))
                .try_for_each(|line| printer.say(line))?;
        }
        printer.flush()?;
        written?;
        if let Some(certificate) = certificate.filter(|_| !self.json) {
            let bytes = certificate.bytes();
            if let Some(path) = &self.output {
                say(format_args!(
                    "certificate: {} ({} bytes, checked)",
                    path.display(),
                    bytes.len()
                ))?;
            }
            if self.explain {
                say("")?;
                progress::begin("explaining the answers");
                super::explain::print(
                    bytes,
                    ExplanationFormat::Text,
                    None,
                    false,
                    &self.resources,
                )?;
            }
        }
        Ok(if description.is_settled() { Status::Success } else { Status::Unknown })
    }
}

fn lines(property: &Property, is_group: bool) -> Vec<String> {
    let commutative = label(&PropertyKind::Commutative, is_group);
    let lines = match property {
        Property::AbelianInvariants(invariants) => {
            vec![format!("abelian invariants: {invariants}")]
        }
        Property::Simpler(group) => {
            [vec![format!("simpler presentation: {}", group.presentation)], maps(group)].concat()
        }
        Property::Order(order) => vec![format!("order: {order}")],
        Property::OrderAtLeast(bound) => vec![format!("order at least: {bound}")],
        Property::Name(it) => {
            let name = format!("name: {}, {}", it.name, it.title);
            [
                vec![name, format!("  standard presentation: {}", it.group.presentation)],
                maps(&it.group),
            ]
            .concat()
        }
        Property::Commutative => vec![format!("{commutative}: yes")],
        Property::Noncommutative([xy, yx]) => {
            vec![format!("{commutative}: no, as {xy} and {yx} differ")]
        }
        Property::GeneratorOrder(x, order) => vec![format!("order of {x}: {order}")],
        Property::RepeatedPower(x, [later, earlier]) => {
            vec![format!("powers of {x}: the first to repeat is {later} = {earlier}")]
        }
        #[allow(unreachable_patterns)]
        _ => Vec::new(),
    };
    lines.iter().map(|line| brief(line)).collect()
}

fn maps(group: &IsomorphicGroup) -> Vec<String> {
    let maps = group.maps.iter().flat_map(|maps| [("forth", &maps.forth), ("back", &maps.back)]);
    let line = |(name, map): (&str, &dehn::Assignment)| {
        format!("  {name}: {}", map.iter().map(|(x, image)| format!("{x} -> {image}")).join(", "))
    };
    maps.filter(|(_, map)| map.iter().len() > 0).map(line).collect()
}

fn label(kind: &PropertyKind, is_group: bool) -> String {
    match kind {
        PropertyKind::AbelianInvariants => "abelian invariants".into(),
        PropertyKind::Name => "name".into(),
        PropertyKind::Commutative => if is_group { "abelian" } else { "commutative" }.into(),
        PropertyKind::Generator(x) => {
            format!("{} of {x}", if is_group { "order" } else { "powers" })
        }
        _ => "order".into(),
    }
}

/// A line for each run of unknowns with the same reason.
fn unknowns(description: &Description, is_group: bool) -> Vec<String> {
    let line = |run: &[(PropertyKind, dehn::Unknown)]| {
        let labels = run.iter().map(|(kind, _)| label(kind, is_group)).join(", ");
        let why = &run[0].1;
        let advice = match (&run[0].0, why.cause) {
            (PropertyKind::Generator(x), Cause::GaveUp) if is_group => {
                format!("; try dehn solve {}", asking(&format!("order {x}")))
            }
            _ => String::new(),
        };
        format!("{}: unknown: {}{advice}", brief(&labels), Remedy::of(why).after(&why.reason))
    };
    description.unknowns.chunk_by(|x, y| x.1 == y.1).map(line).collect()
}
