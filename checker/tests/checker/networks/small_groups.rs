//! Each inequality, against the subgroups of some small groups: whatever is accepted is true.

use super::enumerator::{moves, spell};
use super::finite::{Finite, Schreier, small_groups, written};
use super::support::*;
use crate::support::inverted;
use fastrand::Rng;
use std::collections::BTreeSet;

/// Runs seeded trials in each group, and checks that just these verdicts come up.
fn trials(count: usize, verdicts: &[&str], trial: impl Fn(&Finite, &mut Rng) -> String) {
    let mut rng = Rng::with_seed(3);
    let mut seen = BTreeSet::new();
    for group in small_groups() {
        seen.extend((0..count).map(|_| trial(&group, &mut rng)));
    }
    assert_eq!(Vec::from_iter(seen), verdicts);
}

/// The network's verdict. If it is accepted, its bounds on these pairs are confirmed.
fn confirmed(group: &Finite, shown: &Net, pairs: &[(&str, &str)]) -> String {
    let verdict = shown.verdict();
    if verdict == "yes" {
        group.confirm(shown, pairs);
    }
    verdict
}

fn is_in(inner: u32, outer: u32) -> bool {
    inner & !outer == 0
}

#[test]
fn every_triangle_keeps_exact_intervals() {
    for group in small_groups() {
        let mut shown = group.net();
        let numbers: Vec<u32> = group.lists.values().map(|text| shown.store(list(text))).collect();
        let loops = shown.store(vec![]);
        let (mut claims, mut answers) = (Vec::new(), Vec::new());
        for (text, &b) in group.lists.values().zip(&numbers) {
            let moves = moves(&shown.stated, &list(text));
            let exact = |&a| Inference::Cosets { a, b, loops, moves: moves.clone(), exact: true };
            shown.network.inferences.extend(numbers.iter().map(exact));
            claims.extend([(size(text), Finding::Bounds), (index(text), Finding::Bounds)]);
            answers
                .extend([group.index(text, ""), group.index("a b", text)].map(|n| n.to_string()));
        }
        for &a in &numbers {
            for &b in &numbers {
                let triangles = numbers.iter().map(|&c| Inference::Triangle { a, b, c });
                shown.network.inferences.extend(triangles);
            }
        }
        let limits = changed(&modest(), |limits| limits.work = 1 << 26);
        assert_eq!(summary(check(&encode(&shown.certificate(claims)), limits)), answers.join(", "));
    }
}

/// Perhaps gives a low from a larger subgroup than B, and a high from a smaller one.
fn loosely(group: &Finite, rng: &mut Rng, mut shown: Net, a: &str, b: &str) -> Net {
    let larger = group.any_list(rng, |other| is_in(group.span(b), other));
    let smaller = group.any_list(rng, |other| is_in(other, group.span(b)));
    shown = match rng.u8(..5) {
        0 => shown,
        1 if group.index(a, b) > 1 && !a.contains(' ') => shown.outside(a, b, group.on_cosets(b)),
        2 => shown.orbit(group.on_cosets(b), 0, a, b),
        _ => shown.orbit(group.on_cosets(larger), 0, a, b),
    };
    match rng.u8(..4) {
        0 => shown,
        1 => shown.enumerate(a, b, false),
        _ => {
            shown.enumerate(a, smaller, false).enumerate(smaller, b, false).triangle(a, smaller, b)
        }
    }
}

#[test]
fn a_triangle_keeps_loose_intervals_true() {
    trials(150, &["yes"], |group, rng| {
        // Half of the time, a subgroup is inside the one before it.
        let mut next = |outer: u32| {
            let anywhere = rng.bool();
            group.any_list(rng, |other| anywhere || is_in(other, outer))
        };
        let a = next(u32::MAX);
        let b = next(group.span(a));
        let c = next(group.span(b));
        let pairs = [(a, b), (b, c), (a, c)];
        let mut shown = group.net().enumerate(b, a, false).enumerate(c, b, false);
        for (x, y) in pairs {
            shown = loosely(group, rng, shown, x, y);
        }
        confirmed(group, &shown.triangle(a, b, c), &pairs)
    });
}

#[test]
fn a_normaliser_is_accepted_just_if_it_is_one() {
    for group in small_groups() {
        for b in group.lists.values() {
            for a in group.lists.values() {
                let mut shown = group.net().enumerate(a, b, true);
                let mut normalises = true;
                for (x, y) in
                    a.split_whitespace().flat_map(|x| b.split_whitespace().map(move |y| (x, y)))
                {
                    let conjugates = format!("({y})^({x}) ({y})^(({x})^-1)");
                    normalises &= group.index(&conjugates, b) == 1;
                    shown = conjugates.split(' ').fold(shown, |net, w| net.enumerate(w, b, false));
                }
                let both = format!("{a} {b}");
                let verdict = confirmed(&group, &shown.normalises(a, b, &both), &[(&both, b)]);
                assert_eq!(verdict, if normalises { "yes" } else { "I4" });
            }
        }
    }
}

