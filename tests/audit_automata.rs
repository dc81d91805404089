//! `dehn audit kbmag` on automata. Those in `kbmag/` are as `autgroup` wrote them.

use crate::docs::beside_examples;
use crate::support::root;
use dehn::{AuditReport, AuditVerdict, Cause, Control, Error, Options, Solver, Source};

const PLANE: &str = "<a, b | ab = ba>";

fn fixture(name: &str) -> String {
    std::fs::read_to_string(root().join("tests/kbmag").join(name)).unwrap()
}

fn audit_under(problem: &str, texts: &[&str], control: &Control) -> Result<AuditReport, Error> {
    let sources = texts.iter().map(|text| Source::text("claim", *text)).collect();
    let report = Solver::new(dehn::parse(problem).unwrap(), Options::default())
        .audit_kbmag(sources, control)?;
    assert_eq!(report.faults, [""; 0]);
    Ok(report)
}

fn audit(problem: &str, texts: &[&str]) -> AuditReport {
    audit_under(problem, texts, &Control::new()).unwrap()
}

#[track_caller]
fn confirmed(problem: &str, texts: &[&str]) -> Vec<String> {
    let report = audit(problem, texts);
    assert_eq!(report.verdict(), AuditVerdict::Confirmed, "{:?}", report.findings);
    report.findings.into_iter().map(|finding| finding.claim).collect()
}

#[track_caller]
fn refuted(problem: &str, texts: &[&str]) -> String {
    let findings = audit(problem, texts).findings;
    let first = findings.iter().find(|finding| finding.verdict == AuditVerdict::Refuted);
    first.unwrap_or_else(|| panic!("{findings:?}")).reason.clone()
}

#[track_caller]
fn refused(problem: &str, texts: &[&str]) -> String {
    match audit_under(problem, texts, &Control::new()) {
        Err(Error::Syntax(error)) => error.to_string(),
        other => panic!("{other:?}"),
    }
}

#[track_caller]
fn edited(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from}");
    text.replacen(from, to, 1)
}

#[test]
fn the_files_are_found_beside_the_input_and_the_certificate_has_every_answer() {
    let scratch = beside_examples();
    let line = "dehn audit kbmag examples/audit/triangle --json -o c.dcert \
                --ask 'order a*b' --ask 'order a*b*a*B' --ask 'b*b = B' --ask 'index <a>'";
    let lines = scratch.shell(line).exits(0).json();
    let claims: Vec<_> = lines.iter().map(|line| line["claim"].as_str().unwrap()).collect();
    assert_eq!(claims[3..], ["order a*b: 7", "order a*b*a*b^-1: infinite", "b*b = b^-1: yes"]);
    assert!(lines[0]["warnings"][0].as_str().unwrap().contains("`index <a>`"));
    let answers = scratch.dehn_check(&["c.dcert", "--json"]).exits(0).answers();
    let (asked, equations) = answers.split_at(4);
    assert_eq!(asked, ["infinite", "7", "infinite", "yes"]);
    assert!(equations.iter().all(|answer| answer == "yes"));
    assert!(claims[2].contains(&format!(" {} equations", equations.len())));

    let run = |rest: &str| scratch.shell(&format!("cd examples/audit; dehn audit kbmag {rest}"));
    run("triangle triangle.wa triangle.gm").exits(0);
    assert!(run("triangle - < triangle.gm").exits(0).stdout.contains("without a word acceptor"));
    assert!(run("triangle triangle.wa").exits(2).stderr.contains("no general multiplier"));
    assert!(run("bs12.dehn").exits(2).stderr.contains("there is no bs12.dehn.gm"));
    run("triangle -o triangle.wa").exits(2);
    scratch.shell("cp examples/formats/s4.rws examples/audit/s4").exits(0);
    assert!(run("s4").exits(0).stdout.contains("11 rules"));
}

#[test]
fn letters_may_coincide_and_be_named_in_any_way() {
    let braid = fixture("braid.gm");
    assert_eq!(confirmed("<y, x | xyx = yxy>", &[&braid])[1], "order: infinite");
    confirmed("<a, b, c | a = b, c>", &[&fixture("line.gm")]);
    let plane = fixture("plane.gm");
    confirmed("<b, a | [A, b]>", &[&plane]);
    let renamed = plane.replace("[a,A,b,B]", "[_g1,_g2,_g3,_g4]");
    let pairs = ["a", "A", "b", "B"].into_iter().zip(1..);
    let renamed =
        pairs.fold(renamed, |t, (x, n)| edited(&t, &format!("[{x}]"), &format!("[_g{n}]")));
    let record = "_RWS := rec(isRWS := true, generatorOrder := [_g1,_g2,_g3,_g4], \
                  inverses := [_g2,_g1,_g4,_g3], equations := [[_g3*_g1, _g1*_g3]]);";
    confirmed(record, &[&renamed]);
    for other in ["<a, c | >", "<a | >", "<a, b, c | >"] {
        assert!(refused(other, &[&plane]).contains("do not match the generators"));
    }
    assert!(refused("monoid <a, b | >", &[&plane]).contains("only for a group"));
}

