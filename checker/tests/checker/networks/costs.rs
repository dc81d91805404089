//! What a network costs: large honest ones are cheap, and costly ones meet a limit.

use super::enumerator::moves;
use super::polycyclic::{tower, unitriangular};
use super::support::*;
use num_bigint::BigInt;

/// A word in any number of letters, as an expression.
fn product(syllables: impl IntoIterator<Item = (u32, i64)>) -> Expression {
    let (mut ops, mut factors) = (Expression::new(), 0);
    for (letter, exponent) in syllables {
        ops.push(Op::Letter(letter));
        ops.extend((exponent != 1).then(|| Op::Power(int(exponent))));
        factors += 1;
    }
    ops.extend((factors != 1).then_some(Op::Product(factors)));
    ops
}

fn wide(generators: u32, relators: impl IntoIterator<Item = Expression>) -> Presentation {
    let generators = (0..generators).map(|n| format!("g{n}")).collect();
    Presentation { generators, relations: relators.into_iter().map(|left| (left, None)).collect() }
}

fn asking(shown: &Net, question: Question) -> Certificate {
    shown.certificate(vec![(question, Finding::Bounds)])
}

pub fn checking(shown: &Net) -> Certificate {
    asking(shown, member("1", ""))
}

fn asking_invariants(shown: &Net) -> Certificate {
    shown.certificate(vec![(Question::AbelianInvariants, Finding::Invariants)])
}

/// The last inference, this many times.
pub fn repeated(mut shown: Net, times: usize) -> Net {
    let last = shown.network.inferences.pop().unwrap();
    shown.network.inferences.extend(vec![last; times]);
    shown
}

/// A band of ones over the diagonal, with alternating signs. Its first rows are cleared by row
/// operations, with factors of hundreds of digits, and the others by column operations.
fn band(size: u32, width: u32, by_rows: u32) -> Certificate {
    let entries =
        |row: u32| (row..size.min(row + width)).map(move |n| (n, if n == row { 1 } else { -1 }));
    let mut operations = Vec::new();
    for to in 0..by_rows {
        let mut sums = vec![BigInt::ZERO; size as usize];
        entries(to).for_each(|(column, entry)| sums[column as usize] += entry);
        for from in to + 1..size {
            let factor = -sums[from as usize].clone();
            entries(from).for_each(|(column, entry)| sums[column as usize] += &factor * entry);
            operations.push(Operation::Row { to, from, factor: Int(factor) });
        }
    }
    for from in by_rows..size {
        operations.extend(entries(from).skip(1).map(|(to, entry)| column(to, from, -entry)));
    }
    let group = Net::about(wide(size, (0..size).map(|row| product(entries(row)))));
    asking_invariants(&group.diagonal(&operations))
}

/// Each row has one more entry than the diagonal, which has 2, 3 and 4 in turn.
fn thin(size: u32) -> Certificate {
    let order = |row: u32| i64::from(2 + row % 3);
    let relator = |row| product([(row, order(row)), ((row + 1).min(size - 1), order(row))]);
    let operations: Vec<_> = (1..size).map(|to| column(to, to - 1, -1)).collect();
    asking_invariants(&Net::about(wide(size, (0..size).map(relator))).diagonal(&operations))
}

/// In Z × Z/3, the kernel of a map onto Z/n, with a generator for each conjugate of b.
fn rewriting(points: u32) -> Certificate {
    let (last, next) = (points - 1, |p| (p + 1) % points);
    let cubes = (0..points).map(|p| product([(p, 3)]));
    let commutators = (0..last).map(|p| product([(p + 1, 1), (p, -1)]));
    let wrapped = product([(points, 1), (0, 1), (points, -1), (last, -1)]);
    let mut shown = net(2, "b^3 ab=ba");
    shown.network.groups.push(wide(points + 1, cubes.chain(commutators).chain([wrapped])));
    let a = (0..points).map(|p| (next(p), Word::from_iter((p == last).then(|| (points, int(1))))));
    let b = (0..points).map(|p| (p, vec![(p, int(1))]));
    shown.network.maps.push(Map::new(0, 1, points, vec![a.collect(), b.collect()]));
    let generators: String = (0..points).map(|p| format!("a^{p}ba^-{p} ")).collect();
    checking(&shown.transfer(0, &generators, &format!("a^{points}")))
}

