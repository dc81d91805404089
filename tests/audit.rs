//! `dehn check` and `dehn audit`: each kind with a true claim, and with a planted error.

use crate::support::{Run, Scratch, root};

const BS: &str = "group <a, b | a*b*a^-1 = b^2>";

fn example(name: &str) -> String {
    std::fs::read_to_string(root().join("examples").join(name)).unwrap()
}

/// An audit, and the answers that `dehn-check` finds in its certificate.
fn audit(kind: &str, problem: &str, claim: &str) -> (Run, Vec<String>) {
    let scratch = Scratch::new();
    scratch.write("problem", problem);
    scratch.write("claim", claim);
    let claim = if kind == "answer" { claim } else { "claim" };
    let run = scratch.dehn(&["audit", kind, "problem", "-o", "c.dcert", claim]);
    let written = scratch.path("c.dcert").exists();
    let answers = written.then(|| scratch.dehn_check(&["c.dcert", "--json"]).exits(0).answers());
    (run, answers.unwrap_or_default())
}

#[track_caller]
fn confirms(kind: &str, problem: &str, claim: &str, certified: &[&str]) {
    let (run, answers) = audit(kind, problem, claim);
    run.exits(0);
    assert_eq!(answers, certified);
}

/// Gives the answers that were certified.
#[track_caller]
fn refutes(kind: &str, problem: &str, claim: &str, message: &str) -> Vec<String> {
    let (run, answers) = audit(kind, problem, claim);
    let output = run.exits(1).stdout;
    assert!(output.contains(message), "{output}");
    answers
}

#[test]
fn a_chain_has_each_link_certified() {
    confirms("chain", BS, &example("audit/chain.txt"), &["yes"; 3]);
    let wrong = example("audit/chain-wrong.txt");
    assert_eq!(refutes("chain", BS, &wrong, "first refuted: link 2:"), ["yes", "no", "yes"]);
    let theory = "theory <(x*y)*z = x*(y*z)>";
    confirms("chain", theory, "((xy)z)w\n = (xy)(zw)\n = x(y(zw))", &["yes"; 2]);
    refutes("chain", theory, "(xy)z = x(yz) = (yz)x", "first refuted: link 2:");
    audit("chain", BS, "order").0.exits(2);
}

#[test]
fn a_link_that_is_not_settled_is_unknown() {
    let (run, answers) = audit("chain", "<a | a^2>", "a^(n^2+1) = 1 = a^2");
    assert!(run.exits(3).stdout.contains("first unknown: link 1"));
    assert_eq!(answers, ["yes"]);
}

#[test]
fn a_product_of_conjugates_is_converted() {
    let problem = format!("{BS}\na*b^2*a^-1 = b^4");
    for product in [
        &example("audit/product.txt"),
        "r[1] * r_1^(b^-2)",
        "r1 b^2 r1 b^2",
        "(r1^-1)^(b^-2) * r1^-1",
        "(a*b*a^-1*b^-2) * (b*a^-1*b^-2*a)^(a^-1*b^-2)",
    ] {
        confirms("conjugates", &problem, product, &["yes"]);
    }
    confirms("conjugates", "<a | a^2>\na^(2*10^30) = 1", "r1^(10^30)", &["yes"]);
    let wrong = example("audit/product-wrong.txt");
    assert!(refutes("conjugates", &problem, &wrong, "the product reduces to").is_empty());
    refutes("conjugates", &problem, "r1 * b^2*r1*b^-3", "without its relators the product is b^-1");
}

#[test]
fn permutations_are_converted() {
    let problem = format!("{BS}\na*b = b*a\nb in <a>\na in <b^5>");
    for maps in [
        &example("audit/permutations.txt"),
        "[ b, a ] -> [ (1,2,3,4,5), (2,4,5,3) ]",
        "(2 3 5 4)\n(1 2 3 4 5)",
        "[[0, 3, 1, 4, 2], [1, 2, 3, 4, 0]]",
        "a: (2,3), b: (1000000000000,2,3)",
    ] {
        let problem =
            if maps.starts_with("a:") { problem.replace("^5", "^3") } else { problem.clone() };
        confirms("permutations", &problem, maps, &["no"; 3]);
    }
    confirms("permutations", "monoid <a, b | ab = b>\nba = b", "[2, 1], [1, 1]", &["no"]);
    confirms("permutations", BS, "(1,2), ()", &["no"]);
    refutes("permutations", &problem, &example("audit/permutations-wrong.txt"), "relation 1,");
    refutes("permutations", &problem, "(1,2), ()", "the sides act alike");
    refutes("permutations", &problem, "[1, 1], ()", "a is not a permutation");
    audit("permutations", &problem, "a -> (1,2)").0.exits(2);
}