#[test]
fn a_finite_group_has_its_order_certified() {
    let s3 = fixture("s3.gm");
    assert_eq!(confirmed("<s, t | s^2, t^3, (st)^2>", &[&s3])[1..], ["order: 6"]);
    assert_eq!(refuted("<s, t | s^2, t^3, (st)^4>", &[&s3]), "the certified answer is 24");
    let trivial = fixture("trivial.gm");
    assert_eq!(confirmed("<a | a^2, a^3>", &[&trivial]), ["order: 1"]);
    assert_eq!(refuted("<a | >", &[&trivial]), "the certified answer is infinite");
}

#[test]
fn automata_of_another_presentation_are_refuted() {
    let plane = fixture("plane.gm");
    assert_eq!(refuted("<a, b | ab = ba, a^2>", &[&plane]), "the relator a^2 takes 1 to a*a");
    // Every relator of these acts trivially.
    for cover in ["<a, b | >", "<a, b | [a^2, b]>", "<a, b | [[a, b], a], [[a, b], b]>"] {
        assert!(refuted(cover, &[&plane]).ends_with("= 1, and the certified answer is no"));
    }
    // The alphabet has no S, so the automata say that s is an involution.
    refuted("<s, t | s^4, t^3, s*t*s^-1*t>", &[&fixture("s3.gm")]);
}

#[test]
fn each_flaw_has_its_witness() {
    let (plane, acceptor) = (fixture("plane.gm"), fixture("plane.wa"));
    let flaw = |from, to| refuted(PLANE, &[&edited(&plane, from, to)]);
    assert_eq!(
        flaw("[[13,10],[23,9]]", "[[23,9]]"),
        "b*b is accepted, but the multiplier for a gives it no image"
    );
    assert_eq!(
        flaw("[21,9],", ""),
        "a is accepted, but the multiplier for a does not pair 1 with it"
    );
    assert_eq!(flaw("[3,3],", "[3,2],"), "the equality recogniser pairs a with b");
    assert!(flaw("[],", "[[1,9]],").ends_with("with a letter after the padding"));
    assert!(flaw("[[13,3],", "[[1,3],[13,3],").ends_with("is not accepted"));
    assert_eq!(flaw("[1,1],", ""), "the empty word is not accepted");
    assert_eq!(flaw("[2,1],", ""), "a*b is accepted, but its prefix a is not");
    let reordered = edited(&fixture("line.gm"), "[3,[a,b]]", "[3,[b]]");
    assert!(refuted("<a, b, c | a = b, c>", &[&reordered]).contains("does not pair"));

    confirmed(PLANE, &[&acceptor, &plane]);
    assert_eq!(
        refuted(PLANE, &[&plane, &edited(&acceptor, "[2,0,4,5]", "[2,3,4,5]")]),
        "the word acceptor accepts a*A, which the equality recogniser rejects"
    );
}

#[test]
fn no_changed_transition_is_confirmed() {
    let plane = fixture("plane.gm");
    let (head, table) = plane.split_once("transitions := ").unwrap();
    let mut count = 0;
    for (end, _) in table.match_indices(']') {
        let stem = table[..end].trim_end_matches(|c: char| c.is_ascii_digit());
        let Ok(target) = table[stem.len()..end].parse::<usize>() else { continue };
        for other in [1, 4, 9].map(|shift| (target + shift - 1) % 17 + 1) {
            refuted(PLANE, &[&format!("{head}transitions := {stem}{other}{}", &table[end..])]);
            count += 1;
        }
    }
    assert_eq!(count, 3 * 68);
}

/// A multiplier for the involutions a, b and c, on the words 1, b and c. Its table is dense, and
/// each state has one of these labels.
fn on_three_words(labels: &str, ends: [(usize, usize); 9]) -> String {
    let mut first = [""; 15].map(String::from);
    for (state, (u, v)) in (2..).zip(ends).filter(|(_, pair)| *pair != (3, 3)) {
        first[4 * u + v] = format!("{state}");
    }
    format!(
        "rec(isFSA := true, states := rec(type := \"labelled\", size := 10,\n\
         labels := rec(type := \"list of words\", size := 10, alphabet := [a, b, c],\n\
         format := \"dense\", names := [[IdWord, a], {labels}]),\n\
         format := \"dense\", setToLabels := [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]),\n\
         alphabet := rec(type := \"product\", size := 16, padding := \"#\", arity := 2,\n\
         base := rec(type := \"identifiers\", size := 3, format := \"sparse\",\n\
         names := [[3, c], [1, a], [2, b]])), accepting := [], initial := [1],\n\
         table := rec(format := \"dense deterministic\", transitions := [[{}]{}]))",
        first.join(","),
        ", [0,0,0,0,0,0,0,0,0,0,0,0,0,0,-1]".repeat(9)
    )
}