/// Each expression is a member of a subgroup with as many generators.
fn long_leaf(length: u32) -> Certificate {
    let mut free = net(2, "");
    let conjugates = |exponent| {
        (1..=length).map(move |n| product([(0, n.into()), (1, exponent), (0, -i64::from(n))]))
    };
    let (a, b) = (free.store(conjugates(2).collect()), free.store(conjugates(1).collect()));
    let links = (0..length).map(|n| Conclusion::Member(vec![(0, vec![(n, int(2))])]));
    let argument = Argument::Facts(Derivation::default(), links.collect());
    free.network.inferences.push(Inference::Leaf { a, b, argument });
    // That the list lies in the subgroup is found once.
    free.network.inferences.extend(vec![Inference::Triangle { a, b, c: a }; length as usize]);
    checking(&free)
}

/// A long element commutes with many others, since it commutes with the generators.
fn centralising(length: usize, expressions: usize) -> Certificate {
    let u = "ab".repeat(length / 2);
    let a: String = (0..expressions).map(|n| format!("{}a^{n} ", "ba".repeat(150))).collect();
    checking(&net(2, &format!("[{u},a] [{u},b]")).centralises(&a, "a b", &u))
}

/// The table of Z/n × Z/n, by the network's rule or by the direct one.
fn torus(n: u32, direct: bool) -> Certificate {
    let group = net(2, &format!("[a,b] a^{n} b^{n}"));
    let moves = moves(&group.stated, &[]);
    if direct {
        let (derivation, loops) = (Derivation::default(), vec![1, 2, 3]);
        let table = Enumeration { derivation, loops, subgroup: vec![], power: 0, moves };
        return asking(&group.order_leaf(Argument::Cosets(table)), Question::Order);
    }
    asking(&group.cosets(["a b", "", ""], &moves, true), Question::Order)
}

fn within(certificate: &Certificate, work: u64) -> String {
    summary(check(&encode(certificate), changed(&modest(), |limits| limits.work = work)))
}

#[test]
fn a_sparse_matrix_costs_only_its_entries() {
    assert_eq!(within(&band(2000, 10, 3), 30_000_000), "1");
    let limits = changed(&modest(), |limits| (limits.work, limits.memory) = (50_000_000, 1 << 27));
    let answer = summary(check(&encode(&thin(50_000)), limits));
    assert_eq!(answer.split(' ').count(), 33_334);
    assert!(answer.starts_with("2 2 ") && answer.ends_with(" 12 12"));
}

#[test]
fn many_points_and_long_lists_are_cheap() {
    assert_eq!(within(&rewriting(2000), 30_000_000), "yes");
    assert_eq!(within(&long_leaf(5000), 10_000_000), "yes");
    assert_eq!(within(&centralising(300, 500), 6_000_000), "yes");
}

#[test]
fn an_enumeration_costs_what_the_direct_one_does() {
    let (mut refused, mut enough) = (0, 1 << 20);
    let direct = torus(20, true);
    while enough - refused > 1000 {
        let middle = (refused + enough) / 2;
        *(if within(&direct, middle) == "400" { &mut enough } else { &mut refused }) = middle;
    }
    assert_eq!(within(&torus(20, false), enough + enough / 10), "400");
}

#[test]
fn a_map_and_a_representation_are_checked_once() {
    let long = "(ab)^20000";
    let map = net(2, &format!("{long}={long}")).homomorphism(0, 0, &["a", "b"]);
    assert_eq!(repeated(map.transfer(0, "a", ""), 1000).verdict(), "yes");
    let acting = net(2, &"ab".repeat(20_000)).orbit(shifts(0, &[1, -1]), 0, "a", "");
    assert_eq!(repeated(acting, 1000).verdict(), "yes");
}

