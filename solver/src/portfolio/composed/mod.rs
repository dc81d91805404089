//! Strategies that answer a question from the answers to others, and join the proofs in a network.
//!
//! Each puts its smaller questions to the whole portfolio, through an `Oracle`. It may guess as it
//! likes, since the answers have proofs. `docs/methods/networks.md` describes them.

mod conjugacy;
mod covers;
mod elements;
mod image;
mod invariants;
mod isomorphism;
mod lagrange;
mod meet;
mod nielsen;
mod oracle;
mod simplified;
mod subgroups;
#[cfg(test)]
mod tests;

pub(super) use oracle::Errand;

use super::knowledge::Known;
use super::race::Race;
use crate::algebra::Word;
use crate::budget::{Budget, Stop};
use crate::engines::{Board, Strategy, Submission, each_question};
use crate::model::reading::Reader;
use crate::model::{Goal, Model};
use dehn_format::v2::{Argument, Expression, Presentation, Proof, Question};
use oracle::Oracle;

/// A strategy's search for one question. It gives nothing if it has come to its end.
type Search = fn(&Task, &mut Oracle, &mut Budget) -> Result<Option<Argument>, Stop>;

/// One question about a group.
struct Task<'a> {
    group: &'a Presentation,
    question: &'a Question,
}

struct Recipe {
    name: &'static str,
    weight: u64,
    /// How many oracles deep it may run.
    depth: u32,
    suits: fn(&Presentation, &Question) -> bool,
    search: Search,
}

const RECIPES: [Recipe; 12] = [
    Recipe {
        name: "torsion with one relator",
        weight: 20,
        depth: 1,
        suits: |group, question| group.relations.len() <= 1 && subgroup_of(question).is_some(),
        search: elements::with_one_relator,
    },
    Recipe {
        name: "orders in quotients",
        weight: 30,
        depth: 1,
        suits: |_, question| element_of(question).is_some(),
        search: elements::by_quotients,
    },
    Recipe {
        name: "small powers",
        weight: 4,
        depth: 1,
        suits: |_, question| element_of(question).is_some(),
        search: elements::by_powers,
    },
    Recipe {
        name: "a presentation of the subgroup",
        weight: 15,
        depth: 1,
        suits: |_, question| subgroup_of(question).is_some() && element_of(question).is_none(),
        search: subgroups::by_presentation,
    },
    Recipe {
        name: "Lagrange's theorem",
        weight: 8,
        depth: 0,
        suits: |_, question| {
            matches!(question, Question::Index(_) | Question::SubgroupOrder(_))
                && element_of(question).is_none()
        },
        search: lagrange::search,
    },
    Recipe {
        name: "conjugates of normal forms",
        weight: 15,
        depth: 0,
        suits: |_, question| matches!(question, Question::Conjugate(..)),
        search: conjugacy::by_rewriting,
    },
    Recipe {
        name: "conjugates in quotients",
        weight: 15,
        depth: 0,
        suits: |_, question| matches!(question, Question::Conjugate(..)),
        search: conjugacy::by_quotients,
    },
    Recipe {
        name: "Nielsen moves",
        weight: 10,
        depth: 0,
        suits: |_, question| matches!(question, Question::Isomorphic(_)),
        search: isomorphism::by_moves,
    },
    Recipe {
        name: "invariants",
        weight: 10,
        depth: 0,
        suits: |_, question| matches!(question, Question::Isomorphic(_)),
        search: invariants::search,
    },
    Recipe {
        name: "images of the generators",
        weight: 10,
        depth: 0,
        suits: |_, question| matches!(question, Question::Isomorphic(_)),
        search: isomorphism::by_images,
    },
    Recipe {
        name: "a conjugate subgroup",
        weight: 4,
        depth: 0,
        suits: |group, question| {
            !group.relations.is_empty() && matches!(question, Question::Member(..))
        },
        search: conjugacy::with_shorter_subgroup,
    },
    Recipe {
        name: "subgroups of finite index",
        weight: 3,
        depth: 0,
        suits: |group, question| !group.relations.is_empty() && covers::suits(question),
        search: covers::search,
    },
];

