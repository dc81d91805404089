use crate::{cross_check, false_theorem};
use dehn_check::Answer;
use std::path::{Path, PathBuf};

/// A small certificate of each kind.
fn released() -> Vec<(PathBuf, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/released/1");
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let certificates = paths.filter(|path| path.extension().is_some_and(|e| e == "dcert"));
    let all: Vec<_> =
        certificates.map(|path| (path.clone(), std::fs::read(path).unwrap())).collect();
    assert!(!all.is_empty());
    all
}

#[test]
fn a_certificate_cut_at_any_byte_is_rejected() {
    for (path, bytes) in released() {
        assert!(cross_check(&bytes), "{path:?}");
        assert!((0..bytes.len()).all(|end| !cross_check(&bytes[..end])), "{path:?}");
    }
}

#[test]
fn a_certificate_with_any_bit_flipped_is_rejected_or_true() {
    let mut accepted = 0;
    for (_, mut bytes) in released() {
        for bit in 0..8 * bytes.len() {
            bytes[bit / 8] ^= 1 << (bit % 8);
            accepted += usize::from(cross_check(&bytes));
            bytes[bit / 8] ^= 1 << (bit % 8);
        }
    }
    // Flips in names leave true theorems, so the judge has had work to do.
    assert!(accepted > 0);
}

#[test]
fn the_judge_refutes_the_opposite_of_each_answer() {
    for (path, bytes) in released() {
        let certificate = dehn_format::decode(&bytes).unwrap();
        let mut theorems = dehn_check::check(&bytes, crate::limits()).unwrap();
        if !theorems.iter().any(|theorem| theorem.answer == Answer::Yes && theorem.area.is_some()) {
            continue;
        }
        theorems.iter_mut().for_each(|theorem| theorem.answer = Answer::No);
        let judged = !path.ends_with("facts-roots.dcert");
        assert_eq!(false_theorem(&certificate, &theorems).is_some(), judged, "{path:?}");
    }
}
