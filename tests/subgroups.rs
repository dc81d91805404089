//! `dehn subgroups`: its counts, its certificates, and what it says when it is cut short.

use crate::support::{Run, Scratch};
use dehn::{Cause, Control, Options, SubgroupList, SubgroupOptions};
use itertools::Itertools;
use serde_json::{Value, json};
use std::collections::BTreeSet;

const MODULAR: &str = "<a, b | a^2, b^3>";
const A5: &str = "<a, b | a^2, b^3, (a*b)^5>";
const FREE: &str = "<a, b | >";

fn list_within(group: &str, index: usize, threads: usize, control: &Control) -> SubgroupList {
    let mut options = Options::default();
    options.threads = threads;
    let problem = dehn::parse(group).unwrap();
    dehn::subgroups(&problem, &SubgroupOptions::up_to(index), &options, control).unwrap()
}

fn list(group: &str, index: usize) -> SubgroupList {
    let list = list_within(group, index, 1, &Control::new());
    assert_eq!((&list.cut_short, list.whole_to), (&None, index), "{group}");
    list
}

/// The number of classes of each index from 1.
fn counts(group: &str, index: usize) -> Vec<usize> {
    let counts = list(group, index).counts();
    (1..=index).map(|index| counts.get(&index).copied().unwrap_or(0)).collect()
}

fn lines(list: &SubgroupList) -> Vec<String> {
    list.iter().map(|subgroup| serde_json::to_string(&subgroup).unwrap()).collect()
}

/// Wirtinger's presentation for the closure of a braid, where -i is the inverse of crossing i.
fn wirtinger(strands: usize, braid: &[isize]) -> String {
    let mut arcs: Vec<usize> = (0..strands).collect();
    let mut relations = Vec::new();
    for (new, crossing) in (strands..).zip(braid) {
        let left = crossing.unsigned_abs() - 1;
        let [over, under] = if *crossing > 0 { [left, left + 1] } else { [left + 1, left] };
        let (x, y, sign) = (arcs[over], arcs[under], crossing.signum());
        relations.push(format!("x{new} = x{x}^{sign}*x{y}*x{x}^{}", -sign));
        (arcs[over], arcs[under]) = (new, x);
    }
    relations.extend(arcs.iter().enumerate().map(|(first, last)| format!("x{first} = x{last}")));
    let generators = (0..strands + braid.len()).map(|arc| format!("x{arc}")).join(", ");
    format!("<{generators} | {}>", relations.join(", "))
}

#[test]
fn the_counts_are_the_known_ones() {
    assert_eq!(counts(FREE, 5), [1, 3, 7, 26, 97]);
    assert_eq!(counts("<a, b, c | >", 3), [1, 7, 41]);
    assert_eq!(counts(MODULAR, 12), [1, 1, 2, 2, 1, 8, 6, 7, 14, 27, 26, 80]);
    assert_eq!(counts("<a, b, c, d | [a, b]*[c, d]>", 3), [1, 15, 100]);
    // The sums of divisors.
    assert_eq!(counts("<a, b | [a, b]>", 12), [1, 3, 4, 7, 6, 12, 8, 15, 13, 18, 12, 28]);
    assert_eq!(counts("<a, b | a^2, b^2>", 6), [1, 3, 1, 3, 1, 3]);
    for trivial in ["< | >", "<a | a>", "<a, b | a*b = b^2*a, b*a = a^2*b>"] {
        assert_eq!(counts(trivial, 3), [1, 0, 0]);
    }
}

#[test]
fn a_finite_group_has_its_whole_lattice_whatever_the_bound() {
    let found = list(A5, usize::MAX);
    let classes = found.iter().map(|subgroup| (subgroup.index(), subgroup.conjugates()));
    let known = [(1, 1), (5, 5), (6, 6), (10, 10), (12, 6), (15, 5), (20, 10), (30, 15), (60, 1)];
    assert_eq!(classes.collect_vec(), known);
    assert!(found.iter().all(|subgroup| subgroup.generators().len() <= 3));
    assert_eq!(found.iter().last().unwrap().generators().len(), 0);
}

#[test]
fn tables_of_hundreds_of_points_are_told_apart() {
    // The dihedral group of order 2 · 263 has the subgroups of order 1, 2, 263 and 526.
    let counts = list("<a, b | a^2, b^2, (a*b)^263>", 600).counts();
    assert_eq!(Vec::from_iter(counts), [(1, 1), (2, 1), (263, 1), (526, 1)]);
}

