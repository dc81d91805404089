//! Long words in plactic monoids and in Coxeter, braid and Artin presentations.

use dehn::{Control, Method, Options, Solver};
use fastrand::Rng;
use itertools::Itertools;

/// Letter k is generator k, counted from 1, and −k is its inverse.
type Word = Vec<i32>;
type Relation = [Word; 2];

/// A presentation whose generators and relations are listed in a random order.
fn presentation(kind: &str, rank: i32, relations: &[Relation], random: &mut Rng) -> String {
    let mut names: Vec<String> = (1..=rank).map(|letter| show(&[letter])).collect();
    let mut relations: Vec<String> = (relations.iter())
        .map(|[u, v]| if random.bool() { equation(u, v) } else { equation(v, u) })
        .collect();
    random.shuffle(&mut names);
    random.shuffle(&mut relations);
    format!("{kind} <{} | {}>", names.join(", "), relations.join(", "))
}

fn show(word: &[i32]) -> String {
    let letter = |x: &i32| format!("x{}{}", x.abs(), if *x < 0 { "^-1" } else { "" });
    if word.is_empty() { "1".to_string() } else { word.iter().map(letter).join("*") }
}

fn equation(u: &[i32], v: &[i32]) -> String {
    format!("{} = {}", show(u), show(v))
}

/// The checked answer that this method gives in that many million ticks.
fn answer(structure: &str, [u, v]: [&[i32]; 2], method: Method, millions: u64) -> String {
    let problem = dehn::parse(format!("{structure}\n{}", equation(u, v))).unwrap();
    let mut options = Options::default();
    options.method = method;
    options.threads = 1;
    options.timeout = std::time::Duration::from_secs(600);
    let control = Control::new().with_work(millions * 1_000_000);
    let outcome = Solver::new(problem, options).solve(&control);
    assert_eq!(outcome.faults, [""; 0]);
    outcome.replies[0].answer()
}

fn positive_word(rank: i32, length: usize, random: &mut Rng) -> Word {
    (0..length).map(|_| random.i32(1..=rank)).collect()
}

/// Applies relations at random places. A side that is empty matches rarely, to keep the word short.
fn scramble(word: &[i32], relations: &[Relation], random: &mut Rng) -> Word {
    let mut word = word.to_vec();
    let ways: Vec<[&Word; 2]> = relations.iter().flat_map(|[u, v]| [[u, v], [v, u]]).collect();
    let by_start = ways.iter().into_group_map_by(|[from, _]| from.first().copied());
    for _ in 0..40 * word.len() {
        let at = random.usize(..word.len());
        let start = (random.u32(..200) > 0).then_some(word[at]);
        if let Some([from, to]) = by_start.get(&start).and_then(|ways| random.choice(ways))
            && word[at..].starts_with(from)
        {
            word.splice(at..at + from.len(), to.iter().copied());
        }
    }
    word
}

fn knuth_relations(rank: i32) -> Vec<Relation> {
    let mut relations = Vec::new();
    for triple in (1..=rank).combinations_with_replacement(3) {
        let [x, y, z] = triple[..] else { unreachable!() };
        relations.extend((y < z).then(|| [vec![x, z, y], vec![z, x, y]]));
        relations.extend((x < y).then(|| [vec![y, x, z], vec![y, z, x]]));
    }
    relations
}

/// The rows of the word's tableau, by Schensted's insertion.
fn tableau(word: &[i32]) -> Word {
    let mut rows: Vec<Word> = Vec::new();
    for &letter in word {
        let bumped = rows.iter_mut().try_fold(letter, |letter, row| {
            let Some(place) = row.iter().position(|other| *other > letter) else {
                row.push(letter);
                return None;
            };
            Some(std::mem::replace(&mut row[place], letter))
        });
        rows.extend(bumped.map(|letter| vec![letter]));
    }
    rows.into_iter().rev().flatten().collect()
}

/// The braid relations of a path with these labels, where the last node may hang from another.
fn braid_relations(labels: &[usize], fork: Option<i32>) -> Vec<Relation> {
    let rank = labels.len() as i32 + 1;
    let relation = |(a, b): (i32, i32)| {
        let neighbour = fork.filter(|_| b == rank).unwrap_or(b - 1);
        let label = if a == neighbour { labels[b as usize - 2] } else { 2 };
        [[a, b], [b, a]].map(|pair| pair.into_iter().cycle().take(label).collect())
    };
    (1..=rank).tuple_combinations().map(relation).collect()
}

#[test]
fn a_word_equals_its_tableau() {
    let random = &mut Rng::with_seed(1);
    for (rank, length) in [(2, 300), (3, 300), (4, 300), (5, 150)] {
        let monoid = presentation("monoid", rank, &knuth_relations(rank), random);
        let word = positive_word(rank, length, random);
        let answer = answer(&monoid, [&word, &tableau(&word)], Method::Rewriting, 200);
        assert_eq!(answer, "yes", "rank {rank}");
    }
}

#[test]
fn tableaux_that_differ_in_two_letters_are_told_apart() {
    let random = &mut Rng::with_seed(2);
    let monoid = presentation("monoid", 5, &knuth_relations(5), random);
    let word = positive_word(5, 80, random);
    let [u, v] = [[4, 3], [3, 4]].map(|end| [&word[..], &[3; 12], &end].concat());
    assert_ne!(tableau(&u), tableau(&v));
    assert_eq!(answer(&monoid, [&u, &v], Method::Quotients, 400), "no");
}

