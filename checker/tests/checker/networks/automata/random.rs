//! Seeded comparisons with `naive`.

use super::builder::*;
use super::naive::{act, failed, failures, image, is_point, state_after, trimmed};
use crate::support::{random_word, reduced};
use fastrand::Rng;
use std::collections::BTreeSet;

/// Those of S₃.
const RELATORS: &str = "aa bbb abab";

/// All strings of this length, in the digits that are less than `base`.
fn strings(base: u32, length: u32) -> Vec<Vec<u32>> {
    let spell = |n: u32| (0..length).map(|place| n / base.pow(place) % base).collect();
    (0..base.pow(length)).map(spell).collect()
}

/// S₃ on three strings, and on two more by its sign.
fn symmetric(rng: &mut Rng, mut strings: Vec<Vec<u32>>) -> Automata {
    rng.shuffle(&mut strings);
    permuting(&strings[..5], &[vec![1, 0, 2, 4, 3], vec![1, 2, 0, 3, 4]])
}

fn toggle(ends: &mut Vec<u32>, state: u32) {
    match ends.iter().position(|end| *end == state) {
        Some(place) => drop(ends.remove(place)),
        None => ends.push(state),
    }
}

/// Makes one small change, which keeps X1, P3, U1 and U2.
fn mutate(rng: &mut Rng, it: &mut Automata) {
    let (symbols, products) = (it.symbols.len(), it.products.len());
    let number = rng.usize(..it.automata.len());
    let (in_multiplier, states) =
        (rng.u32(..it.automata[0].len() as u32), it.automata[number].len());
    match rng.u8(..if products == 0 { 4 } else { 7 }) {
        0 => toggle(&mut it.symbols[rng.usize(..symbols)], in_multiplier),
        1 => toggle(&mut it.points, in_multiplier),
        2 | 3 => {
            let (edges, digits) =
                (&mut it.automata[number][rng.usize(..states)], (rng.u32(..3), rng.u32(..3)));
            edges.retain(|edge| (edge.0, edge.1) != digits);
            edges.extend(rng.bool().then(|| (digits.0, digits.1, rng.u32(..states as u32))));
            edges.sort();
        }
        4 => {
            let product = &mut it.products[rng.usize(..products)];
            let states = it.automata[product.automaton as usize].len() as u32;
            toggle(&mut product.ends, rng.u32(..states));
        }
        5 => {
            let number = rng.usize(..products);
            let product = &mut it.products[number];
            let factor = if rng.bool() { &mut product.left } else { &mut product.right };
            *factor = rng.u32(..=(symbols + number) as u32);
        }
        _ => {
            let place = rng.usize(..it.closed.len());
            it.closed[place] = rng.u32(..=(symbols + products) as u32);
        }
    }
}

/// Checks that the verdict is one of the failures, or yes if there is none.
fn agreed(verdict: String, failures: &[&str]) -> String {
    let agrees = failures.contains(&&*verdict) || (failures.is_empty() && verdict == "yes");
    assert!(agrees, "{verdict}, not {failures:?}");
    verdict
}

#[test]
fn a_mutant_is_accepted_just_if_it_meets_the_conditions_and_then_it_is_an_action() {
    let (mut rng, mut seen) = (Rng::with_seed(18), BTreeSet::new());
    for _ in 0..1200 {
        let mut mutant = symmetric(&mut rng, strings(3, 2));
        // The composites are made before the change, or after it.
        let is_early = rng.bool();
        if is_early {
            mutate(&mut rng, &mut mutant);
        }
        mutant = closed(mutant, RELATORS);
        if !is_early {
            mutate(&mut rng, &mut mutant);
        }
        let verdict = agreed(acting(&mutant, RELATORS).verdict(), &failures(&mutant, RELATORS));
        for u in strings(3, 3).iter().filter(|u| verdict == "yes" && is_point(&mutant, u)) {
            assert!((0..4).all(|symbol| is_point(&mutant, &image(&mutant, u, symbol))));
            for relator in RELATORS.split(' ').chain(["aA", "Aa", "bB", "Bb"]) {
                assert_eq!(act(&mutant, u, relator), trimmed(u));
            }
        }
        seen.insert(verdict);
    }
    assert_eq!(Vec::from_iter(seen), ["U3", "U4", "U5", "U6", "U7", "yes"]);
}

