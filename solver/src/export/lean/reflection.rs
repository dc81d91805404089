//! A long proof as data for the tactic's checker, which the file proves sound and the kernel runs.

use super::product_member;
use crate::algebra::{Syllable, Word};
use crate::export::allowance::Allowance;
use crate::export::assistant::{Speller, TheoremToProve, joined, product};
use crate::export::error::{ExportError, Result};
use crate::export::kernel::{Pair, Rule, Script, factors, numeral};
use crate::syntax::symbolic::{Claim, Tree};
use dehn_format::v2::Conclusion;
use itertools::Itertools;
use num_traits::{One, Signed};

/// These are links to the files of `bindings/lean`.
const CHECKER: [&str; 5] = [
    include_str!("checker/Laws.lean"),
    include_str!("checker/Word.lean"),
    include_str!("checker/Power.lean"),
    include_str!("checker/Proof.lean"),
    include_str!("checker/Claim.lean"),
];
const NAMESPACE: &str = "\nnamespace Dehn.Kernel\n";
/// The type that each run of the checker proves. No name of a user's has a full stop.
const PROVED: &str = "Kernel.Claim.Proved";
const BYTES_PER_SYLLABLE: usize = 8;
const BYTES_PER_NODE: usize = 12;

/// The checker, if any of these theorems runs it.
pub(super) fn prelude_for(theorems: &str) -> Result<String> {
    if !theorems.contains(PROVED) {
        return Ok(String::new());
    }
    let body = |file: &&'static str| file.find(NAMESPACE).map(|start| &file[start..]);
    let bodies: Option<String> = CHECKER.iter().map(body).collect();
    let lost = ExportError::Inconsistent("dehn was built from a checkout without symbolic links");
    Ok(bodies.ok_or(lost)? + include_str!("reflection.lean"))
}

pub(super) fn theorem(speller: &Speller, goal: &TheoremToProve) -> Result<String> {
    let TheoremToProve { name, statement, derived } = goal;
    let header = speller.header(name, statement, false)?;
    let allowance = speller.allowance;
    let script = derived.script(allowance)?;
    let generators = statement.generators as u32;
    let members = (generators..script.letters).map(|letter| format!("m_{}", letter - generators));
    let names = speller.names[..statement.generators].iter().cloned().chain(members);
    let speller = speller.renamed(names.collect());

    let mut relations: Vec<_> =
        script.relations.iter().map(|number| statement.relations[*number].clone()).collect();
    let mut proofs: Vec<_> =
        script.relations.iter().map(|number| format!("relation_{}", number + 1)).collect();
    let mut lines = vec![header];
    let (left, right, ending) = match (&statement.claim, derived.conclusion) {
        (Claim::Equal(left, right), _) => (left.clone(), right.clone(), "result".to_string()),
        (Claim::Member(element, subgroup), Conclusion::Member(links)) => {
            let given = (1..).zip(subgroup).map(|(i, h)| (h.clone(), format!("generator_{i}")));
            let linked = links.iter().map(|(_, word)| {
                let word = Word::load(word);
                (product(&word, |j| Tree::Letter(generators + j)), product_member(&word, allowance))
            });
            for (j, (value, proof)) in (0..).zip(given.chain(linked)) {
                let equation = format!("m_{j} = {}", speller.tree(&value));
                lines.push(format!(
                    "obtain ⟨m_{j}, defined_{j}⟩ : ∃ m_{j} : G, {equation} := ⟨_, rfl⟩"
                ));
                lines.push(format!("have member_{j} : m_{j} ∈ H := member defined_{j} {proof}"));
                relations.push((Tree::Letter(generators + j), value));
                proofs.push(format!("defined_{j}"));
            }
            let ending = format!("member result member_{}", subgroup.len() + links.len() - 1);
            (element.clone(), Tree::Letter(script.letters - 1), ending)
        }
        _ => return Err(ExportError::unsuited()),
    };
    let sound = if speller.is_group { "in_group" } else { "in_monoid" };
    let proofs = proofs.iter().map(|proof| format!("And.intro {proof} <| ")).join("");
    lines.push(format!("have result : {} = {} :=", speller.tree(&left), speller.tree(&right)));
    let values = speller.names.join(", ");
    lines.push(format!("  Kernel.{sound} {name}_proved [{values}] ({proofs}True.intro)"));
    lines.push(format!("exact {ending}"));

    let printer = Printer { name, is_group: speller.is_group, allowance };
    let claim = printer.claim(&relations, &(left, right))?;
    Ok(printer.derivation(&script, &claim) + &lines.join("\n  "))
}

/// Prints the checker's data as Lean terms.
struct Printer<'a> {
    name: &'a str,
    is_group: bool,
    allowance: &'a Allowance,
}

