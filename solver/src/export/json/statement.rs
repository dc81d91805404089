//! The structure and the questions.

use super::lazy::{Json, each, leaf, leaves, object, or_null, tuple, variant};
use dehn_format::v2::{Equation, Expression, Op, Presentation, Question, Structure};

pub(super) fn structure(structure: &Structure) -> Json<'_> {
    match structure {
        Structure::Group(group) => variant("Group", presentation(group)),
        Structure::Monoid(monoid) => variant("Monoid", presentation(monoid)),
        Structure::Semigroup(words) => variant("Semigroup", presentation(words)),
        Structure::Theory(symbols, axioms) => {
            let symbols = each(symbols, |(name, arity)| tuple([Json::Text(name), leaf(arity)]));
            variant("Theory", tuple([symbols, equations(axioms)]))
        }
        _ => leaf(structure),
    }
}

pub(super) fn question(question: &Question) -> Json<'_> {
    match question {
        Question::Equal(u, v) => variant("Equal", tuple([expression(u), expression(v)])),
        Question::Member(w, all) => {
            variant("Member", tuple([expression(w), each(all, expression)]))
        }
        Question::Exists(unknowns, u, v) => {
            variant("Exists", tuple([names(unknowns), expression(u), expression(v)]))
        }
        Question::OrderAtLeast(least) => variant("OrderAtLeast", Json::Integer(least)),
        Question::Follows(goals) => variant("Follows", equations(goals)),
        Question::Index(all) => variant("Index", each(all, expression)),
        Question::ElementOrder(u) => variant("ElementOrder", expression(u)),
        Question::SubgroupOrder(all) => variant("SubgroupOrder", each(all, expression)),
        Question::Conjugate(u, v) => variant("Conjugate", tuple([expression(u), expression(v)])),
        Question::Isomorphic(other) => variant("Isomorphic", presentation(other)),
        Question::SubgroupIsomorphic(all, other) => {
            variant("SubgroupIsomorphic", tuple([each(all, expression), presentation(other)]))
        }
        _ => leaf(question),
    }
}

pub(super) fn equations(equations: &[Equation]) -> Json<'_> {
    each(equations, |(left, right)| tuple([leaves(left), leaves(right)]))
}

fn names(names: &[String]) -> Json<'_> {
    each(names, |name| Json::Text(name))
}

pub(super) fn expression(expression: &Expression) -> Json<'_> {
    each(expression, |op| match op {
        Op::Power(n) => variant("Power", Json::Integer(n)),
        _ => leaf(op),
    })
}

pub(super) fn presentation(Presentation { generators, relations }: &Presentation) -> Json<'_> {
    let relations =
        each(relations, |(u, v)| tuple([expression(u), or_null(v.as_ref().map(expression))]));
    object([("generators", names(generators)), ("relations", relations)])
}