#[test]
fn a_centraliser_is_accepted_just_if_it_is_one() {
    trials(100, &["I6", "I7", "yes"], |group, rng| {
        let (u, b, anywhere) = (group.any_element(rng), group.any_list(rng, |_| true), rng.bool());
        let a = group.any_list(rng, |other| anywhere || is_in(other, group.span(b)));
        let [of_a, of_b] = [a, b].map(|text| {
            Vec::from_iter(text.split_whitespace().map(|l| format!("[{u},{l}]"))).join(" ")
        });
        let shown = group.net().enumerate(a, b, true).enumerate(&of_b, "", true);
        let shown = shown.centralises(a, b, &u);
        let verdict = confirmed(group, &shown, &[(&of_a, "")]);
        match (group.index(a, b), group.index(&of_b, "")) {
            (1, 1) => assert_eq!(shown.ask(size(&of_a)), "1"),
            (1, _) => assert_eq!(verdict, "I7"),
            _ => assert_eq!(verdict, "I6"),
        }
        verdict
    });
}

#[test]
fn a_period_is_accepted_just_if_it_is_the_index() {
    trials(200, &["I2", "I3", "yes"], |group, rng| {
        let (u, b, n) = (group.any_element(rng), group.any_list(rng, |_| true), rng.u32(1..=6));
        let powers = (1..=n).filter(|k| n % k == 0).map(|k| format!("({u})^{k}"));
        let shown = powers.fold(group.net(), |net, power| net.enumerate(&power, b, true));
        let verdict = confirmed(group, &shown.period(&u, b, n), &[(&u, b)]);
        assert_eq!(verdict == "yes", group.index(&u, b) == n);
        verdict
    });
}

#[test]
fn a_power_gives_a_true_bound() {
    trials(60, &["I1", "yes"], |group, rng| {
        let (u, n) = (group.any_element(rng), rng.i32(-6..=6));
        confirmed(group, &group.net().power(&u, n), &[(&u, &format!("({u})^{n}"))])
    });
}

/// Where a word in symbols takes a point, and its label as an expression.
fn trace(map: &Schreier, mut point: usize, symbols: &[usize]) -> (usize, String) {
    let mut label = String::new();
    for symbol in symbols {
        let edges = &map[symbol / 2];
        if symbol % 2 == 0 {
            label += &edges[point].1;
            point = edges[point].0 as usize;
        } else {
            point = edges.iter().position(|(end, _)| *end as usize == point).unwrap();
            label += &inverted(&edges[point].1);
        }
    }
    (point, written(&label))
}

/// The labels of each relator at each point.
fn relator_labels(source: &Finite, map: &Schreier) -> BTreeSet<String> {
    let relators = source.relations.split(' ').map(|relation| match relation.split_once('=') {
        Some((left, right)) => spell(&expression(&format!("({left})({right})^-1"))),
        None => spell(&expression(relation)),
    });
    relators.flat_map(|word| (0..map[0].len()).map(move |p| trace(map, p, &word).1)).collect()
}

/// The rewriting for a subgroup, followed by a homomorphism. Sometimes one label is spoilt.
fn random_map(source: &Finite, target: &Finite, subgroup: &str, rng: &mut Rng) -> Schreier {
    let homomorphism = loop {
        let images = [(); 2].map(|()| vec![(0, rng.choice(&target.words).unwrap().clone())]);
        if relator_labels(source, &images).iter().all(|label| target.element(label) == 0) {
            break images;
        }
    };
    let mut map = source.schreier(subgroup);
    for (_, label) in map.iter_mut().flatten() {
        let image = trace(&homomorphism, 0, &spell(&expression(label))).1;
        *label = spell(&expression(&image)).iter().map(|s| ['a', 'A', 'b', 'B'][*s]).collect();
    }
    if rng.u8(..5) == 0 {
        let point = rng.usize(..map[0].len());
        map[rng.usize(..2)][point].1 += rng.choice(&target.words).unwrap();
    }
    map
}

fn transfers(stabiliser: impl Fn(&Finite, &mut Rng) -> String, verdicts: &[&str]) {
    let targets = small_groups();
    trials(40, verdicts, |source, rng| {
        let target = if rng.bool() { source } else { rng.choice(&targets).unwrap() };
        let subgroup = stabiliser(source, rng);
        let map = random_map(source, target, &subgroup, rng);
        let anywhere = rng.u8(..8) == 0;
        let fixes = |other| is_in(other, source.span(&subgroup));
        let [a, b] = [(); 2].map(|()| source.any_list(rng, |other| anywhere || fixes(other)));
        let image = |text| {
            let labels = list(text).into_iter().map(|element| trace(&map, 0, &spell(&element)).1);
            labels.collect::<Vec<_>>().join(" ")
        };
        let (a_image, b_image, labels) = (image(a), image(b), relator_labels(source, &map));
        let edges =
            map.each_ref().map(|edges| Vec::from_iter(edges.iter().map(|(q, w)| (*q, &**w))));

        // Only group 0 can be asked about, so each of the two takes a turn as that.
        let network = |stated: &Finite, other: &Finite, from: u32, b: &str, b_image: &str| {
            let mut shown = stated.net().group(2, other.relations);
            shown = shown.map(from, 1 - from, &[&edges[0], &edges[1]]).within(1 - from);
            shown = labels.iter().fold(shown, |net, label| net.enumerate(label, "", false));
            shown = shown.orbit(target.on_cosets(b_image), 0, &a_image, b_image).within(from);
            shown.enumerate(a, b, false).transfer(0, a, b)
        };
        let verdict = confirmed(source, &network(source, target, 0, b, &b_image), &[(a, b)]);
        let respects = labels.iter().all(|label| target.element(label) == 0);
        let fixed = fixes(source.span(a) | source.span(b));
        assert_eq!(
            verdict,
            if !respects {
                "V3"
            } else if !fixed {
                "V4"
            } else {
                "yes"
            }
        );
        if verdict == "yes" {
            target.confirm(&network(target, source, 1, b, &b_image), &[(&a_image, &b_image)]);
            // The bounds meet just if the map is one-to-one on ⟨A⟩.
            let (order, order_of_image) = (source.index(a, ""), target.index(&a_image, ""));
            let expected = if order == order_of_image { order.to_string() } else { "N3".into() };
            assert_eq!(network(source, target, 0, "", "").ask(size(a)), expected);
        }
        verdict
    });
}

