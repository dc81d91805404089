//! `CheckedSystem`, compared with `check` on the whole certificates that it stands for.

use crate::rewriting::shortlex;
use crate::support::{
    Derivation, Error, HUGE, Limits, Step, System, Theorem, changed, check, derivation, expression,
    inverted, modest, path, presentation, random_word, reduced, summary, triples, word,
};
use dehn_check::{CheckedSystem, check_until};
use dehn_format::v2::{Argument, Certificate, Conclusion, Proof, Question, Structure, encode};
use std::cell::Cell;
use std::collections::BTreeSet;

type Outcome = Result<Theorem, Error>;

struct Example {
    structure: Structure,
    symbols: &'static str,
    rules: &'static str,
    system: System,
}

fn example(
    structure: Structure,
    (symbols, rules): (&'static str, &'static str),
    derivation: Derivation,
    cited: &[u32],
) -> Example {
    let system = System { facts: Some((derivation, cited.into())), ..shortlex(symbols, rules) };
    Example { structure, symbols, rules, system }
}

/// The facts are 1, a³ and a⁻³, and then those of the other relations and of the step.
fn cyclic(more_relations: &str) -> Example {
    let structure = Structure::Group(presentation(1, &format!("a^3 A^3 {more_relations}")));
    let step = triples(&[("", HUGE, 1)]);
    example(structure, ("aA", "aA> Aa> aa>A AA>a"), derivation(&[], &[step]), &[0, 0, 1, 2])
}

/// No rule cites fact 5. Facts 6 and 7 define the root c = ab, and d = ab⁻¹.
fn lattice() -> Example {
    let structure = Structure::Group(presentation(2, "ba=ab bA=Ab Ba=aB BA=AB (ab)^2=aabb"));
    let rules = ("aAbB", "aA> Aa> bB> Bb> ba>ab bA>Ab Ba>aB BA>AB");
    let derivation = derivation(&["ab"], &[Step::Definition(word("aB"))]);
    example(structure, rules, derivation, &[0, 0, 0, 0, 1, 2, 3, 4])
}

fn monoid() -> Example {
    let structure = Structure::Monoid(presentation(2, "aa bb aba=bab"));
    let derivation = derivation(&[], &[path("bab", &[(0, -3, 0)])]);
    example(structure, ("ab", "aa> bb> bab>aba"), derivation, &[1, 2, 4])
}

fn semigroup() -> Example {
    let structure = Structure::Semigroup(presentation(2, "aaa=a bb=b ba=ab"));
    example(structure, ("ab", "aaa>a bb>b ba>ab"), Derivation::default(), &[1, 2, 3])
}

fn equal(left: &str, right: &str) -> Question {
    Question::Equal(expression(left), expression(right))
}

fn yes(checked: &mut CheckedSystem, question: &Question, step: &Step, limits: Limits) -> Outcome {
    let Step::Path(start, rewrites) = step else { panic!("the step is not a path") };
    checked.equal(question, start, rewrites, limits)
}

fn short(outcome: Outcome) -> String {
    summary(outcome.map(|theorem| vec![theorem]))
}

impl Example {
    fn checked(&self) -> CheckedSystem<'_> {
        CheckedSystem::new(&self.structure, &self.system, modest(), || false).unwrap()
    }

    fn bytes(&self, question: &Question, argument: Argument) -> Vec<u8> {
        let proofs = vec![Proof::new(vec![0], argument)];
        encode(&Certificate::new(self.structure.clone(), vec![question.clone()], proofs))
    }

    fn whole(&self, question: &Question, argument: Argument) -> Outcome {
        Ok(check(&self.bytes(question, argument), modest())?.remove(0))
    }

    fn whole_no(&self, question: &Question) -> Outcome {
        self.whole(question, Argument::Rewriting(System { facts: None, ..self.system.clone() }))
    }

    fn whole_yes(&self, question: &Question, step: &Step) -> Outcome {
        let (mut derivation, _) = self.system.facts.clone().unwrap();
        derivation.steps.push(step.clone());
        let relations = self.structure.presentation().unwrap().relations.len();
        let fact = (relations + derivation.roots.len() + derivation.steps.len()) as u32;
        self.whole(question, Argument::Facts(derivation, vec![Conclusion::Equal(fact)]))
    }

    /// A true equality and its path, which applies one rule. Most are then spoilt in one place.
    fn random_claim(&self, rng: &mut fastrand::Rng) -> (Question, Step) {
        let rules: Vec<_> = self.rules.split_whitespace().collect();
        let rule = rng.usize(..rules.len());
        let (left, right) = rules[rule].split_once('>').unwrap();
        let context = reduced(&random_word(rng, self.symbols, 8));
        let (x, y) = context.split_at(rng.usize(..=context.len()));
        let (mut u, mut v) = match self.structure {
            Structure::Group(_) => (context.clone(), format!("{x}{left}{}{y}", inverted(right))),
            _ => (format!("{x}{left}{y}"), format!("{x}{right}{y}")),
        };
        let mut start = u.clone();
        let fact = self.system.facts.as_ref().unwrap().1[rule];
        let mut rewrites = vec![(x.len() as i32, fact as i32, 0)];
        match rng.u8(..9) {
            0 => u = random_word(rng, "abcA1", 3),
            1 => v = random_word(rng, self.symbols, 6),
            2 => start = random_word(rng, "abcdeA", 3),
            3 => rewrites[0].0 = rng.i32(-2..9),
            4 => rewrites[0].1 = rng.i32(-9..=9),
            5 => rewrites[0].2 = rng.u32(1..6),
            6 => rewrites.push((rng.i32(-3..3), rng.i32(-9..=9), 0)),
            _ => {}
        }
        (equal(&u, &v), path(&start, &rewrites))
    }
}