#[test]
fn a_kbmag_system_is_certified_rule_for_rule() {
    let (group, system) = (example("formats/s4.rws"), example("audit/s4.kbprog"));
    confirms("kbmag", &group, &system, &["yes"]);
    confirms("kbmag", "<T, s | s^2, T^3, (Ts)^4>", &system, &["yes"]);
    let altered = system.replace("[T*s*t*s*t,t*s*T*s]", "[T*s*t*s*t,t*s*t*s]");
    let answers = refutes("kbmag", &group, &altered, "first refuted: rule 9 ");
    assert_eq!(answers.iter().position(|answer| answer == "no"), Some(8));
    refutes("kbmag", &group, &system.replace("[t^2,T],", ""), "irreducible");
    refutes("kbmag", "<s, t | s^2, t^3, (st)^8>", &system, "rule 6 ");
    refutes("kbmag", "<s, t | s^2, t^3, (st)^2>", &system, "the relation (s*t)^2 = 1");
    audit("kbmag", BS, &system).0.exits(2);
}

#[test]
fn a_claimed_answer_is_solved_afresh() {
    let problem = "<a, b | a^2, (a*b)^3, a*b^2*a*b^-1>\norder\na = b";
    confirms("answer", problem, "1,true", &["1", "yes"]);
    assert_eq!(refutes("answer", problem, "3,yes", "the certified answer is 1"), ["1", "yes"]);
    audit("answer", problem, "1").0.exits(2);
    audit("answer", problem, "yes,1").0.exits(2);
}

fn solved(problem: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.dehn(&["solve", "-e", problem, "-o", "c.dcert"]).exits(0);
    scratch
}

fn against(scratch: &Scratch, problem: &str) -> Run {
    scratch.write("problem", problem);
    scratch.dehn(&["check", "c.dcert", "--against", "problem"])
}

#[test]
fn a_certificate_of_a_nearby_problem_is_caught() {
    let scratch = solved("group <a, b | a^2, ab = ba>\naab = b\nbaa = b");
    against(&scratch, "<b, a | [A, B], aa = 1>\nb = a^2 b").exits(0);
    for (problem, difference) in [
        ("<a, b | ab = ba>\naab = b", "only the certificate has the relation a^2 = 1"),
        ("<a, b | a^2, b^5, ab = ba>\naab = b", "only the problem has the relation b^5 = 1"),
        ("<a, b | a^3, ab = ba>\naab = b", "only the problem has the relation a^3 = 1"),
        ("<a, b, c | a^2, ab = ba>\naab = b", "only the problem has the generator c"),
        ("monoid <a, b | a^2, ab = ba>\naab = b", "a group, and the problem about a monoid"),
        ("<b, a | b^2, ab = ba>\naab = b", "only the problem has the relation b^2 = 1"),
        ("<a, b | a^2, ab = ba>\naab = b\norder", "does not answer order"),
        ("<a, b | a^2, ab = ba>\naaab = b", "does not answer a*a*a*b = b"),
    ] {
        let run = against(&scratch, problem).exits(1);
        assert!(run.stderr.contains(difference) && run.stdout.is_empty(), "{run:?}");
    }
}

#[test]
fn a_theory_is_compared_up_to_the_names_of_variables() {
    let problem = |axiom, goal| format!("cnf(a, axiom, {axiom}). cnf(g, axiom, {goal}).");
    let scratch = solved(&problem("f(X,Y) = X", "f(a,b) != a"));
    against(&scratch, &problem("U = f(U,V)", "a != f(a,b)")).exits(0);
    let other = against(&scratch, &problem("f(X,Y) = Y", "f(a,b) != a")).exits(1);
    assert!(other.stderr.contains("only the problem has the axiom f(x, y) = y"), "{other:?}");
    against(&scratch, &problem("f(X,Y) = X", "f(a,b) != b")).exits(1);
}

