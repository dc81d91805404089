use crate::quotients::action;
use crate::statements::small;
use crate::support::*;
use crate::terms::{follows, term, theory};

type Setter = fn(&mut Limits, u64);

fn under(certificate: &Certificate, set: Setter, amount: u64) -> String {
    summary(check(&encode(certificate), changed(&modest(), |limits| set(limits, amount))))
}

fn trivially(left: &str, right: &str) -> Certificate {
    certificate(&group(2, ""), &equal(left, right), &by_fact(&[], &[], 0))
}

/// The least amount of the named limit under which the certificate is accepted.
fn need(certificate: &Certificate, set: Setter, name: &str) -> u64 {
    let (mut refused, mut enough) = (0, 1 << 20);
    while enough - refused > 1 {
        let middle = (refused + enough) / 2;
        *(if under(certificate, set, middle) == name { &mut refused } else { &mut enough }) =
            middle;
    }
    assert_eq!(under(certificate, set, enough), judge(certificate));
    assert_eq!(under(certificate, set, enough - 1), name);
    enough
}

#[test]
fn each_limit_admits_its_value_and_no_more() {
    let length = encode(&small()).len() as u64;
    assert_eq!(need(&small(), |l, n| l.file_size = n, "file size"), length);
    let power = format!("a^{HUGE}");
    assert_eq!(need(&trivially(&power, &power), |l, n| l.integer_size = n, "integer size"), 101);
    assert_eq!(need(&trivially("[a,(ab)^2]", "[a,abab]"), |l, n| l.nesting = n, "nesting"), 3);
    let long = trivially("(ab)^200", "(ab)^200");
    assert!((800..20_000).contains(&need(&long, |l, n| l.work = n, "work")));
    assert!((800 * 24..100_000).contains(&need(&long, |l, n| l.memory = n, "memory")));
}

#[test]
fn memory_is_given_back_and_facts_are_not() {
    let memory = |step: Step, times| {
        let argument = by_fact(&[], &vec![step; times], 0);
        need(
            &certificate(&group(2, "a"), &equal("1", "1"), &argument),
            |l, n| l.memory = n,
            "memory",
        )
    };
    let (passing, kept) =
        (|| triples(&[("ab", "9", 0), ("a", HUGE, 0)]), || triples(&[("", HUGE, 1)]));
    let growth = |step: Step| memory(step.clone(), 12) - memory(step, 2);
    // Even an empty fact has its record.
    let records = growth(triples(&[]));
    assert_eq!(growth(passing()), records);
    assert!(growth(kept()) >= records + 10 * 2 * 96);
}

#[test]
fn the_defaults_are_those_of_the_help() {
    let limits = Limits::default();
    let amounts =
        [limits.work, limits.memory, limits.file_size, limits.integer_size, limits.nesting];
    assert_eq!(amounts, [16 << 30, 4 << 30, 256 << 20, 4 << 20, 1 << 20]);
    assert_eq!(limits.threads, 1);
}

/// Small certificates that denote something vast, and the limit that refuses each.
pub fn vast() -> Vec<(Certificate, &'static str)> {
    let (nothing, one) = (group(0, ""), equal("1", "1"));
    let points = changed(&action(1, &[]), |action| action.points = 1_000_000_000);
    let matrices = Matrices { dimension: u32::MAX, modulus: int(0), images: vec![] };
    let spelt = Enumeration {
        derivation: Derivation::default(),
        loops: vec![1],
        subgroup: vec![],
        power: 0,
        moves: vec![(0, 2)],
    };
    let comb =
        (0..100).flat_map(|x| [Node::Symbol(0), Node::Variable(x)]).chain(term("A")).collect();
    let magma = Structure::Theory(vec![("m".into(), 2)], vec![(comb, term("A"))]);
    let model = Argument::Model(Model { size: 2, tables: vec![vec![0; 4]] });
    vec![
        (trivially(&format!("(ab)^{HUGE}"), "1"), "memory"),
        (certificate(&nothing, &one, &Argument::Action(points)), "memory"),
        (certificate(&nothing, &one, &Argument::Matrices(matrices)), "memory"),
        (
            certificate(
                &group(1, &format!("a^{HUGE}")),
                &Question::Order,
                &Argument::Cosets(spelt),
            ),
            "memory",
        ),
        (certificate(&magma, &follows(""), &model), "work"),
    ]
}

#[test]
fn what_is_vast_is_refused() {
    for (certificate, limit) in vast() {
        assert_eq!(judge(&certificate), limit);
    }
    let doubling = Matrices { dimension: 1, modulus: int(0), images: vec![vec![int(2)]] };
    let question = equal(&format!("a^{HUGE}"), "1");
    let certificate = certificate(&monoid(1, ""), &question, &Argument::Matrices(doubling));
    assert_eq!(under(&certificate, |l, n| l.integer_size = n, 1000), "integer size");
    assert_eq!(under(&certificate, |l, n| l.work = n, 50_000), "work");
}

#[test]
fn a_long_name_is_charged_each_time_it_is_printed() {
    let named = |times: usize| {
        changed(&trivially(&"a".repeat(times), &format!("a^{times}")), |certificate| {
            let Structure::Group(presentation) = &mut certificate.structure else { panic!() };
            presentation.generators[0] = "a".repeat(1000);
        })
    };
    assert_eq!(under(&named(10), |l, n| l.memory = n, 50_000), "yes 0");
    assert_eq!(under(&named(100), |l, n| l.memory = n, 50_000), "memory");
}

#[test]
fn depth_needs_no_stack() {
    const DEPTH: usize = 20_000;
    let mut nested = vec![Op::Letter(0); DEPTH];
    nested.extend(vec![Op::Product(2); DEPTH - 1]);
    let question = Question::Equal(nested, expression(&format!("a^{DEPTH}")));
    let deep = format!("{}a", "f".repeat(DEPTH));
    let lemmas = Argument::Lemmas(vec![(term(&deep), vec![])], vec![(0, 0)]);
    let run = move || {
        assert_eq!(verdict(&group(1, ""), &question, &by_fact(&[], &[], 0)), "yes 0");
        assert_eq!(verdict(&theory(""), &follows(&format!("{deep}={deep}")), &lemmas), "yes");
    };
    std::thread::Builder::new().stack_size(1 << 17).spawn(run).unwrap().join().unwrap();
}
