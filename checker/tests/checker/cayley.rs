//! Cayley graphs of monoids and semigroups.

use crate::support::*;
use std::collections::BTreeMap;

type Moves = Vec<(i32, u32)>;

/// Each move is a node, and a generator to define or the number of a pair after the generators.
fn graph(pairs: &[u32], moves: &[(i32, u32)]) -> v2::CayleyGraph {
    let before = [0].into_iter().chain(moves.iter().map(|(node, _)| *node));
    let moves = moves.iter().zip(before).map(|((node, what), last)| (node - last, *what));
    v2::CayleyGraph::new(Derivation::default(), pairs.to_vec(), moves.collect())
}

fn asking(
    structure: impl Into<v2::Structure>,
    questions: &[Question],
    graph: &v2::CayleyGraph,
) -> v2::Certificate {
    let listed = (0..questions.len() as u32).collect();
    let proof = v2::Proof::new(listed, v2::Argument::CayleyGraph(graph.clone()));
    let questions = questions.iter().cloned().map(Into::into).collect();
    v2::Certificate::new(structure.into(), questions, vec![proof])
}

fn answers(
    structure: impl Into<v2::Structure>,
    questions: &[Question],
    graph: &v2::CayleyGraph,
) -> String {
    summary(check(&v2::encode(&asking(structure, questions, graph)), modest()))
}

fn order(generators: u8, relations: &str, graph: &v2::CayleyGraph) -> String {
    answers(monoid(generators, relations), &[Question::Order], graph)
}

#[test]
fn a_replay_and_its_near_misses() {
    let with = |moves: &[(i32, u32)]| order(1, "a^3=a", &graph(&[1], moves));
    assert_eq!(with(&[(0, 1)]), "3");
    assert_eq!(with(&[(0, 0), (1, 0), (2, 0), (3, 0), (0, 1)]), "3");
    assert_eq!(with(&[(0, 0), (0, 0)]), "E6");
    assert_eq!(with(&[(0, 1), (2, 0)]), "E6");
    assert_eq!(with(&[]), "E7");
    assert_eq!(with(&[(0, 0), (1, 0)]), "E7");
    // Scanning at node 1 alone gives a⁴ = a², which is true, but leaves a node too many.
    assert_eq!(with(&[(0, 0), (1, 1)]), "E8");
    // Node 3 has been merged into node 1, and still names it.
    assert_eq!(with(&[(0, 0), (1, 0), (2, 0), (0, 1), (3, 1)]), "3");
    assert_eq!(with(&[(0, 0), (1, 0), (2, 0), (0, 1), (3, 0)]), "E6");
    for wrong in [(1, 0), (-1, 0), (0, 2)] {
        assert_eq!(with(&[wrong]), "X1");
    }
    assert_eq!(order(1, "a^3=a", &graph(&[1, 2], &[(0, 1)])), "X1");
    assert_eq!(order(0, "", &graph(&[0], &[(0, 0)])), "1");
}

#[test]
fn each_kind_of_end_is_scanned_as_the_text_says() {
    assert_eq!(order(1, "a^2", &graph(&[1], &[(0, 1)])), "2");
    assert_eq!(order(1, "1=a^2", &graph(&[1], &[(0, 1)])), "2");
    assert_eq!(order(1, "1=a", &graph(&[1], &[(0, 0), (0, 1)])), "1");
    // The way along v defines the end of u.
    assert_eq!(order(1, "a=a^2", &graph(&[1], &[(0, 1)])), "2");
    // Neither end is known, so one node is new, even if the two ends are one entry.
    let ends = |moves: &[(i32, u32)]| order(2, "a=b a=a a^2=a", &graph(&[1, 2, 3], moves));
    assert_eq!(ends(&[(0, 2), (0, 4), (1, 2)]), "2");
    assert_eq!(ends(&[(0, 2), (2, 2)]), "X1");
    assert_eq!(ends(&[(0, 3), (1, 0)]), "E7");
    assert_eq!(ends(&[(0, 3), (2, 0)]), "X1");
}

