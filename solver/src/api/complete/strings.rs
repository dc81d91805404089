//! Completion and normal forms for a group or monoid.

use super::orders::{ChosenOrder, CompletionOptions, OrderKind};
use super::orders::{ascending, bad_list, precedence_items};
use super::system::{CompletionOutcome, PrintedEquation, RewritingSystem};
use super::system::{NormalForm, ReducedWords, no_normal_forms};
use crate::algebra::{Generator, Letter, Symbol, Symbols, Word, show, show_syllables};
use crate::api::words::read_each;
use crate::budget::{Budget, Grant};
use crate::certified::Certified;
use crate::engines::rewriting::{self, Preference, Unfinished};
use crate::error::Error;
use crate::model::reading::Reader;
use crate::problem::Problem;
use crate::syntax;
use dehn_format::{Argument, Proof, Question, StringOrder, System};

pub(super) fn complete(
    problem: &Problem,
    options: &CompletionOptions,
    grant: &Grant,
) -> Result<RewritingSystem, Error> {
    let names = SymbolNames::of(problem);
    let preference = names.preference(options, grant)?;
    match rewriting::complete(problem, &preference, &mut Budget::new(grant)) {
        Ok(system) => {
            let printed = names.system(Some(&system), CompletionOutcome::Complete);
            let proof = Proof { questions: vec![0], argument: Argument::Rewriting(system) };
            let claim = Problem { questions: vec![Question::Convergent], ..problem.clone() };
            printed.with_check(Certified::new(claim.certificate(vec![proof]), grant))
        }
        Err(Unfinished { stop, system }) => {
            Ok(names.system(system.as_deref(), CompletionOutcome::Limit(stop.into())))
        }
    }
}

pub(super) fn reduce(
    problem: &Problem,
    texts: &[&str],
    options: &CompletionOptions,
    grant: &Grant,
) -> Result<ReducedWords, Error> {
    let names = SymbolNames::of(problem);
    let preference = names.preference(options, grant)?;
    let (words, warnings) = read_each("word", texts, grant, |text| syntax::word(problem, text))?;
    let reduced = rewriting::normal_forms(problem, &words, &preference, &mut Budget::new(grant));
    let reduced = reduced.map_err(no_normal_forms)?;
    let certificate = Certified::new(reduced.certificate, grant)?;
    let forms = texts.iter().zip(&reduced.forms).map(|(word, form)| NormalForm {
        word: word.to_string(),
        normal_form: show(form, problem.generators()),
    });
    let order = names.order(&reduced.order);
    Ok(ReducedWords {
        forms: forms.collect(),
        order,
        new_axioms: Vec::new(),
        warnings,
        certificate,
    })
}

/// Reads and prints the symbols of a rewriting system.
struct SymbolNames<'a> {
    problem: &'a Problem,
    symbols: Symbols,
}

impl<'a> SymbolNames<'a> {
    fn of(problem: &'a Problem) -> Self {
        SymbolNames { problem, symbols: Symbols::of(problem.group().is_some()) }
    }

    fn preference(&self, options: &CompletionOptions, grant: &Grant) -> Result<Preference, Error> {
        let only_for_theories =
            |what| Err(Error::Unsuitable(format!("{what} are only for a theory")));
        let kind = match options.order {
            _ if options.weights.is_some() => return only_for_theories("weights"),
            _ if options.new_operators => return only_for_theories("new operators"),
            Some(OrderKind::Kbo | OrderKind::Lpo) => return only_for_theories("kbo and lpo"),
            Some(OrderKind::Shortlex) => Some(StringOrder::Shortlex),
            Some(OrderKind::Recursive) => Some(StringOrder::Recursive),
            None => None,
        };
        let symbols = options.precedence.as_deref().map(|list| self.precedence(list, grant));
        Ok(Preference { kind, symbols: symbols.transpose()? })
    }

    /// All the symbols, from a list such as `a<b<b^-1`.
    fn precedence(&self, list: &str, grant: &Grant) -> Result<Vec<u32>, Error> {
        let generators = self.problem.generators();
        let mut is_listed = vec![false; 2 * generators.len()];
        let mut listed = Vec::new();
        for item in precedence_items(list) {
            let letter = self.letter(item, grant)?;
            if std::mem::replace(&mut is_listed[letter], true) {
                return Err(bad_list("precedence", format_args!("{item} is listed twice")));
            }
            listed.push(letter);
        }
        let mut all = Generator::first(generators.len() as u32);
        if let Some(missing) = all.find(|generator| !is_listed[generator.letter()]) {
            let cause = format_args!("the generator {} is missing", generators[missing]);
            return Err(bad_list("precedence", cause));
        }
        let mut letters = Vec::new();
        for letter in listed {
            letters.push(letter);
            if self.problem.group().is_some() && !is_listed[letter.inverse()] {
                letters.push(letter.inverse());
            }
        }
        Ok(Symbol::store(&self.symbols.string(letters)))
    }

    fn letter(&self, text: &str, grant: &Grant) -> Result<Letter, Error> {
        let letters =
            match read_each("word", &[text], grant, |text| syntax::word(self.problem, text)) {
                Ok((words, _)) => {
                    let word = Reader::plain().read_within(
                        &words[0],
                        Word::generator,
                        &mut Budget::new(grant),
                    );
                    word.ok().and_then(|word| word.spell_within(1))
                }
                Err(Error::Syntax(_)) => None,
                Err(error) => return Err(error),
            };
        let Some(&[letter]) = letters.as_deref() else {
            let cause = format_args!("`{text}` is not a generator or the inverse of one");
            return Err(bad_list("precedence", cause));
        };
        Ok(letter)
    }

    /// A string of symbols, which need not be freely reduced.
    fn show(&self, symbols: &[u32]) -> String {
        let syllables = symbols.chunk_by(|x, y| x == y).map(|run| {
            let letter = self.symbols.letter(Symbol::new(run[0]));
            (letter.generator(), letter.exponent() * run.len() as i64)
        });
        show_syllables(syllables, self.problem.generators())
    }

    fn order(&self, system: &System) -> ChosenOrder {
        let name = |symbol: usize| self.show(&[symbol as u32]);
        let names: Vec<String> = ascending(&system.ranks).into_iter().map(name).collect();
        let kind = match system.order {
            StringOrder::Shortlex => OrderKind::Shortlex,
            StringOrder::Recursive => OrderKind::Recursive,
        };
        ChosenOrder { kind, precedence: names.join("<"), weights: None }
    }

    fn system(&self, system: Option<&System>, outcome: CompletionOutcome) -> RewritingSystem {
        let rules = system.iter().flat_map(|system| &system.rules).map(|(left, right)| {
            PrintedEquation { left: self.show(left), right: self.show(right), prefix: None }
        });
        RewritingSystem {
            outcome,
            rules: rules.collect(),
            equations: None,
            new_axioms: Vec::new(),
            order: system.map(|system| self.order(system)),
            certificate: None,
        }
    }
}