#[test]
fn random_questions_get_what_the_whole_certificate_gets() {
    let mut rng = fastrand::Rng::with_seed(20);
    for (example, expected) in [
        (cyclic(""), "F1 F2 F5 W8 X1 no yes"),
        (lattice(), "F1 F2 F5 W8 X1 no yes"),
        (monoid(), "F1 F3 F4 F5 S4 W8 X1 no yes"),
        (semigroup(), "F1 F3 F4 F5 S4 S8 W8 X1 no yes"),
    ] {
        let (mut checked, mut seen) = (example.checked(), BTreeSet::new());
        for _ in 0..400 {
            let (question, step) = example.random_claim(&mut rng);
            let no = checked.unequal(&question, modest());
            assert_eq!(no, example.whole_no(&question), "{question:?}");
            let yes = yes(&mut checked, &question, &step, modest());
            assert_eq!(yes, example.whole_yes(&question, &step), "{question:?} {step:?}");
            assert!(no.is_err() || yes.is_err(), "{question:?} {step:?}");
            seen.extend([no, yes].map(|one| short(one).split(' ').next().unwrap().to_owned()));
        }
        assert_eq!(Vec::from_iter(seen).join(" "), expected);
    }
}

#[test]
fn a_system_must_be_convergent_and_derived() {
    let new = |structure: &Structure, system: &System| {
        summary(CheckedSystem::new(structure, system, modest(), || false).map(|_| vec![]))
    };
    let Example { structure, system, .. } = lattice();
    let with = |change: fn(&mut System)| new(&structure, &changed(&system, change));
    assert_eq!(with(|_| {}), "");
    assert_eq!(with(|s| s.facts = None), "W9");
    assert_eq!(with(|s| s.facts.as_mut().unwrap().1[7] = 3), "W7");
    assert_eq!(with(|s| s.facts.as_mut().unwrap().0.steps.push(path("", &[(1, 0, 0)]))), "F1");
    assert_eq!(with(|s| s.rules.truncate(7)), "W4");
    assert_eq!(new(&cyclic("a").structure, &cyclic("").system), "W6");
    assert_eq!(new(&cyclic("b").structure, &cyclic("").system), "X1");
    let empty = System { facts: Some(Default::default()), ..shortlex("", "") };
    assert_eq!(new(&Structure::Monoid(presentation(0, "")), &empty), "");
    assert_eq!(new(&Structure::Theory(vec![], vec![]), &empty), "P2");
}

#[test]
fn a_no_needs_an_equality_whose_sides_differ() {
    let example = lattice();
    let mut checked = example.checked();
    let mut no = |question: Question| short(checked.unequal(&question, modest()));
    assert_eq!(no(equal("ab", "bA")), "no");
    assert_eq!(no(equal("ab", "ba")), "W8");
    assert_eq!(no(equal("(ab)^2", "abab")), "W8");
    // The derivation defines c, but the statement has no such letter.
    assert_eq!(no(equal("ab", "c")), "X1");
    assert_eq!(no(Question::Order), "P2");
    assert_eq!(no(Question::Conjugate(expression("a"), expression("b"))), "P2");
}

#[test]
fn a_yes_needs_a_path_that_says_it() {
    let example = lattice();
    let mut checked = example.checked();
    let mut run = |question: Question, start: &str, rewrites: &[(i32, i32, u32)]| {
        short(yes(&mut checked, &question, &path(start, rewrites), modest()))
    };
    assert_eq!(run(equal("ab", "ba"), "ab", &[(0, 1, 0)]), "yes 1");
    // Fact 8 would be that of the question before, or of this path itself.
    assert_eq!(run(equal("ab", "ba"), "ab", &[(0, -8, 0)]), "X1");
    assert_eq!(run(equal("ab", "ba"), "ab", &[(0, 1, 0), (0, 7, 0), (0, -7, 0)]), "yes 1");
    assert_eq!(run(equal("ab", "ba"), "ab", &[(3, 1, 0)]), "F1");
    assert_eq!(run(equal("ab", "bA"), "ab", &[(0, 1, 0)]), "F5");
    assert_eq!(run(equal("ab", "c"), "ab", &[(2, -6, 0)]), "X1");
    assert_eq!(run(Question::Conjugate(expression("a"), expression("a")), "a", &[]), "P2");
    // The derivation's root folds the question, and the path may use its letters.
    assert_eq!(run(equal("(ab)^2", "abab"), "abab", &[]), "F5");
    assert_eq!(run(equal("(ab)^2", "abab"), "cc", &[(1, 6, 0), (-2, 6, 0)]), "F5");
    assert_eq!(run(equal("(ab)^2", "abab"), "cc", &[(2, 6, 0), (-2, 6, 0)]), "yes 0");
    assert_eq!(run(equal("a", "a"), "d", &[]), "yes 0");
    assert_eq!(run(equal("a", "a"), "e", &[]), "X1");
}