/// The transitive actions on these points, where a relator is a list of generators and exponents.
fn transitive_actions(relators: &[Vec<(usize, i32)>], points: usize) -> usize {
    let all = (0..points).permutations(points).collect_vec();
    let is_action = |maps: &[&Vec<usize>; 2]| {
        let step = |point: usize, &(generator, exponent): &(usize, i32)| {
            // Every order divides 12.
            (0..exponent.rem_euclid(12)).fold(point, |point, _| maps[generator][point])
        };
        let mut orbit = BTreeSet::from([0]);
        for _ in 0..points {
            orbit.extend(orbit.clone().into_iter().flat_map(|point| maps.map(|map| map[point])));
        }
        let holds = |word: &Vec<_>| (0..points).all(|point| word.iter().fold(point, step) == point);
        orbit.len() == points && relators.iter().all(holds)
    };
    all.iter().cartesian_product(&all).map(<[_; 2]>::from).filter(is_action).count()
}

#[test]
fn the_classes_hold_as_many_subgroups_as_brute_force_finds() {
    let mut random = fastrand::Rng::with_seed(19);
    for _ in 0..60 {
        let mut relators = vec![Vec::new(); random.usize(1..=2)];
        for relator in &mut relators {
            let largest = [2, 3, 100_000][random.usize(..3)];
            let syllables = 0..random.usize(1..12);
            relator.extend(syllables.map(|_| (random.usize(..2), random.i32(-largest..=largest))));
        }
        let text =
            |word: &Vec<(usize, i32)>| word.iter().map(|(x, n)| format!("x{x}^{n}")).join("*");
        let group = format!("<x0, x1 | {}>", relators.iter().map(text).join(", "));
        let found = list(&group, 4);
        for (index, numberings) in [(2, 1), (3, 2), (4, 6)] {
            let classes = found.iter().filter(|subgroup| subgroup.index() == index);
            let subgroups: usize = classes.map(|subgroup| subgroup.conjugates()).sum();
            assert_eq!(subgroups * numberings, transitive_actions(&relators, index), "{group}");
        }
    }
}

#[test]
fn a_knot_has_the_same_counts_on_many_generators() {
    let trefoil = wirtinger(3, &[1, 2, 1, 2, -1, 1, 2, -2]);
    assert_eq!(counts(&trefoil, 7), counts("<a, b | a^2 = b^3>", 7));
    let figure_eight = wirtinger(3, &[1, -2, 1, -2]);
    assert_eq!(counts(&figure_eight, 7), [1, 1, 1, 2, 4, 11, 9]);
    let torus_knot = wirtinger(2, &[1; 51]);
    assert_eq!(counts(&torus_knot, 5), counts("<a, b | a^2 = b^51>", 5));
    assert_eq!(list(&torus_knot, 1).iter().next().unwrap().generators().len(), 2);
}

#[test]
fn generators_that_are_too_long_to_eliminate_are_not_tried() {
    let relations = (0..200).map(|i| format!("x{i}*x{} = x{}", (i + 1) % 200, (i + 2) % 200));
    let generators = (0..200).map(|i| format!("x{i}")).join(", ");
    let fibonacci = format!("<{generators} | {}>", { relations }.join(", "));
    let knot = wirtinger(4, &[1, -2, 3, 3, -2, 1, -2].repeat(13));
    for group in [fibonacci, knot] {
        let found = list_within(&group, 3, 1, &Control::new().with_work(1_000_000_000));
        assert_eq!(found.cut_short, None);
        assert!(found.counts().contains_key(&3));
    }
}

#[test]
fn huge_powers_are_never_written_out() {
    // On up to six points, only the factors 2, 3 and 5 of an exponent count.
    let (tens, prime) = (format!("1{}", "0".repeat(30)), "1000000007");
    for (huge, small) in [
        (format!("a^2, b^3, (a*b)^{tens}"), "a^2, b^3, (a*b)^20"),
        (format!("a^{tens}, b^3, [a, b]^{prime}"), "a^20, b^3, [a, b]"),
        (format!("b^-2, (a*b)^4, (a*b)^{tens} = a^{prime}"), "b^2, (a*b)^4, a^47"),
        (format!("((a*b)^{prime}*b)^{tens}, a^2, b^4"), "((a*b)^47*b)^20, a^2, b^4"),
    ] {
        assert_eq!(counts(&format!("<a, b | {huge}>"), 6), counts(&format!("<a, b | {small}>"), 6));
    }
    // Here the relator is too long for the search, and is tested on each table.
    let found = list(&format!("<a, b | b, a^{tens}*b*a^{tens}>"), 50).counts();
    assert_eq!(found.into_keys().collect_vec(), [1, 2, 4, 5, 8, 10, 16, 20, 25, 32, 40, 50]);
}

