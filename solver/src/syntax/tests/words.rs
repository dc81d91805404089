use super::*;
use crate::syntax::{parse, read_thesis, word};
use crate::testing::seeded;
use dehn_format::v2::{Int, Op, Question};
use proptest::prelude::*;

#[test]
fn a_presentation_may_be_typed_in_many_ways() {
    for typed in [
        "⟨a, b | a b a⁻¹ = b²⟩",
        "G = ⟨ 𝑎, 𝑏 ∣ 𝑎·𝑏·𝑎^−1 = 𝑏^2 ⟩.",
        "$$BS(1,2) = \\left\\langle a,b \\;\\middle|\\; a b a^{-1} = b^{2} \\right\\rangle$$",
        "<a b; aba' = b**2>",
        "<a,b:abA=b^(1+1)>",
        "G<a,b> := Group<a,b | a*b/a = b^2>;",
        "\u{feff}# BS\r\nGroup <a, b |\r  a.b. # so far\r\n * a^(-1)\n = b^2,\n>",
        "Finitely presented group < a, b |\n a*b*a^-1 = b^2 >",
    ] {
        assert_eq!(understood(typed, "|G|"), "group <a, b | a*b*a^-1 = b^2>\norder", "{typed}");
    }
}

#[test]
fn words_keep_their_shape() {
    for (typed, printed) in [
        ("ab^2", "a*b^2"),
        ("a^bab", "a^b*a*b"),
        ("a^-b", "(a^-1)^b"),
        ("a^{-b}", "(a^-1)^b"),
        ("a^(ab)", "a^(a*b)"),
        ("a^[a,b]", "a^[a, b]"),
        ("A^2", "(a^-1)^2"),
        ("(a, b)[a,b,a]", "[a, b]*[[a, b], a]"),
        ("a^(2^3^2 - 3*4/2)", "a^506"),
        ("a^(-2^2)", "a^-4"),
        ("a^e", "a^1"),
        ("x₁x_{2}X_1\\sigma", "x_1*x_2*x_1^-1*σ"),
        ("rotaRot", "rot*a*rot^-1"),
    ] {
        let statement = understood("<a, b, x_1, x_2, σ, rot>", &format!("{typed} = e"));
        assert_eq!(statement.lines().last().unwrap(), format!("{printed} = 1"));
    }
}

#[test]
fn declared_names_come_before_conventions() {
    assert!(understood("<a, A, e>", "aA = e").ends_with("a*A = e"));
    assert!(understood("<a, x>", "exists X: X = A").ends_with("exists X: X = a^-1"));
}

#[test]
fn a_chain_is_its_links_and_may_break_at_its_signs() {
    let chain = problem("<a, b | a = b = 1>\nab =\n  = ba\n  = 1\nconvergent");
    let lines: Vec<_> = statements(&chain).iter().map(|s| s.replace('\n', " ")).collect();
    let expected = ["a*b = b*a", "b*a = 1", "convergent"];
    assert_eq!(lines, expected.map(|line| format!("group <a, b | a = b, b = 1> {line}")));
}

#[test]
fn two_readings_are_both_named() {
    refuses("<a, b, ab | ab>", "`ab` has two readings: `ab` and `a*b`");
    refuses("group <a, b, ab | ab = ba>", "two readings");
    refuses("group <a, b, ab | aab>", "`a*ab` and `a*a*b`");
    refuses("<a | a^2^3>", "`(x^y)^z` and `x^(y^z)`");
    refuses("<a, b |\n a^2\n b^3>", "input:3:2: this line has two readings");
    assert!(understood("<a, b, ab | ab = a*b>", "order").contains("| ab = a*b>"));
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let message = parse("⟨rot, flip |\n  rot⁶, flpi²⟩").unwrap_err().to_string();
    let expected = "error: input:2:9: `flpi` is not a generator\n  |\n2 |   rot⁶, flpi²⟩\n  \
                    |         ^^^^\nhelp: did you mean `flip`? (the generators are rot, flip)";
    assert_eq!(message, expected);
    for (text, cause) in [
        ("", "holds no problem"),
        ("gruop <a>", "did you mean `group`?"),
        ("<a>\nordre", "did you mean `order`?"),
        ("<a, a>", "declared twice"),
        ("<a, in>", "keyword"),
        ("<a, b1 | a2>", "a power is written `a^2`"),
        ("<a | (a>", "expected `)`, found `>`"),
        ("<a | a", "found the end of the text"),
        ("<a | a^(1/2)>", "not an integer"),
        ("<a | \u{1b}[2J>", "U+001B"),
        ("<a>\na", "expected `=`, `~` or `in`"),
        ("<a | a>\nexists X: X = a", "only of a free group"),
        ("<a>\nexists a: a = a", "declared twice"),
        ("monoid <a | A>", "a monoid has none"),
        ("monoid <a | a^-1>", "a monoid has none"),
        ("monoid <a | [a, a]>", "a monoid has none"),
        ("monoid <a | a^a>", "a monoid has none"),
        ("monoid <a>\na in <a>", "only of a group"),
    ] {
        refuses(text, cause);
    }
    refuses(&format!("<a | {0}z{0}>", "a".repeat(50_000)), "input:1:50006");
}

