//! The certificates of a finished completion: its rules, its collapse, and normal forms.

use super::complete::{Run, fresh_name};
use super::order::Order;
use super::proof::Proofs;
use super::saturation::Saturation;
use super::term::{self, Cell, to_nodes};
use super::trail::Trail;
use crate::budget::{Budget, Stop};
use dehn_format::{
    Argument, Certificate, Completion, Node, Proof, Question, Structure, Symbol, Term, TermOrder,
};

/// The most ticks for reducing one term. Its proof would be too long to be of use.
const REDUCTION: u64 = 200_000_000;

/// The argument of a saturation whose rules are all oriented, with their proofs if `proved`.
/// The order may have more symbols than the theory.
pub(super) fn convergence(
    saturation: &Saturation,
    order: &Order,
    proved: bool,
    budget: &mut Budget,
) -> Result<Argument, Stop> {
    let own = saturation.signature.own;
    let mut rules: Vec<_> = saturation.rules().collect();
    rules.sort_by_key(|rule| (rule.left.len(), rule.right.len()));
    let trails = rules.iter().map(|rule| Trail::of(rule.citation, &rule.left, &rule.right));
    let lemmas = proved.then(|| Proofs::new(saturation, budget).of_trails(trails)).transpose()?;
    let mut kind = order.kind.clone();
    if let TermOrder::KnuthBendix(_, weights) = &mut kind {
        weights.truncate(own);
    }
    let rules = rules.iter().map(|rule| (to_nodes(&rule.left), to_nodes(&rule.right))).collect();
    let ranks = order.ranks[..own].to_vec();
    Ok(Argument::Completion(Completion { order: kind, ranks, rules, lemmas }))
}

impl Run {
    /// For a complete run, that its rules are a convergent system for the theory. For a degenerate
    /// one, that two new constants are equal.
    pub(crate) fn certificate(&self, budget: &mut Budget) -> Result<Certificate, Stop> {
        let mut symbols = self.symbols.clone();
        let (question, argument) = if let Some(citation) = self.collapse {
            let goal = [(); 2].map(|()| {
                symbols.push((fresh_name(&symbols, "c"), 0));
                vec![Cell::constant(symbols.len() - 1)]
            });
            let question = Question::Follows(vec![(to_nodes(&goal[0]), to_nodes(&goal[1]))]);
            (question, Proofs::new(&self.saturation, budget).of_collapse(citation, &goal)?)
        } else {
            (Question::Convergent, convergence(&self.saturation, &self.order, true, budget)?)
        };
        Ok(self.claim(symbols, vec![question], vec![Proof { questions: vec![0], argument }]))
    }

    fn claim(
        &self,
        symbols: Vec<Symbol>,
        questions: Vec<Question>,
        proofs: Vec<Proof>,
    ) -> Certificate {
        let structure = Structure::Theory(symbols, self.axioms.clone());
        Certificate { structure, questions, proofs, annotations: Vec::new() }
    }

    /// The normal forms of terms, each given with the names of its variables, under a complete run.
    /// The certificate says that the rules are convergent and that each term equals its form.
    pub(crate) fn reduce(
        &mut self,
        terms: &[(Term, Vec<String>)],
        budget: &mut Budget,
    ) -> Result<(Vec<Term>, Certificate), Stop> {
        let (mut symbols, mut order) = (self.symbols.clone(), self.order.clone());
        let (mut forms, mut trails, mut questions) =
            (Vec::new(), Vec::new(), vec![Question::Convergent]);
        for (nodes, names) in terms {
            let trail = self.reduction(nodes, budget)?;
            forms.push(to_nodes(trail.last()));
            // A goal's variables would be existential, so they are stated as new constants.
            let constants = names.iter().map(|name| {
                let symbol = (name.clone(), 0);
                let known = symbols.iter().position(|other| *other == symbol);
                [Cell::constant(known.unwrap_or_else(|| {
                    order.add_least_symbol();
                    symbols.push(symbol);
                    symbols.len() - 1
                }))]
            });
            let constants: Vec<[Cell; 1]> = constants.collect();
            let trail = trail.substituted(|cell| Some(&constants[cell.variable()?]));
            questions
                .push(Question::Follows(vec![(to_nodes(trail.first()), to_nodes(trail.last()))]));
            trails.push(trail);
        }
        let mut system = convergence(&self.saturation, &self.order, true, budget)?;
        if let Argument::Completion(completion) = &mut system {
            (completion.order, completion.ranks) = (order.kind, order.ranks);
        }
        let (chains, lemmas) = Proofs::new(&self.saturation, budget).of_trails(trails)?;
        let argument =
            Argument::Lemmas(chains, lemmas.into_iter().map(|lemma| (0, lemma)).collect());
        let equalities = Proof { questions: (1..questions.len() as u32).collect(), argument };
        let proofs = vec![Proof { questions: vec![0], argument: system }, equalities];
        Ok((forms, self.claim(symbols, questions, proofs)))
    }

    fn reduction(&mut self, nodes: &[Node], budget: &mut Budget) -> Result<Trail, Stop> {
        let start = term::from_nodes(nodes, &self.saturation.signature.arities)?;
        let rewriter = &mut self.saturation.rewriter;
        let (before, mut steps) = (rewriter.bank.work, Vec::new());
        rewriter.deadline = before + REDUCTION;
        let loaded = rewriter.bank.load(&start);
        let normal = term::with_stack(|| rewriter.trace(loaded, 0, &mut steps));
        budget.spend(rewriter.bank.work - before)?;
        if normal.is_none() {
            let long = rewriter.bank.work >= rewriter.deadline;
            return Err(if long {
                Stop::gave_up("a term takes too many steps")
            } else {
                term::too_large()
            });
        }
        Proofs::new(&self.saturation, budget).replay(Trail::at(start), &steps)
    }
}
