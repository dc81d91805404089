//! Decoding undoes encoding, and each certificate has one encoding.

use dehn_format::*;
use num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn int() -> impl Strategy<Value = Int> {
    vec(any::<u8>(), 0..20).prop_map(|bytes| Int(BigInt::from_signed_bytes_le(&bytes)))
}

fn number() -> impl Strategy<Value = u32> {
    prop_oneof![0..3u32, 249..253u32, 65534..65538u32, any::<u32>()]
}

fn name() -> impl Strategy<Value = String> {
    vec(any::<char>(), 0..4).prop_map(String::from_iter)
}

prop_compose! {
    fn certificates()(
        names in vec(name(), 0..3),
        word in vec((number(), int()), 0..4),
        (n, offset, flag) in (number(), any::<i32>(), any::<bool>()),
    ) -> Certificate {
        let ops: Expression = word.iter().flat_map(|(x, n)| [Op::Letter(*x), Op::Power(n.clone())]).collect();
        let structure = if flag {
            Structure::Group(Presentation { generators: names.clone(), relations: vec![(ops.clone(), None)] })
        } else {
            Structure::Theory(names.iter().map(|name| (name.clone(), n)).collect(), vec![])
        };
        let rewrite = Rewrite { offset, fact: n, rotation: n, inverse: flag };
        let derivation = Derivation { roots: vec![word.clone()], steps: vec![Step::Path(word, vec![rewrite])] };
        Certificate {
            structure,
            questions: vec![Question::Exists(names.clone(), ops.clone(), ops)],
            proofs: vec![Proof { questions: vec![n], argument: Argument::Facts(derivation, vec![]) }],
            annotations: names.iter().map(|name| (name.clone(), n.to_string())).collect(),
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn decoding_undoes_encoding(certificate in certificates()) {
        prop_assert_eq!(decode(&encode(&certificate)), Ok(certificate));
    }

    #[test]
    fn other_bytes_are_another_certificate(certificate in certificates(), place: usize, flip in 1..=255u8) {
        let mut bytes = encode(&certificate);
        let place = place % bytes.len();
        bytes[place] ^= flip;
        prop_assert_ne!(decode(&bytes), Ok(certificate));
    }
}

#[test]
fn integers_are_zigzag_in_base_128() {
    let cases: [(i64, &[u8]); 6] = [
        (0, &[0]),
        (-1, &[1]),
        (63, &[126]),
        (-64, &[127]),
        (64, &[128, 1]),
        (-8193, &[129, 128, 1]),
    ];
    for (value, spelling) in cases {
        let question = Question::Member(vec![Op::Power(Int(value.into()))], vec![]);
        let structure = Structure::Theory(vec![], vec![]);
        let certificate = Certificate {
            structure,
            questions: vec![question],
            proofs: vec![],
            annotations: vec![],
        };
        let bytes = [b"DEHN\x01\x02\0\0\x01\x01\x01\x02", spelling, b"\0\0\0"].concat();
        assert_eq!(encode(&certificate), bytes);
        assert_eq!(decode(&bytes), Ok(certificate));
    }
}

#[test]
fn the_digest_is_sha_256() {
    assert_eq!(sha256(b"abc"), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

/// What bincode reads, if that encodes to the same bytes; or the condition that fails.
fn by_bincode(bytes: &[u8]) -> Result<Certificate, &'static str> {
    let config = bincode::config::standard();
    let (certificate, _) =
        bincode::serde::borrow_decode_from_slice(&bytes[5..], config).or(Err("D3"))?;
    if encode(&certificate) == bytes { Ok(certificate) } else { Err("D4") }
}

#[test]
fn the_reader_agrees_with_bincode_near_every_released_certificate() {
    let released = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/released/1");
    let paths = std::fs::read_dir(released).unwrap().map(|entry| entry.unwrap().path());
    let mut compared = 0;
    for path in paths.filter(|path| path.extension().is_some_and(|end| end == "dcert")) {
        let good = std::fs::read(path).unwrap();
        for (place, &byte) in good.iter().enumerate().skip(5) {
            let spellings: [&[u8]; 14] = [
                &[],
                &[byte],
                &[byte ^ 1],
                &[byte.wrapping_add(2)],
                &[255],
                &[byte | 128, 0],
                &[byte | 128, 1],
                &[251, byte, 0],
                &[251, 250, 0],
                &[251, 251, 0],
                &[252, 255, 255, 0, 0],
                &[252, 0, 0, 1, 0],
                &[252, 255, 255, 255, 255],
                &[253, byte, 0, 0, 0, 0, 0, 0, 0],
            ];
            for spelling in spellings {
                let bytes = [&good[..place], spelling, &good[place + 1..]].concat();
                assert_eq!(decode(&bytes).map_err(|error| error.0), by_bincode(&bytes));
                compared += 1;
            }
        }
    }
    assert!(compared > 10_000);
}

#[test]
fn a_long_list_is_charged_before_it_is_read() {
    const LENGTH: usize = 5000;
    let certificate = Certificate {
        structure: Structure::Theory(vec![], vec![]),
        questions: vec![Question::Order; LENGTH],
        proofs: vec![],
        annotations: vec![],
    };
    let bytes = encode(&certificate);
    let mut costs = Vec::new();
    let decoded = decode_metered(&bytes, |cost| {
        costs.push(cost);
        Ok::<(), ()>(())
    });
    assert_eq!(decoded, Ok(Ok(certificate)));
    assert_eq!(costs.iter().map(|cost| cost.items).sum::<usize>(), LENGTH);
    let charged: usize = costs.iter().map(|cost| cost.bytes).sum();
    assert!((0..1000).contains(&(charged - LENGTH * size_of::<Question>())));
    assert_eq!(decode_metered(&bytes, |_| Err("refused")), Err("refused"));
}
