//! `dehn simplify`: a shorter presentation of a group, or one of a subgroup.

use super::failure::{Failure, Status};
use super::input::StructureInput;
use super::output::{GroupOutput, print_warnings, vet_output, write_certificate};
use super::progress;
use super::resources::Resources;
use super::stdout::Printer;
use dehn::{Assignment, PresentationSize, Simplified, counted};

const EXAMPLES: &str = "\
Examples:
  dehn simplify -e '<a, b, c | a*b = b*c, b*c = c*a, c*a = a*b>' -o trefoil.dcert
  dehn simplify -e '<a, b | a^2, b^3>' --subgroup 'b, a*b*a'
  dehn simplify -e '<a, b | a^2, b^3, (a*b)^5>' --gap";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Simplify {
    /// Present the subgroup of finite index that these generate, as 'u, v'; may be repeated
    #[arg(long, value_name = "WORDS")]
    subgroup: Vec<String>,
    #[command(flatten)]
    output: GroupOutput,
    #[command(flatten)]
    input: StructureInput,
    #[command(flatten)]
    resources: Resources,
}

impl Simplify {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let (options, control) = (self.resources.options(), self.resources.control());
        let problem = self.input.load(&options, &control)?;
        vet_output(
            self.output.certificate.as_deref(),
            self.input.files(&problem),
            &options,
            &control,
        )?;
        let subgroup: Vec<&str> = self.subgroup.iter().map(String::as_str).collect();
        progress::begin(if subgroup.is_empty() {
            "simplifying"
        } else {
            "presenting the subgroup"
        });
        let simplified = match &subgroup[..] {
            [] => dehn::simplify(&problem, &options, &control),
            words => dehn::present_subgroup(&problem, words, &options, &control),
        };
        let mut printer = Printer::default();
        let simplified = simplified.or_else(|error| {
            print_warnings(problem.warnings());
            if let (dehn::Error::Unknown(unknown), true) = (&error, self.output.json) {
                let (reason, cause) = (&unknown.reason, unknown.cause);
                let line =
                    serde_json::json!({"answer": "unknown", "reason": reason, "cause": cause});
                printer.say_json(&line)?;
                printer.flush()?;
            }
            Err(Failure::from(error))
        })?;
        write_certificate(self.output.certificate.as_deref(), &simplified.certificate)?;
        if self.output.json {
            printer.say_json(&simplified)?;
        } else {
            print_warnings(&simplified.warnings);
            let text = if self.output.gap { simplified.to_gap() } else { plain(&simplified) };
            text.lines().try_for_each(|line| printer.say(line))?;
        }
        printer.flush()?;
        Ok(Status::Success)
    }
}

/// A problem file, with the rest as its comments.
fn plain(simplified: &Simplified) -> String {
    let origin = match &simplified.index {
        Some(index) => format!("a subgroup of index {index}"),
        None if simplified.size == simplified.given => "nothing shorter was found".to_string(),
        None => format!("it had {}", size(&simplified.given)),
    };
    let mut lines =
        vec![simplified.presentation.clone(), format!("# {}; {origin}", size(&simplified.size))];
    let maps = match (&simplified.maps, &simplified.embedding) {
        (Some(maps), _) => vec![
            ("The old generators in the new", &maps.forth),
            ("The new generators in the old", &maps.back),
        ],
        (_, Some(embedding)) => vec![("Its generators in the group", embedding)],
        _ => {
            lines.push(
                "# The maps are too long to write out. The certificate has them in stages.".into(),
            );
            Vec::new()
        }
    };
    lines.extend(maps.into_iter().flat_map(|(heading, images)| map(heading, images)));
    lines.join("\n")
}

fn map(heading: &str, images: &Assignment) -> Vec<String> {
    let heading = (images.iter().len() > 0).then(|| format!("# {heading}:"));
    heading
        .into_iter()
        .chain(images.iter().map(|(x, image)| format!("#   {x} -> {image}")))
        .collect()
}

fn size(size: &PresentationSize) -> String {
    let [generators, relators] =
        [counted(size.generators, "generator"), counted(size.relators, "relator")];
    format!("{generators}, {relators}, length {}", size.length)
}