#[test]
fn a_no_in_atoms_does_not_answer_a_symbolic_problem() {
    let scratch = solved("<a, b | ab = ba>\nb = 1");
    against(&scratch, "<a>\na^n = 1").exits(1);
}

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let problem = "<a | a^2>\na^4 = 1";
    let scratch = solved(problem);
    let good = scratch.read("c.dcert");
    for name in ["alone", "deep/er/paired", "other", "typo"] {
        scratch.write(&format!("all/{name}.dcert"), &good);
    }
    scratch.write("all/deep/er/paired.dehn", problem);
    scratch.dehn(&["audit", "folder", "all"]).exits(0);

    scratch.write("all/cut.dcert", &good[..good.len() - 1]);
    scratch.write("all/other.dehn", "<a | a^4>\na^4 = 1");
    scratch.write("all/typo.dehn", "<a | b>");
    let table = scratch.dehn(&["audit", "folder", "all", "--report", "report"]).exits(1).stdout;
    assert!(table.contains("2 of 5 verified, 1 against a problem file"), "{table}");
    let run = scratch.dehn(&["audit", "folder", "all", "--json", "--threads", "3"]).exits(1);
    assert_eq!(run.stdout.as_bytes(), scratch.read("report"));
    let report = run.json();
    let verdicts: Vec<_> = report.iter().map(|line| &line["verdict"]).collect();
    assert_eq!(verdicts, ["verified", "rejected", "verified", "mismatch", "unreadable"]);
    let checked = scratch.dehn_check(&["c.dcert", "--json"]).json().remove(0);
    for field in ["statement", "answer", "sha256"] {
        assert_eq!(report[0][field], checked[field]);
    }

    let run = scratch.dehn(&["check", "none", "all/cut.dcert", "c.dcert", "--json"]).exits(1);
    assert_eq!(run.answers(), ["yes"]);
    scratch.dehn(&["check", "c.dcert", "--max-work", "1"]).exits(3);
}

#[test]
fn a_file_without_a_question_is_compared_only_by_its_structure() {
    let scratch = solved("<a | a^2>\na = 1");
    let output = against(&scratch, "<a | a^2>").exits(0).stdout;
    assert!(output.contains("only its structure") && !output.contains("against"), "{output}");
    against(&scratch, "<a | a^3>").exits(1);
    scratch.write("c.dehn", "<a | a^2>");
    let table = scratch.dehn(&["audit", "folder", "."]).exits(0).stdout;
    assert!(
        table.contains("1 of 1 verified, 0 against a problem file; 1 compared only"),
        "{table}"
    );
    let line = scratch.dehn(&["audit", "folder", ".", "--json"]).json().remove(0);
    assert!(line["verdict"] == "verified" && line["compared"] == "structure", "{line}");
}

#[test]
fn a_yes_does_not_answer_tptp_without_a_goal() {
    let axioms = "cnf(c, axiom, f(X,Y) = X).";
    let with = |goal| solved(&format!("{axioms} cnf(g, conjecture, {goal})."));
    assert!(against(&with("f(a,b) = a"), axioms).exits(1).stderr.contains("with no goal"));
    assert!(against(&with("a = b"), axioms).exits(0).stdout.contains("only its structure"));
    assert!(against(&solved(axioms), axioms).exits(0).stdout.contains("verified against"));
}

#[test]
fn answers_that_were_not_asked_for_are_marked() {
    let scratch = solved("<a | a^2>\na^2 = 1\na = 1");
    let output = against(&scratch, "<a | a^2>\na = 1").exits(0).stdout;
    assert!(output.contains("(an upper bound)\n  (the problem does not ask this)\n"), "{output}");
    let lines = scratch.dehn(&["check", "c.dcert", "--against", "problem", "--json"]).json();
    assert!(lines[0]["asked"] == false && lines[1]["asked"] == true, "{lines:?}");
}

#[test]
fn a_link_must_hold_for_all_values() {
    let run = audit("chain", "theory <e | e*x = x>", "e*a = a\nexists x: a = x").0.exits(2);
    assert!(run.stderr.contains("link 2, `exists x: a = x`, is no equality"), "{run:?}");
}

#[test]
fn an_szs_status_must_suit_the_problem() {
    let (conjecture, clauses) = ("fof(g, conjecture, a = b).", "cnf(g, axiom, a != b).");
    confirms("answer", conjecture, "CounterSatisfiable", &["no"]);
    confirms("answer", clauses, "Satisfiable", &["no"]);
    confirms("answer", "<a | a>\na = 1", "Theorem", &["yes"]);
    assert!(audit("answer", clauses, "Theorem").0.exits(1).stderr.contains("no conjecture"));
    for (problem, status) in [
        (conjecture, "Satisfiable"),
        (conjecture, "Unsatisfiable"),
        ("cnf(a, axiom, a = b).", "CounterSatisfiable"),
        ("<a | >\nexists X: X = a", "satisfiable"),
    ] {
        assert!(
            audit("answer", problem, status).0.exits(2).stderr.contains("answer:1:1: expected")
        );
    }
}

