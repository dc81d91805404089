//! Reading through the library: sources, errors, budgets, and further questions to a solver.

use crate::support::Scratch;
use dehn::{Cause, Control, Error, InputLimits, Options, Problem, Remedy, Solver, Source};
use dehn::{QuestionKind, StructureKind, SzsRole};
use std::io::{self, Read};

fn read(source: Source) -> Result<Problem, Error> {
    dehn::read(source, Vec::new(), &Options::default(), &Control::new())
}

fn cause<T>(result: Result<T, Error>) -> Option<Cause> {
    if let Err(Error::Unknown(unknown)) = result { Some(unknown.cause) } else { None }
}

fn solver(text: &str) -> Solver {
    Solver::new(dehn::parse(text).unwrap(), Options::default())
}

fn answers(solver: &mut Solver, questions: &str) -> Vec<String> {
    let outcome = solver.ask(questions, &Control::new()).unwrap();
    outcome.replies.iter().map(dehn::Reply::answer).collect()
}

/// A problem with this many copies of some part, in each language.
fn in_each_language(count: usize) -> Vec<String> {
    let many = |part: &str| part.repeat(count);
    let numbered = |part: fn(usize) -> String| (0..count).map(part).collect::<String>();
    let gap = "F := FreeGroup(\"a\", \"b\");; a := F.1;; b := F.2;;";
    vec![
        format!("group <a, b | {}a>\norder", many("abAB, ")),
        format!("group <a, b | {}>\norder", many("abAB")),
        format!("group <a, b | >\n{}", many("ab = ba\n")),
        format!("group <{}a | a>\norder", numbered(|n| format!("x{n}, "))),
        format!("group <a, b | a^n>\n{}", many("a^n*b = b\n")),
        format!("\\langle a, b \\mid {}a \\rangle", many("a^{2}b^{-1}, ")),
        format!("theory <| {}x = x>", numbered(|n| format!("f{n}(x, y) = x*y, "))),
        numbered(|n| format!("cnf(c, axiom, f{n}(X) = X).\n")),
        format!("{gap} G := F / [{}a];", many("a*b^2, ")),
        format!("{gap} G := F / List([1..{count}], i -> a^i*b);"),
        format!("{gap} w := a*b;; {} G := F / [w];", "w := w*w;; ".repeat(count.ilog2() as usize)),
        format!("gr: a, b;\nrel: {}a;", many("abAB, ")),
        format!(
            "_RWS := rec(generatorOrder := [a], inverses := [a], equations := [{}[a, a]]);",
            many("[a*a, IdWord], ")
        ),
        format!(
            "Finitely presented group G on 1 generator\nRelations\n{}",
            many("G.1^2 = Id(G)\n")
        ),
    ]
}

#[test]
fn every_language_stops_at_each_limit() {
    let cancelled = Control::new();
    cancelled.cancel();
    let mut small = Options::default();
    small.memory = 1 << 20;
    for text in in_each_language(20_000) {
        let stop = |options: &Options, control: &Control| {
            cause(dehn::read(Source::text("p", &*text), Vec::new(), options, control))
        };
        let usual = &Options::default();
        let start = &text[..60];
        assert!(read(Source::text("p", &*text)).is_ok(), "{start}");
        assert_eq!(stop(&small, &Control::new()), Some(Cause::Memory), "{start}");
        assert_eq!(stop(usual, &Control::new().with_work(1_000_000)), Some(Cause::Work), "{start}");
        assert_eq!(stop(usual, &cancelled), Some(Cause::Cancelled), "{start}");
    }
}

/// Readers backtrack, so a stop must not pass for the failure of one reading.
#[test]
fn a_reading_that_is_cut_anywhere_is_unknown_or_whole() {
    for text in in_each_language(100) {
        let whole = dehn::parse(&text).unwrap();
        let mut options = Options::default();
        let mut stops = 0;
        for memory in std::iter::successors(Some(64), |bytes| Some(bytes + bytes / 8)) {
            options.memory = memory;
            match dehn::read(Source::text("p", &*text), Vec::new(), &options, &Control::new()) {
                Err(Error::Unknown(_)) => stops += 1,
                other => {
                    let problem = other.unwrap();
                    assert_eq!((&problem, problem.warnings()), (&whole, whole.warnings()));
                    break;
                }
            }
        }
        assert!(stops > 10, "{text}");
    }
}

