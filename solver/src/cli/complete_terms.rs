//! `dehn complete` and `dehn reduce` on an equational theory.

use super::complete::{OrderName, Ordering};
use super::input::argument;
use super::output::{Failure, Status, certify, say, warn};
use super::resources::Resources;
use crate::budget::Budget;
use crate::engines::terms::{
    self, Ending, Finding, Kind, Listener, Preference, Refusal, Run, Source,
};
use crate::plural::counted;
use crate::problem::Problem;
use crate::syntax::{self, show_term, show_term_with};
use dehn_format::{Equation, Node, Structure, Symbol, TermOrder};
use serde_json::{Value, json};
use std::path::Path;

/// An unfinished completion prints at most this many rules, and as many equations.
const MOST_SHOWN: usize = 200;

/// The flags that only a theory takes.
#[derive(clap::Args)]
#[command(next_help_heading = "Theories")]
pub(crate) struct TheoryFlags {
    /// Weights for the Knuth–Bendix order, such as 'mul=0,e=1'; other symbols weigh 1
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    weights: Option<String>,
    /// Print each rule and its origin as it is found (on standard error with --json)
    #[arg(long)]
    trace: bool,
    /// Where a term is found not to depend on a variable, name it by a new operator
    #[arg(long)]
    new_operators: bool,
}

impl TheoryFlags {
    /// Refuses the flags, for a group or monoid.
    pub(crate) fn forbid(&self) -> Result<(), Failure> {
        let given = [
            ("--weights", self.weights.is_some()),
            ("--trace", self.trace),
            ("--new-operators", self.new_operators),
        ];
        match given.iter().find(|(_, given)| *given) {
            Some((flag, _)) => Err(Failure::bad_input(format!("{flag} is only for a theory"))),
            None => Ok(()),
        }
    }
}

/// What the two verbs share.
pub(crate) struct Request<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) ordering: &'a Ordering,
    pub(crate) flags: &'a TheoryFlags,
    pub(crate) resources: &'a Resources,
    pub(crate) output: Option<&'a Path>,
    pub(crate) json: bool,
}

impl Request<'_> {
    pub(crate) fn complete(&self) -> Result<Status, Failure> {
        let budget = &mut self.resources.budget();
        let (run, mut ending) = self.run(budget)?;
        if matches!(ending, Ending::Complete | Ending::Degenerate(_)) {
            match run.certificate(budget) {
                Ok(certificate) => drop(certify(certificate, self.output)?),
                Err(stop) => ending = Ending::Limit(stop),
            }
        }
        let listing = Listing::new(&run, &ending, self.theory()?.1.len());
        if self.json {
            say(listing.json())?
        } else {
            say(listing.text())?
        };
        let finished = matches!(ending, Ending::Complete | Ending::Degenerate(_));
        Ok(if finished { Status::Success } else { Status::Unknown })
    }

    pub(crate) fn reduce(&self, texts: &[String]) -> Result<Status, Failure> {
        let terms = texts
            .iter()
            .map(|text| argument("term", text, |term| syntax::term(self.problem, term)));
        let terms = terms.collect::<Result<Vec<_>, _>>()?;
        let budget = &mut self.resources.budget();
        let (mut run, ending) = self.run(budget)?;
        let listing = Listing::new(&run, &ending, self.theory()?.1.len());
        if !matches!(ending, Ending::Complete) {
            return Err(no_normal_forms(listing.verdict()));
        }
        let (operators, order) = (listing.operator_lines(), listing.order_line());
        let mut line = listing.order_json();
        let (forms, certificate) = run.reduce(&terms, budget).map_err(no_normal_forms)?;
        certify(certificate, self.output)?;
        for ((text, (_, names)), form) in texts.iter().zip(&terms).zip(&forms) {
            let form = show_term_with(&run.symbols, form, |n| names[n as usize].clone());
            if self.json {
                (line["word"], line["normal_form"]) = (json!(text), json!(form));
                say(&line)?;
            } else {
                say(format_args!("{text} -> {form}"))?;
            }
        }
        if !self.json {
            say(format_args!("{}normal forms in the {order}", operators.concat()))?;
        }
        Ok(Status::Success)
    }

    fn theory(&self) -> Result<(&[Symbol], &[Equation]), Failure> {
        match &self.problem.structure {
            Structure::Theory(symbols, axioms) => Ok((symbols, axioms)),
            _ => Err(Failure::bad_input("expected a theory")),
        }
    }

    fn run(&self, budget: &mut Budget) -> Result<(Run, Ending), Failure> {
        let theory = self.theory()?;
        let preference = self.preference(theory.0)?;
        let mut tell = |symbols: &[Symbol], finding| {
            let line = trace_line(symbols, finding);
            // A failure to write shows again, and is reported, when the result is printed.
            if self.json { warn(line) } else { drop(say(line)) }
        };
        let listener = self.flags.trace.then_some(&mut tell as Listener);
        let result =
            terms::complete(theory, &preference, self.flags.new_operators, listener, budget);
        result.map_err(|refusal| match refusal {
            Refusal::Inadmissible(cause) => {
                Failure::bad_input(format!("this is no reduction order: {cause}"))
            }
            Refusal::Stopped(stop) => Failure::new(Status::Unknown, stop),
        })
    }

    fn preference(&self, symbols: &[Symbol]) -> Result<Preference, Failure> {
        let kind = match self.ordering.order {
            None => None,
            Some(OrderName::Kbo) => Some(Kind::KnuthBendix),
            Some(OrderName::Lpo) => Some(Kind::Path),
            Some(_) => return Err(Failure::bad_input("--order: a theory takes kbo or lpo")),
        };
        let blame = |flag: &str, cause: String| Failure::bad_input(format!("{flag}: {cause}"));
        let precedence = self
            .ordering
            .precedence
            .as_deref()
            .map(|list| distinct(symbols, items(list, &['<', ','])));
        let precedence = precedence.transpose().map_err(|cause| blame("--precedence", cause))?;
        let weights = weights(symbols, self.flags.weights.as_deref().unwrap_or_default());
        Ok(Preference {
            kind,
            precedence,
            weights: weights.map_err(|cause| blame("--weights", cause))?,
        })
    }
}

