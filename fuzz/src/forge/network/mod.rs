//! Forged networks. Each is built round one inference or finding, which now and then *slips* on a
//! condition. The rest is honest, so that a false bound gets as far as an answer.

mod actions;
mod automata;
mod bounds;
mod cancellation;
mod draft;
mod findings;
mod groups;
mod isomorphism;
mod labels;
mod matrices;
mod patterns;
mod polycyclic;
mod premises;
mod presents;
mod relations;
mod table;
mod transfer;

use super::Forgery;
use dehn_format::v2::{Argument, Structure};
use draft::Draft;
use fastrand::Rng;

pub(super) fn network(rng: &mut Rng) -> Forgery {
    let mut draft = Draft::new(rng);
    let (question, finding) = match draft.rng.u8(..50) {
        0 | 1 => draft.invariants(),
        2 | 3 => draft.conjugacy(),
        4 | 5 => draft.isomorphic(),
        6 => draft.presents(),
        7..=9 => draft.distinct(),
        rule => {
            let (a, b) = match rule {
                10 => draft.leaf(),
                11..=13 => draft.triangle(),
                14 => draft.power(),
                15 | 16 => draft.period(),
                17 | 18 => draft.normalises(),
                19..=21 => draft.cosets(),
                22..=24 => draft.orbit(),
                25 | 26 => draft.matrix_trace(),
                27 => draft.one_relator(),
                28..=33 => draft.depths(),
                34 | 35 => draft.centralises(),
                36..=42 => draft.automata(),
                43..=45 => draft.small_cancellation(),
                _ => draft.transfer(),
            };
            draft.ask(a, b)
        }
    };
    let mut network = draft.network;
    network.findings = vec![finding];
    network.groups = draft.groups.into_iter().map(|group| group.presentation).collect();
    let kind = if rng.u8(..100) == 0 { Structure::Monoid } else { Structure::Group };
    (kind(network.groups.remove(0)), question, Argument::Network(network))
}