#[test]
fn it_suits_monoids_and_semigroups() {
    let good = graph(&[1], &[(0, 1)]);
    let questions = [Question::Order, equal("a^4", "a^2"), equal("a^2", "a")];
    assert_eq!(answers(monoid(1, "a^3=a"), &questions, &good), "3, yes, no");
    let semigroup = v2::Structure::Semigroup(presentation(1, "a^3=a"));
    assert_eq!(answers(semigroup, &questions, &good), "2, yes, no");
    assert_eq!(answers(group(1, "a^3=a"), &questions, &good), "P2");
    assert_eq!(answers(monoid(1, "a^3=a"), &[Question::Convergent], &good), "P2");
}

#[test]
fn huge_powers_are_not_spelt_unless_they_are_scanned() {
    let relations = format!("a^3=a a^{HUGE}=a^2");
    let questions =
        [equal(&format!("(aa^2)^{HUGE_AND_ONE}"), "a"), equal(&format!("a^{HUGE}"), "1")];
    assert_eq!(answers(monoid(1, &relations), &questions, &graph(&[1, 2], &[(0, 1)])), "yes, no");
    assert_eq!(order(1, &relations, &graph(&[1, 2], &[(0, 2)])), "memory");
    assert_eq!(order(1, &format!("a^3=a a^{HUGE}=a"), &graph(&[1], &[(0, 1)])), "E8");
}

#[test]
fn a_derived_pair_is_scanned() {
    let mut derived = graph(&[3], &[(0, 1)]);
    derived.derivation = derivation(&[], &[path("a^2", &[(0, -1, 0), (-3, 2, 0)])]);
    assert_eq!(order(1, "a^3=a^2 a^3=a", &derived), "2");
    derived.derivation.roots.push(word("a"));
    assert_eq!(order(1, "a^3=a^2 a^3=a", &derived), "F3");
}

/// A monoid of maps, with the first string in shortlex order for each element.
struct Transformations {
    generators: Vec<Vec<usize>>,
    strings: Vec<String>,
    /// One for each edge that is not in the tree of those strings.
    relations: Vec<String>,
    /// They define each edge of the tree, and scan each relation at node 0.
    moves: Moves,
}

impl Transformations {
    fn random(rng: &mut fastrand::Rng, letters: usize, points: usize) -> Transformations {
        let map = |_| (0..points).map(|_| rng.usize(..points)).collect();
        let generators = (0..letters).map(map).collect();
        let strings = vec![String::new()];
        let mut this = Transformations { generators, strings, relations: vec![], moves: vec![] };
        let mut numbers = BTreeMap::from([(this.value(""), 0)]);
        let mut node = 0;
        while node < this.strings.len() {
            for letter in 0..letters {
                let string = format!("{}{}", this.strings[node], char::from(b'a' + letter as u8));
                let number = *numbers.entry(this.value(&string)).or_insert(this.strings.len());
                if number == this.strings.len() {
                    this.strings.push(string);
                    this.moves.push((node as i32, letter as u32));
                } else {
                    this.moves.push((0, (letters + this.relations.len()) as u32));
                    this.relations.push(format!("{string}={}", this.strings[number]));
                }
            }
            node += 1;
        }
        this
    }

    fn value(&self, string: &str) -> Vec<usize> {
        let step = |point: usize, letter: u8| self.generators[usize::from(letter - b'a')][point];
        (0..self.generators[0].len()).map(|point| string.bytes().fold(point, step)).collect()
    }

    fn graph(&self) -> v2::CayleyGraph {
        graph(&(1..=self.relations.len() as u32).collect::<Vec<_>>(), &self.moves)
    }
}

#[test]
fn monoids_of_maps_have_their_own_orders_and_equalities() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let letters = rng.usize(1..=3);
        let maps = Transformations::random(&mut rng, letters, 4);
        let (mut questions, mut expected) = (vec![Question::Order], maps.strings.len().to_string());
        for _ in 0..10 {
            let [u, v, w] = [(); 3].map(|()| random_word(&mut rng, &"abc"[..letters], 4));
            let n = rng.usize(..9);
            questions.push(equal(&format!("{u}({v})^{n}"), &w));
            let same = maps.value(&(u + &v.repeat(n))) == maps.value(&w);
            expected += if same { ", yes" } else { ", no" };
        }
        let structure = monoid(letters as u8, &maps.relations.join(" "));
        assert_eq!(answers(structure, &questions, &maps.graph()), expected);
    }
}