fn no_normal_forms(reason: impl std::fmt::Display) -> Failure {
    Failure::new(Status::Unknown, format!("no normal forms were found: {reason}"))
}

fn items<'a>(list: &'a str, separators: &'a [char]) -> impl Iterator<Item = &'a str> {
    list.split(separators).map(str::trim).filter(|item| !item.is_empty())
}

fn weights(symbols: &[Symbol], list: &str) -> Result<Vec<(usize, u32)>, String> {
    let pair = |item| {
        let parts = str::rsplit_once(item, '=');
        let pair =
            parts.and_then(|(name, weight)| Some((name.trim(), weight.trim().parse().ok()?)));
        pair.ok_or_else(|| format!("expected a symbol, `=` and a whole number, not `{item}`"))
    };
    let pairs = items(list, &[',']).map(pair).collect::<Result<Vec<(&str, u32)>, _>>()?;
    let listed = distinct(symbols, pairs.iter().map(|pair| pair.0))?;
    Ok(listed.into_iter().zip(pairs.iter().map(|pair| pair.1)).collect())
}

/// The symbols with these labels, none of which may come twice.
fn distinct<'a>(
    symbols: &[Symbol],
    labels: impl Iterator<Item = &'a str>,
) -> Result<Vec<usize>, String> {
    let known: Vec<String> = (0..symbols.len()).map(|symbol| label(symbols, symbol)).collect();
    let mut listed = Vec::new();
    for text in labels {
        let symbol = known.iter().position(|label| label == text).ok_or_else(|| {
            format!("the theory has no symbol `{text}`; it has {}", known.join(" "))
        })?;
        if listed.contains(&symbol) {
            return Err(format!("`{text}` is listed twice"));
        }
        listed.push(symbol);
    }
    Ok(listed)
}

/// A symbol's name, and its arity too if another symbol has that name.
fn label(symbols: &[Symbol], symbol: usize) -> String {
    let (name, arity) = &symbols[symbol];
    let shared = symbols.iter().any(|other| other.0 == *name && other.1 != *arity);
    if shared { format!("{name}/{arity}") } else { name.clone() }
}

fn infix(symbols: &[Symbol], (left, right): &Equation, sign: &str) -> String {
    format!("{} {sign} {}", show_term(symbols, left), show_term(symbols, right))
}

/// The term as `f(X0,a)`.
fn prefix(symbols: &[Symbol], term: &[Node]) -> String {
    let mut text = String::new();
    // How many arguments each unfinished symbol still needs.
    let mut open: Vec<u32> = Vec::new();
    for node in term {
        let (name, arity) = match *node {
            Node::Variable(number) => (format!("X{number}"), 0),
            Node::Symbol(symbol) => symbols[symbol as usize].clone(),
        };
        text.push_str(&name);
        if arity > 0 {
            text.push('(');
            open.push(arity);
            continue;
        }
        while open.pop_if(|needed| *needed == 1).is_some() {
            text.push(')');
        }
        if let Some(needed) = open.last_mut() {
            *needed -= 1;
            text.push(',');
        }
    }
    text
}

