//! Completion and normal forms for a group or monoid.

use super::automatic;
use super::forms::{Forms, with_system};
use super::orders::{ChosenOrder, CompletionOptions, OrderKind};
use super::orders::{ascending, bad_list, precedence_items};
use super::system::{CompletionOutcome, PrintedEquation, RewritingSystem};
use super::system::{NormalForm, ReducedWords, no_normal_forms};
use crate::algebra::{Generator, Letter, Symbol, Symbols, Word, show, show_syllables};
use crate::api::words::read_each;
use crate::budget::{Budget, Grant, Stop};
use crate::certified::Certified;
use crate::engines::rewriting::{Preference, Unfinished};
use crate::error::Error;
use crate::footprint::HeapBytes;
use crate::model::Model;
use crate::model::reading::Reader;
use crate::portfolio::Known;
use crate::problem::Problem;
use crate::syntax;
use dehn_format::v2::{Argument, Expression, Proof, Question, StringOrder, System};

/// Two strings of symbols, as a certificate has them.
type StoredRule = (Vec<u32>, Vec<u32>);

pub(super) fn complete(
    problem: &Problem,
    options: &CompletionOptions,
    known: &mut Known,
    grant: &Grant,
) -> Result<RewritingSystem, Error> {
    let names = SymbolNames::of(problem);
    let preference = names.preference(options, grant)?;
    let budget = &mut Budget::new(grant);
    let found = Model::read(problem, &[], budget).map_err(Unfinished::from).and_then(|model| {
        with_system(&model, &preference, known, u64::MAX, budget, |system, budget| {
            system.proved(&model, budget)
        })
    });
    match found {
        Ok(system) => {
            // Printed rules are large, so only the shortest wait beside the checker.
            let printed = names.abridged(Some(&system), CompletionOutcome::Complete);
            let proof = Proof::new(vec![0], Argument::Rewriting(system));
            let bytes = problem.certificate_for(&[Question::Convergent], vec![proof]);
            let mut printed = printed.with_check(Certified::from_bytes(bytes, grant))?;
            if let Some(certificate) = &printed.certificate {
                printed.rules =
                    certified_rules(certificate)?.into_iter().map(|it| names.rule(&it)).collect();
            }
            Ok(printed)
        }
        Err(Unfinished { stop, system }) => {
            Ok(names.abridged(system.as_deref(), CompletionOutcome::Limit(stop.into())))
        }
    }
}

fn certified_rules(certificate: &Certified) -> Result<Vec<StoredRule>, Stop> {
    match certificate.decode()?.proofs.pop().map(|proof| proof.argument) {
        Some(Argument::Rewriting(system)) => Ok(system.rules),
        _ => Err(Stop::gave_up("the certificate has no rewriting system")),
    }
}

pub(super) fn reduce(
    problem: &Problem,
    texts: &[&str],
    options: &CompletionOptions,
    known: &mut Known,
    grant: &Grant,
) -> Result<ReducedWords, Error> {
    let names = SymbolNames::of(problem);
    let preference = names.preference(options, grant)?;
    let (words, warnings) = read_each("word", texts, grant, |text| syntax::word(problem, text))?;
    let is_one = |word: &Expression| Question::Equal(word.clone(), Word::one().expression());
    if options.automatic && preference.kind == Some(StringOrder::Recursive) {
        return Err(Error::Unsuitable("an automatic structure has the shortlex order".into()));
    }
    // The model has a copy of the structure, which is gone before the checker needs the room.
    let found = Budget::new(grant).holding(problem.structure.heap_bytes(), |budget| {
        let asked = Problem::new(problem.structure.clone(), words.iter().map(is_one).collect());
        Forms::find(&Model::of(asked, budget)?, &preference, options.automatic, known, budget)
    });
    let found = found.map_err(no_normal_forms)?;
    let is_automatic = matches!(found, Forms::ByAutomata(_));
    let (forms, order, bytes) = match found {
        Forms::BySystem(forms, mut equalities, system) => {
            let order = names.order(&system);
            // It says first that the system is convergent, and then that each word equals its form.
            let equal =
                |(word, form): (Expression, &Word)| Question::Equal(word, form.expression());
            let questions =
                [Question::Convergent].into_iter().chain(words.into_iter().zip(&forms).map(equal));
            equalities.questions.iter_mut().for_each(|number| *number += 1);
            let mut proofs = vec![Proof::new(vec![0], Argument::Rewriting(system))];
            proofs.extend((!forms.is_empty()).then_some(equalities));
            let bytes = problem.certificate_for(&Vec::from_iter(questions), proofs);
            (forms, order, bytes)
        }
        Forms::ByAutomata(found) => {
            let order = names.chosen(OrderKind::Shortlex, found.order.iter().map(|x| x.number()));
            (found.forms.clone(), order, automatic::certificate(problem, words, found)?)
        }
    };
    let certificate = match Certified::from_bytes(bytes, grant) {
        // The checker is the first to test the relators on the automata, so this is no bug.
        Err(Error::Rejected(_)) if is_automatic => {
            return Err(no_normal_forms(Stop::gave_up("a relator fails in the automata")));
        }
        checked => checked?,
    };
    let forms = texts.iter().zip(&forms).map(|(word, form)| NormalForm {
        word: word.to_string(),
        normal_form: show(form, problem.generators()),
    });

    Ok(ReducedWords {
        forms: forms.collect(),
        order,
        new_axioms: Vec::new(),
        warnings,
        certificate,
        is_automatic,
    })
}

/// The order of a system for this problem's structure.
pub(in crate::api) fn order_of(problem: &Problem, system: &System) -> ChosenOrder {
    SymbolNames::of(problem).order(system)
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
        let kind = match system.order {
            StringOrder::Shortlex => OrderKind::Shortlex,
            StringOrder::Recursive => OrderKind::Recursive,
        };
        self.chosen(kind, ascending(&system.ranks).into_iter().map(|symbol| symbol as u32))
    }

    fn chosen(&self, kind: OrderKind, ascending: impl Iterator<Item = u32>) -> ChosenOrder {
        let names: Vec<String> = ascending.map(|symbol| self.show(&[symbol])).collect();
        ChosenOrder { kind, precedence: names.join("<"), weights: None }
    }

    fn rule(&self, (left, right): &StoredRule) -> PrintedEquation {
        PrintedEquation { left: self.show(left), right: self.show(right), prefix: None }
    }

    /// The system with only its first rules, which are the shortest.
    fn abridged(&self, system: Option<&System>, outcome: CompletionOutcome) -> RewritingSystem {
        let rules = system.iter().flat_map(|system| &system.rules).map(|rule| self.rule(rule));
        RewritingSystem {
            outcome,
            rules: rules.take(RewritingSystem::MAX_UNFINISHED).collect(),
            equations: None,
            new_axioms: Vec::new(),
            order: system.map(|system| self.order(system)),
            certificate: None,
        }
    }
}