#[test]
fn each_use_of_something_large_is_charged() {
    let (long, many) = ("ab".repeat(2000), "a ".repeat(4000));
    let huge = format!("a^1{}", "0".repeat(4000));
    let cycle: Vec<u32> = (1..4000).chain([0]).collect();
    let identity = || net(2, "").homomorphism(0, 0, &["a", "b"]);
    let relations = "1 ".repeat(4000);
    let padded = || Net::about(wide(4000, []));
    let costly = [
        ("power", net(2, "").power(&long, 2)),
        ("exponent", net(2, "").power(&huge, 2)),
        (
            "factors",
            net(1, "a^4294967291").outside("a^1", "", shifts(4_294_967_291, &[1])).period(
                "a",
                "",
                4_294_967_291,
            ),
        ),
        ("normalises", net(2, "").normalises(&many, "", "")),
        ("covered", net(2, "").normalises("a", "", &many)),
        ("centralised", net(2, "[b,a]").centralises(&many, "a", "b")),
        ("centralising", net(2, "[b,a]").centralises("", &many, "b")),
        ("central", net(2, "").centralises("", "", &long)),
        ("images", identity().transfer(0, &many, "")),
        ("label", net(1, "").group(2, "").homomorphism(0, 1, &[&long]).transfer(0, "a", "")),
        ("leaf", net(1, "").outside(&many, "", shifts(2, &[1]))),
        ("relators", net(0, &relations).cosets(["", "", ""], &[], false)),
        ("columns", padded().cosets(["", "", ""], &[], false)),
        ("points", net(1, "").orbit(permutations(&[cycle]), 0, "", "")),
        ("relator", net(2, &long).outside("a^2000", "", shifts(0, &[1, -1])).one_relator("a")),
        ("matrix", padded().diagonal(&[])),
        ("members", net(1, "").onto(tower(1, "0")).depths("a", "", &["a"; 4000])),
        ("collection", net(15, "").onto(unitriangular(6).1).depths("edcba", "", &["a^1000001"])),
        ("rows", net(0, &relations).diagonal(&[])),
    ];
    for (name, shown) in costly {
        assert_eq!(shown.verdict(), "yes", "{name}");
        assert_eq!(repeated(shown, 4000).verdict(), "work", "{name}");
    }
}

#[test]
fn an_entry_that_vanishes_gives_its_memory_back() {
    // The decoded operations are within the file's allowance.
    let there_and_back = vec![[row(0, 1, 1), row(0, 1, -1)]; 300].concat();
    let letters = |letters: std::ops::Range<u32>| product(letters.map(|letter| (letter, 1)));
    let group = Net::about(wide(101, [letters(0..1), letters(1..101)]));
    let clearing = (2..101).map(|to| column(to, 1, -1));
    let operations: Vec<_> = there_and_back.into_iter().chain(clearing).collect();
    let limits = changed(&modest(), |limits| limits.memory = 150_000);
    assert_eq!(summary(check(&encode(&checking(&group.diagonal(&operations))), limits)), "yes");
}

#[test]
fn each_step_of_a_gcd_is_charged_by_its_length() {
    // Euclid's algorithm takes thousands of steps on these, which have over 100 machine words.
    let (a, b) = (BigInt::from(3).pow(5000), BigInt::from(5).pow(3500));
    let coprime = checking(&net(2, &format!("a^{a} b^{b}")).diagonal(&[]));
    assert_eq!([within(&coprime, 3_000_000), within(&coprime, 400_000)], ["yes", "work"]);
}

#[test]
fn a_deep_commutator_is_not_spelt_under_a_map() {
    let deep = (0..60).fold("a".to_string(), |inner, _| format!("[{inner},b]"));
    let abelian = net(2, "").group(1, "").homomorphism(0, 1, &["a", "a"]);
    assert_eq!(abelian.transfer(0, &deep, "").verdict(), "yes");
}

/// Copies of one group. In each, the high of [[a] : [b]] is the square of that in the one before.
fn squaring(levels: u32) -> Certificate {
    let relations = "a^2 b^2 c^2";
    let mut shown = net(3, relations).at_most("a", 2).triangle("a", "", "b");
    for level in 0..levels {
        for (map, images) in (2 * level..).zip([["a", "c", "b"], ["c", "b", "a"]]) {
            shown = shown.homomorphism(level, level + 1, &images).transfer(map, "a", "b");
        }
        shown = shown.group(3, relations).within(level + 1).triangle("a", "c", "b");
    }
    checking(&shown)
}

#[test]
fn a_bound_that_keeps_squaring_meets_a_limit() {
    let under = |bits| {
        let limits = changed(&modest(), |limits| limits.integer_size = bits);
        summary(check(&encode(&squaring(10)), limits))
    };
    assert_eq!([under(1025), under(1024)], ["yes", "integer size"]);
    assert_eq!(judge(&squaring(60)), "work");
}

/// Compares a free group with itself.
fn distinct(generators: u32, invariant: Invariant) -> Certificate {
    let finding = Finding::Distinct { group: 0, left: 0, right: 0, invariant };
    let group = wide(generators, []);
    Net::about(group.clone()).certificate(vec![(Question::Isomorphic(group), finding)])
}

