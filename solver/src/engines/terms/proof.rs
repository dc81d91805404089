//! Rebuilds the proofs of just those lemmas that an answer needs.
//!
//! A lemma remembers its origin and the positions of its rewrites. Replaying these gives a `TermTrail`.
//! The constants that name subterms of a goal are then unfolded, since a certificate has no
//! definitions of terms: a rewrite by a definition becomes no step at all.

use super::bank::{TermBank, TermId};
use super::lemma::{DirectedLemma, LemmaOrigin, RewriteStep, TermLemma};
use super::saturation::TermSaturation;
use super::signature::SearchSignature;
use super::term::{self, FlatTerm, MAX_SIZE, TermCell, subterm, to_nodes};
use super::trail::{TermTrail, declare};
use super::unify::{FlatSides, Unifier};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Argument, Chain, Replacement};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

const TICKS_PER_CELL: u64 = 30;
/// The most cells in the peak of an overlap, or in the answer to a goal.
const MAX_INSTANCE: usize = 100 * MAX_SIZE;

pub(super) struct ProofRebuilder<'a> {
    lemmas: &'a [TermLemma],
    signature: &'a SearchSignature,
    filler: Option<TermCell>,
    budget: &'a mut Budget,
    bank: TermBank,
    unifier: Unifier,
    axioms: usize,
    chains: Vec<Chain>,
    /// What the chains and the saturation take.
    bytes: usize,
    /// How the certificate cites each lemma that is done; none if its sides unfold to one term.
    done: FxHashMap<u32, Option<DirectedLemma>>,
}

impl<'a> ProofRebuilder<'a> {
    pub(super) fn new(saturation: &'a TermSaturation, budget: &'a mut Budget) -> Self {
        let TermSaturation { lemmas, signature, rewriter, .. } = saturation;
        let is_axiom = |lemma: &&TermLemma| matches!(lemma.origin, LemmaOrigin::Axiom(_));
        ProofRebuilder {
            lemmas,
            signature,
            filler: rewriter.filler,
            budget,
            bank: TermBank::new(&signature.arities, &signature.arities, 1),
            unifier: Unifier::default(),
            axioms: lemmas.iter().take_while(is_axiom).count(),
            chains: Vec::new(),
            bytes: saturation.bytes(),
            done: FxHashMap::default(),
        }
    }

    /// The chains, and the number of the lemma that each trail proves.
    pub(super) fn of_trails(
        mut self,
        trails: impl IntoIterator<Item = TermTrail>,
    ) -> Result<(Vec<Chain>, Vec<u32>), Stop> {
        let numbers = trails.into_iter().map(|trail| self.conclude(trail));
        let numbers = numbers.collect::<Result<_, _>>()?;
        Ok((self.chains, numbers))
    }

    /// Proves a goal from a lemma x = t in which t has no x: both sides equal t.
    pub(super) fn of_collapse(
        self,
        citation: DirectedLemma,
        goal: &[FlatTerm; 2],
    ) -> Result<Argument, Stop> {
        let common = citation.sides(self.lemmas)[1];
        let [left, right] = goal.each_ref().map(|side| TermTrail::of(citation, side, common));
        self.instance(0, left.join(right.reversed()))
    }

