//! Which search suits which question.

use super::oracle::Oracle;
use super::{Task, conjugacy, covers, element_of, elements, invariants, isomorphism, lagrange};
use super::{membership, nilpotent, permutations, presented, subgroup_of, subgroups};
use crate::budget::{Budget, Stop};
use crate::model::is_about_order;
use dehn_format::v2::{Argument, Presentation, Question};

/// A strategy's search for one question. It gives nothing if it has come to its end.
type Search = fn(&Task, &mut Oracle, &mut Budget) -> Result<Option<Argument>, Stop>;

pub(super) struct Recipe {
    pub(super) name: &'static str,
    pub(super) weight: u64,
    /// How many oracles deep it may run.
    pub(super) depth: u32,
    pub(super) suits: fn(&Presentation, &Question) -> bool,
    pub(super) search: Search,
}

pub(super) const ONE_RELATOR: Recipe = Recipe {
    name: "torsion with one relator",
    weight: 20,
    depth: 1,
    suits: |group, question| group.relations.len() <= 1 && subgroup_of(question).is_some(),
    search: elements::with_one_relator,
};

pub(super) const RECIPES: [Recipe; 18] = [
    ONE_RELATOR,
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
        name: "the nilpotent quotient's relations",
        weight: 20,
        depth: 1,
        suits: |_, question| is_about_order(question),
        search: nilpotent::by_completion,
    },
    Recipe {
        name: "a subgroup in the nilpotent quotient",
        weight: 20,
        depth: 1,
        suits: |_, question| is_about_order(question),
        search: nilpotent::by_subgroup,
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
        name: "orders of the two",
        weight: 3,
        depth: 0,
        suits: |_, question| matches!(question, Question::Conjugate(..)),
        search: elements::with_different_orders,
    },
    Recipe {
        name: "Nielsen moves",
        weight: 10,
        depth: 1,
        suits: |_, question| matches!(question, Question::Isomorphic(_)),
        search: isomorphism::by_moves,
    },
    Recipe {
        name: "invariants",
        weight: 10,
        depth: 1,
        suits: |_, question| matches!(question, Question::Isomorphic(_)),
        search: invariants::search,
    },
    Recipe {
        name: "images of the generators",
        weight: 10,
        depth: 1,
        suits: |_, question| matches!(question, Question::Isomorphic(_)),
        search: isomorphism::by_images,
    },
    Recipe {
        name: "shorter presentations",
        weight: 15,
        depth: 0,
        suits: presented::has_long_relators,
        search: presented::compare,
    },
    Recipe {
        name: "Schreier's presentation",
        weight: 30,
        depth: 0,
        suits: |_, question| matches!(question, Question::SubgroupIsomorphic(..)),
        search: presented::compare,
    },
    Recipe {
        name: "a conjugate subgroup",
        weight: 4,
        depth: 0,
        suits: |group, question| {
            !group.relations.is_empty() && matches!(question, Question::Member(..))
        },
        search: membership::with_shorter_subgroup,
    },
    Recipe {
        name: "subgroups of finite index",
        weight: 3,
        depth: 0,
        suits: |group, question| !group.relations.is_empty() && covers::suits(question),
        search: covers::search,
    },
    Recipe {
        name: "a faithful action",
        weight: 3,
        depth: 0,
        suits: |group, question| {
            let may_be_finite = group.relations.len() >= group.generators.len();
            may_be_finite && permutations::suits(question) && !is_about_order(question)
        },
        search: permutations::search,
    },
];
