//! Every field of a certificate, under the names of `docs/format.md`.
//!
//! The shape is that of the format's own serialisation, but with each `Int` as a decimal string.

mod arguments;
mod lazy;
mod network;
mod statement;

use super::error::Result;
use super::subject::ExportSubject;
use itertools::Itertools;
use lazy::{Json, each, leaf, leaves, object, or_null, tuple};

pub(super) fn dump(subject: &ExportSubject, bytes: &[u8]) -> Result<String> {
    let certificate = &subject.certificate;
    let allowance = &subject.allowance;
    let theorems = each(subject.theorems, |theorem| {
        let digits = |n: &num_bigint::BigUint| leaf(allowance.digits(&n.clone().into()));
        let answer = match &theorem.answer {
            dehn_check::Answer::Order(order) => digits(order),
            dehn_check::Answer::Invariants(all) if !all.is_empty() => {
                leaf(all.iter().map(|n| allowance.digits(&n.clone().into())).join(" "))
            }
            answer => leaf(answer.to_string()),
        };
        object([
            ("statement", Json::Text(&theorem.statement)),
            ("answer", answer),
            ("meaning", leaf(theorem.meaning)),
            ("area", or_null(theorem.area.as_ref().map(digits))),
        ])
    });
    let proofs = each(&certificate.proofs, |proof| {
        let argument = arguments::argument(&proof.argument);
        object([("questions", leaves(&proof.questions)), ("argument", argument)])
    });
    let annotations =
        each(&certificate.annotations, |(key, value)| tuple([Json::Text(key), Json::Text(value)]));
    let dump = object([
        ("sha256", leaf(dehn_format::v2::sha256(bytes))),
        ("theorems", theorems),
        ("structure", statement::structure(&certificate.structure)),
        ("questions", each(&certificate.questions, statement::question)),
        ("proofs", proofs),
        ("annotations", annotations),
    ]);
    let mut text = String::new();
    dump.write(&mut text, allowance)?;
    Ok(text)
}