/// Small networks that denote something vast, and the limit that refuses each at once.
fn vast() -> Vec<(Certificate, &'static str)> {
    let power = format!("(ab)^{HUGE}");
    let mut points = net(0, "1");
    points.network.maps.push(Map::new(0, 0, u32::MAX, vec![]));
    let idle = changed(&shifts(1, &[]), |action| action.points = u32::MAX);
    vec![
        (checking(&points), "memory"),
        (checking(&net(0, "").orbit(idle, 0, "", "")), "memory"),
        (checking(&net(2, "").homomorphism(0, 0, &["a", "b"]).transfer(0, &power, "")), "memory"),
        (checking(&net(2, &power).one_relator("a")), "memory"),
        (checking(&net(1, "").cosets(["", &format!("a^{HUGE}"), ""], &[], false)), "memory"),
        (distinct(64, Invariant::Homomorphisms(vec![vec![1, 0]])), "work"),
        (distinct(200_000, Invariant::Commutativity), "work"),
    ]
}

#[test]
fn what_is_vast_is_refused() {
    for (certificate, limit) in vast() {
        let limits = changed(&modest(), |limits| limits.work = 1 << 30);
        assert_eq!(summary(check(&encode(&certificate), limits)), limit);
    }
}

/// Small networks that would each take at least 100 MB, by a different route.
#[cfg(target_os = "linux")]
pub fn swelling() -> [(&'static str, Vec<u8>); 10] {
    let swap = net(1, "").group(2, "").map(0, 1, &[&[(1, "a"), (0, "b")]]);
    let labels = checking(&swap.transfer(0, &format!("a^{HUGE}"), ""));

    let mut powers = net(2, "");
    let a = powers.store(list(&"ab".repeat(2000)));
    powers.network.inferences =
        (1..3000).map(|n| Inference::Power { a, exponent: int(n) }).collect();

    let size = 2000;
    let full = [product((0..size).map(|letter| (letter, 1)))];
    let group = wide(size, full.into_iter().chain(vec![product([]); size as usize]));
    let fill: Vec<_> = (1..=size).map(|to| row(to, 0, 1)).collect();
    let fill = checking(&Net::about(group).diagonal(&fill));

    let cycle: Vec<u32> = (1..10_000).chain([0]).collect();
    let orbit = checking(&net(1, "").orbit(permutations(&[cycle]), 0, &"a ".repeat(4000), ""));

    // Each product is a normal form of 2000 syllables.
    let mut abelian = tower(0, &"0,".repeat(2000));
    abelian.images = vec![(0..2000).map(|letter| (letter, int(1))).collect()];
    let members = checking(&net(1, "").onto(abelian).depths("a", "", &["a"; 4000]));

    let [sets, triples] = super::automata::costs::swelling();

    [
        sets,
        triples,
        ("substrings", super::small_cancellation::swelling()),
        ("members", members),
        ("centralised", centralising(40_000, 200)),
        ("labels", labels),
        ("powers", checking(&powers)),
        ("fill", fill),
        ("orbit", orbit),
        ("commutators", distinct(2000, Invariant::Commutativity)),
    ]
    .map(|(name, certificate)| (name, encode(&certificate)))
}

#[test]
fn depth_needs_no_stack() {
    const DEPTH: usize = 10_000;
    let deep = [vec![Op::Letter(0); DEPTH], vec![Op::Product(2); DEPTH - 1]].concat();
    let mut shown = Net::about(wide(1, [deep.clone()])).diagonal(&[]).homomorphism(0, 0, &[""]);
    let (a, b) = (shown.store(vec![deep]), shown.store(vec![]));
    shown.network.inferences.push(Inference::Transfer { map: 0, a, b });
    // A chain of isomorphic groups, each hung from the next.
    for group in 1..DEPTH as u32 {
        shown.network.groups.push(wide(0, []));
        let (earlier, map) = ((group - 1).max(1), shown.network.maps.len() as u32);
        shown = shown.homomorphism(group, earlier, &[]).homomorphism(earlier, group, &[]);
        shown = shown.isomorphism(map, map + 1);
    }
    let certificate = asking_invariants(&shown);
    let run = move || assert_eq!(within(&certificate, 10_000_000), DEPTH.to_string());
    std::thread::Builder::new().stack_size(1 << 17).spawn(run).unwrap().join().unwrap();
}
