//! Polycyclic presentations and Depths: each condition, and groups whose arithmetic is known.

use super::support::*;
use dehn_format::v2::{Factor, Polycyclic};

/// Such as `3=c b>bc`, or `0 b>bc b<bC`: the order, the power, and the conjugates by the letter
/// and by its inverse.
pub fn factor(text: &str) -> Factor {
    let mut parts = text.split_whitespace();
    let head = parts.next().unwrap();
    let (order, power) = head.split_once('=').unwrap_or((head, ""));
    let mut factor = Factor::default();
    (factor.order, factor.power) = (big(order), word(power));
    for part in parts {
        let forth = &part[1..2] == ">";
        let list = if forth { &mut factor.conjugates } else { &mut factor.inverse_conjugates };
        list.push((word(&part[..1])[0].0, word(&part[2..])));
    }
    factor
}

/// The factors are separated by commas. The generators go to the first letters.
pub fn tower(generators: u32, factors: &str) -> Polycyclic {
    let images = (0..generators).map(|letter| vec![(letter, int(1))]).collect();
    Polycyclic::new(factors.split_terminator(',').map(factor).collect(), images)
}

/// The unitriangular group over Z, with a letter for each place, and a generator for each letter.
pub fn unitriangular(n: usize) -> (Vec<(usize, usize)>, Polycyclic) {
    let places: Vec<_> = (1..n).flat_map(|d| (0..n - d).map(move |i| (i, i + d))).collect();
    let letter = |place| places.iter().position(|other| *other == place).unwrap() as u32;
    let mut group = tower(places.len() as u32, &"0,".repeat(places.len()));
    for (x, (i, j)) in places.iter().copied().enumerate() {
        for (k, l) in places[x + 1..].iter().copied().filter(|(k, l)| *l == i || *k == j) {
            let (y, (z, sign)) = (letter((k, l)), if l == i { ((k, j), 1) } else { ((i, l), -1) });
            let conjugate = |sign| (y, vec![(y, int(1)), (letter(z), int(sign))]);
            group.factors[x].conjugates.push(conjugate(sign));
            group.factors[x].inverse_conjugates.push(conjugate(-sign));
        }
    }
    (places, group)
}

impl Net {
    pub fn onto(mut self, group: Polycyclic) -> Net {
        self.represent(Representation::Polycyclic(group));
        self
    }

    /// In the latest representation.
    pub fn depths(self, a: &str, b: &str, products: &[&str]) -> Net {
        let representation = self.network.representations.len() as u32 - 1;
        let products = products.iter().map(|product| word(product)).collect();
        self.infer([a, b], |[a, b]| Inference::Depths { representation, a, b, products })
    }
}

fn verdict(factors: &str) -> String {
    net(0, "").onto(tower(0, factors)).verdict()
}

/// "yes" if the relations hold between the letters.
fn satisfies(factors: &str, relations: &str) -> String {
    let letters = factors.split(',').count();
    net(letters as u8, relations).onto(tower(letters as u32, factors)).verdict()
}

const HEISENBERG: &str = "0 b>bc b<bC, 0, 0";
const QUATERNION: &str = "2=c b>bc, 2=c, 2";

#[test]
fn a_factor_has_the_parts_of_its_order() {
    assert_eq!(verdict(""), "yes");
    assert_eq!(verdict("0, 1, 2"), "yes");
    assert_eq!(verdict("-2"), "Z1");
    assert_eq!(verdict("0=b, 2"), "Z1");
    assert_eq!(verdict("0=bB, 2"), "Z1");
    assert_eq!(verdict("2 b<b, 2"), "Z1");
}

#[test]
fn a_factor_has_only_later_letters() {
    assert_eq!(verdict("0 b>b c>c b<b, 0, 0"), "yes");
    for wrong in ["2=a", "2=baA", "0 a>b", "0 b>ba^0", "0 b<Aba", "0 c>c b>b", "0 b<b b<b"] {
        assert_eq!(verdict(&format!("{wrong}, 0, 0")), "Z2", "{wrong}");
    }
    assert_eq!(verdict("0, 0 c>cAa, 0"), "Z2");
    for wrong in ["2=c", "0 c>b", "0 b>bc^0", "0 c<b", "0 b<bcC"] {
        assert_eq!(verdict(&format!("{wrong}, 0")), "X1", "{wrong}");
    }
}