    /// Follows a solved goal back to the one that was asked, instantiating each on the way.
    pub(super) fn of_goal(mut self, mut lemma: u32) -> Result<Argument, Stop> {
        let solved = &self.lemmas[lemma as usize].sides[0];
        let equal = self.unifier.equate_arguments(&mut self.bank, solved);
        let mut backwards = TermTrail::at(self.flat(equal.ok_or_else(lost)?)?);
        let number = loop {
            let TermLemma { origin, steps, .. } = &self.lemmas[lemma as usize];
            let (start, parent) = match *origin {
                LemmaOrigin::Goal(number) => break number,
                LemmaOrigin::Overlap { outer, .. } => (self.origin(*origin)?, outer.lemma),
                LemmaOrigin::Lemma(parent) => (self.origin(*origin)?, parent),
                LemmaOrigin::Axiom(_) | LemmaOrigin::Definition => return Err(lost()),
            };
            let [start, _] = start;
            let trail = self.replay(start, &steps[0])?;
            let mut bindings = Vec::new();
            term::matches(trail.last(), backwards.last(), &mut bindings);
            let trail = trail.substituted(|cell| *bindings.get(cell.variable()?)?, self.budget)?;
            self.pay(trail.first().len() * trail.terms.len())?;
            backwards = backwards.join(trail.reversed());
            lemma = parent;
        };
        let left = backwards.within_argument(0, self.budget)?;
        let right = backwards.within_argument(1, self.budget)?;
        self.instance(number, left.reversed().join(right))
    }

    /// The argument that a trail between the sides of an instance of the goal makes.
    fn instance(mut self, goal: u32, trail: TermTrail) -> Result<Argument, Stop> {
        let lemma = self.conclude(trail)?;
        Ok(Argument::Lemmas(self.chains, vec![(goal, lemma)]))
    }

    /// Proves the lemmas that the trail cites, and then adds it. Gives its number.
    fn conclude(&mut self, trail: TermTrail) -> Result<u32, Stop> {
        let mut needed = BTreeSet::new();
        let mut pending: Vec<u32> = trail.steps.iter().map(|step| step.citation.lemma).collect();
        while let Some(lemma) = pending.pop() {
            if !self.done.contains_key(&lemma) && needed.insert(lemma) {
                pending.extend(self.lemmas[lemma as usize].premises());
            }
        }
        for lemma in needed {
            let citation = self.prove(&self.lemmas[lemma as usize])?;
            self.done.insert(lemma, citation);
        }
        let trail = trail.substituted(|cell| self.signature.definition(cell), self.budget)?;
        let chain = self.chain(&trail)?;
        self.add(chain)
    }

    fn prove(&mut self, lemma: &TermLemma) -> Result<Option<DirectedLemma>, Stop> {
        match lemma.origin {
            LemmaOrigin::Axiom(number) => return Ok(Some(DirectedLemma::forward(number))),
            LemmaOrigin::Definition => return Ok(None),
            _ => {}
        }
        let [left, right] = self.origin(lemma.origin)?;
        let [left, right] =
            [self.replay(left, &lemma.steps[0])?, self.replay(right, &lemma.steps[1])?];
        let trail =
            if lemma.swapped { right.reversed().join(left) } else { left.reversed().join(right) };
        let trail = trail.substituted(|cell| self.signature.definition(cell), self.budget)?;
        if trail.first() == trail.last() {
            return Ok(None);
        }
        let chain = self.chain(&trail)?;
        // A lemma that only restates its origin needs no chain.
        if let (LemmaOrigin::Lemma(_), [only]) = (lemma.origin, chain.1.as_slice())
            && lemma.steps.iter().all(Vec::is_empty)
        {
            return Ok(Some(DirectedLemma { lemma: only.lemma, reversed: only.reversed }));
        }
        Ok(Some(DirectedLemma::forward(self.add(chain)?)))
    }

    fn add(&mut self, chain: Chain) -> Result<u32, Stop> {
        self.bytes += size_of_val(chain.0.as_slice()) + size_of_val(chain.1.as_slice());
        self.budget.hold(self.bytes)?;
        self.chains.push(chain);
        Ok((self.axioms + self.chains.len() - 1) as u32)
    }

    /// Trails from one term to the two sides of an origin.
    fn origin(&mut self, origin: LemmaOrigin) -> Result<[TermTrail; 2], Stop> {
        match origin {
            LemmaOrigin::Lemma(lemma) => {
                let [left, right] = &self.lemmas[lemma as usize].sides;
                Ok([
                    TermTrail::at(left.clone()),
                    TermTrail::of(DirectedLemma::forward(lemma), left, right),
                ])
            }
            LemmaOrigin::Overlap { outer, inner, position } => self.overlap(outer, inner, position),
            _ => Err(lost()),
        }
    }