#[test]
fn the_list_is_the_same_on_any_number_of_threads() {
    for (group, index) in [(MODULAR, 15), ("<a, b, c | a^2*b^-1*c*b^2*c*a^-1*c, (a*b*c)^2>", 7)] {
        let [one, many] = [1, 4].map(|threads| list_within(group, index, threads, &Control::new()));
        assert_eq!(lines(&one), lines(&many));
        assert_eq!(one.certificate.unwrap().bytes(), many.certificate.unwrap().bytes());
    }
}

#[test]
fn a_search_that_is_cut_short_keeps_what_it_has_certified() {
    let found = list_within(FREE, 30, 1, &Control::new().with_work(15_000_000));
    assert_eq!(found.cut_short.as_ref().unwrap().cause, Cause::Work);
    assert!((3..30).contains(&found.whole_to));
    let whole = lines(&list(FREE, found.whole_to));
    assert_eq!(lines(&found)[..whole.len()], whole);
    assert_eq!(found.certificate.as_ref().unwrap().theorems().len(), found.iter().len());
}

#[test]
fn running_out_of_room_is_said_in_each_format() {
    let scratch = Scratch::new();
    let run = |flags: &[&str]| {
        scratch.dehn(&[&["subgroups", "-e", FREE, "--threads=1"], flags].concat()).exits(3)
    };
    let lines = run(&["--index=30", "--memory=4M", "--json", "-o", "c"]).json();
    let (summary, subgroups) = lines.split_last().unwrap();
    assert_eq!((&summary["cause"], &summary["cut_short"]), (&json!("memory"), &json!(true)));
    assert!(summary["whole_to"].as_u64().unwrap() >= 4);
    assert_eq!(scratch.dehn_check(&["c", "--json"]).exits(0).json().len(), subgroups.len());
    for flags in [&["--index=30", "--memory=2M"][..], &["--index=30", "--memory=2M", "--gap"]] {
        assert!(run(flags).stdout.contains("and then cut short: out of memory"));
    }
    let small_file = run(&["--index=6", "--max-file-size=30K", "-o", "d"]);
    assert!(small_file.stdout.contains("whole up to index 4,"), "{}", small_file.stdout);
    assert!(scratch.read("d").len() <= 30 << 10);
}

#[test]
fn each_subgroup_is_a_theorem_of_the_certificate() {
    let scratch = Scratch::new();
    scratch.write("p", format!("group {MODULAR}\na = b"));
    let lines =
        scratch.dehn(&["subgroups", "p", "--index=11", "--json", "-o", "c"]).exits(0).json();
    let (summary, subgroups) = lines.split_last().unwrap();
    assert_eq!((&summary["count"], &summary["whole_to"]), (&json!(95), &json!(11)));
    assert_eq!(summary["completeness_certified"], false);
    let theorems = scratch.dehn_check(&["c", "--json"]).exits(0).json();
    assert_eq!(theorems.len(), subgroups.len());
    for (theorem, subgroup) in theorems.iter().zip(subgroups) {
        let words = subgroup["generators"].as_array().unwrap().iter().filter_map(Value::as_str);
        assert_eq!(
            theorem["statement"],
            format!("group {MODULAR}\nindex <{}>", words.format(", "))
        );
        assert_eq!(theorem["answer"], subgroup["index"].to_string());
    }
    let second = json!({
        "action": {"a": [[1, 2]], "b": []}, "conjugates": 1, "generators": ["b", "a*b*a"],
        "index": 2, "normal": true,
    });
    assert_eq!(subgroups[1], second);
    let exact =
        scratch.dehn(&["subgroups", "p", "--index=11", "--json", "--exact"]).exits(0).json();
    assert_eq!(exact[..exact.len() - 1], subgroups[95 - 26..]);
}

#[test]
fn every_format_says_that_completeness_is_not_certified() {
    for flag in ["--exact", "--json", "--gap"] {
        let run = Scratch::new().dehn(&["subgroups", "-e", A5, "--index=7", flag]).exits(0);
        assert!(run.stdout.contains(SubgroupList::CAVEAT), "{}", run.stdout);
    }
}

