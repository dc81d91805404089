//! Rebuilds the proofs of just those lemmas that an answer needs.
//!
//! A lemma remembers its origin and the positions of its rewrites. Replaying these gives a `Trail`.
//! The constants that name subterms of a goal are then unfolded, since a certificate has no
//! definitions of terms: a rewrite by a definition becomes no step at all.

use super::bank::Bank;
use super::lemma::{Citation, Lemma, Origin, Step};
use super::saturation::Saturation;
use super::signature::Signature;
use super::term::{self, Cell, MAX_SIZE, Term, subterm, to_nodes};
use super::trail::Trail;
use super::unify::{Sides, Unifier};
use crate::budget::{Budget, Stop};
use dehn_format::{Argument, Chain, Replacement};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

const TICKS_PER_CELL: u64 = 30;
/// The most cells in the peak of an overlap, or in the answer to a goal.
const MAX_INSTANCE: usize = 100 * MAX_SIZE;

pub(super) struct Proofs<'a> {
    lemmas: &'a [Lemma],
    signature: &'a Signature,
    filler: Option<Cell>,
    budget: &'a mut Budget,
    bank: Bank,
    unifier: Unifier,
    axioms: usize,
    chains: Vec<Chain>,
    /// How the certificate cites each lemma that is done; none if its sides unfold to one term.
    done: FxHashMap<u32, Option<Citation>>,
}

impl<'a> Proofs<'a> {
    pub(super) fn new(saturation: &'a Saturation, budget: &'a mut Budget) -> Self {
        let Saturation { lemmas, signature, rewriter, .. } = saturation;
        let is_axiom = |lemma: &&Lemma| matches!(lemma.origin, Origin::Axiom(_));
        Proofs {
            lemmas,
            signature,
            filler: rewriter.filler,
            budget,
            bank: Bank::new(&signature.arities, &signature.arities, 1),
            unifier: Unifier::default(),
            axioms: lemmas.iter().take_while(is_axiom).count(),
            chains: Vec::new(),
            done: FxHashMap::default(),
        }
    }

    /// The chains, and the number of the lemma that each trail proves.
    pub(super) fn of_trails(
        mut self,
        trails: impl IntoIterator<Item = Trail>,
    ) -> Result<(Vec<Chain>, Vec<u32>), Stop> {
        let numbers = trails.into_iter().map(|trail| self.conclude(trail));
        let numbers = numbers.collect::<Result<_, _>>()?;
        Ok((self.chains, numbers))
    }

    /// Proves a goal from a lemma x = t in which t has no x: both sides equal t.
    pub(super) fn of_collapse(
        self,
        citation: Citation,
        goal: &[Term; 2],
    ) -> Result<Argument, Stop> {
        let common = citation.sides(self.lemmas)[1];
        let [left, right] = goal.each_ref().map(|side| Trail::of(citation, side, common));
        self.instance(0, left.join(right.reversed()))
    }

    /// Follows a solved goal back to the one that was asked, instantiating each on the way.
    pub(super) fn of_goal(mut self, mut lemma: u32) -> Result<Argument, Stop> {
        let solved = &self.lemmas[lemma as usize].sides[0];
        let equal = term::with_stack(|| self.unifier.equate_arguments(&mut self.bank, solved));
        let mut backwards = Trail::at(self.flat(equal)?);
        let number = loop {
            let Lemma { origin, steps, .. } = &self.lemmas[lemma as usize];
            let (start, parent) = match *origin {
                Origin::Goal(number) => break number,
                Origin::Overlap { outer, .. } => (self.origin(*origin)?, outer.lemma),
                Origin::Lemma(parent) => (self.origin(*origin)?, parent),
                Origin::Axiom(_) | Origin::Definition => return Err(lost()),
            };
            let [start, _] = start;
            let trail = self.replay(start, &steps[0])?;
            let mut bindings = Vec::new();
            term::matches(trail.last(), backwards.last(), &mut bindings);
            let trail = trail.substituted(|cell| *bindings.get(cell.variable()?)?);
            self.pay(trail.first().len() * trail.terms.len())?;
            backwards = backwards.join(trail.reversed());
            lemma = parent;
        };
        let [left, right] = [0, 1].map(|index| backwards.within_argument(index));
        self.instance(number, left.reversed().join(right))
    }

    /// The argument that a trail between the sides of an instance of the goal makes.
    fn instance(mut self, goal: u32, trail: Trail) -> Result<Argument, Stop> {
        let lemma = self.conclude(trail)?;
        Ok(Argument::Lemmas(self.chains, vec![(goal, lemma)]))
    }

    /// Proves the lemmas that the trail cites, and then adds it. Gives its number.
    fn conclude(&mut self, trail: Trail) -> Result<u32, Stop> {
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
        let trail = trail.substituted(|cell| self.signature.definition(cell));
        Ok(self.add(self.chain(&trail)))
    }

