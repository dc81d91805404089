//! Building, trimming and shortening derivations, and the proved moves that engines share.

pub(crate) mod automata;
mod builder;
mod chain;
mod citations;
pub(crate) mod collector;
mod dehn;
mod draft;
mod eliminator;
mod embed;
pub(crate) mod evidence;
mod expand;
mod fact;
mod facts;
mod golf;
mod lemmas;
mod network;
mod path;
mod polish;
mod replay;
mod restate;
mod shrink;
mod shrink_network;
#[cfg(test)]
mod shrink_tests;
mod simplification;
mod simplifier;
#[cfg(test)]
mod tests;
mod tidy;
mod tietze;
mod trail;
mod trim;
mod trim_trace;
mod work;

pub(crate) use builder::Builder;
pub(crate) use chain::Chain;
pub(crate) use citations::{cited, cited_relations};
pub(crate) use dehn::DehnRules;
pub(crate) use eliminator::{ProvedRelator, TietzePolicy, TietzeTarget};
pub(crate) use embed::Embedding;
pub(crate) use fact::{Consequence, Fact, Triple};
pub(crate) use facts::Facts;
pub(crate) use lemmas::Replacement;
pub(crate) use network::{
    GroupId, Isomorphism, ListId, MapId, NetworkBuilder, RepresentationId, STATED, lift_actions,
};
use path::Cursor;
pub(crate) use shrink::{concluded, shrink};
pub(crate) use simplification::{Aim, Simplification, new_names};
pub(crate) use simplifier::{Relator, Simplifier};
pub(crate) use tietze::Tietze;
pub(crate) use trail::{RelatorRotation, RelatorRotations, Trail};
pub(crate) use trim::references;
pub(crate) use trim_trace::trim_trace;
pub(crate) use work::syllables_handled;
