//! `dehn complete`: prints a convergent rewriting system, and writes its certificate.

use super::complete_terms::{Request, TheoryFlags};
use super::input::{Input, argument};
use super::output::{Failure, Status, certify, say, vet_output};
use super::resources::Resources;
use crate::algebra::{Generator, show_syllables};
use crate::engines::rewriting::{self, Preference, Unfinished};
use crate::model::reading::Reader;
use crate::plural::counted;
use crate::problem::Problem;
use crate::syntax;
use dehn_format::{Argument, Presentation, Proof, Question, StringOrder, System};
use serde_json::json;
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
    shared: Completing,
}

/// The arguments that `complete` and `reduce` share.
#[derive(clap::Args)]
pub(super) struct Completing {
    #[command(flatten)]
    input: Input,
    /// Write the certificate here
    #[arg(short, long, value_name = "CERT")]
    pub(super) output: Option<PathBuf>,
    /// Print one JSON object a line
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    pub(super) ordering: Ordering,
    #[command(flatten)]
    flags: TheoryFlags,
    #[command(flatten)]
    pub(super) resources: Resources,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum OrderName {
    /// Shorter words first, and then as in a dictionary
    Shortlex,
    /// The recursive path order, which suits nilpotent and solvable groups
    Recursive,
    /// The Knuth–Bendix order, for a theory
    Kbo,
    /// The lexicographic path order, for a theory
    Lpo,
}

/// The flags that choose a reduction order.
#[derive(clap::Args)]
#[command(next_help_heading = "Order")]
pub(crate) struct Ordering {
    /// The kind of order [default: each is tried]
    #[arg(long, value_name = "KIND")]
    pub(super) order: Option<OrderName>,
    /// The letters, the least first, such as 'a<b<b^-1' [default: several are tried]
    ///
    /// Every generator must be listed. An inverse that is not comes just above its generator.
    /// For a theory, list its symbols, as in 'e<mul<inv'; those left out come below the rest.
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    pub(super) precedence: Option<String>,
}

impl Complete {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let problem = &self.shared.load()?;
        match self.shared.of_theory(problem) {
            Some(request) => request.complete(),
            None => self.shared.strings(problem),
        }
    }
}

impl Completing {
    /// The problem, if the flags suit it.
    pub(super) fn load(&self) -> Result<Problem, Failure> {
        let problem = self.input.load(&self.resources.options(), &self.resources.control())?;
        if problem.presentation().is_some() {
            self.flags.forbid()?;
        }
        vet_output(self.output.as_deref(), self.input.files(&problem))?;
        Ok(problem)
    }

    /// The request, if the problem is a theory.
    pub(super) fn of_theory<'a>(&'a self, problem: &'a Problem) -> Option<Request<'a>> {
        let Self { ordering, flags, resources, output, json, .. } = self;
        let (output, json) = (output.as_deref(), *json);
        let request = Request { problem, ordering, flags, resources, output, json };
        problem.presentation().is_none().then_some(request)
    }

    fn strings(&self, problem: &Problem) -> Result<Status, Failure> {
        let alphabet = Alphabet::of(problem)?;
        let preference = self.ordering.preference(&alphabet)?;
        let system = match rewriting::complete(problem, &preference, &mut self.resources.budget()) {
            Ok(system) => system,
            Err(Unfinished { stop, system }) => {
                say(self.report(&alphabet, system.as_deref(), Some(stop.to_string())))?;
                return Ok(Status::Unknown);
            }
        };
        let report = self.report(&alphabet, Some(&system), None);
        let proof = Proof { questions: vec![0], argument: Argument::Rewriting(system) };
        let claim = Problem { questions: vec![Question::Convergent], ..problem.clone() };
        certify(claim.certificate(vec![proof]), self.output.as_deref())?;
        say(report)?;
        Ok(Status::Success)
    }