/// Any complete table whose nodes are all reached is replayed from the relations that it shows at
/// node 0. E8 must then hold just if those hold at every node.
#[test]
fn both_forms_of_the_last_condition_agree_with_following_each_relation() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut seen = BTreeMap::new();
    for _ in 0..3000 {
        let (letters, most) = (rng.usize(1..=4), rng.usize(1..=3));
        let (mut strings, mut table) = (vec![String::new()], Vec::new());
        let (mut relations, mut moves) = (Vec::new(), Moves::new());
        while table.len() < letters * strings.len() {
            let (node, letter) = (table.len() / letters, table.len() % letters);
            let string = format!("{}{}", strings[node], char::from(b'a' + letter as u8));
            table.push(rng.usize(..most.min(strings.len() + 1)));
            if let Some(known) = strings.get(table[table.len() - 1]) {
                moves.push((0, (letters + relations.len()) as u32));
                relations.push((string, known.clone()));
            } else {
                moves.push((node as i32, letter as u32));
                strings.push(string);
            }
        }
        let follow = |node, string: &str| {
            string.bytes().fold(node, |node, x| table[node * letters + usize::from(x - b'a')])
        };
        let holds = (0..strings.len())
            .all(|node| relations.iter().all(|(u, v)| follow(node, u) == follow(node, v)));
        let expected = if holds { strings.len().to_string() } else { "E8".into() };
        let graph = graph(&(1..=relations.len() as u32).collect::<Vec<_>>(), &moves);
        let text: String = relations.iter().map(|(u, v)| format!("{u}={v} ")).collect();
        // A long relation that always holds makes the checker multiply on the left.
        for more in ["", &format!("a^{HUGE}=a^{HUGE}")] {
            assert_eq!(order(letters as u8, &(text.clone() + more), &graph), expected, "{text}");
        }
        *seen.entry(expected).or_insert(0) += 1;
    }
    assert!(seen.len() == 4 && seen.values().all(|count| *count > 20), "{seen:?}");
}

#[test]
fn a_relation_that_is_never_scanned_must_hold_too() {
    // With one node and many generators, the relations are the cheaper form.
    let all_but_b = graph(&[1, 2, 3, 4], &[(0, 3), (0, 4), (1, 3), (0, 5), (0, 6), (1, 6)]);
    assert_eq!(order(3, "a b^2=b b^2=b c", &all_but_b), "2");
    assert_eq!(order(3, "a b^2=b b^2=b c b", &all_but_b), "E8");
    assert_eq!(order(3, &format!("a b^2=b b^2=b c b^{HUGE}"), &all_but_b), "E8");
}

/// The product of two cyclic groups of this order, asked for its order and many equalities.
fn torus(side: i32) -> v2::Certificate {
    // The first row and the first column are defined by their powers, and the rest by ab = ba.
    let mut moves = vec![(0, 2)];
    moves.extend((0..side).map(|node| (node, 3)));
    moves.extend((0..side).map(|node| (node, 4)));
    for step in 0..side - 1 {
        moves.extend((0..side).map(|column| (side + column * (side - 1) + step, 4)));
    }
    let structure = monoid(2, &format!("a^{side} b^{side} ab=ba"));
    let mut questions = vec![equal(&format!("(ab)^{side}"), "1"); 20];
    questions.push(Question::Order);
    asking(structure, &questions, &graph(&[1, 2, 3], &moves))
}

#[test]
fn a_graph_costs_a_few_steps_for_each_entry_however_many_the_questions() {
    let mut limits = modest();
    (limits.work, limits.memory) = (50 * 200 * 200, 64 * 200 * 200);
    assert_eq!(summary(check(&v2::encode(&torus(200)), limits)), "yes, ".repeat(20) + "40000");
}

/// Each scan defines a new path of 4000 nodes, each with a row of 20 entries.
#[cfg(target_os = "linux")]
pub fn swelling() -> (&'static str, Vec<u8>) {
    let moves: Vec<_> = (0..1000).map(|scan| (4000 * scan, 20)).collect();
    let structure = monoid(20, "a^4000=a^4000");
    ("nodes", v2::encode(&asking(structure, &[Question::Order], &graph(&[1], &moves))))
}
