//! Auditing and checking through the library.

use crate::support::{Scratch, root};
use dehn::{AuditVerdict, Cause, CheckVerdict, Compared, Control, Error, Options, Solver, Source};

const S3: &str = "<a, b | a^2, b^3, (a*b)^2>";

fn solver(text: impl AsRef<[u8]>) -> Solver {
    Solver::new(dehn::parse(text).unwrap(), Options::default())
}

fn claim(text: &str) -> Source {
    Source::text("claim", text)
}

fn cancelled() -> Control {
    let control = Control::new();
    control.cancel();
    control
}

fn certificate(questions: &str) -> Vec<u8> {
    solver(S3).ask(questions, &Control::new()).unwrap().certificate.unwrap()
}

#[test]
fn each_claim_has_a_typed_verdict_and_a_line() {
    let mut solver = solver(format!("{S3}\norder\na*b = b*a"));
    let report = solver.audit_answers(claim("6,yes"), &Control::new()).unwrap();
    let verdicts: Vec<_> = report.findings.iter().map(|finding| finding.verdict).collect();
    assert_eq!(verdicts, [AuditVerdict::Confirmed, AuditVerdict::Refuted]);
    let line = serde_json::to_value(report.lines(solver.problem()).nth(1)).unwrap();
    assert_eq!(line["verdict"], "refuted");
    assert_eq!(line["statement"], format!("group {S3}\na*b = b*a"));
    assert_eq!(dehn::check(&report.certificate.unwrap(), Default::default()).unwrap().len(), 2);
    assert!(matches!(solver.audit_answers(claim("6"), &Control::new()), Err(Error::Syntax(_))));
}

#[test]
fn a_true_claim_is_unknown_once_the_call_is_cancelled() {
    type Audit = fn(&mut Solver, Source, &Control) -> Result<dehn::AuditReport, Error>;
    let example = |name| std::fs::read_to_string(root().join("examples").join(name)).unwrap();
    let audits: [(Audit, String, String); 3] = [
        (Solver::audit_conjugates, format!("{S3}\na^4 = 1"), "r1*r1".into()),
        (Solver::audit_permutations, format!("{S3}\na = b"), "(1,2), (1,2,3)".into()),
        (Solver::audit_system, example("formats/s4.rws"), example("audit/s4.kbprog")),
    ];
    for (audit, problem, text) in audits {
        let mut solver = solver(problem);
        let report = audit(&mut solver, claim(&text), &Control::new()).unwrap();
        assert_eq!(report.verdict(), AuditVerdict::Confirmed);
        let cause = match audit(&mut solver, claim(&text), &cancelled()) {
            Ok(report) => report.findings.last().unwrap().cause,
            Err(Error::Unknown(unknown)) => Some(unknown.cause),
            Err(other) => panic!("{other}"),
        };
        assert_eq!(cause, Some(Cause::Cancelled), "{text}");
    }
}

#[test]
fn evaluating_maps_counts_as_work() {
    let cycle: Vec<String> = (1..=1000).map(|point| point.to_string()).collect();
    let maps = claim(&format!("({})", cycle.join(",")));
    let mut solver = solver("<a | a^(10^5000)>\na = 1");
    let report = solver.audit_permutations(maps, &Control::new().with_work(2_000_000)).unwrap();
    assert_eq!(report.findings[0].cause, Some(Cause::Work));
    assert_eq!((report.verdict(), report.certificate), (AuditVerdict::Unknown, None));
}

#[test]
fn a_certificate_is_compared_with_the_problem() {
    let bytes = certificate("a*b = B*a\norder");
    let examine = |problem: &str| solver(problem).examine(bytes.clone(), &Control::new());
    let agreed = examine("<b, a | abab, bbb, aa>\norder");
    assert_eq!(agreed.compared(), Some(Compared::Problem));
    assert_eq!([agreed.is_asked(0), agreed.is_asked(1)], [false, true]);
    assert_eq!(examine(S3).compared(), Some(Compared::Structure));
    assert_eq!(examine(&format!("{S3}\na = 1")).verdict(), CheckVerdict::Mismatch);
    assert_eq!(examine("<a, b | a^2>").verdict(), CheckVerdict::Mismatch);
    assert_eq!(solver(S3).examine(bytes.clone(), &cancelled()).verdict(), CheckVerdict::OverLimit);
    let cut = solver(S3).examine(bytes[..20].to_vec(), &Control::new());
    assert_eq!(cut.verdict(), CheckVerdict::Rejected);
}

#[test]
fn a_folder_has_the_same_verdicts_on_any_number_of_threads() {
    let scratch = Scratch::new();
    let bytes = certificate("order");
    for name in ["a.dcert", "b.dcert", "c.dcert", "inner/d.DCERT"] {
        scratch.write(name, &bytes);
    }
    scratch.write("b.dehn", "<a | a>");
    scratch.write("c.dehn", "<a |");
    let paths = dehn::certificates_under(&scratch.path("")).unwrap();
    let verdicts = |threads, control: &Control| {
        let mut options = Options::default();
        options.threads = threads;
        let entries = dehn::examine_all(&paths, Default::default(), &options, control);
        entries.iter().map(|entry| entry.examination.verdict().name()).collect::<Vec<_>>()
    };
    for threads in [1, 3] {
        assert_eq!(
            verdicts(threads, &Control::new()),
            ["verified", "mismatch", "unreadable", "verified"]
        );
    }
    assert_eq!(verdicts(3, &cancelled()), ["over-limit"; 4]);
}
