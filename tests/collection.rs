//! Collection in polycyclic groups. Matrices and coset enumeration say what the answers are.

use dehn::{Method, Options};
use fastrand::Rng;
use itertools::Itertools;
use num_bigint::BigInt;

const HEISENBERG: &str = "<a, b, c | [a, b] = c, [a, c], [b, c]>";
/// The place of the version in a certificate.
const VERSION: usize = 4;

type Word = Vec<(String, BigInt)>;

/// The answers, and the certificate.
#[track_caller]
fn solve(method: Method, problem: &str) -> (Vec<String>, Vec<u8>) {
    let mut options = Options::default();
    options.threads = 1;
    options.method = method;
    options.timeout = std::time::Duration::from_secs(600);
    let outcome = dehn::solve(&dehn::parse(problem).unwrap(), &options);
    assert!(outcome.faults.is_empty(), "{problem}\n{:?}", outcome.faults);
    let answers = outcome.replies.iter().map(|reply| reply.answer()).collect();
    (answers, outcome.certificate.unwrap_or_default())
}

#[track_caller]
fn answers(group: &str, expected: &[(&str, &str)]) -> Vec<u8> {
    let problem = format!("{group}\n{}", expected.iter().map(|(question, _)| question).join("\n"));
    let (answers, certificate) = solve(Method::Collection, &problem);
    assert_eq!(answers, expected.iter().map(|(_, answer)| *answer).collect_vec(), "{problem}");
    certificate
}

fn word<'a>(syllables: impl IntoIterator<Item = (&'a String, i64)>) -> Word {
    syllables.into_iter().map(|(name, exponent)| (name.clone(), exponent.into())).collect()
}

fn inverse(word: &[(String, BigInt)]) -> Word {
    word.iter().rev().map(|(name, exponent)| (name.clone(), -exponent)).collect()
}

fn text(word: &[(String, BigInt)]) -> String {
    word.iter().map(|(name, exponent)| format!("{name}^{exponent}")).chain(["1".into()]).join("*")
}

/// The relator by⁻¹ · letter · by · image⁻¹.
fn conjugation(letter: &String, by: &String, image: &Word) -> Word {
    [word([(by, -1), (letter, 1), (by, 1)]), inverse(image)].concat()
}

/// The presentation in a random order, with each relator inverted, rotated and split at random.
fn disguised(rng: &mut Rng, generators: &[String], mut relators: Vec<Word>) -> String {
    let mut generators = generators.to_vec();
    rng.shuffle(&mut generators);
    rng.shuffle(&mut relators);
    let mut relations = relators.into_iter().map(|relator| {
        let mut relator = if rng.bool() { inverse(&relator) } else { relator };
        let length = relator.len();
        relator.rotate_left(rng.usize(..length));
        let (left, right) = relator.split_at(rng.usize(..=length));
        format!("{} = {}", text(left), text(&inverse(right)))
    });
    format!("<{} | {}>", generators.join(", "), relations.join(", "))
}

#[test]
fn a_proof_grows_with_the_digits_and_is_of_version_1() {
    let problem = format!("{HEISENBERG}\n[a^(10^30), b^(10^30)] = c^(10^60)");
    let (answers, certificate) = solve(Method::Auto, &problem);
    assert_eq!(answers, ["yes"]);
    assert!(certificate.len() < 24_000 && certificate[VERSION] == 1, "{}", certificate.len());
}

