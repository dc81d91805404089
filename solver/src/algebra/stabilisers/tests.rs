use super::{SpeltChain, Stabilisers, conjugator, telling_cycles};
use crate::algebra::{Monoid, Permutation, Symmetric, induced};
use crate::budget::Budget;
use itertools::Itertools;
use rustc_hash::FxHashSet;

const POINTS: usize = 6;

/// Some generators, and every element of their group.
fn random_groups() -> impl Iterator<Item = (Vec<Permutation>, Vec<Permutation>)> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..100).map(move |_| {
        let mut generators = vec![Permutation::identity(POINTS).to_vec(); random.usize(1..4)];
        for map in &mut generators {
            let start = random.usize(0..POINTS - 1);
            random.shuffle(&mut map[start..]);
        }
        let generators = generators.into_iter().map(Permutation::from).collect_vec();
        let mut elements = vec![Permutation::identity(POINTS)];
        let mut seen = FxHashSet::from_iter(elements.clone());
        let mut done = 0;
        while let Some(element) = elements.get(done).cloned() {
            let products = generators.iter().map(|generator| element.then(generator));
            elements.extend(products.filter(|product| seen.insert(product.clone())));
            done += 1;
        }
        (generators, elements)
    })
}

#[test]
fn a_chain_has_the_elements_and_the_cosets_of_its_group() {
    let budget = &mut Budget::unlimited();
    let symmetric = [vec![1, 0, 2, 3, 4, 5], vec![1, 2, 3, 4, 5, 0]].map(Permutation::from);
    let all = (0..POINTS as u32).permutations(POINTS).map(Permutation::from).collect_vec();
    for (generators, elements) in random_groups() {
        for build in [Stabilisers::new, Stabilisers::exact] {
            let chain = build(POINTS, &generators, budget).unwrap();
            assert_eq!(chain.order(), elements.len().into());
            assert!(elements.iter().all(|element| chain.contains(element)));
            assert_eq!(all.iter().filter(|it| chain.contains(it)).count(), elements.len());
            let least = |element: Permutation| chain.least_in_coset(element).to_vec();
            let act = |coset: &[u32], map: &_| least(Permutation::from(coset.to_vec()).then(map));
            let cosets = induced(least(elements[0].clone()), &symmetric, act, budget).unwrap();
            assert_eq!(cosets[0].len() * elements.len(), all.len());
        }
    }
}

#[test]
fn a_long_cycle_has_a_shallow_tree() {
    const LENGTH: u32 = 100_000;
    let cycle: Permutation = (1..LENGTH).chain([0]).collect();
    let build = |budget: &mut Budget| Stabilisers::new(LENGTH as usize, &[cycle], budget);
    let chain = Budget::unlimited().within(2000 * u64::from(LENGTH), build).unwrap().unwrap();
    assert_eq!(chain.order(), LENGTH.into());
}

#[test]
fn each_element_is_spelt() {
    let budget = &mut Budget::unlimited();
    for (generators, elements) in random_groups() {
        let chain = Stabilisers::new(POINTS, &generators, budget).unwrap();
        for build in [SpeltChain::short, SpeltChain::named] {
            let spelt = build(&chain, &generators, budget).unwrap();
            let named = spelt.definitions.iter().map(|definition| &definition.permutation);
            let letters = generators.iter().chain(named);
            let letters = letters.flat_map(|x| [x.clone(), x.inverse().unwrap()]).collect_vec();
            for element in elements.iter().step_by(7) {
                let word = spelt.spell(element, budget).unwrap();
                let value = Symmetric(POINTS).evaluate_word(&word, &letters, budget).unwrap();
                assert_eq!(value, *element);
            }
        }
    }
}

#[test]
fn two_elements_have_either_a_conjugator_or_cycles_that_tell_them_apart() {
    let budget = &mut Budget::unlimited();
    let mut counts = [0, 0];
    for (generators, elements) in random_groups() {
        let u = &elements[elements.len() / 2];
        let v = elements.iter().rfind(|v| v.order() == u.order()).unwrap();
        let conjugates = |by: &Permutation| u.then(by) == by.then(v);
        let are_conjugate = elements.iter().any(conjugates);
        counts[usize::from(are_conjugate)] += 1;
        let found = conjugator(&generators, [u, v], budget).unwrap();
        assert_eq!(
            found.is_some_and(|by| elements.contains(&by) && conjugates(&by)),
            are_conjugate
        );
        let cycles = telling_cycles(&generators, [u, v], elements.len(), budget).unwrap();
        assert_eq!(cycles.is_none(), are_conjugate);
    }
    assert!(counts.iter().all(|count| *count >= 10), "{counts:?}");
}