impl Printer<'_> {
    /// The table of facts, a theorem for each part of it, and the one that the claim is proved.
    fn derivation(&self, script: &Script, claim: &str) -> String {
        let Printer { name, is_group, .. } = self;
        let mut text = String::new();
        // Lean is slow on one huge term, so each part has a table of its own.
        let given = script.given.iter().collect();
        let derived =
            script.parts.iter().map(|part| part.iter().map(|lemma| &lemma.pair).collect());
        let mut tables = Vec::new();
        let mut start = 0;
        for pairs in [given].into_iter().chain(derived).filter(|pairs: &Vec<_>| !pairs.is_empty()) {
            let leaves = (start..).zip(&pairs).map(|(i, pair)| (i, self.leaf(pair))).collect_vec();
            let table = format!("{name}_facts_{start}");
            text += &format!(
                "noncomputable def {table} : Lean.RArray Kernel.Pair :=\n  {}\n",
                tree(&leaves)
            );
            tables.push((start, table));
            start += pairs.len();
        }
        text += &format!(
            "noncomputable def {name}_facts : Lean.RArray Kernel.Pair :=\n  {}\n\n",
            tree(&tables)
        );

        let mut start = script.given.len();
        let mut checked = "(.refl _ _ _)".to_string();
        for part in &script.parts {
            let stop = start + part.len();
            let rules = part.iter().map(|lemma| self.rule(&lemma.rule)).join(",\n    ");
            text += &format!(
                "theorem {name}_part_{start} : Kernel.Checked {is_group} {name}_facts {start} {stop} :=\n  \
                 .of_check _ _ _ _ [{rules}] (by decide +kernel)\n"
            );
            checked = format!("(.trans {checked} {name}_part_{start})");
            start = stop;
        }
        let bodies = script.bodies.iter().map(|body| self.word(body)).join(", ");
        let Script { letters, roots, .. } = script;
        let (given, last) = (script.given.len(), script.count() - 1);
        text + &format!(
            "theorem {name}_proved : {PROVED} {claim} :=\n  \
             ⟨⟨{letters}, [{bodies}], {roots}, {name}_facts, {given}, {last}⟩, by decide +kernel,\n    \
             {checked}⟩\n\n"
        )
    }

    fn word(&self, word: &Word) -> String {
        let syllable = |(letter, n): &Syllable| {
            let symbol = 2 * letter.index() + usize::from(n.is_negative());
            format!("{symbol} {}", self.allowance.digits(&n.abs()))
        };
        let spell = || format!("word![{}]", word.syllables().iter().map(syllable).join(" "));
        self.allowance.text(BYTES_PER_NODE + BYTES_PER_SYLLABLE * word.syllables().len(), spell)
    }

    fn leaf(&self, (left, right): &Pair) -> String {
        format!("(.leaf ⟨{}, {}⟩)", self.word(left), self.word(right))
    }

    fn rule(&self, rule: &Rule) -> String {
        let all = |rules: &[Rule]| rules.iter().map(|rule| self.rule(rule)).collect_vec();
        match rule {
            Rule::Word(word) => format!("(.word {})", self.word(word)),
            Rule::Fact(number) => format!("(.fact (nat_lit {number}))"),
            Rule::Product(rules) => joined(".mul", &all(rules), "(.word .nil)"),
            Rule::Chain(rules) => joined(".trans", &all(rules), "(.word .nil)"),
            Rule::Inverse(rule) => format!("(.inv {})", self.rule(rule)),
            Rule::Symmetry(rule) => format!("(.symm {})", self.rule(rule)),
            Rule::Power(rule, n) => {
                format!("(.pow {} {})", self.rule(rule), self.allowance.digits(n))
            }
        }
    }

    fn claim(&self, relations: &[(Tree, Tree)], goal: &(Tree, Tree)) -> Result<String> {
        let relation = |(left, right): &(Tree, Tree)| {
            Ok(format!("⟨{}, {}⟩", self.expression(left)?, self.expression(right)?))
        };
        let relations = relations.iter().map(relation).collect::<Result<Vec<_>>>()?.join(",\n    ");
        Ok(format!("⟨{}, [{relations}],\n    {}⟩", self.is_group, relation(goal)?))
    }

    /// Its value unfolds to just what `Speller` writes.
    fn expression(&self, tree: &Tree) -> Result<String> {
        self.allowance.build(BYTES_PER_NODE)?;
        let inverse_if = |text, inverse| if inverse { format!("(.inv {text})") } else { text };
        Ok(match tree {
            Tree::Letter(letter) => format!("(.letter {letter})"),
            Tree::Power(base, exponent) => {
                let (mut text, n) = (self.expression(base)?, numeral(exponent)?);
                if !(-n).is_one() {
                    text = format!("(.pow {text} {})", self.allowance.digits(&n.abs()));
                }
                inverse_if(text, n.is_negative())
            }
            _ => {
                let factor = |(factor, inverse)| Ok(inverse_if(self.expression(factor)?, inverse));
                let factors: Vec<_> =
                    factors(tree).into_iter().map(factor).collect::<Result<_>>()?;
                joined(".mul", &factors, ".one")
            }
        })
    }
}

/// The balanced table of these tables, each with its first number.
fn tree(tables: &[(usize, String)]) -> String {
    let (left, right) = tables.split_at(tables.len() / 2);
    match right {
        [(middle, _), ..] if !left.is_empty() => {
            format!("(.branch (nat_lit {middle}) {}\n  {})", tree(left), tree(right))
        }
        _ => right.iter().map(|(_, only)| &only[..]).collect(),
    }
}