#[test]
fn a_silent_stream_can_be_cancelled() {
    struct Silent(Control);
    impl Read for Silent {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            self.0.cancel();
            Err(io::ErrorKind::Interrupted.into())
        }
    }
    let control = Control::new();
    let source = Source::reader("pipe", Silent(control.clone()));
    let result = dehn::read(source, Vec::new(), &Options::default(), &control);
    assert_eq!(cause(result), Some(Cause::Cancelled));
}

#[test]
fn a_stopped_reading_has_status_3_and_a_line_of_json() {
    let scratch = Scratch::new();
    scratch.write("p", &in_each_language(20_000)[0]);
    let solved = scratch.dehn(&["solve", "p", "--memory=1M", "--json"]).exits(3);
    assert_eq!(solved.answers(), ["unknown"]);
    assert_eq!(solved.json()[0]["reason"], "out of memory while reading");
    let audited = scratch.dehn(&["audit", "answer", "p", "1", "--memory=1M", "--json"]).exits(3);
    assert_eq!(audited.json()[0]["verdict"], "unknown");
    scratch.dehn(&["check", "c", "--against", "p", "--memory=1M"]).exits(3);
}

#[test]
fn only_a_source_with_a_place_includes_files() {
    let scratch = Scratch::new();
    let text = "include('axioms'). fof(c, conjecture, f(a) = a).";
    scratch.write("axioms", "cnf(a, axiom, f(X) = X).");
    scratch.write("p", text);
    let problem = read(Source::file(scratch.path("p"))).unwrap();
    assert!(problem.included().eq([scratch.path("axioms")]));
    assert_eq!(problem.kind(), StructureKind::Theory);
    assert_eq!(problem.szs_role(), Some(SzsRole::Conjecture));
    assert!(matches!(read(Source::text("p", text)), Err(Error::Syntax(_))));
    assert_eq!(read(Source::text("p", text).including_beside(scratch.path("q"))).unwrap(), problem);
    assert!(matches!(read(Source::file(scratch.path("absent"))), Err(Error::File { .. })));
}

#[test]
fn an_error_has_its_place_cause_and_help() {
    let source = Source::reader("mine", "⟨α, b | α²⟩\r\nα*cc = 1".as_bytes());
    let Err(Error::Syntax(error)) = read(source) else { panic!("it was not refused") };
    assert_eq!(
        (error.source_name(), error.line(), error.column()),
        (Some("mine"), Some(2), Some(3))
    );
    assert_eq!(&error.source_text().unwrap()[error.span().unwrap()], "cc");
    assert_eq!(error.cause(), "`cc` is not a generator");
    assert_eq!(error.help(), Some("the generators are α, b"));
    assert!(error.to_string().starts_with("error: mine:2:3: `cc` is not a generator\n"));
}

#[test]
fn a_limit_on_input_says_which_it_is() {
    let mut limits = InputLimits::default();
    limits.digits = 3;
    let remedy = |text| match read(Source::text("p", text).with_limits(limits)) {
        Err(Error::Syntax(error)) => error.remedy(),
        _ => None,
    };
    assert_eq!(remedy("<a | a^999>"), None);
    assert_eq!(remedy("<a | a^1000>"), Some(Remedy::RaiseDigits));
}

fn random_word(random: &mut fastrand::Rng, depth: u32) -> String {
    let choice = if depth == 0 { 0 } else { random.u32(0..6) };
    let leaf = ["a", "b", "A", "1"][random.usize(0..4)].to_string();
    let exponent = random.i32(-3..4);
    let mut inner = || random_word(random, depth - 1);
    match choice {
        0 => leaf,
        1 => format!("({})*({})", inner(), inner()),
        2 => format!("({})*({})*{leaf}", inner(), inner()),
        3 => format!("({})^{exponent}", inner()),
        4 => format!("({})^(a*({}))", inner(), inner()),
        _ => format!("[{}, {}]", inner(), inner()),
    }
}