#[test]
fn the_conjugates_satisfy_the_later_relations() {
    // A power: its letter is moved, or only its word is.
    assert_eq!(verdict("0 b>bc b<bC, 2, 2"), "yes");
    assert_eq!(verdict("0 b>bc b<bC, 2, 4"), "Z3");
    assert_eq!(verdict("0 c>C c<C, 2=c, 2"), "yes");
    assert_eq!(verdict("0 c>C c<C, 2=c, 3"), "Z3");
    // A conjugate: each of its three parts is the only one that is moved.
    let over_heisenberg = |first: &str| verdict(&format!("{first}, 0 c>cd c<cD, 0, 0"));
    for wrong in ["2 b>B", "2 c>C", "2 d>D"] {
        assert_eq!(over_heisenberg(wrong), "Z3", "{wrong}");
    }
    for right in ["2 b>B c>C", "2 c>C d>D", "2 b>c c>b d>D"] {
        assert_eq!(over_heisenberg(right), "yes", "{right}");
    }
    assert_eq!(verdict("0 c>cf e>eF c<cF e<ef, 0 c>d d>ce c<dE d<c, 0, 0, 0, 0"), "Z3");
    // Two letters commute, and their images do not.
    assert_eq!(verdict("0 b>bc b<bC, 0, 0 d>de d<dE, 0, 0"), "Z3");
    assert_eq!(verdict("0 e>ec e<eC, 0 c>cd c<cD, 0, 0, 0"), "Z3");
    assert_eq!(verdict("0 e>ed e<eD, 0 c>cd c<cD, 0, 0, 0"), "yes");
}

#[test]
fn a_letter_of_infinite_order_has_an_inverse() {
    assert_eq!(verdict(HEISENBERG), "yes");
    assert_eq!(verdict("0 b>b^2 b<b^3, 5"), "yes");
    for wrong in
        ["0 b>bc, 0, 0", "0 b<bc, 0, 0", "0 b>bc b<bc, 0, 0", "0 b>b^2 b<b^2, 0", "0 b> b<, 2"]
    {
        assert_eq!(verdict(wrong), "Z4", "{wrong}");
    }
    // A letter that is listed need not be moved.
    assert_eq!(verdict("0 b>b^6, 5"), "yes");
    assert_eq!(verdict("0 b<c, 1=c, 0"), "yes");
    assert_eq!(verdict("0 b>B c>C b<C c<B, 1=c, 0"), "yes");
}

#[test]
fn a_letter_of_finite_order_agrees_with_its_power() {
    assert_eq!(verdict("2=b^2 b>B, 4"), "yes");
    assert_eq!(verdict("2=b b>B, 4"), "Z5");
    assert_eq!(verdict("3 b>b^2, 7"), "yes");
    assert_eq!(verdict("2 b>b^2, 7"), "Z6");
    assert_eq!(verdict("1 b>B, 0"), "Z6");
    assert_eq!(verdict("2 b>, 2"), "Z6");
    // The power moves a letter, so the factor must.
    assert_eq!(verdict("2=b, 0 c>cd^2 c<cD^2, 0, 0"), "Z6");
    assert_eq!(verdict("2=c, 0 c>cd^2 c<cD^2, 0, 0"), "Z6");
    assert_eq!(verdict("2=b c>cd, 0 c>cd^2 c<cD^2, 0, 0"), "yes");
    assert_eq!(verdict("2=b c>cD, 0 c>cd^2 c<cD^2, 0, 0"), "Z6");
    assert_eq!(verdict(&format!("{HUGE} b>bc, 0, {HUGE}")), "yes");
    assert_eq!(verdict(&format!("{HUGE_AND_ONE} b>bc, 0, {HUGE}")), "Z6");
}

#[test]
fn the_images_satisfy_the_relations() {
    assert_eq!(satisfies(QUATERNION, "a^4 a^2=b^2 b^a=B [a,b]=c"), "yes");
    assert_eq!(satisfies(QUATERNION, "a^4 a^2"), "Z7");
    assert_eq!(satisfies(HEISENBERG, "[b,a]=c"), "yes");
    assert_eq!(satisfies(HEISENBERG, "[a,b]=c"), "Z7");
    assert_eq!(net(2, "").onto(tower(1, HEISENBERG)).verdict(), "P3");
    assert_eq!(net(2, "").onto(tower(2, "0")).verdict(), "X1");
    let unordered = changed(&tower(3, HEISENBERG), |group| group.images[2] = word("BAba"));
    assert_eq!(net(3, "[b,a]=c").onto(unordered).verdict(), "yes");
}