#[test]
fn unitriangular_groups_agree_with_their_matrices_in_any_spelling() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let size = 3 + seed as usize % 4;
        let places = (1..size).flat_map(|gap| (0..size - gap).map(move |i| (i, i + gap)));
        let places = places.collect_vec();
        let name = |(i, j): (usize, usize)| format!("e{i}{j}");
        let mut relators = Vec::new();
        for (&x, &y) in places.iter().sorted().tuple_combinations() {
            let [m, n] = [(); 2].map(|()| if rng.bool() { 1 } else { -1 });
            let mut relator = word([(&name(x), m), (&name(y), n), (&name(x), -m), (&name(y), -n)]);
            relator.extend((x.1 == y.0).then(|| (name((x.0, y.1)), (-m * n).into())));
            // The relations between two long commutators follow from the others.
            if x.1 == y.0 || x.1 - x.0 < 3 || y.1 - y.0 < 3 {
                relators.push(relator);
            }
        }
        let unit = |i| (0..size).map(|j| BigInt::from(u8::from(i == j))).collect_vec();
        let mut matrix = (0..size).map(unit).collect_vec();
        let mut left = Word::new();
        for _ in 0..10 {
            let ((i, j), n) = (places[rng.usize(..places.len())], rng.i64(-9999..9999));
            left.push((name((i, j)), n.into()));
            matrix.iter_mut().for_each(|row| row[j] = &row[j] + &row[i] * n);
        }
        let mut right = Word::new();
        for &(i, j) in &places {
            let n = matrix[i][j].clone();
            matrix[i] = matrix[i].iter().zip(&matrix[j]).map(|(x, y)| x - y * &n).collect();
            right.push((name((i, j)), n));
        }
        let group = disguised(rng, &places.iter().copied().map(name).collect_vec(), relators);
        let equality = format!("{} = {}", text(&left), text(&right));
        let near_miss = format!("{equality}*{}^30", name((0, size - 1)));
        assert_eq!(answers(&group, &[(&equality, "yes"), (&near_miss, "no")])[VERSION], 1);
    }
}

#[test]
fn the_conjugates_by_an_inverse_are_derived() {
    for seed in 0..9 {
        let rng = &mut Rng::with_seed(seed);
        let rank = 2 + seed as usize % 3;
        let names = (0..=rank).map(|i| format!("x{i}")).collect_vec();
        let (stable, basis) = names.split_last().unwrap();
        let unit = |i| (0..rank).map(|j| i64::from(i == j)).collect_vec();
        let mut matrix = (0..rank).map(unit).collect_vec();
        for i in (0..rank).cycle().take(2 * rank) {
            let (j, factor) = ((i + 1) % rank, rng.i64(1..3));
            matrix[i] = matrix[i].iter().zip(&matrix[j]).map(|(x, y)| x + factor * y).collect();
        }
        let commutators = basis.iter().tuple_combinations();
        let mut relators =
            commutators.map(|(x, y)| conjugation(x, y, &word([(x, 1)]))).collect_vec();
        for (letter, row) in basis.iter().zip(&matrix) {
            let mut image = word(basis.iter().zip(row.iter().copied()));
            rng.shuffle(&mut image);
            relators.push(conjugation(letter, stable, &image));
        }
        let mut vector = unit(0).into_iter().map(BigInt::from).collect_vec();
        for _ in 0..11 {
            let entry = |j: usize| vector.iter().zip(&matrix).map(|(x, row)| x * row[j]).sum();
            vector = (0..rank).map(entry).collect();
        }
        let image = text(&basis.iter().cloned().zip(vector).collect_vec());
        let back = format!("{stable}^11*{image}*{stable}^-11");
        let expected = [(&format!("{back} = x0")[..], "yes"), (&format!("{back} = x1")[..], "no")];
        answers(&disguised(rng, &names, relators), &expected);
    }
}

#[test]
fn an_inconsistent_presentation_has_the_order_that_enumeration_gives() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let names = (0..rng.usize(3..6)).map(|i| format!("g{i}")).collect_vec();
        let tail =
            |rng: &mut Rng, first: usize| word(names[first..].iter().map(|x| (x, rng.i64(-1..2))));
        let prime = rng.i64(2..4);
        let mut relators = Vec::new();
        for (i, x) in names.iter().enumerate() {
            relators.push([word([(x, prime * rng.i64(1..4))]), tail(rng, i + 1)].concat());
            for (j, y) in names.iter().enumerate().skip(i + 1) {
                let sign = if (i, j) == (0, 1) || rng.u8(..8) == 0 { -1 } else { 1 };
                relators.push(conjugation(y, x, &[word([(y, sign)]), tail(rng, j + 1)].concat()));
            }
        }
        let group = disguised(rng, &names, relators);
        let (order, _) = solve(Method::Cosets, &format!("{group}\norder"));
        answers(&group, &[("order", &order[0])]);
    }
}