#[test]
fn random_multipliers_fail_where_they_do_by_brute_force() {
    let (mut rng, mut seen) = (Rng::with_seed(21), BTreeSet::new());
    for _ in 0..3000 {
        // Blanks lead each state to itself, so U3 holds. U7 does not, but is checked last.
        let (states, mut multiplier) = (rng.u32(2..7), Automaton::new());
        for state in 0..states {
            let mut edge = |n: u32| (rng.u8(..3) == 0).then(|| (n / 3, n % 3, rng.u32(..states)));
            multiplier
                .push([(0, 0, state)].into_iter().chain((1..9).filter_map(&mut edge)).collect());
        }
        let mut ends = || Vec::from_iter((0..states).filter(|_| rng.bool()));
        let automata = Automata::new(vec![multiplier], vec![ends(); 2], ends(), vec![], vec![0; 2]);
        let verdict = acting(&automata, "").verdict();
        assert_eq!(verdict, failures(&automata, "")[0], "{automata:?}");
        seen.insert(verdict);
    }
    assert_eq!(Vec::from_iter(seen), ["U4", "U5", "U7"]);
}

fn letters(rng: &mut Rng, longest: usize) -> String {
    reduced(&random_word(rng, "aAbB", longest))
}

#[test]
fn words_move_the_points_that_they_do_by_brute_force() {
    let (mut rng, mut seen) = (Rng::with_seed(19), BTreeSet::new());
    for _ in 0..40 {
        // Blanks stand anywhere, and the other digit is the greatest.
        let mut strings = strings(2, 4);
        strings.iter_mut().flatten().for_each(|digit| *digit *= u32::MAX);
        let automata = closed(symmetric(&mut rng, strings.clone()), RELATORS);
        for z in strings.iter().cycle().take(48) {
            let (u, b) = (letters(&mut rng, 12), letters(&mut rng, 6));
            let fixes =
                |word: &str| !is_point(&automata, z) || act(&automata, z, word) == trimmed(z);
            let conditions =
                [("U9", is_point(&automata, z)), ("U10", fixes(&b)), ("U11", !fixes(&u))];
            let shown = acting(&automata, RELATORS).moves(z, &format!("({u})"), &b);
            seen.insert(agreed(shown.verdict(), &failed(&conditions)));
        }
    }
    assert_eq!(Vec::from_iter(seen), ["U10", "U11", "U9", "yes"]);
}

#[test]
fn a_pump_is_accepted_just_if_it_is_one_by_brute_force() {
    let (mut rng, mut seen) = (Rng::with_seed(20), BTreeSet::new());
    for (rank, gap) in [(2, 0), (2, 1), (1, 0), (1, 2)] {
        let automata = closed(free(rank, gap, 2 - rank as usize), "");
        for _ in 0..400 {
            let w = letters(&mut rng, 3);
            let g = reduced(&(letters(&mut rng, 2) + &w.repeat(3)));
            let y = act(&automata, &[], &g);
            let from = rng.usize(..=y.len() + 1);
            let to = from + rng.usize(1..=4);
            let padded = Vec::from_iter((0..to.max(y.len())).map(|place| digit(&y, place)));
            let pumped = trimmed(&[&padded[..to], &padded[from..]].concat());
            let (mut u, mut loops) = (y.clone(), true);
            for symbol in symbols(&w) {
                let v = image(&automata, &u, symbol);
                loops &= state_after(&automata, &u, &v, from) == state_after(&automata, &u, &v, to);
                u = v;
            }
            let failures = failed(&[("U13", loops), ("U14", u == pumped && u != y)]);
            let a = format!("({g}) ({w})");
            let shown = acting(&automata, "").pump(&[], &a, "", from as u32, to as u32);
            seen.insert(agreed(shown.verdict(), &failures));
        }
    }
    assert_eq!(Vec::from_iter(seen), ["U13", "U14", "yes"]);
}