#[test]
fn huge_exponents_cost_little() {
    let (n, m) = (big(HUGE).0 * 3 / 7, big(HUGE).0 * -5 / 11);
    let (product, pairs) = (&n * &m, &n * (&n - 1) / 2);
    let laws = format!("[b^{n},a^{m}]=c^{product} (ab)^{n}=a^{n}b^{n}c^{pairs}");
    assert_eq!(satisfies(HEISENBERG, &laws), "yes");
    assert_eq!(satisfies(HEISENBERG, &format!("{laws}c")), "Z7");
    // A turn of order 4, and a hyperbolic map whose power is never needed.
    let turn = "0 b>c c>B b<C c<b, 0, 0";
    let laws = format!("b^(a^{HUGE_AND_ONE})=c (ab)^{HUGE}=a^{HUGE} b^(A^{HUGE_AND_ONE})=C");
    assert_eq!(satisfies(turn, &laws), "yes");
    let hyperbolic = "0 b>b^2c c>bc b<bC c<Bc^2, 0, 0, 0";
    assert_eq!(satisfies(hyperbolic, &format!("[a^{n},d] (b^{n})^a=(b^2c)^{n}")), "yes");
    assert_eq!(satisfies(hyperbolic, &format!("[a^{n},b]")), "work");
    assert_eq!(satisfies(hyperbolic, "b^(a^10)=b^10946c^6765 (b^10946c^6765)^(a^-10)=b"), "yes");
    assert_eq!(satisfies("3=b, 5=c, 0", &format!("a^{}=c^{m}", &m * 15)), "yes");
}

#[test]
fn depths_multiply_the_greatest_weight_at_each() {
    let group = || net(2, "a^4 a^2=b^2 b^a=B").onto(tower(2, QUATERNION));
    let exact = |a, b, products: &[&str]| {
        let shown = group().enumerate(a, b, false).depths(a, b, products);
        shown.ask(if b.is_empty() { size(a) } else { index(b) })
    };
    assert_eq!(exact("a b", "", &["a^2"]), "8");
    assert_eq!(exact("a b", "", &["ab", "c^2", "c"]), "8");
    assert_eq!(exact("a b", "", &[]), "N3");
    assert_eq!(exact("a b", "", &["ab"]), "N3");
    assert_eq!(exact("a b", "b", &["a^2"]), "2");
    assert_eq!(exact("a b", "a^2 1", &["a^2"]), "4");
    assert_eq!(exact("a b", "a^2 b a^2", &["a^2"]), "2");
    assert_eq!(exact("a b", "a", &["a^2"]), "N3");
    assert_eq!(exact("a b", "", &["c"]), "X1");

    let cyclic = |a| net(1, "a^12").onto(tower(1, "12")).enumerate(a, "", false).depths(a, "", &[]);
    for (a, expected) in [("a^8", "3"), ("a^6 a^2 a^4", "6"), ("a^12", "1"), ("a^4 a^6", "N3")] {
        assert_eq!(cyclic(a).ask(size(a)), expected);
    }
}

#[test]
fn a_depth_of_infinite_order_has_infinite_weight() {
    let free = || net(2, "").onto(tower(2, HEISENBERG));
    assert_eq!(free().depths("[a,b]", "", &[]).ask(order("[a,b]")), "infinite");
    assert_eq!(free().depths("a b", "b", &[]).ask(index("b")), "infinite");
    assert_eq!(free().depths("b", "[a,b]", &[]).ask(member("b", "[a,b]")), "no");
    assert_eq!(free().depths("b", "b^2", &[]).ask(member("b", "b^2")), "N3");
    assert_eq!(free().depths("[a,[a,b]]", "", &[]).ask(order("[a,[a,b]]")), "N3");
}

#[test]
fn each_rule_takes_its_own_kind_of_representation() {
    let acting = net(1, "").orbit(shifts(2, &[1]), 0, "a", "");
    assert_eq!(acting.depths("a", "", &[]).verdict(), "Z8");
    let cyclic = || net(1, "").group(1, "").onto(tower(1, "0"));
    let orbit = |[a, b]: [u32; 2]| Inference::Orbit { representation: 0, point: 0, a, b };
    assert_eq!(cyclic().infer(["a", ""], orbit).verdict(), "O3");
    assert_eq!(cyclic().within(1).depths("a", "", &[]).verdict(), "N1");
}