#[test]
fn the_echo_is_spelt_as_the_checker_spells_it() {
    let random = &mut fastrand::Rng::with_seed(14);
    for _ in 0..200 {
        let [r, s, u, v] = [(); 4].map(|()| random_word(random, 3));
        for text in [
            format!(
                "group <a, b | {r}, {s} = {u}>\n{u} = {v}\n{u} in <{v}, {r}>\n{u} in <>\norder"
            ),
            format!("group <a, b | >\nexists X, Y: X*({u})*Y = {v}\nconvergent"),
        ] {
            let problem = dehn::parse(text).unwrap();
            let heading = problem.structure_text();
            let echoes = problem.question_texts().map(|question| format!("{heading}\n{question}"));
            assert_eq!(echoes.collect::<Vec<_>>(), problem.statements().unwrap());
        }
    }
}

#[test]
fn a_solver_takes_question_after_question() {
    let mut solver = solver("S = <a, b | a^2, b^3, (ab)^2>\nab = ba");
    assert_eq!(answers(&mut solver, "|S|\nab = Ba = 1\nb in <a>"), ["6", "yes", "no", "no"]);
    assert!(solver.problem().question_kinds().eq([QuestionKind::Equal]));
    let doubtful = solver.ask("aa = I", &Control::new()).unwrap();
    assert!(doubtful.warnings[0].starts_with("question:1:6: `I` is read as the identity"));
    for refused in ["", "c = 1", "exists X: X = a"] {
        assert!(matches!(solver.ask(refused, &Control::new()), Err(Error::Syntax(_))), "{refused}");
    }
    let long = "ab = ba\n".repeat(10_000);
    assert_eq!(cause(solver.ask(&long, &Control::new().with_work(1000))), Some(Cause::Work));
}

#[test]
fn a_later_question_is_read_as_one_that_came_with_the_problem() {
    let crossed = "_RWS := rec(generatorOrder := [a, B, b, A], inverses := [B, a, A, b], \
                   equations := [[a^2, IdWord], [b^3, IdWord]]);";
    for (structure, question) in [
        (crossed, "A*b = 1"),
        ("generators = [ _x1, _x2 ]\nrelators = [ _x1^2 ]", "_x1^4 = 1"),
        ("group <a, b, ab | ab>", "ab = 1"),
        ("<a, b, ab | a b a>", "ab = 1"),
        ("theory <| p*q = q*p>", "pq = qp"),
        ("cnf(a, axiom, f(X) = X).", "f(f(c)) = c"),
        ("group <a, b | a^n*b>", "b^-1 = a^n"),
        ("group <a, b | [a, b]>", "a^n*a = a^(n + 1)"),
    ] {
        let asked = vec![Source::text("question", question)];
        let at_once =
            dehn::read(Source::text("p", structure), asked, &Options::default(), &Control::new());
        let later = solver(structure).ask(question, &Control::new());
        let later = later.ok().map(|outcome| outcome.replies[0].result.clone().unwrap().statement);
        assert_eq!(later, at_once.ok().map(|problem| problem.statements().unwrap().remove(0)));
    }
}

#[test]
fn the_atoms_of_one_question_are_not_left_for_the_next() {
    let mut solver = solver("group <a | a^3>\na^(3*n) = 1");
    assert_eq!(solver.problem().atoms(), ["b = a^n"]);
    assert_eq!(answers(&mut solver, "order"), ["3"]);
}

#[test]
fn the_command_line_names_the_flag_for_each_limit() {
    let scratch = Scratch::new();
    scratch.write("p", "<a | ((a^1000))>\norder");
    for flag in ["--max-input", "--max-nesting", "--max-exponent-digits"] {
        let run = scratch.dehn(&["solve", "p", flag, "2"]).exits(2);
        assert_eq!(run.stderr.matches("help: ").count(), 1, "{}", run.stderr);
        assert!(run.stderr.ends_with(&format!("help: raise it with {flag}\n")), "{}", run.stderr);
    }
}