#[test]
fn a_relator_that_fixes_the_empty_word_may_move_another() {
    // The letter 3 is the padding. This is S3 on the cosets of <a>.
    let pairs = [(3, 1), (1, 3), (3, 2), (2, 3), (1, 2), (2, 1), (1, 1), (2, 2), (3, 3)];
    let labels = "[b], [b], [c], [c], [a], [a], [IdWord, c], [IdWord, b], []";
    let cosets = on_three_words(labels, pairs);
    assert_eq!(refuted("<a, b, c | a^5>", &[&cosets]), "the relator a^5 takes b to c");
    assert_eq!(
        refuted("<a, b, c | a^2, b^2, (ab)^3, c = aba>", &[&cosets]),
        "the certified answer is 6"
    );
    let two_images = on_three_words(&labels.replace("[IdWord, c]", "[IdWord, a, c]"), pairs);
    assert_eq!(refuted("<a, b, c | >", &[&two_images]), "a*a takes b to c");
    let late = on_three_words(&labels.replacen("[b]", "[a, b]", 1), pairs);
    assert!(
        refuted("<a, b, c | >", &[&late])
            .starts_with("the multiplier for a pairs 1 with b, which is later")
    );
}

#[test]
fn a_record_is_read_as_gap_would() {
    let plane = fixture("plane.gm");
    let spellings = [
        ("[13,10]", "[1\\\n3, # a comment, with \"\n 10]"),
        ("_RWS.gm := rec(", "# generatorOrder\ngm :=\nrec ("),
        ("[1,2,5,6,9,12,13,16,17]", "[1..2,5..6,9,12..13,16..17,]"),
        (");", ");;\r\n"),
    ];
    for (from, to) in spellings {
        let report = audit(PLANE, &[&edited(&plane, from, to)]);
        assert_eq!((report.verdict(), report.warnings.len()), (AuditVerdict::Confirmed, 0), "{to}");
    }
    let doubts = [
        ("flags :=", "note := rec(x := [1, \")\"]), flags :=", "claim:44:12: the field `note`"),
        (":= 68", ":= 69", "68 transitions, not 69"),
        ("accepting := [1,2,", "accepting := [1,", "the labels decide"),
    ];
    for (from, to, warning) in doubts {
        let report = audit(PLANE, &[&edited(&plane, from, to)]);
        assert_eq!(report.verdict(), AuditVerdict::Confirmed);
        assert!(report.warnings[0].contains(warning), "{:?}", report.warnings);
    }
}

#[test]
fn a_malformed_record_is_refused_with_its_place_and_cause() {
    let plane = fixture("plane.gm");
    let faults = [
        ("[13,10]", "[13,18]", "expected a number from 1 to 17, found `18`"),
        ("[13,10]", "[25,10]", "expected a number from 1 to 24"),
        ("[13,10]", "[0,10]", "expected a number from 1 to 24"),
        ("[13,10]", "[13,10],[13,11]", "two transitions for letter 13"),
        ("[13,10],", "[13,10] ", "expected `,` or `]`"),
        ("[],", "", "one row for each of the 17 states"),
        ("[],", "[],,", "one row for each of the 17 states"),
        ("size := 17", "size := 4000000000", "the text is too short"),
        ("size := 24", "size := 23", "the letters make it 24"),
        ("initial := [1]", "initial := [1,2]", "several initial states"),
        ("initial := [1],", "", "no field `initial`"),
        ("initial := [1],", "initial := [1], initial := [2],", "given twice"),
        ("isFSA := true,", "isFSA := true, initial := [1],", "`states` must come before"),
        ("numTransitions := 68", "defaultTarget := 1", "`defaultTarget`"),
        ("[5,[b]]", "[5,[a*b]]", "one letter, or `IdWord`"),
        ("[5,[b]]", "[5,[c]]", "`c` is not in the alphabet"),
        ("[5,[b]]", "[4,[b]]", "element 4 has a value already"),
        ("[17,5]", "[17,6]", "from 0 to 5"),
        ("\"labeled\"", "\"words\"", "a word-difference machine"),
        ("alphabet := [a,A,b,B]", "alphabet := [A,a,b,B]", "alphabet of the labels"),
        (");", "); more", "expected the end of the text"),
    ];
    for (from, to, cause) in faults {
        let message = refused(PLANE, &[&edited(&plane, from, to)]);
        assert!(message.contains(cause) && message.contains("claim:"), "{message}");
    }
    let whole = plane.rfind(')').unwrap();
    (0..whole).step_by(7).for_each(|length| _ = refused(PLANE, &[&plane[..length]]));
    assert!(refused(PLANE, &[&plane, &plane]).contains("of one kind"));
    let acceptor = edited(&fixture("plane.wa"), "[a,A,b,B]", "[b,B,a,A]");
    assert!(refused(PLANE, &[&plane, &acceptor]).contains("different alphabets"));
}

#[test]
fn nothing_is_confirmed_once_the_call_is_over() {
    let control = Control::new();
    control.cancel();
    let cause = match audit_under(PLANE, &[&fixture("plane.gm")], &control) {
        Ok(report) => {
            assert!(report.findings.iter().all(|f| f.verdict == AuditVerdict::Unknown));
            report.findings[0].cause
        }
        Err(error) => error.cause(),
    };
    assert_eq!(cause, Some(Cause::Cancelled));
}