#[test]
fn an_answer_is_judged_as_what_it_was_read_to_be() {
    let run = audit("answer", "<a | >\norder", "0").0.exits(1);
    assert!(run.stderr.contains("not as `infinite`"), "{run:?}");
    let run = audit("answer", "<a | a^2, a^3>\nconvergent", "yes").0.exits(0);
    assert!(run.stdout.contains("some system for it is convergent"), "{run:?}");
    assert!(audit("answer", "<a | >", "yes").0.exits(2).stderr.contains("has no question"));
    let symbolic = ["audit", "answer", "-e", "<a | >\n[a, a^n] = 1", "yes", "--json"];
    let line = Scratch::new().dehn(&symbolic).exits(0).json().remove(0);
    assert_eq!(line["atoms"][0], "b = a^n");
}

#[test]
fn a_product_is_refuted_by_its_value_and_not_by_its_shape() {
    let equal = "<a, b | a*b^-1>\na = b";
    refutes("conjugates", equal, "r1^-1*b", "reduces to b*a^-1*b, and not to a");
    for product in ["r1*b", "r1^-1*a", "b^-1*r1*b", "a^-1*r1^-1*a"] {
        confirms("conjugates", equal, product, &["yes"]);
    }
    refutes("conjugates", "<a | a^2>\na^4 = 1", "r1", "reduces to a^2, and not to a^4");
    let problem = format!("{BS}\na*b^2*a^-1 = b^4");
    confirms("conjugates", &problem, "r1 * (a*b*a^-1*b^-2)^(b^-2)", &["yes"]);
    let (run, answers) = audit("conjugates", &problem, "a*b*a^-1*b^-2*b^2*a*b*a^-1*b^-2*b^-2");
    assert!(run.exits(3).stdout.contains("its value is right") && answers.is_empty());
    assert_eq!(refutes("conjugates", &format!("{BS}\na*b = b*a"), "[A, B]", "is no"), ["no"]);
}

#[test]
fn a_subgroup_need_fix_no_point() {
    confirms("permutations", "<a | a^4>\na in <a^2>", "(1,2,3,4)", &["no"]);
    refutes("permutations", "<a | a^4>\na in <a^3>", "(1,2,3,4)", "as an element of the subgroup");
    for maps in ["(1,2,3,4,5), (2,4,5,3)", "(1,2,3,4,5), (2,3,5,4)"] {
        confirms(
            "permutations",
            "<b, a | a*b*a^-1 = b^2>\na in <b, a^2>\na in <b>",
            maps,
            &["no"; 2],
        );
    }
    // There are 11! cosets, and no smaller action at hand.
    let scratch = Scratch::new();
    scratch.write("maps", "(1,2,3,4,5,6,7,8,9,10,11,12), (1,2)");
    let line = "dehn audit permutations -e '<a, b | >' --ask 'b in <a>' maps --memory 1M";
    assert!(scratch.shell(line).exits(3).stdout.contains("there is no certificate"));
}

#[test]
fn maps_are_refuted_only_if_they_fail_in_both_orders() {
    // From left to right, a*b is c.
    let (run, answers) = audit("permutations", "<a, b, c | >\na*b = c", "(1,2), (2,3), (1,3,2)");
    let output = run.exits(0).stdout;
    assert!(output.contains("right to left") && output.contains("1 to 2 and to 3"), "{output}");
    assert_eq!(answers, ["no"]);
    confirms("permutations", "monoid <a, b | ab = a, ba = b>\na = b", "[1, 1], [2, 2]", &["no"]);
    confirms("permutations", "monoid <a, b | ab = b, b^2 = b>\na = b", "[0, 0], [1, 1]", &["no"]);
    confirms("permutations", "monoid <a, b | b^2 = b>\nb = 1", "[0, 0, 0], [1, 1, 1]", &["no"]);
    refutes("permutations", "monoid <a, b | >\nb^2 = b", "[0, 0, 0], [2, 1, 2]", "act alike");
}

/// A record on the letters a and b, with no inverses.
fn record(fields: &str, equations: &str) -> String {
    let letters = "generatorOrder := [a,b], inverses := [,]";
    format!("_RWS := rec({letters}, {fields}, equations := [{equations}]);")
}