#[test]
fn a_power_commutator_presentation_gives_the_order_of_a_large_p_group() {
    let pairs = (0..5).tuple_combinations::<(usize, usize)>().collect_vec();
    let power = |i: usize| if i < 5 { format!("g{i}^5 = g{}", 15 + i) } else { format!("g{i}^5") };
    let commutator = |(i, j)| match pairs.iter().position(|pair| *pair == (i, j)) {
        Some(place) => format!("[g{j}, g{i}] = g{}", 5 + place),
        None => format!("[g{j}, g{i}]"),
    };
    let relations = (0..20).map(power).chain((0..20).tuple_combinations().map(commutator));
    let generators = (0..20).map(|i| format!("g{i}")).join(", ");
    answers(
        &format!("<{generators} | {}>", relations.format(", ")),
        &[("order", "95367431640625"), ("order g0*g1", "25"), ("order <g0, g1*g3>", "3125")],
    );
}

#[test]
fn extra_relators_lower_the_relative_orders() {
    answers(
        "<a, b, c | [a, b] = c, [a, c], [b, c], a^(10^6), b^(10^6)>",
        &[("order", "1000000000000000000"), ("order a*b", "2000000"), ("c^(10^6) = 1", "yes")],
    );
    answers("<a, b | b^a = b^2, a^100>", &[("order b", "1267650600228229401496703205375")]);
}

#[test]
fn nested_commutators_get_letters() {
    answers("<a, b | [[a, b], a], [[b, a], b]>", &[("[a^1000, b^-777] = [b, a]^777000", "yes")]);
    answers(
        "<a, b | [[[a, b], a], a], [[[a, b], a], b], [[[a, b], b], a], [[[a, b], b], b]>",
        &[
            ("[[a^1000, b^777], a^55] = [[a, b], a]^(777000*55)", "yes"),
            ("[[a, b], a]^100000 = [[a, b], b]", "no"),
            ("order [[a, b], b]", "infinite"),
        ],
    );
}

#[test]
fn a_product_may_replace_a_generator() {
    answers("<a, b | a^2*b^2>", &[("(a*b)^(10^20)*a*(a*b)^(10^20) = a", "yes")]);
    answers("<a, b | a^2, b^2, (a*b)^(10^20)>", &[("order", "200000000000000000000")]);
}

#[test]
fn huge_powers_of_products_are_collected() {
    let binomial = "(a*b)^(10^9) = a^(10^9)*b^(10^9)*c^(-(10^9)*(10^9 - 1)/2)";
    answers(HEISENBERG, &[(binomial, "yes"), ("(a*b)^(10^30) = a^(10^30)*b^(10^30)", "no")]);
    answers(
        "<x, y, r | [x, y], r^6, x^r = y, y^r = x^-1*y>",
        &[
            ("(x^(10^20)*r)^6 = 1", "yes"),
            ("order x^5*r^2", "3"),
            ("(y*r^3)^(10^20 + 1) = 1", "no"),
        ],
    );
}

#[test]
fn an_affine_action_may_be_on_few_vectors_or_on_many() {
    // The second exponent is a multiple of every prime below 20.
    for exponent in [1, 9_699_690] {
        let question = format!("[a^(10^9), b^(10^9)] = c^(10^18 + {exponent})");
        assert_eq!(answers(HEISENBERG, &[(&question, "no")])[VERSION], 1);
    }
}

#[test]
fn a_member_is_sifted_through_an_induced_sequence() {
    answers(
        HEISENBERG,
        &[
            ("c^(10^20) in <a^(10^10), b^(10^10)>", "yes"),
            ("a*c^-7 in <a^89*b, a^144*c, b>", "yes"),
            ("(a*b)^1001 in <a*b>", "yes"),
            ("c in <a^2, b>", "unknown"),
        ],
    );
}

#[test]
fn a_group_that_is_not_polycyclic_is_left_alone() {
    for group in ["<a, b | a^b = a^2>", "<a, b | a^2, b^3>", "<a, b, t | a^t = b, b^t = a*b>"] {
        answers(group, &[("[a^1000, b^1000] = 1", "unknown")]);
    }
}