#[test]
fn bad_input_is_named() {
    for (text, flag, cause) in [
        ("monoid <a | a^2 = a>", "--index=2", "this is a monoid"),
        ("cnf(one, axiom, f(X) = X).", "--index=2", "this is a theory"),
        ("<a | a^n>", "--index=2", "exponents must be numbers"),
        (FREE, "--index=0", "a whole number from 1"),
        (FREE, "--json", "--index"),
    ] {
        let run = Scratch::new().dehn(&["subgroups", "-e", text, flag]).exits(2);
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
}

/// Prints whether GAP finds the same indices, actions and normal subgroups, and as many classes.
const GAP_COMPARISON: &str = r#"
Agrees := function(i)
    local action;
    action := GroupHomomorphismByImages(G, Group(actions[i], ()), GeneratorsOfGroup(G), actions[i]);
    return Index(G, subgroups[i]) = indices[i] and Size(Orbit(Image(action), 1)) = indices[i]
        and ForAll(GeneratorsOfGroup(subgroups[i]), h -> 1^Image(action, h) = 1)
        and IsNormal(G, subgroups[i]) = normal[i];
end;;
theirs := List(LowIndexSubgroupsFpGroup(G, bound), H -> Index(G, H));;
Print(ForAll([1 .. Length(subgroups)], Agrees), " ", SortedList(theirs) = indices, "\n");
"#;

#[test]
#[ignore = "needs GAP"]
fn gap_reads_the_lists_and_finds_the_same_counts() {
    let knot = wirtinger(3, &[1, 1, 1, 2, -1, 2]);
    let groups = [
        (FREE, 4),
        (MODULAR, 10),
        (A5, 60),
        ("<a, b | a^2, b^3, (a*b)^7>", 24),
        ("<a, b | a^2, b^3, (a*b)^7, [a, b]^4>", 42),
        ("<a, b | a^3, b^4, (a*b)^5>", 8),
        ("<a, b, c | a^2, b^2, c^2, (a*b)^4, (b*c)^4, (a*c)^2>", 8),
        (
            "<a, b, c, d | a^2, b^2, c^2, d^2, (a*b)^4, (b*c)^3, (c*d)^5, [a, c], [a, d], [b, d]>",
            10,
        ),
        ("<a, b, c, d | [a, b]*[c, d]>", 3),
        ("<a, b, c | a^2*b^2*c^2>", 3),
        ("<a, b | a*b*a^-1*b>", 10),
        ("<a, b | a*b^2*a^-1 = b^3>", 8),
        ("<a, b | a*b*a^-1 = b^2>", 9),
        ("<a, b, c | [a, b] = c, [a, c], [b, c]>", 8),
        ("<a, b, c | a*b*a = b*a*b, b*c*b = c*b*c, [a, c]>", 6),
        ("<a, b, c, d, e | a*b = c, b*c = d, c*d = e, d*e = a, e*a = b>", 11),
        ("<a, b, c, d, e, f | a*b = c, b*c = d, c*d = e, d*e = f, e*f = a, f*a = b>", 6),
        ("<a, b | a^2*b^2*a^2*b^-1*a*b^-1, a^2*b^2*a^-1*b*a^-1*b^2>", 8),
        ("<a, b, c | a^2*b^-1*c*b^2*c*a^-1*c, a^2*c*a^-1*b*c^-1*b^-2*a*c^-1*a^-2*b^2*c*b^-1*c>", 5),
        ("<a, b | a^4, a^2 = b^2, a^b = a^-1>", 8),
        ("<a, b | a^2, b^3, ((a*b)^12*b)^200>", 6),
        ("<if, E, x.1, α | if^2, E^3, x.1 = if*E, α = x.1^2, α^2>", 12),
        ("<F, G, subgroups | F^2, G^2, subgroups = (F*G)^3>", 5),
        ("< | >", 2),
        (&knot, 5),
    ];
    let scratch = Scratch::new();
    let mut script = String::new();
    for (group, index) in groups {
        let bound = index.to_string();
        script +=
            &scratch.dehn(&["subgroups", "-e", group, "--index", &bound, "--gap"]).exits(0).stdout;
        let normal = list(group, index).iter().map(|subgroup| subgroup.is_normal()).join(", ");
        script += &format!("bound := {bound};; normal := [{normal}];;{GAP_COMPARISON}");
    }
    scratch.write("all.g", script);
    let run = Run::of(scratch.command("gap").args(["-q", "-A", "--quitonbreak", "all.g"])).exits(0);
    assert_eq!(run.stdout.lines().collect_vec(), vec!["true true"; groups.len()], "{}", run.stderr);
}