#[test]
fn kbmag_rules_must_decrease_in_the_order_that_is_named() {
    let (square, swap) = ("[b*b,a], [b*a,a*b]", "[b*a,a*b]");
    for (order, equations, status) in [
        (r#""wtlex", weight := [9,1]"#, square, 1),
        (r#""wtlex", weight := [1,1]"#, square, 0),
        (r#""wreathprod", level := [2,1]"#, square, 1),
        (r#""wreathprod", level := [2,1]"#, "[a,b^2]", 0),
        (r#""wreathprod", level := [1,1]"#, swap, 0),
        (r#""recursive""#, swap, 1),
        (r#""rt_recursive""#, swap, 0),
        (r#""rt_recursive""#, "[a*b,b*a]", 1),
        (r#""none""#, swap, 0),
        (r#""shortlexx""#, swap, 3),
        (r#""wtlex""#, swap, 2),
        (r#""wtlex", weight := [1]"#, swap, 2),
        (r#""wtlex", weight := [1,0]"#, swap, 2),
    ] {
        let record = record(&format!("ordering := {order}"), equations);
        let run = audit("kbmag", &record, &record).0;
        assert_eq!(run.status, status, "{record}: {run:?}");
        assert_eq!(run.stdout.contains("does not decrease"), status == 1, "{record}: {run:?}");
    }
}

#[test]
fn a_doubtful_kbmag_field_is_refused_only_where_it_matters() {
    // Each with its status as a problem and as a claim.
    for (fields, statuses, message) in [
        ("colour := 1", [0, 0], "no field `colour`"),
        ("maxeqns := 1, maxeqns := 2", [0, 0], "given twice"),
        (r#"odering := "recursive""#, [0, 2], "no field `odering`"),
        (r#"ordering := "recursive", ordering := "shortlex""#, [0, 2], "given twice"),
        (r#"isRWS := true ordering := "recursive""#, [0, 1], "a comma is missing"),
        ("equations := [[a,b]]", [2, 2], "given twice, with different values"),
    ] {
        let record = record(fields, "[b*a,a*b]");
        let run =
            Scratch::new().dehn(&["solve", "-e", &record, "--ask", "a = a"]).exits(statuses[0]);
        assert!(run.stderr.contains(message), "{run:?}");
        audit("kbmag", "monoid <a, b | ba = ab>", &record).0.exits(statuses[1]);
    }
    let read = |from, to| dehn::parse(record("isRWS := true", "[a,b]").replace(from, to));
    assert!(read("inverses", "inverse").unwrap_err().to_string().contains("mean `inverses`"));
    assert!(read("]]", "]] [[a,a*a]]").is_err());
    assert!(read(" inverses := [,],", "").unwrap().warnings()[0].contains("as a monoid"));
}

#[test]
fn a_record_that_denies_confluence_is_not_refuted_for_lacking_it() {
    let (group, system) = (example("formats/s4.rws"), example("audit/s4.kbprog"));
    let system = system.replace("isConfluent := true", "isConfluent := false");
    confirms("kbmag", &group, &system, &["yes"]);
    let run = audit("kbmag", &group, &system.replace("[t^2,T],", "")).0.exits(3);
    assert!(run.stdout.contains("isConfluent := false"), "{run:?}");
    refutes("kbmag", &group, &system.replace("[t^2,T]", "[t^2,s]"), "rule 4 ");
}

#[test]
fn kbmag_letters_must_mean_what_the_problem_means() {
    let free = |letters: &str, inverses: &str| {
        let pairs = letters.split(',').zip(inverses.split(','));
        let rules = Vec::from_iter(pairs.map(|(x, y)| format!("[{x}*{y},IdWord]"))).join(",");
        format!(
            "_RWS := rec(generatorOrder := [{letters}], inverses := [{inverses}], equations := [{rules}]);"
        )
    };
    let crossed = free("a,b,A,B", "B,A,b,a");
    confirms("kbmag", &crossed, &crossed, &["yes"]);
    assert!(audit("kbmag", "<a, b | >", &crossed).0.exits(2).stderr.contains("`A` is the inverse"));
    audit("kbmag", &free("a,b,p,q", "p,q,a,b"), &free("a,b,p,q", "q,p,b,a")).0.exits(2);

    let involution = record("isRWS := true", "").replace("[,]", "[a,]");
    refutes("kbmag", "monoid <a, b | >", &involution, "complete for the presentation\n  refuted");
    let system = example("audit/s4.kbprog").replace("[s^2,", "[s*s^-1,");
    confirms("kbmag", &example("formats/s4.rws"), &system, &["yes"]);
}