    fn overlap(
        &mut self,
        outer: DirectedLemma,
        inner: DirectedLemma,
        position: u32,
    ) -> Result<[TermTrail; 2], Stop> {
        let [above, below] = [outer, inner].map(|citation| {
            let [left, right] = citation.sides(self.lemmas);
            let variables = term::variable_bound(left).max(term::variable_bound(right));
            FlatSides { left, right, variables }
        });
        let bank = &mut self.bank;
        bank.tidy();
        let unified = self.unifier.overlap(bank, above, below, position as usize);
        let mut overlap = unified.ok_or_else(lost)?;
        let [peak, left] = [overlap.redex(bank), overlap.contractum(bank)]
            .map(|filling| overlap.around(bank, filling));
        let right = overlap.outer_result(bank);
        let peak = self.flat(peak)?;
        // Each variable before the overlap has grown to its value, which moves the position.
        let skip =
            |at: u32, cell: &TermCell| at + if cell.head < 0 { peak[at as usize].size } else { 1 };
        let position = above.left[..position as usize].iter().fold(0, skip);
        Ok([
            TermTrail::at(peak.clone())
                .then(RewriteStep { position, citation: inner }, self.flat(left)?),
            TermTrail::of(outer, &peak, &self.flat(right)?),
        ])
    }

    fn flat(&mut self, term: TermId) -> Result<FlatTerm, Stop> {
        self.pay(self.bank.size(term))?;
        let small = self.bank.size(term) <= MAX_INSTANCE;
        small.then(|| self.bank.flat(term)).ok_or_else(term::too_large)
    }

    fn pay(&mut self, cells: usize) -> Result<(), Stop> {
        self.budget.spend(200 + TICKS_PER_CELL * cells as u64)
    }

    pub(super) fn replay(
        &mut self,
        mut trail: TermTrail,
        steps: &[RewriteStep],
    ) -> Result<TermTrail, Stop> {
        let mut cells = 0;
        for &step in steps {
            let next = step.apply(trail.last(), self.lemmas, self.filler);
            cells += next.len();
            self.pay(next.len())?;
            declare(cells, self.budget)?;
            trail = trail.then(step, next);
        }
        Ok(trail)
    }

    /// The chain of an unfolded trail whose lemmas are done.
    fn chain(&self, trail: &TermTrail) -> Result<Chain, Stop> {
        let mut replacements = Vec::new();
        for (step, next) in trail.steps.iter().zip(&trail.terms[1..]) {
            self.budget.poll()?;
            replacements.extend(self.replacement(step, next));
        }
        Ok((to_nodes(trail.first()), replacements))
    }

    /// The step that leads to `next`, unless it only applies a definition.
    fn replacement(&self, step: &RewriteStep, next: &[TermCell]) -> Option<Replacement> {
        let cited = self.done[&step.citation.lemma]?;
        let [from, to] = step.citation.sides(self.lemmas);
        let pattern = term::substitute(to, |cell| self.signature.definition(cell));
        let mut bindings = Vec::new();
        term::matches(&pattern, subterm(next, step.position as usize), &mut bindings);
        // The checker finds the values of the variables in `from` by matching.
        for variable in term::variables(from) {
            if let Some(binding) = bindings.get_mut(variable) {
                *binding = None;
            }
        }
        let unmatched = term::variables(to).into_iter().filter_map(|variable| bindings[variable]);
        Some(Replacement {
            position: step.position,
            lemma: cited.lemma,
            reversed: cited.reversed != step.citation.reversed,
            values: unmatched.map(to_nodes).collect(),
        })
    }
}

fn lost() -> Stop {
    Stop::gave_up("a proof could not be rebuilt")
}
