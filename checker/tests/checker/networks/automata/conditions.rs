//! Near misses of U1 to U7, and the false theorems that each condition keeps out.

use super::builder::*;
use super::naive::failures;
use crate::support::Error;

/// The group ⟨a | a², a³⟩ is trivial.
const TRIVIAL: &str = "aa aaa";

fn swap(relators: &str) -> Automata {
    closed(permuting(&digits(2), &[vec![1, 0]]), relators)
}

/// The verdict on the action of ⟨a | a²⟩ on two points, after a change.
fn after(change: impl FnOnce(&mut Automata)) -> String {
    acting(&changed(&swap("aa"), change), "aa").verdict()
}

/// The element is 1, and only this condition stands in the way of a proof that it is not.
fn assert_foiled(automata: &Automata, relators: &str, element: &str, condition: &str) {
    assert_eq!(failures(automata, relators), [condition]);
    let forgery = acting(automata, relators).moves(&[], element, "");
    assert_eq!(forgery.ask(member(element, "")), condition);
}

#[test]
fn there_is_an_automaton_and_each_has_a_state() {
    assert_eq!(after(|_| {}), "yes");
    assert_eq!(after(|it| it.automata.push(vec![vec![]])), "yes");
    assert_eq!(after(|it| it.automata.push(vec![])), "U1");
    assert_eq!(after(|it| it.automata[0].clear()), "U1");
    assert_eq!(after(|it| it.automata.clear()), "U1");
}

#[test]
fn edges_are_in_order_even_where_nothing_leads() {
    let with = |edges: &[(u32, u32, u32)]| after(|it| it.automata.push(vec![vec![], edges.into()]));
    assert_eq!(with(&[(0, 0, 1), (0, u32::MAX, 0), (1, 0, 0), (u32::MAX, u32::MAX, 1)]), "yes");
    assert_eq!(with(&[(0, 0, 0), (0, 0, 1)]), "U2");
    assert_eq!(with(&[(1, 2, 0), (1, 1, 0)]), "U2");
    assert_eq!(with(&[(0, 0, 0), (2, 0, 0), (1, 3, 0)]), "U2");
    assert_eq!(with(&[(0, 0, 2)]), "X1");
    assert_eq!(with(&[(0, 0, u32::MAX)]), "X1");
}

#[test]
fn what_is_cited_is_there() {
    let good = swap("aa");
    let [states, product_states] = [0, 1].map(|number| good.automata[number].len() as u32);
    // Covers 0 to 2 are given, and the three products are 3 to 5.
    assert_eq!(good.closed, [3, 4, 5]);
    assert_eq!(after(|it| it.symbols[1].push(states)), "X1");
    assert_eq!(after(|it| it.points.push(states)), "X1");
    assert_eq!(after(|it| it.products[0].ends.push(product_states)), "X1");
    assert_eq!(after(|it| it.products[0].automaton = good.automata.len() as u32), "X1");
    assert_eq!(after(|it| it.products[0].left = 3), "X1");
    assert_eq!(after(|it| it.products[1].right = 4), "X1");
    assert_eq!(after(|it| it.closed[0] = 6), "X1");
    assert_eq!(after(|it| it.closed[2] = 6), "X1");
}

#[test]
fn each_symbol_and_relation_has_its_item() {
    assert_eq!(after(|it| it.symbols.push(vec![])), "P3");
    assert_eq!(net(1, "aa").by(&changed(&swap("aa"), |it| it.symbols.truncate(1))).verdict(), "P3");
    assert_eq!(after(|it| it.closed.push(5)), "P3");
    assert_eq!(after(|it| it.closed.truncate(2)), "P3");
    assert_eq!(after(|it| it.closed.clear()), "P3");
}

#[test]
fn ends_may_have_any_order_and_repeats() {
    let shuffle = |ends: &mut Vec<u32>| *ends = ends.iter().rev().chain(&*ends).copied().collect();
    assert_eq!(after(|it| it.symbols.iter_mut().for_each(shuffle)), "yes");
    assert_eq!(after(|it| shuffle(&mut it.points)), "yes");
    assert_eq!(after(|it| shuffle(&mut it.products[0].ends)), "yes");
}