    /// `limit` is why the completion did not end, if it did not.
    fn report(
        &self,
        alphabet: &Alphabet,
        system: Option<&System>,
        limit: Option<String>,
    ) -> String {
        let rules = system.map_or(&[][..], |system| &system.rules);
        let shown = rules.iter().map(|(left, right)| [alphabet.show(left), alphabet.show(right)]);
        let order = system.map(|system| alphabet.order(system));
        if self.json {
            let outcome = if limit.is_some() { "limit" } else { "complete" };
            let mut line = json!({ "outcome": outcome });
            line["rules"] = shown.map(serde_json::Value::from).collect();
            if let Some((kind, precedence)) = order {
                (line["order"], line["precedence"]) = (json!(kind), json!(precedence));
            }
            if let Some(reason) = limit {
                line["reason"] = json!(reason);
            }
            return line.to_string();
        }
        let lines: String = shown.map(|[left, right]| format!("{left} -> {right}\n")).collect();
        let order = order.map(|(kind, precedence)| format!("{kind} order, {precedence}"));
        let count = counted(rules.len(), "rule");
        let ending = match (limit, order) {
            (None, order) => format!("complete: {count}; {}", order.unwrap_or_default()),
            (Some(reason), Some(order)) => {
                format!("limit: {reason}; these are the shortest {count} so far; {order}")
            }
            (Some(reason), None) => format!("limit: {reason}"),
        };
        lines + &ending
    }
}

impl Ordering {
    pub(crate) fn preference(&self, alphabet: &Alphabet) -> Result<Preference, Failure> {
        let kind = match self.order {
            None => None,
            Some(OrderName::Shortlex) => Some(StringOrder::Shortlex),
            Some(OrderName::Recursive) => Some(StringOrder::Recursive),
            Some(OrderName::Kbo | OrderName::Lpo) => {
                return Err(Failure::bad_input("--order: kbo and lpo are only for a theory"));
            }
        };
        let symbols = self.precedence.as_deref().map(|list| alphabet.ascending(list)).transpose();
        let symbols =
            symbols.map_err(|cause| Failure::bad_input(format!("--precedence: {cause}")))?;
        Ok(Preference { kind, symbols })
    }
}

/// The symbols of a group or monoid, and their names.
pub(crate) struct Alphabet<'a> {
    problem: &'a Problem,
    pub(crate) names: &'a [String],
    /// How many symbols each generator has.
    width: u32,
}

impl<'a> Alphabet<'a> {
    pub(crate) fn of(problem: &'a Problem) -> Result<Self, Failure> {
        let Presentation { generators, .. } = problem
            .presentation()
            .ok_or_else(|| Failure::bad_input("expected a group or a monoid"))?;
        Ok(Alphabet { problem, names: generators, width: 1 + u32::from(problem.group().is_some()) })
    }

    /// A string of symbols, which need not be freely reduced.
    pub(crate) fn show(&self, symbols: &[u32]) -> String {
        let syllables = symbols.chunk_by(|x, y| x == y).map(|run| {
            let sign = if run[0] % self.width == 1 { -1 } else { 1 };
            (Generator::new(run[0] / self.width), sign * run.len() as i64)
        });
        show_syllables(syllables, self.names)
    }

    /// The values of `--order` and `--precedence` that give this system.
    pub(crate) fn order(&self, system: &System) -> (&'static str, String) {
        let mut symbols: Vec<u32> = (0..system.ranks.len() as u32).collect();
        symbols.sort_by_key(|&symbol| system.ranks[symbol as usize]);
        let names: Vec<String> = symbols.iter().map(|&symbol| self.show(&[symbol])).collect();
        let kind = if system.order == StringOrder::Shortlex { "shortlex" } else { "recursive" };
        (kind, names.join("<"))
    }

    /// All the symbols, from a list such as `a<b<b^-1`.
    fn ascending(&self, list: &str) -> Result<Vec<u32>, String> {
        let items = list.split(['<', ',']).map(str::trim).filter(|item| !item.is_empty());
        let listed = items.map(|item| self.symbol(item)).collect::<Result<Vec<_>, _>>()?;
        let mut seen = vec![false; self.names.len() * self.width as usize];
        if let Some(&twice) =
            listed.iter().find(|&&x| std::mem::replace(&mut seen[x as usize], true))
        {
            return Err(format!("{} is listed twice", self.show(&[twice])));
        }
        if let Some(missing) = seen.iter().step_by(self.width as usize).position(|seen| !seen) {
            return Err(format!("the generator {} is missing", self.names[missing]));
        }
        let unlisted = |x: u32| (self.width == 2 && !seen[x as usize ^ 1]).then_some(x ^ 1);
        Ok(listed.iter().flat_map(|&x| [x].into_iter().chain(unlisted(x))).collect())
    }

    fn symbol(&self, text: &str) -> Result<u32, String> {
        let expression = argument("word", text, |word| syntax::word(self.problem, word)).ok();
        let letters = expression.and_then(|word| Reader::plain().read(&word).ok()?.spell().ok());
        match letters.as_deref() {
            Some(&[letter]) => Ok(letter.number() * self.width / 2),
            _ => Err(format!("`{text}` is not a generator or the inverse of one")),
        }
    }
}
