//! What automata cost: large honest ones are cheap, and costly ones meet a limit.

use super::builder::*;
use crate::networks::costs::{checking, repeated};

fn within(shown: &Net, work: u64, memory: u64) -> String {
    let limits = changed(&modest(), |limits| (limits.work, limits.memory) = (work, memory));
    summary(check(&encode(&checking(shown)), limits))
}

/// For a group without generators.
fn bare(multiplier: Automaton, points: Vec<u32>) -> Automata {
    Automata::new(vec![multiplier], vec![], points, vec![], vec![])
}

/// Three cycles of blanks, so that all triples are reached if the lengths are coprime. That many
/// products share the listing.
fn cycles(lengths: [u32; 3], products: usize) -> Net {
    let mut automata = bare(vec![vec![(0, 0, 0)]], vec![0]);
    for (number, length) in (1..).zip(lengths) {
        automata.automata.push((1..=length).map(|next| vec![(0, 0, next % length)]).collect());
        add(&mut automata, Product::new(0, 0, number, (0..length).collect()));
    }
    let product = Product::new(1, 2, 3, (0..lengths[2]).collect());
    automata.products.extend(vec![product; products]);
    acting(&automata, "")
}

/// S(p) tells which of the last digits of p are 1, so it takes 2^depth values.
fn subsets(depth: u32) -> Net {
    let mut multiplier = vec![vec![(1, 1, 0), (1, 2, 1), (2, 2, 0)]];
    multiplier.extend((2..=depth).map(|next| vec![(1, 1, next), (2, 2, next)]));
    multiplier.push(vec![]);
    acting(&bare(multiplier, vec![]), "")
}

fn words() -> Net {
    acting(&closed(free(2, 0, 0), ""), "")
}

#[test]
fn a_triple_takes_at_most_16_bytes_and_products_share_it() {
    const TRIPLES: u64 = 59 * 61 * 67;
    assert_eq!(within(&cycles([59, 61, 67], 300), 60 * TRIPLES, 16 * TRIPLES), "yes");
    assert_eq!(within(&cycles([59, 61, 67], 1), 60 * TRIPLES, 8 * TRIPLES), "memory");
    assert_eq!(within(&cycles([59, 61, 67], 1), 5 * TRIPLES, 16 * TRIPLES), "work");
}

#[test]
fn each_listing_is_freed_before_the_next() {
    let mut shown = cycles([29, 31, 37], 0);
    let Representation::Automata(automata) = &mut shown.network.representations[0].1 else {
        unreachable!()
    };
    for [left, right, own] in [[1, 2, 3], [2, 1, 3], [1, 3, 2], [3, 1, 2], [2, 3, 1], [3, 2, 1]] {
        let ends = automata.products[own as usize - 1].ends.clone();
        add(automata, Product::new(left, right, own, ends));
    }
    assert_eq!(within(&shown, 10_000_000, 20 * 29 * 31 * 37), "yes");
}

#[test]
fn each_set_is_listed_once() {
    assert_eq!(within(&subsets(14), 200 << 14, 200 << 14), "yes");
    assert_eq!(subsets(60).verdict(), "work");
}

#[test]
fn a_long_word_takes_linear_time() {
    let (work, memory) = (10_000_000, 1 << 23);
    assert_eq!(within(&words().moves(&[], "(ab)^25000", ""), work, memory), "yes");
    assert_eq!(within(&words().moves(&[1; 50_000], "A^50000b", ""), work, memory), "yes");
    let pump = words().pump(&[], "(ab)^20000 (ab)^5000", "", 20_000, 30_000);
    assert_eq!(within(&pump, work, memory), "yes");
}

#[test]
fn a_spelling_that_keeps_doubling_is_never_written_out() {
    let idle =
        Automata::new(vec![vec![vec![(0, 0, 0)]]], vec![vec![0]; 2], vec![0], vec![], vec![]);
    let doubled = |start: u32, times: usize, relator: &str| {
        let mut automata = closed(idle.clone(), "");
        let last = (0..times).fold(start, |cover, _| multiply(&mut automata, cover, cover));
        automata.closed.push(last);
        acting(&automata, relator).verdict()
    };
    assert_eq!(doubled(0, 15, "a^32768"), "yes");
    assert_eq!(doubled(0, 15, "a^32769"), "U7");
    assert_eq!(doubled(0, 5000, "a^32768"), "U7");
    assert_eq!(doubled(2, 5000, "1"), "yes");
    assert_eq!(doubled(0, 100, &format!("a^{HUGE}")), "memory");
}

#[test]
fn what_is_vast_is_refused_at_once() {
    let at_once = |shown: Net| within(&shown, 1 << 40, 1 << 26);
    assert_eq!(at_once(words().moves(&[], &format!("a^{HUGE}"), "")), "work");
    assert_eq!(at_once(words().moves(&[], "a", &format!("(ab)^{HUGE}"))), "memory");
    assert_eq!(at_once(words().pump(&[], "aa a", "", 1, u32::MAX)), "memory");
}

#[test]
fn automata_are_checked_once_and_each_use_is_charged() {
    let mut wide = closed(free(2, 0, 0), "");
    wide.automata.push(vec![vec![]; 10_000]);
    assert_eq!(repeated(acting(&wide, "").moves(&[], "a", ""), 1000).verdict(), "yes");
    wide.automata[0].extend(vec![vec![]; 10_000]);
    let costly = [
        ("states", acting(&wide, "").moves(&[], "a", "")),
        ("word", words().moves(&[], "a^4000", "")),
        ("subgroup", words().moves(&[], "a", &"1 ".repeat(4000))),
        ("loop", words().pump(&[], "a^4000 a", "", 1, 2)),
    ];
    for (name, shown) in costly {
        assert_eq!(shown.verdict(), "yes", "{name}");
        assert_eq!(repeated(shown, 4000).verdict(), "work", "{name}");
    }
    // Each expression is compared with the whole point.
    assert_eq!(words().moves(&[1; 4000], "a", &"1 ".repeat(4000)).verdict(), "work");
}

/// Small networks that would each take at least 100 MB.
#[cfg(target_os = "linux")]
pub fn swelling() -> [(&'static str, Certificate); 2] {
    [("sets", checking(&subsets(60))), ("triples", checking(&cycles([499, 503, 509], 1)))]
}