#[test]
fn blanks_lead_from_an_end_to_an_end_of_the_same_relation() {
    // Nothing leads to the new end.
    let with = |edges: &[(u32, u32, u32)], ends: fn(&mut Automata) -> &mut Vec<u32>| {
        after(|it| {
            let state = it.automata[0].len() as u32;
            it.automata[0].push(edges.into());
            ends(it).push(state);
        })
    };
    let (of_symbol, of_points) = (swap("aa").symbols[1][0], swap("aa").points[0]);
    assert_eq!(with(&[(0, 0, of_symbol)], |it| &mut it.symbols[1]), "yes");
    assert_eq!(with(&[(0, 0, of_points)], |it| &mut it.symbols[1]), "U3");
    assert_eq!(with(&[(0, 1, of_symbol)], |it| &mut it.symbols[1]), "U3");
    assert_eq!(with(&[(0, 0, of_points)], |it| &mut it.points), "yes");
    assert_eq!(with(&[(0, 0, of_symbol)], |it| &mut it.points), "U3");
    assert_eq!(with(&[], |it| &mut it.points), "U3");
}

#[test]
fn a_partial_map_can_satisfy_every_relator() {
    let partial = finite(&digits(2), 2, &[vec![(0, 1)], vec![(1, 0)]]);
    assert_foiled(&closed(partial, TRIVIAL), TRIVIAL, "a", "U4");
}

#[test]
fn an_image_is_not_found_by_reading_more_digits() {
    // The point 1 has no image, though the point 11 has.
    let strings = [vec![1, 0], vec![1, 1]];
    let mut partial = finite(&strings, 2, &[vec![(1, 1)], vec![(1, 1)]]);
    let after_one = partial.automata[0][0][0].2;
    partial.points.push(after_one);
    assert_eq!(acting(&closed(partial, ""), "").verdict(), "U4");
}

#[test]
fn a_point_does_not_borrow_the_image_of_another_string() {
    // The one point is 31. Only 21 has an image, and its set is worked out just before.
    let multiplier = vec![
        vec![(1, 1, 1), (2, 2, 2), (3, 3, 3)],
        vec![],
        vec![(1, 0, 5)],
        vec![(1, 1, 4)],
        vec![(0, 0, 4)],
        vec![(0, 0, 5)],
    ];
    let automata = Automata::new(vec![multiplier], vec![vec![5]; 2], vec![4], vec![], vec![]);
    assert_eq!(acting(&closed(automata, ""), "").verdict(), "U4");
}

#[test]
fn a_map_can_leave_the_points_and_so_escape_every_relator() {
    let leaving = finite(&digits(3), 1, &[vec![(0, 1), (2, 0)], vec![(1, 0), (0, 2)]]);
    let relators = "aaa aaaa";
    assert_foiled(&closed(leaving, relators), relators, "a", "U5");
}

#[test]
fn a_product_may_not_die_where_the_composite_goes_on() {
    let mut forgery = swap(TRIVIAL);
    let (last, edgeless) = (forgery.products.last_mut().unwrap(), forgery.automata.len() as u32);
    (last.automaton, last.ends) = (edgeless, vec![0]);
    forgery.automata.push(vec![vec![]]);
    assert_foiled(&forgery, TRIVIAL, "a", "U6");
}

#[test]
fn a_product_may_hold_more_than_the_composite_but_not_less() {
    assert_eq!(after(|it| it.products[1].ends.truncate(1)), "U6");
    // Nothing cites this one.
    let everything = |ends: &[u32]| {
        after(|it| {
            it.automata.push(vec![vec![(0, 0, 0), (0, 1, 0), (1, 0, 0), (1, 1, 0)]]);
            add(it, Product::new(0, 5, it.automata.len() as u32 - 1, ends.into()));
        })
    };
    assert_eq!([everything(&[0]), everything(&[])], ["yes", "U6"]);
}

#[test]
fn a_closed_cover_is_diagonal() {
    assert_foiled(&swap(TRIVIAL), TRIVIAL, "a", "U7");
    // The strings differ only in the middle.
    let strings = [vec![1, 1, 0, 3, 3], vec![1, 1, 2, 3, 3]];
    let forgery = closed(permuting(&strings, &[vec![1, 0]]), TRIVIAL);
    assert_eq!(acting(&forgery, TRIVIAL).verdict(), "U7");
}

