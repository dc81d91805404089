//! The certificates of a finished completion: its rules, its collapse, and normal forms.

use super::completion::TermCompletion;
use super::order::ReductionOrder;
use super::proof::ProofRebuilder;
use super::saturation::TermSaturation;
use super::signature::fresh_name;
use super::term::{self, TermCell, to_nodes};
use super::trail::TermTrail;
use crate::algebra::prefix::Grounding;
use crate::budget::{Budget, Stop};
use dehn_format::v2::{
    Argument, Certificate, Completion, Node, Proof, Question, Structure, Symbol, TermOrder,
};

/// The most ticks for reducing one term. Its proof would be too long to be of use.
const MAX_REDUCTION_TICKS: u64 = 200_000_000;

/// The argument of a saturation whose rules are all oriented, with their proofs if `proved`.
/// The order may have more symbols than the theory.
pub(super) fn convergence(
    saturation: &TermSaturation,
    order: &ReductionOrder,
    proved: bool,
    budget: &mut Budget,
) -> Result<Argument, Stop> {
    let own = saturation.signature.own;
    let mut rules: Vec<_> = saturation.rules().collect();
    rules.sort_by_key(|rule| (rule.left.len(), rule.right.len()));
    let trails = rules.iter().map(|rule| TermTrail::of(rule.citation, &rule.left, &rule.right));
    let lemmas =
        proved.then(|| ProofRebuilder::new(saturation, budget).of_trails(trails)).transpose()?;
    let mut kind = order.kind.clone();
    if let TermOrder::KnuthBendix(_, weights) = &mut kind {
        weights.truncate(own);
    }
    let rules = rules.iter().map(|rule| (to_nodes(&rule.left), to_nodes(&rule.right))).collect();
    let ranks = order.ranks[..own].to_vec();
    Ok(Argument::Completion(Completion { order: kind, ranks, rules, lemmas }))
}

impl TermCompletion {
    /// For a complete run, that its rules are a convergent system for the theory. For a degenerate
    /// one, that two new constants are equal.
    pub(crate) fn certificate(&self, budget: &mut Budget) -> Result<Certificate, Stop> {
        let mut symbols = self.plan.symbols.clone();
        let (question, argument) = if let Some(citation) = self.collapse {
            let goal = [(); 2].map(|()| {
                symbols.push((fresh_name(&symbols, "c"), 0));
                vec![TermCell::constant(symbols.len() - 1)]
            });
            let question = Question::Follows(vec![(to_nodes(&goal[0]), to_nodes(&goal[1]))]);
            (question, ProofRebuilder::new(&self.saturation, budget).of_collapse(citation, &goal)?)
        } else {
            (Question::Convergent, convergence(&self.saturation, &self.plan.order, true, budget)?)
        };
        Ok(self.contents(symbols, vec![question], vec![Proof::new(vec![0], argument)]))
    }

    fn contents(
        &self,
        symbols: Vec<Symbol>,
        questions: Vec<Question>,
        proofs: Vec<Proof>,
    ) -> Certificate {
        let structure = Structure::Theory(symbols, self.plan.axioms.clone());
        Certificate::new(structure, questions, proofs)
    }

    /// The normal forms of terms, each given with the names of its variables, under a complete run.
    /// The certificate says that the rules are convergent and that each term equals its form.
    pub(crate) fn reduce(
        &mut self,
        terms: &[(Vec<Node>, Vec<String>)],
        budget: &mut Budget,
    ) -> Result<(Vec<Vec<Node>>, Certificate), Stop> {
        let mut grounding = Grounding::new(&self.plan.symbols);
        let mut forms = Vec::new();
        let mut trails = Vec::new();
        let mut questions = vec![Question::Convergent];
        let mut bytes = 0;
        for (nodes, names) in terms {
            let trail = budget.holding(bytes, |budget| self.reduction(nodes, budget))?;
            forms.push(to_nodes(trail.last()));
            let constants = grounding.constants(names).into_iter();
            let constants =
                Vec::from_iter(constants.map(|number| [TermCell::constant(number as usize)]));
            let trail = trail.substituted(|cell| Some(&constants[cell.variable()?]), budget)?;
            questions
                .push(Question::Follows(vec![(to_nodes(trail.first()), to_nodes(trail.last()))]));
            bytes += trail.terms.iter().map(|term| size_of_val(term.as_slice())).sum::<usize>();
            trails.push(trail);
        }
        let symbols = grounding.symbols;
        let mut order = self.plan.order.clone();
        (self.plan.symbols.len()..symbols.len()).for_each(|_| order.add_least_symbol());
        let mut system = convergence(&self.saturation, &self.plan.order, true, budget)?;
        if let Argument::Completion(completion) = &mut system {
            completion.order = order.kind;
            completion.ranks = order.ranks;
        }
        let (chains, lemmas) = ProofRebuilder::new(&self.saturation, budget).of_trails(trails)?;
        let argument =
            Argument::Lemmas(chains, lemmas.into_iter().map(|lemma| (0, lemma)).collect());
        let equalities = Proof::new((1..questions.len() as u32).collect(), argument);
        let proofs = vec![Proof::new(vec![0], system), equalities];
        Ok((forms, self.contents(symbols, questions, proofs)))
    }

    fn reduction(&mut self, nodes: &[Node], budget: &mut Budget) -> Result<TermTrail, Stop> {
        let start = term::from_nodes(nodes, &self.saturation.signature.arities)?;
        let rewriter = &mut self.saturation.rewriter;
        rewriter.bank.tidy();
        rewriter.allow(MAX_REDUCTION_TICKS);
        let before = rewriter.bank.work;
        let loaded = rewriter.bank.load(&start);
        let mut steps = Vec::new();
        let normal = rewriter.trace(loaded, 0, &mut steps, budget);
        budget.spend(rewriter.bank.work - before)?;
        if normal.is_none() {
            return Err(if rewriter.is_exhausted() {
                Stop::gave_up("a term takes too many steps")
            } else {
                term::too_large()
            });
        }
        ProofRebuilder::new(&self.saturation, budget).replay(TermTrail::at(start), &steps)
    }
}