#[test]
fn a_limit_at_any_point_does_not_spoil_the_next_question() {
    let example = lattice();
    // The path is the first to cite the fact of the last relation.
    let (question, step) = (equal("aabb", "(ab)^2"), path("aabb", &[(0, 5, 0)]));
    let other = equal("(ba)^9", "a");
    let whole = (example.whole_yes(&question, &step), example.whole_no(&other));
    assert!(whole.0.is_ok() && whole.1.is_ok());
    let work = (0..2000).step_by(7).map(|n| changed(&modest(), |limits| limits.work = n));
    let memory = (0..4000).step_by(13).map(|n| changed(&modest(), |limits| limits.memory = n));
    let mut seen = BTreeSet::new();
    for limits in work.chain(memory) {
        let mut checked = example.checked();
        let mut ask =
            |limits| (yes(&mut checked, &question, &step, limits), checked.unequal(&other, limits));
        let (yes, no) = ask(limits);
        seen.extend([format!("equal: {}", short(yes)), format!("unequal: {}", short(no))]);
        assert_eq!(ask(modest()), whole, "{limits:?}");
    }
    let equal = ["equal: memory", "equal: work", "equal: yes 1"];
    let unequal = ["unequal: memory", "unequal: no", "unequal: work"];
    assert_eq!(Vec::from_iter(seen), [equal, unequal].concat());
}

#[test]
fn a_vast_relation_costs_only_the_path_that_cites_it() {
    let mut example = lattice();
    let Structure::Group(group) = &mut example.structure else { panic!("it is a group") };
    group.relations[4] = (expression(&format!("[a,b]^{HUGE}")), None);
    let (mut checked, question) = (example.checked(), equal("ab", "ba"));
    for (fact, expected) in [(5, "memory"), (1, "yes 1"), (5, "memory")] {
        let step = path("ab", &[(0, fact, 0)]);
        assert_eq!(short(yes(&mut checked, &question, &step, modest())), expected);
    }
}

#[test]
fn questions_cost_less_than_a_long_derivation_and_add_up_to_nothing() {
    let mut example = monoid();
    let steps = &mut example.system.facts.as_mut().unwrap().0.steps;
    steps.extend(vec![path("aa", &[(0, 1, 0)]); 5000]);
    let limits = changed(&modest(), |limits| (limits.work, limits.memory) = (1000, 2000));
    let (mut checked, step) = (example.checked(), path("baa", &[(1, 5004, 0)]));
    for _ in 0..200 {
        assert_eq!(short(yes(&mut checked, &equal("baa", "b"), &step, limits)), "yes 1");
        assert_eq!(short(checked.unequal(&equal("baa", "a"), limits)), "no");
    }
}

#[test]
fn stop_serves_only_the_check_of_the_system() {
    let Example { structure, system, .. } = lattice();
    let stopped = CheckedSystem::new(&structure, &system, modest(), || true);
    assert_eq!(stopped.err(), Some(Error::Stopped));
    let flag = std::rc::Rc::new(Cell::new(false));
    let seen = flag.clone();
    let mut checked =
        CheckedSystem::new(&structure, &system, modest(), move || seen.get()).unwrap();
    flag.set(true);
    assert_eq!(short(checked.unequal(&equal("a", "b"), modest())), "no");
}

#[test]
fn dropping_it_inside_stop_gives_that_check_no_memory() {
    let mut large = monoid();
    large.system.facts.as_mut().unwrap().0.steps.extend(vec![path("ab", &[]); 5000]);
    let large = Box::leak(Box::new(large));
    let argument = Argument::Rewriting(large.system.clone());
    let bytes = large.bytes(&equal("a", "b"), argument);
    let limits = changed(&modest(), |limits| limits.memory = 200_000);
    assert_eq!(check(&bytes, limits), Err(Error::Limit("memory")));
    let held = Cell::new(Some(large.checked()));
    let outcome = check_until(&bytes, limits, move || {
        drop(held.take());
        false
    });
    assert_eq!(outcome, Err(Error::Limit("memory")));
}

#[test]
fn it_answers_on_another_thread() {
    let example = cyclic("");
    let mut checked = example.checked();
    // The last fact has an exponent and an area beyond 64 bits.
    let (question, step) = (equal("1", &format!("(a^3)^{HUGE}")), path("", &[(0, 3, 0)]));
    let ask = || yes(&mut checked, &question, &step, modest());
    let outcome = std::thread::scope(|scope| scope.spawn(ask).join().unwrap());
    assert_eq!(outcome, example.whole_yes(&question, &step));
    assert_eq!(short(outcome), format!("yes {HUGE}"));
}