#[test]
fn an_edge_off_the_diagonal_matters_only_on_the_way_from_the_start_to_an_end() {
    let with = |from_start: bool, to_end: bool| {
        after(|it| {
            let (end, states) = (it.products[0].ends[0], &mut it.automata[1]);
            let new = states.len() as u32;
            states[0].extend(from_start.then_some((7, 7, new)));
            states.push(vec![(8, 9, if to_end { end } else { new })]);
        })
    };
    assert_eq!([with(true, false), with(false, true), with(true, true)], ["yes", "yes", "U7"]);
}

#[test]
fn a_symbol_and_its_inverse_need_a_cover_that_is_not_reduced() {
    // In ⟨a | a²⟩, a fixes each point and a⁻¹ turns them, so a⁻² would not be 1.
    let unrelated =
        finite(&digits(3), 3, &[vec![(0, 0), (1, 1), (2, 2)], vec![(0, 1), (1, 2), (2, 0)]]);
    let exact = closed(unrelated, "aa");
    assert_foiled(&exact, "aa", "AA", "U7");
    // The cover of the points is spelt as aa⁻¹ is once that is reduced.
    assert_foiled(&changed(&exact, |it| it.closed[..2].fill(2)), "aa", "AA", "U7");
    let of_relator = exact.closed[2];
    assert_foiled(&changed(&exact, |it| it.closed[..2].fill(of_relator)), "aa", "AA", "U7");
    assert_eq!(after(|it| it.closed[0] = it.closed[1]), "U7");
    assert_eq!(after(|it| it.closed[1] = it.closed[0]), "U7");
}

#[test]
fn a_relation_needs_the_very_spelling_of_its_core() {
    let spelt = |relation: &str, letters: &str| {
        let mut idle = closed(permuting(&digits(1), &[vec![0], vec![0]]), "");
        let number = spell(&mut idle, &symbols(letters));
        idle.closed.push(number);
        acting(&idle, relation).verdict()
    };
    for (relation, letters) in [("aab", "aab"), ("(aab)^a", "aba"), ("ab=Ba", "abAb"), ("a=a", "")]
    {
        assert_eq!(spelt(relation, letters), "yes", "{relation}");
    }
    for letters in ["aa", "aaba", "aba", "baa", "BAA", "aaB", "aAaab", ""] {
        assert_eq!(spelt("aab", letters), "U7", "{letters}");
    }
    assert_eq!([spelt("Bab", "a"), spelt("Bab", "Bab"), spelt("1", "aA")], ["yes", "U7", "U7"]);
}

#[test]
fn the_points_add_nothing_to_a_spelling() {
    let padded = |it: &mut Automata| {
        let (left, right) = (multiply(it, 2, 0), multiply(it, 1, 2));
        it.closed[0] = multiply(it, left, right);
    };
    assert_eq!(after(padded), "yes");
}

#[test]
fn every_symbol_and_product_is_checked_however_many_there_are() {
    let names = Vec::from_iter((0..70).map(|n| format!("g{n}")));
    let group = Net::about(Presentation { generators: names, relations: vec![] });
    let rejection = |automata: &Automata| {
        let certificate =
            group.clone().by(automata).certificate(vec![(member("1", ""), Finding::Bounds)]);
        match check(&encode(&certificate), modest()) {
            Err(Error::Rejected { condition, place, .. }) => format!("{condition} {place}"),
            outcome => summary(outcome),
        }
    };
    let good = closed(free(1, 0, 69), "");
    assert_eq!(rejection(&good), "yes");
    for number in [0, 1, 63, 64, 65, 127, 128, 139] {
        let said = rejection(&changed(&good, |it| it.symbols[number].clear()));
        assert!(said.starts_with("U4") && said.ends_with(&format!("symbol {number}")), "{said}");
        let said = rejection(&changed(&good, |it| it.products[number].ends.clear()));
        assert!(said.starts_with("U6") && said.ends_with(&format!("product {number}")), "{said}");
    }
}
