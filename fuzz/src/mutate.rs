//! Changes a certificate and keeps it well formed, so that the fuzzer reaches the rules.
//!
//! Most changes work on its tree as JSON, and so need no knowledge of the proof kinds.

use dehn_format::{Certificate, Op, Question, Structure, decode, encode};
use fastrand::Rng;
use serde_json::Value;

/// The bytes of a changed or forged certificate. Parts of the donor may take the place of their like.
pub fn mutate(bytes: &[u8], donor: &[u8], seed: u32) -> Option<Vec<u8>> {
    let mut rng = Rng::with_seed(seed.into());
    if rng.bool() {
        return Some(encode(&crate::forge::certificate(&mut rng)));
    }
    let mut certificate = decode(bytes).ok()?;
    if rng.u8(..8) == 0 {
        restate(&mut certificate, &mut rng)?;
    } else {
        let donor = serde_json::to_value(decode(donor).ok()?).ok()?;
        let mut tree = serde_json::to_value(certificate).ok()?;
        for _ in 0..[1, 1, 1, 2, 2, 4][rng.usize(..6)] {
            change(&mut tree, &donor, &mut rng);
        }
        certificate = serde_json::from_value(tree).ok()?;
    }
    Some(encode(&certificate))
}

/// Leaves the proof, and moves it onto a statement whose answer is often another.
fn restate(certificate: &mut Certificate, rng: &mut Rng) -> Option<()> {
    let question = rng.choice(&mut certificate.questions)?;
    match (rng.u8(..5), &mut certificate.structure, question) {
        (0, _, question) => *question = rng.choice([Question::Order, Question::Convergent])?,
        (1, Structure::Group(p), _) => certificate.structure = Structure::Monoid(p.clone()),
        (1, Structure::Monoid(p), _) => certificate.structure = Structure::Group(p.clone()),
        (_, Structure::Theory(_, axioms), Question::Follows(goals)) => {
            axioms.push(rng.choice(goals)?.clone());
        }
        (choice, Structure::Group(p) | Structure::Monoid(p), Question::Equal(left, right)) => {
            let planted = (left.clone(), Some(right.clone()));
            match choice {
                2 => p.relations.push(planted),
                3 => *rng.choice(&mut p.relations)? = planted,
                _ => {
                    let (l, r) = rng.choice(&p.relations)?.clone();
                    (*left, *right) = (l, r.unwrap_or(vec![Op::Product(0)]));
                }
            }
        }
        (_, _, Question::Member(word, subgroup)) => subgroup.push(word.clone()),
        (_, _, Question::Exists(_, left, right)) => *right = left.clone(),
        _ => return None,
    }
    Some(())
}

/// Lists each node's JSON pointer, and its kind: the names of the fields on the way to it.
fn places(tree: &Value, pointer: String, kind: String, found: &mut Vec<(String, String)>) {
    match tree {
        Value::Array(items) => (items.iter().enumerate()).for_each(|(i, item)| {
            places(item, format!("{pointer}/{i}"), format!("{kind}/"), found)
        }),
        Value::Object(fields) => (fields.iter().filter(|(name, _)| *name != "annotations"))
            .for_each(|(name, item)| {
                places(item, format!("{pointer}/{name}"), format!("{kind}/{name}"), found)
            }),
        _ => {}
    }
    found.push((pointer, kind));
}

fn change(tree: &mut Value, donor: &Value, rng: &mut Rng) -> Option<()> {
    let [ours, theirs] = [&*tree, donor].map(|tree| {
        let mut found = Vec::new();
        places(tree, String::new(), String::new(), &mut found);
        found
    });
    let (pointer, kind) = rng.choice(&ours)?;
    let mut like = |kind: &str| {
        let alike: Vec<_> = theirs.iter().filter(|(_, other)| other == kind).collect();
        donor.pointer(&rng.choice(alike)?.0).cloned()
    };
    let (graft, item) = (like(kind), like(&format!("{kind}/")));
    match (rng.u8(..6), tree.pointer_mut(pointer)?) {
        (0, node) | (_, node @ (Value::Object(_) | Value::Null | Value::String(_))) => {
            *node = graft?
        }
        (_, Value::Bool(flag)) => *flag = !*flag,
        (1, node @ Value::Number(_)) => *node = rng.u8(..8).into(),
        (_, node @ Value::Number(_)) => {
            *node = (node.as_i64()? + rng.choice([-2, -1, 1, 2])?).into()
        }
        (1 | 2, Value::Array(items)) => items.insert(rng.usize(..=items.len()), item?),
        (3, Value::Array(items)) => drop(items.remove(rng.choice(0..items.len())?)),
        (4, Value::Array(items)) => items.truncate(rng.choice(0..items.len())?),
        (_, Value::Array(items)) => {
            let (i, j) = (rng.choice(0..items.len())?, rng.choice(0..items.len())?);
            items.swap(i, j);
        }
    }
    Some(())
}

/// Gives a fuzz target the mutator above for most of its inputs, and libFuzzer's for the rest.
#[macro_export]
macro_rules! mutate_certificates {
    () => {
        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
            let input = &data[..size];
            let changed = $crate::mutate::mutate(input, input, seed).filter(|_| seed % 8 != 0);
            match changed.filter(|changed| changed.len() <= most) {
                Some(changed) => $crate::mutate::put(&changed, data),
                None => libfuzzer_sys::fuzzer_mutate(data, size, most),
            }
        });

        libfuzzer_sys::fuzz_crossover!(|one: &[u8], other: &[u8], out: &mut [u8], seed: u32| {
            let changed = $crate::mutate::mutate(one, other, seed);
            changed.filter(|c| c.len() <= out.len()).map_or(0, |c| $crate::mutate::put(&c, out))
        });
    };
}

/// Copies the bytes to the start of libFuzzer's buffer, and gives their number.
pub fn put(bytes: &[u8], buffer: &mut [u8]) -> usize {
    buffer[..bytes.len()].copy_from_slice(bytes);
    bytes.len()
}
