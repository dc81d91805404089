//! Finds a rewriting system for a finite group whose rules have short proofs, and those proofs.

use super::chains::Chain;
use super::elements::Elements;
use super::powers::{Letters, Powers};
use super::selection::{LEMMA_LINES, LINE, Plan, Planner};
use super::systems::{Sides, System, candidates};
use super::triangles::{MAX_LETTERS, Node, Triangles};
use crate::budget::{Budget, Stop};
use itertools::Itertools;

/// How many systems are searched for at once, and how many relators they may need together.
const MAX_SYSTEMS: usize = 8;
const MAX_GOALS: usize = 40;
/// How many of the plans of a round are improved.
const IMPROVED: usize = 2;
/// The relators that the first round glues. Each later one adds half as many as there are.
const FIRST_ROUND: usize = 16;
/// The search ends once this many rounds have found nothing shorter, or a proof is this short.
const PATIENCE: usize = 2;
const FEW_LINES: u32 = 6;
/// The work on finding a first proof, and that after which a proof is good enough.
const MAX_TICKS: u64 = 900_000_000;
const ENOUGH_TICKS: u64 = 300_000_000;

/// A system, with the proofs that it needs. Equations are numbered with the relations first.
pub(super) struct ProvedSystem {
    pub(super) system: System,
    pub(super) lemmas: Vec<Chain>,
    /// For each of the system's equations, the one that it rearranges. The powers alone give the rest.
    pub(super) cited: Vec<Option<usize>>,
}

struct Contender {
    system: System,
    /// That of each of its equations.
    nodes: Vec<Option<Node>>,
    /// Those that are no relation.
    goals: Vec<Node>,
}

/// Gives nothing if it finds no proof of at most that many lines.
pub(super) fn prove(
    elements: &Elements,
    relations: &[Sides],
    powers: &Powers,
    max_lines: usize,
    budget: &mut Budget,
) -> Result<Option<ProvedSystem>, Stop> {
    let mut triangles = Triangles::new(powers);
    let nodes = relations.iter().map(|[u, v]| triangles.node(powers.over(u, v))).collect_vec();
    let given = nodes.iter().flatten().copied().unique().collect_vec();
    let mut contenders = contenders(elements, &given, &mut triangles, budget)?;
    contenders
        .retain(|it| it.system.lines() + (2 + LEMMA_LINES as usize) * it.goals.len() <= max_lines);
    let mut best = None;
    if !contenders.is_empty() {
        let search =
            |budget: &mut _| search(&contenders, &given, &mut triangles, &mut best, budget);
        budget.within(MAX_TICKS, search)?;
    }
    let is_short = |(contender, plan): &(&Contender, Plan)| {
        (contender.cost(plan) / LINE) as usize <= max_lines
    };
    let Some((contender, plan)) = best.filter(is_short) else { return Ok(None) };
    let numbered = nodes.into_iter().chain(plan.lemmas.iter().map(|lemma| Some(lemma.node)));
    let numbered = numbered.collect_vec();
    let number = |node: Node| numbered.iter().position(|other| *other == Some(node));
    let mut lemmas = Vec::new();
    for lemma in &plan.lemmas {
        let mut stated = contender.system.equations().zip(&contender.nodes);
        let stated = stated.find(|(_, node)| **node == Some(lemma.node)).map(|(sides, _)| sides);
        let relator = [triangles.words[lemma.node].clone(), Letters::new()];
        let chain = Chain::of(lemma, stated.unwrap_or(&relator), &triangles, budget)?;
        let Chain { words, cited } = chain.tidied(stated.is_some(), powers, budget)?;
        lemmas.push(Chain { words, cited: cited.into_iter().filter_map(number).collect() });
    }
    let cited = contender.nodes.iter().map(|node| node.and_then(number)).collect();
    Ok(Some(ProvedSystem { system: contender.system.clone(), lemmas, cited }))
}

/// The systems that look the easiest to prove.
fn contenders(
    elements: &Elements,
    given: &[Node],
    triangles: &mut Triangles,
    budget: &mut Budget,
) -> Result<Vec<Contender>, Stop> {
    let powers = triangles.powers;
    let relators = given.iter().map(|node| triangles.words[*node].clone()).collect_vec();
    let mut all = Vec::new();
    for system in candidates(elements, &relators, budget)? {
        let words = system.equations().map(|[u, v]| powers.over(u, v)).collect_vec();
        budget.spend(words.iter().map(|word| 500 + 20 * word.len() as u64).sum())?;
        if words.iter().all(|word| word.len() <= MAX_LETTERS) {
            let nodes = words.into_iter().map(|word| triangles.node(word)).collect_vec();
            let goals = nodes.iter().flatten().copied().filter(|node| !given.contains(node));
            all.push(Contender { goals: goals.sorted().dedup().collect(), system, nodes });
        }
    }
    let guess = |node: &Node| 2 + LEMMA_LINES as usize + triangles.words[*node].len() / 4;
    all.sort_by_cached_key(|it| it.system.lines() + it.goals.iter().map(guess).sum::<usize>());
    if all.first().is_some_and(|first| first.goals.is_empty()) {
        all.truncate(1);
    }
    let mut goals: Vec<Node> = Vec::new();
    let is_affordable = |contender: &Contender| {
        let is_first = goals.is_empty();
        goals = goals.iter().chain(&contender.goals).copied().unique().collect();
        is_first || goals.len() <= MAX_GOALS
    };
    let distinct = all.into_iter().unique_by(|contender| contender.goals.clone());
    Ok(distinct.take(MAX_SYSTEMS).take_while(is_affordable).collect())
}

/// Glues more and more relators, and keeps the best plan so far.
fn search<'a>(
    contenders: &'a [Contender],
    given: &[Node],
    triangles: &mut Triangles,
    best: &mut Option<(&'a Contender, Plan)>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    if let [only] = contenders
        && only.goals.is_empty()
    {
        *best = Some((only, Plan { lemmas: Vec::new(), cost: 0 }));
        return Ok(());
    }
    let start = budget.used();
    given.iter().for_each(|node| triangles.assume(*node));
    for node in given.iter().chain(contenders.iter().flat_map(|contender| &contender.goals)) {
        triangles.glue(*node, budget)?;
    }
    let mut patience = PATIENCE;
    loop {
        let planner = Planner::new(triangles, given, budget)?;
        let mut drafts = Vec::new();
        for contender in contenders {
            drafts.extend(planner.draft(&contender.goals, budget)?.map(|plan| (contender, plan)));
        }
        drafts.sort_by_key(|(contender, plan)| contender.cost(plan));
        patience -= usize::from(best.is_some());
        for (contender, mut plan) in drafts.into_iter().take(IMPROVED) {
            let improve = |budget: &mut _| planner.improve(&contender.goals, &mut plan, budget);
            let ending = budget.within(ENOUGH_TICKS / 4, improve);
            if best.as_ref().is_none_or(|(other, old)| contender.cost(&plan) < other.cost(old)) {
                *best = Some((contender, plan));
                patience = PATIENCE;
            }
            ending?;
        }
        let is_tired = patience == 0 || budget.used() - start > ENOUGH_TICKS;
        if best.as_ref().is_some_and(|(_, plan)| is_tired || plan.cost <= FEW_LINES * LINE) {
            return Ok(());
        }
        let glued = triangles.glued.len();
        triangles.grow(FIRST_ROUND.max(glued / 2), budget)?;
        if triangles.glued.len() == glued {
            return Ok(());
        }
    }
}

impl Contender {
    fn cost(&self, plan: &Plan) -> u32 {
        plan.cost.saturating_add(LINE * self.system.lines() as u32)
    }
}