#[test]
fn a_homomorphism_transfers_true_bounds() {
    transfers(|_, _| "a b".into(), &["V3", "yes"]);
}

#[test]
fn a_rewriting_transfers_true_bounds() {
    transfers(|group, rng| group.any_list(rng, |other| other != 1).into(), &["V3", "V4", "yes"]);
}

/// The orbit of (point, 0), found place by place.
fn orbit(action: &Action, point: u32, elements: &str) -> BTreeSet<(u32, i64)> {
    let small = |Int(n): &Int| i64::try_from(n).unwrap();
    let step = |(p, k): (u32, i64), symbol: &usize| {
        // The words of the lists have no inverse letters.
        let (q, shift) = &action.images[symbol / 2][p as usize];
        (*q, (k + small(shift)).rem_euclid(small(&action.modulus)))
    };
    let words: Vec<_> = list(elements).iter().map(|element| spell(element)).collect();
    let (mut orbit, mut pending) = (BTreeSet::new(), vec![(point, 0)]);
    while let Some(place) = pending.pop() {
        if orbit.insert(place) {
            pending.extend(words.iter().map(|word| word.iter().fold(place, step)));
        }
    }
    orbit
}

#[test]
fn an_orbit_with_shifts_has_its_true_size() {
    trials(150, &["O4", "yes"], |group, rng| {
        let action = group.induced(&group.any_element(rng), rng.i64(-3..=3));
        let z = rng.u32(..action.points);
        let a = group.any_list(rng, |_| true);
        let b = group.any_list(rng, |other| other.count_ones() <= 4);
        let verdict = confirmed(group, &group.net().orbit(action.clone(), z, a, b), &[(a, b)]);
        assert_eq!(verdict == "yes", orbit(&action, z, b).len() == 1);
        let order = group.index(a, "");
        let regular = orbit(&action, z, a).len() == order as usize;
        let shown = group.net().enumerate(a, "", false).orbit(action, z, a, "");
        assert_eq!(shown.ask(size(a)), if regular { order.to_string() } else { "N3".into() });
        verdict
    });
}

#[test]
fn part_of_an_enumeration_gives_true_bounds() {
    trials(200, &["E3", "O2", "yes"], |group, rng| {
        let [a, b] = [(); 2].map(|()| group.any_list(rng, |_| true));
        // The table may be that of a group with a relator less.
        let mut shown = group.net();
        let mut moves = moves(&shown.stated, &list(b));
        match rng.u8(..3) {
            0 => moves.truncate(rng.usize(..=moves.len())),
            1 => {
                let skipped = rng.u32(4..7);
                moves.iter_mut().filter(|(_, what)| *what == skipped).for_each(|step| step.1 = 7);
            }
            _ => {}
        }
        shown = shown.cosets([a, b, "1"], &moves, rng.bool());
        confirmed(group, &shown, &[(a, b)])
    });
}

#[test]
fn classes_tell_apart_just_the_elements_that_are_not_conjugate() {
    let mut rng = Rng::with_seed(4);
    for group in small_groups() {
        let elements: Vec<_> = group.words.iter().map(|word| written(word)).collect();
        for u in &elements {
            let class = elements.iter().map(|g| group.element(&format!("({u})^({g})")));
            let class: BTreeSet<_> = class.collect();
            let other = group.induced(&group.any_element(&mut rng), rng.i64(..).signum());
            let points = other.points;
            let mut shown = group.net();
            shown.represent(Representation::Action(group.induced(u, 1)));
            shown.represent(Representation::Action(other));
            for v in &elements {
                let by = |representation, point, swapped| {
                    shown.find(conjugate(u, v), Finding::Classes { representation, point, swapped })
                };
                let conjugate = class.contains(&group.element(v));
                assert_eq!(by(0, 0, false), if conjugate { "J8" } else { "no" });
                if conjugate {
                    assert!(["J7", "J8"].contains(&&*by(1, rng.u32(..points), rng.bool())));
                }
            }
        }
    }
}