#[test]
fn added_generators_serve_other_monoids() {
    let random = &mut Rng::with_seed(3);
    let dual_braids = vec![[vec![1, 2], vec![2, 3]], [vec![2, 3], vec![3, 1]]];
    let trefoil = vec![[vec![1, 2, 1], vec![2, 2]]];
    for (rank, relations) in [(3, dual_braids), (2, trefoil), (2, braid_relations(&[3], None))] {
        let monoid = presentation("monoid", rank, &relations, random);
        let word = positive_word(rank, 80, random);
        let other = scramble(&word, &relations, random);
        assert_eq!(answer(&monoid, [&word, &other], Method::Rewriting, 100), "yes", "{monoid}");
    }
}

#[test]
fn the_order_of_the_letters_is_found_in_a_chinese_monoid() {
    let random = &mut Rng::with_seed(7);
    let mut relations = Vec::new();
    for triple in (1..=6).combinations_with_replacement(3) {
        let [a, b, c] = triple[..] else { unreachable!() };
        let others = [vec![c, a, b], vec![b, c, a]].into_iter().filter(|other| *other != [c, b, a]);
        relations.extend(others.map(|other| [vec![c, b, a], other]));
    }
    let monoid = presentation("monoid", 6, &relations, random);
    let word = positive_word(6, 100, random);
    let other = scramble(&word, &relations, random);
    assert_eq!(answer(&monoid, [&word, &other], Method::Rewriting, 100), "yes");
}

#[test]
fn long_words_in_artin_monoids() {
    let random = &mut Rng::with_seed(4);
    for (labels, fork) in [(&[3; 11][..], None), (&[4, 3, 3, 5], None), (&[3; 6], Some(3))] {
        let rank = labels.len() as i32 + 1;
        let relations = braid_relations(labels, fork);
        let monoid = presentation("monoid", rank, &relations, random);
        let word = positive_word(rank, 1000, random);
        let other = scramble(&word, &relations, random);
        assert_eq!(answer(&monoid, [&word, &other], Method::Auto, 20), "yes");
        let [u, v] =
            [(word, [1, 2]), (other, [2, 1])].map(|(word, end)| [&word[..], &end].concat());
        assert_eq!(answer(&monoid, [&u, &v], Method::Auto, 20), "no");
    }
}

#[test]
fn long_words_in_coxeter_groups() {
    let random = &mut Rng::with_seed(5);
    for (labels, fork) in [(&[3; 13][..], None), (&[5, 3, 3, 4], None), (&[3; 9], Some(3))] {
        let rank = labels.len() as i32 + 1;
        let squares = (1..=rank).map(|x| [vec![x, x], vec![]]);
        let moves: Vec<Relation> =
            braid_relations(labels, fork).into_iter().chain(squares).collect();
        // The letters of the relators have any signs.
        let mut relator = |[u, v]: &Relation| {
            let sign = |x: &i32| if !v.is_empty() && random.bool() { -x } else { *x };
            [u.iter().chain(v.iter().rev()).map(sign).collect(), vec![]]
        };
        let relators: Vec<Relation> = moves.iter().map(&mut relator).collect();
        let group = presentation("group", rank, &relators, random);
        let word = positive_word(rank, 1500, random);
        check_planted(&group, &word, &moves, &[2, 3, 2, 3], random);
    }
}

#[test]
fn long_words_in_braid_groups() {
    let random = &mut Rng::with_seed(6);
    for (labels, commutator) in [
        (&[3; 4][..], &[-1, -1, -2, -2, 1, 1, 2, 2][..]),
        (&[3; 18], &[-1, -2, 1, 2]),
        (&[3; 13], &[-5, -5, -6, -6, 5, 5, 6, 6]),
    ] {
        let rank = labels.len() as i32 + 1;
        let mut moves = braid_relations(labels, None);
        let group = presentation("group", rank, &moves, random);
        for [u, v] in moves.clone() {
            let inverse = |word: &[i32]| word.iter().rev().map(|x| -x).collect::<Word>();
            let last = v.len() - 1;
            moves.push([inverse(&u), inverse(&v)]);
            moves.push([[&u[1..], &[-v[last]]].concat(), [&[-u[0]], &v[..last]].concat()]);
        }
        moves.extend((1..=rank).flat_map(|x| [[vec![x, -x], vec![]], [vec![-x, x], vec![]]]));
        let mut word = positive_word(rank, 1500, random);
        word.iter_mut().filter(|_| random.bool()).for_each(|x| *x = -*x);
        check_planted(&group, &word, &moves, commutator, random);
    }
}

/// A word equals what the moves make of it, unless the commutator is put into its middle.
fn check_planted(
    group: &str,
    word: &[i32],
    moves: &[Relation],
    commutator: &[i32],
    random: &mut Rng,
) {
    assert_eq!(answer(group, [word, &scramble(word, moves, random)], Method::Auto, 40), "yes");
    let (front, back) = word.split_at(word.len() / 2);
    let other = scramble(&[front, commutator, back].concat(), moves, random);
    assert_eq!(answer(group, [word, &other], Method::Auto, 20), "no");
}