fn trace_line(symbols: &[Symbol], finding: Finding) -> String {
    let (what, source) = match finding {
        Finding::Rule(number, rule, source) => {
            (format!("{number}. {}", infix(symbols, &rule, "->")), source)
        }
        Finding::PutOff(equation, source) => {
            (format!("put off {}", infix(symbols, &equation, "=")), source)
        }
        Finding::Operator(axiom) => {
            return format!("starting again with the axiom {}", infix(symbols, &axiom, "="));
        }
    };
    match source {
        Source::Axiom(number) => format!("{what}  (axiom {number})"),
        Source::Overlap { outer, inner } => format!("{what}  (rule {inner} into rule {outer})"),
        Source::Rule(number) => format!("{what}  (rule {number}, simplified)"),
    }
}

/// The result of a completion, ready to print.
struct Listing<'a> {
    run: &'a Run,
    ending: &'a Ending,
    rules: Vec<Equation>,
    unoriented: Vec<Equation>,
    /// The axioms of the new operators.
    operators: &'a [Equation],
}

impl<'a> Listing<'a> {
    fn new(run: &'a Run, ending: &'a Ending, given_axioms: usize) -> Self {
        let (mut rules, mut unoriented) = (run.rules(), run.unoriented());
        match ending {
            Ending::Limit(_) => {
                [&mut rules, &mut unoriented].into_iter().for_each(|list| list.truncate(MOST_SHOWN))
            }
            Ending::Degenerate(equation) => (rules, unoriented) = (vec![], vec![equation.clone()]),
            Ending::Complete | Ending::Unorientable => {}
        }
        Listing { run, ending, rules, unoriented, operators: &run.axioms[given_axioms..] }
    }

    fn outcome(&self) -> &'static str {
        match self.ending {
            Ending::Complete => "complete",
            Ending::Unorientable => "unorientable",
            Ending::Degenerate(_) => "degenerate",
            Ending::Limit(_) => "limit",
        }
    }

    fn verdict(&self) -> String {
        match self.ending {
            Ending::Complete => counted(self.rules.len(), "rule"),
            Ending::Unorientable => {
                format!("{} cannot be oriented", counted(self.unoriented.len(), "equation"))
            }
            Ending::Degenerate(_) => "all terms are equal".into(),
            Ending::Limit(stop) => stop.to_string(),
        }
    }

    /// The values of `--order`, `--precedence` and `--weights` that give this system.
    fn order(&self) -> (&'static str, String, Option<String>) {
        let Run { symbols, order, .. } = self.run;
        let mut ascending: Vec<usize> = (0..symbols.len()).collect();
        ascending.sort_by_key(|&symbol| order.ranks[symbol]);
        let labels: Vec<String> = ascending.iter().map(|&symbol| label(symbols, symbol)).collect();
        let TermOrder::KnuthBendix(_, weights) = &order.kind else {
            return ("lpo", labels.join("<"), None);
        };
        let weights =
            labels.iter().zip(&ascending).map(|(label, &s)| format!("{label}={}", weights[s]));
        ("kbo", labels.join("<"), Some(weights.collect::<Vec<_>>().join(",")))
    }

    fn order_line(&self) -> String {
        let (kind, precedence, weights) = self.order();
        let weights = weights.map(|weights| format!(", weights {weights}")).unwrap_or_default();
        format!("{kind} order, {precedence}{weights}")
    }

    fn operator_lines(&self) -> Vec<String> {
        let axioms = self.operators.iter().map(|axiom| infix(&self.run.symbols, axiom, "="));
        axioms
            .map(|axiom| format!("new operator, added to the theory by the axiom {axiom}\n"))
            .collect()
    }

    fn text(&self) -> String {
        let line = |sign| move |equation| infix(&self.run.symbols, equation, sign) + "\n";
        let equations =
            self.rules.iter().map(line("->")).chain(self.unoriented.iter().map(line("=")));
        let lines: String = equations.chain(self.operator_lines()).collect();
        let mut verdict = self.verdict();
        if let Ending::Limit(_) = self.ending {
            verdict +=
                &format!("; these are the shortest {} so far", counted(self.rules.len(), "rule"));
        }
        format!("{lines}{}: {verdict}; {}", self.outcome(), self.order_line())
    }

    fn pairs(&self, equations: &[Equation]) -> Value {
        let pair =
            |(left, right): &Equation| [left, right].map(|side| prefix(&self.run.symbols, side));
        json!(equations.iter().map(pair).collect::<Vec<_>>())
    }

    fn order_json(&self) -> Value {
        let (kind, precedence, weights) = self.order();
        let mut line = json!({ "order": kind, "precedence": precedence });
        if let Some(weights) = weights {
            line["weights"] = json!(weights);
        }
        if !self.operators.is_empty() {
            line["new_axioms"] = self.pairs(self.operators);
        }
        line
    }

    fn json(&self) -> Value {
        let mut line = self.order_json();
        (line["outcome"], line["rules"]) = (json!(self.outcome()), self.pairs(&self.rules));
        line["equations"] = self.pairs(&self.unoriented);
        if let Ending::Limit(stop) = self.ending {
            line["reason"] = json!(stop.to_string());
        }
        line
    }
}