/// The strategies for these questions of a problem, which is the race's or a reduction of it.
pub(super) fn strategies<'a>(
    race: &'a Race,
    known: &'a [&'a Known],
    problem: &'a crate::problem::Problem,
    questions: impl Iterator<Item = usize> + Clone,
) -> Vec<Strategy<'a>> {
    let Some(group) = problem.group().filter(|_| !problem.is_symbolic()) else { return Vec::new() };
    let mut strategies = Vec::new();
    for recipe in RECIPES.iter().filter(|recipe| race.errand.depth <= recipe.depth) {
        let suited = questions.clone().filter(|&q| (recipe.suits)(group, &problem.questions[q]));
        let is_direct = |&q: &usize| {
            matches!(
                problem.questions[q],
                Question::Equal(..) | Question::Member(..) | Question::Order
            )
        };
        let (direct, others): (Vec<usize>, Vec<usize>) = suited.partition(is_direct);
        for (questions, is_late) in [(others, false), (direct, true)] {
            if questions.is_empty() {
                continue;
            }
            let run = move |budget: &mut Budget, board: &dyn Board| {
                let mut oracle = Oracle::new(race, known, budget);
                let ending =
                    each_question(questions.iter().copied(), budget, board, |number, budget| {
                        let task = Task { group, question: &problem.questions[number] };
                        if let Some(argument) = (recipe.search)(&task, &mut oracle, budget)? {
                            let proofs = vec![Proof::new(vec![number as u32], argument)];
                            board.submit(Submission {
                                proofs,
                                is_tentative: false,
                                method: Some(oracle.method),
                            });
                        }
                        Ok(())
                    });
                oracle.bequeath(board);
                ending
            };
            let strategy = Strategy::new(race.options.method, recipe.name, recipe.weight, run);
            strategies.push(strategy.late_if(is_late));
        }
    }
    strategies
}

/// The questions of a simplified presentation that gain by its having at most one relator.
pub(super) fn with_one_relator<'a>(
    race: &'a Race,
    known: &'a [&'a Known],
    model: &'a Model,
) -> Vec<Strategy<'a>> {
    let orders = model.goals.iter().filter(|(_, goal)| matches!(goal, Goal::SubgroupOrder(_)));
    let mut all = strategies(race, known, &model.problem, orders.map(|(question, _)| *question));
    all.retain(|strategy| strategy.name == RECIPES[0].name);
    all
}

/// The generators of the subgroup whose order is asked for.
fn subgroup_of(question: &Question) -> Option<&[Expression]> {
    match question {
        Question::ElementOrder(element) => Some(std::slice::from_ref(element)),
        Question::SubgroupOrder(subgroup) => Some(subgroup),
        _ => None,
    }
}

/// The element whose order is asked for.
fn element_of(question: &Question) -> Option<&Expression> {
    subgroup_of(question).filter(|subgroup| subgroup.len() == 1)?.first()
}

/// The reduced word, with every power written out, as a map of a network reads it.
fn word(expression: &Expression, budget: &mut Budget) -> Result<Word, Stop> {
    Reader::plain().read_within(expression, Word::generator, budget)
}

fn words(expressions: &[Expression], budget: &mut Budget) -> Result<Vec<Word>, Stop> {
    expressions.iter().map(|expression| word(expression, budget)).collect()
}

fn relators(group: &Presentation, budget: &mut Budget) -> Result<Vec<Word>, Stop> {
    let relator = |relation| word(&crate::algebra::expressions::relator(relation), budget);
    group.relations.iter().map(relator).collect()
}

/// The group with these relators, on generators that are named by a letter and their numbers.
fn presentation(letter: char, generators: usize, relators: &[Word]) -> Presentation {
    Presentation {
        generators: (1..=generators).map(|number| format!("{letter}{number}")).collect(),
        relations: relators.iter().map(|relator| (relator.expression(), None)).collect(),
    }
}

/// The group as words, with no question.
fn model(group: &Presentation, budget: &mut Budget) -> Result<Model<'static>, Stop> {
    Model::of(oracle::problem(group, Vec::new()), budget)
}

/// The image of each word, where each generator has one.
fn substitute(words: &[Word], images: &[Word], budget: &mut Budget) -> Result<Vec<Word>, Stop> {
    let meter = &mut crate::algebra::Meter::new(budget);
    words.iter().map(|word| meter.substitute(word, |x| images.get(x.index()))).collect()
}