#[test]
fn limits_hold_at_their_edge() {
    let nested = |n: usize| format!("<a | {}a{}>", "(".repeat(n), ")".repeat(n));
    problem(&nested(InputLimits::DEFAULT.nesting - 1));
    refuses(&nested(InputLimits::DEFAULT.nesting), "the limit on nesting");
    refuses(&format!("<a | a^({}1)>", "1^".repeat(100_000)), "the limit on nesting");
    problem("<a | a^(10^99999)>");
    refuses("<a | a^(10^100001)>", "the limit on digits");
    refuses("<a | a^(9^9^9)>", "the limit on digits");
    refuses(&format!("<a | a^{}>", "9".repeat(100_001)), "the limit on digits");
}

#[test]
fn the_thesis_notation_is_an_equation() {
    let equation =
        read_thesis(&SourceText::new("input", "bYa*X*\n", InputLimits::DEFAULT)).unwrap();
    assert_eq!(statements(&equation), ["group <a, b | >\nexists X, Y: b*Y*a^-1*X^-1 = 1"]);
}

#[test]
fn a_word_is_read_in_a_problem() {
    let group = problem("<a, b>");
    assert_eq!(word(&group, &source("B")), Ok(vec![Op::Letter(1), Op::Power(Int((-1).into()))]));
    assert!(word(&group, &source("a^n")).is_err() && word(&group, &source("a = b")).is_err());
}

fn expression() -> impl Strategy<Value = Vec<Op>> {
    let letter = (0..4u32).prop_map(|letter| vec![Op::Letter(letter)]);
    letter.prop_recursive(4, 24, 3, |inner| {
        let pair = || (inner.clone(), inner.clone());
        let power = |(u, n): (_, i32)| [u, vec![Op::Power(Int(n.into()))]].concat();
        let factor = prop_oneof![9 => inner.clone(), 1 => Just(vec![Op::Product(0)])];
        prop_oneof![
            (inner.clone(), prop::collection::vec(factor, 1..3)).prop_map(
                |(first, rest): (_, Vec<Vec<Op>>)| {
                    [first, rest.concat(), vec![Op::Product(1 + rest.len() as u32)]].concat()
                }
            ),
            (inner.clone(), -3..4).prop_map(power),
            pair().prop_map(|(u, v)| [u, v, vec![Op::Conjugate]].concat()),
            pair().prop_map(|(u, v)| [u, v, vec![Op::Commutator]].concat()),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn what_the_checker_prints_reads_back(u in expression(), v in expression()) {
        let mut original = problem("group <a, Order, aa, g.1 | >");
        original.questions = vec![Question::Equal(u.clone(), v.clone()), Question::Member(u, vec![v])];
        for (text, question) in statements(&original).iter().zip(&original.questions) {
            prop_assert_eq!(&problem(text).questions[..], std::slice::from_ref(question));
        }
    }

    #[test]
    fn any_text_is_refused_or_well_formed(
        start in prop::sample::select(vec![
            "<a,b|", "monoid <a,b|", "<a,b>\n", "theory <e|", "theory <e|>\n", "fof(f,axiom,",
            "F:=FreeGroup(2);", "R:=rec(generatorOrder:=[a,b],", "G:=FreeGroup(1)/[];",
            "F.<a,b>=FreeGroup()\n", "G<a,b>:=Group<a,b|", "F=@free_group(:a,:b)\n", "gr:ab;rel:",
        ]),
        pieces in prop::collection::vec(prop::sample::select(vec![
            "a", "b", "a", "b", "A", "e", "n", "X", "1", "2", "^", "^", "*", "-", "(", ")", "[", "]",
            "=", ",", ">", ">", "<", "\n", " ", "'", "²", "⁻", "\\", "#", "\"", "exists X:", " in ",
            ").", "F/", "{", "}", ".", "é", "~", "&", "$", "_", "|", ";", ":", "..", "G",
        ]), 0..10),
    ) {
        if let Ok(problem) = parse(format!("{start}{}", pieces.concat())) {
            statements(&problem);
        }
    }
}