    fn prove(&mut self, lemma: &Lemma) -> Result<Option<Citation>, Stop> {
        match lemma.origin {
            Origin::Axiom(number) => return Ok(Some(Citation::forward(number))),
            Origin::Definition => return Ok(None),
            _ => {}
        }
        let [left, right] = self.origin(lemma.origin)?;
        let [left, right] =
            [self.replay(left, &lemma.steps[0])?, self.replay(right, &lemma.steps[1])?];
        let trail =
            if lemma.swapped { right.reversed().join(left) } else { left.reversed().join(right) };
        let trail = trail.substituted(|cell| self.signature.definition(cell));
        if trail.first() == trail.last() {
            return Ok(None);
        }
        let chain = self.chain(&trail);
        // A lemma that only restates its origin needs no chain.
        if let (Origin::Lemma(_), [only]) = (lemma.origin, chain.1.as_slice())
            && lemma.steps.iter().all(Vec::is_empty)
        {
            return Ok(Some(Citation { lemma: only.lemma, reversed: only.reversed }));
        }
        Ok(Some(Citation::forward(self.add(chain))))
    }

    fn add(&mut self, chain: Chain) -> u32 {
        self.chains.push(chain);
        (self.axioms + self.chains.len() - 1) as u32
    }

    /// Trails from one term to the two sides of an origin.
    fn origin(&mut self, origin: Origin) -> Result<[Trail; 2], Stop> {
        match origin {
            Origin::Lemma(lemma) => {
                let [left, right] = &self.lemmas[lemma as usize].sides;
                Ok([Trail::at(left.clone()), Trail::of(Citation::forward(lemma), left, right)])
            }
            Origin::Overlap { outer, inner, position } => self.overlap(outer, inner, position),
            _ => Err(lost()),
        }
    }

    fn overlap(
        &mut self,
        outer: Citation,
        inner: Citation,
        position: u32,
    ) -> Result<[Trail; 2], Stop> {
        let [above, below] = [outer, inner].map(|citation| {
            let [left, right] = citation.sides(self.lemmas);
            let variables = term::variable_bound(left).max(term::variable_bound(right));
            Sides { left, right, variables }
        });
        let bank = &mut self.bank;
        bank.tidy();
        let terms = term::with_stack(|| {
            let mut overlap = self.unifier.overlap(bank, above, below, position as usize)?;
            let [peak, left] = [overlap.redex(bank), overlap.contractum(bank)]
                .map(|filling| overlap.around(bank, filling));
            Some([peak, left, overlap.outer_result(bank)])
        });
        let [peak, left, right] = [0, 1, 2].map(|index| self.flat(terms.map(|terms| terms[index])));
        let peak = peak?;
        let skip =
            |at: u32, cell: &Cell| at + if cell.head < 0 { peak[at as usize].size } else { 1 };
        let position = above.left[..position as usize].iter().fold(0, skip);
        Ok([
            Trail::at(peak.clone()).then(Step { position, citation: inner }, left?),
            Trail::of(outer, &peak, &right?),
        ])
    }

    fn flat(&mut self, term: Option<u32>) -> Result<Term, Stop> {
        let term = term.ok_or_else(lost)?;
        self.pay(self.bank.size(term))?;
        let small = self.bank.size(term) <= MAX_INSTANCE;
        small.then(|| term::with_stack(|| self.bank.flat(term))).ok_or_else(term::too_large)
    }

    fn pay(&mut self, cells: usize) -> Result<(), Stop> {
        self.budget.spend(200 + TICKS_PER_CELL * cells as u64)
    }

    pub(super) fn replay(&mut self, mut trail: Trail, steps: &[Step]) -> Result<Trail, Stop> {
        let mut cells = 0;
        for &step in steps {
            let next = step.apply(trail.last(), self.lemmas, self.filler);
            cells += next.len();
            self.pay(next.len())?;
            if cells > MAX_INSTANCE {
                self.budget.hold(2 * cells * size_of::<Cell>())?;
            }
            trail = trail.then(step, next);
        }
        Ok(trail)
    }

    /// The chain of an unfolded trail whose lemmas are done.
    fn chain(&self, trail: &Trail) -> Chain {
        let replacements = trail.steps.iter().zip(&trail.terms[1..]).filter_map(|(step, next)| {
            let cited = self.done[&step.citation.lemma]?;
            let [from, to] = step.citation.sides(self.lemmas);
            let bound = term::variables(from);
            let mut bindings = Vec::new();
            let pattern = term::substitute(to, |cell| self.signature.definition(cell));
            term::matches(&pattern, subterm(next, step.position as usize), &mut bindings);
            let unbound = term::variables(to).into_iter().filter(|other| !bound.contains(other));
            Some(Replacement {
                position: step.position,
                lemma: cited.lemma,
                reversed: cited.reversed != step.citation.reversed,
                values: unbound.filter_map(|variable| bindings[variable]).map(to_nodes).collect(),
            })
        });
        (to_nodes(trail.first()), replacements.collect())
    }
}

fn lost() -> Stop {
    Stop::gave_up("a proof could not be rebuilt")
}