/// Three generators go to the first letters, and have the relation.
fn cost(factors: Vec<Factor>, relation: &str, work: u64) -> String {
    let stated =
        net(3, relation).onto(Polycyclic::new(factors, ["a", "b", "c"].map(word).to_vec()));
    let certificate = stated.certificate(vec![(member("1", ""), Finding::Bounds)]);
    summary(check(&encode(&certificate), changed(&modest(), |limits| limits.work = work)))
}

#[test]
fn what_commutes_is_passed_over() {
    assert_eq!(cost(vec![factor("2147483647"); 3000], "", 1_000_000), "yes");
    // The free group of class 2 on 30 generators has 465 factors, and 16 million triples.
    let mut factors = vec![factor("7"); 465];
    for (k, (i, j)) in (30..).zip((0..30).flat_map(|j| (0..j).map(move |i| (i, j)))) {
        factors[i as usize].conjugates.push((j, vec![(j, int(1)), (k, int(1))]));
    }
    assert_eq!(cost(factors, "a^7", 1_500_000), "yes");
}

#[test]
fn carries_do_not_set_each_other_off() {
    // Each square is the product of all the later letters.
    let later =
        |i: u32| changed(&factor("2"), |f| f.power = (i + 1..100).map(|j| (j, int(1))).collect());
    let relation = format!("a^{HUGE}");
    assert_eq!(cost((0..100).map(later).collect(), &relation, 1_000_000), "yes");
    assert_eq!(cost((0..100).map(later).collect(), "a^-1", 1_000_000), "Z7");
}

#[test]
fn neither_many_factors_nor_many_digits_need_a_stack() {
    // A cyclic group of order 2^2001 and a dihedral one, where a carry runs through the letters.
    let mut factors = vec![factor("2"); 2001];
    for (next, factor) in (2..).zip(&mut factors[1..2000]) {
        factor.power = vec![(next, int(1))];
    }
    let inverting = changed(&factors[..60].to_vec(), |factors| {
        factors[59].power.clear();
        factors[0].conjugates = (1..60).map(|j| (j, vec![(j, int(-1))])).collect();
    });
    factors[0].power = word("b");
    let n = format!("1{}", "0".repeat(1000));
    let run = move || {
        assert_eq!(cost(factors, &format!("a^-1a^{}a", big("2").0.pow(2001)), 30_000_000), "yes");
        assert_eq!(cost(inverting, "a^2", 30_000_000), "yes");
        assert_eq!(
            cost(tower(0, HEISENBERG).factors, &format!("[b,a^{n}]=c^{n}"), 30_000_000),
            "yes"
        );
    };
    std::thread::Builder::new().stack_size(1 << 17).spawn(run).unwrap().join().unwrap();
}

/// Only the relation of b and c fails. a moves neither of them, but it moves the conjugate.
#[test]
fn a_conjugate_counts_as_moved_when_its_letters_are() {
    let later = "0 c>d d>ce e>cd c<Ce d<c e<cdE, 0, 0, 0";
    assert_eq!(verdict(&format!("0, {later}")), "yes");
    assert_eq!(verdict(&format!("0 d>e e>d d<e e<d, {later}")), "Z3");
}

/// In the Frobenius group of order 20, a² = b inverts c, so it matters on which side of c it lands.
#[test]
fn a_power_that_is_not_central_is_carried_in_its_place() {
    let frobenius = "2=b c>c^2, 2 c>c^4, 5";
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..100 {
        let base = crate::support::random_word(&mut rng, "aac", 4);
        let times = rng.usize(1..6);
        // The element is aᵉcᵏ.
        let step = |(e, k), letter| if letter == 'a' { (e + 1, 2 * k % 5) } else { (e, k + 1) };
        let (e, k) = base.repeat(times).chars().fold((0, 0), step);
        let relation = |k: i32| format!("({base})^{times}=a^{}b^{}c^{k}", e % 2, e / 2 % 2);
        assert_eq!(satisfies(frobenius, &relation(k)), "yes", "{}", relation(k));
        assert_eq!(satisfies(frobenius, &relation(k + 1)), "Z7", "{}", relation(k));
    }
}

#[test]
fn the_last_letter_may_fill_a_machine_word() {
    for letters in [63, 64, 65] {
        let mut group = tower(0, &"2,".repeat(letters as usize));
        group.images = vec![vec![(letters - 1, int(1))]];
        assert_eq!(net(1, "a^2").onto(group.clone()).verdict(), "yes");
        assert_eq!(net(1, "a^3").onto(group).verdict(), "Z7");
    }
}
