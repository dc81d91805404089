use super::*;

const GAP: &str = "F := FreeGroup(\"a\", \"b\");; a := F.1;; b := F.2;;\n";
const MAGMA: &str = "F<a, b> := FreeGroup(2);\n";
const SAGE: &str = "F.<a, b> = FreeGroup()\n";
const SYMPY: &str = "from sympy.combinatorics import free_group\nF, a, b = free_group('a b')\n";
const OSCAR: &str = "using Oscar\nF = @free_group(:a, :b)\n";

fn group(relations: &str) -> String {
    format!("group <a, b | {relations}>")
}

/// The script's own questions, without the structure, and its warnings.
fn own(text: &str) -> (Vec<String>, String) {
    let problem = problem(text);
    let question = |statement: String| statement.lines().nth(1).unwrap().to_string();
    (statements(&problem).into_iter().map(question).collect(), problem.warnings.concat())
}

#[test]
fn each_language_keeps_its_own_conventions() {
    for (start, rest, relations) in [
        (GAP, "G := F / [[a^2, One(F)], [a*b, b*a]];", "a^2 = 1, a*b = b*a"),
        (GAP, "G := F / ([a/b*a, F.b^a, a^(-2^2), a^(7 mod 4)]);", "a*b^-1*a, b^a, a^-4, a^3"),
        (GAP, "G := F / List([1, 3 .. 5], n -> a^n); G := G / [G.2];", "a^1, a^3, a^5, b"),
        (GAP, "r := [a]; s := r; Append(s, [b]); r[1] := a^2; G := F / s;", "a^2, b"),
        (MAGMA, "r := [a]; s := r; Append(~s, b); G := quo<F | r, (a, b, a)>;", "a, [[a, b], a]"),
        (MAGMA, "G := quo<F | [a^2, b^2^3] cat [F![1, -2] = 1]>;", "a^2, b^8, a*b^-1 = 1"),
        (SAGE, "G = F / (F.0, ~F.1^2, F.gens()[-1], [1, -2])", "a, (b^2)^-1, b, a*b^-1"),
        (SAGE, "r = []\ns = r\ns += [x^(7 // 2) for x in F.gens()]\nG = F.quotient(r)", "a^3, b^3"),
        (SYMPY, "G = FpGroup(F, [a**2**3, F.generators[1], a.commutator(b)])", "a^8, b, [a, b]"),
        (OSCAR, "G, _ = quo(F, [F[1]^b, inv(gen(F, 2)), comm(a, b)])", "a^b, b^-1, [a, b]"),
    ] {
        means(&format!("{start}{rest}"), &group(relations));
    }
    means("F = FreeGroup(2, 'uv')", "group <u, v | >");
    means("F = FreeGroup(2, 'u')", "group <u0, u1 | >");
    means("F, g = xfree_group('u1:3')", "group <u1, u2 | >");
    means("M<u> := Monoid<u | u^3 = u>;", "monoid <u | u^3 = u>");
    refuses(&format!("{SAGE}G = F / [F.2]"), "Sage counts from 0");
    refuses(&format!("{GAP}G := F / [F.0];"), "GAP counts from 1");
    refuses(&format!("{GAP}G := F / [a^2^3];"), "expected `,` or `]`");
    refuses("F<a, b> := FreeGroup(3);", "does not have 2 generators");
}

#[test]
fn what_is_not_in_the_language_but_has_one_reading_is_read_with_a_warning() {
    for (start, rest, relations, warning) in [
        (GAP, "G := F / [a^2, [a, b]];", "a^2, [a, b]", "GAP would refuse it"),
        (GAP, "G := F / [[a, b]];", "a = b", "not as the commutator"),
        (GAP, "G := F / [[a, b]^2, abA];", "[a, b]^2, a*b*a^-1", "not as GAP"),
        (GAP, "G := F / [a = b];", "a = b", "true or false"),
        (GAP, "G = F / [a; b].", "a, b", "`=` is read as `:=`"),
        (MAGMA, "G := quo<F | [a, b]>;", "a, b", "not as a commutator"),
        (SAGE, "G = F / [a^b]", "a^b", "not as Sage"),
        (SYMPY, "G = FpGroup(F, [a^2])", "a^2", "not as SymPy"),
        ("", "F := FreeGroup(\"a\", \"b\"); G := F / [a];", "a", "no variable for this name"),
        ("", "G := Group<a, b | a^2, [a, b]>;", "a^2, [a, b]", "not as Magma"),
    ] {
        warns(&format!("{start}{rest}"), &group(relations), warning);
    }
    assert!(understood("G := Group<a | a^n>;", "a = 1").starts_with("group <a, b | b, a*b = b*a>"));
}

#[test]
fn a_scripts_own_questions_are_the_problems() {
    let sympy = "F, a, b = free_group('a b')\nG = FpGroup(F, [a**2])\nb in FpSubgroup(G, [a])";
    assert_eq!(own(sympy).0, ["b in <a>"]);
    for (start, rest) in [
        (GAP, "G := F / [a]; Print(Size(G), \"\\n\"); G.1 = G.2; G.1 in Subgroup(G, [G.2]);"),
        (MAGMA, "G<a, b> := quo<F | a>; #G; a eq b; print a in sub<G | b>;"),
        (SAGE, "G.<a, b> = F / [a]\nG.order()\nG(a) == b\na in G.subgroup([b])"),
        (SYMPY, "G = FpGroup(F, [a])\nprint(G.order())\nG.equals(a, b)\na in FpSubgroup(F, [b])"),
        (OSCAR, "G, m = quo(F, [a])\norder(G)\nm(a) == G[2]\nG[1] in sub(G, [G[2]])[1]"),
    ] {
        let (questions, warnings) = own(&format!("{start}{rest}"));
        let count = if start == SYMPY { 2 } else { 3 };
        assert_eq!(questions, ["order", "a = b", "a in <b>"][..count], "{rest}");
        assert_eq!(warnings.is_empty(), count == 3, "{warnings}");
    }
    for (asked, warning) in [
        ("Size(F);", "another group"),
        ("a = b;", "another group"),
        ("Order(F.1);", "asked in another group"),
        ("IsFinite(G);", "no such question"),
        ("Size(G) / 2;", "passed over"),
    ] {
        let (questions, warnings) = own(&format!("{GAP}G := F / [a]; {asked}"));
        assert!(questions.is_empty() && warnings.contains(warning), "{asked} {warnings}");
    }
}

#[test]
fn a_question_may_use_the_scripts_names_and_language() {
    let question =
        |script: &str, asked| understood(script, asked).lines().nth(1).unwrap().to_string();
    let gap = format!("{GAP}G := F / [a^2]; w := G.1*G.2; g := [w, G.2]; H := Subgroup(G, g);");
    assert_eq!(question(&gap, "w^2 = g[2]"), "(a*b)^2 = b");
    assert_eq!(question(&gap, "a in H"), "a in <a*b, b>");
    refuses_asking(&gap, "|F|", "no such question");
    let sage = format!("{SAGE}G = F / [a^2]");
    assert_eq!(question(&sage, "G.1 = ~a"), "b = a^-1");
    assert_eq!(question(&sage, "G([2, 1]) == G.one()"), "b*a = 1");
    let swapped = "G<b, a> := Group<a, b | a^2>;";
    assert_eq!(question(swapped, "b = 1"), "a = 1");
    assert!(asking(swapped, "b = 1").unwrap().warnings[0].contains("not as the generator"));
    refuses_asking(swapped, "ab = 1", "two readings");
}

#[test]
fn a_statement_that_could_change_the_group_is_refused() {
    for (start, rest) in [
        (GAP, "r := [a, b]; Remove(r); G := F / r;"),
        (GAP, "r := [a, b]; Print(Remove(r)); G := F / r;"),
        (GAP, "Read(\"more.g\"); G := F / [a];"),
        (GAP, "G := F / [a]; G := DerivedSubgroup(G);"),
        (GAP, "G := F / [a]; G := Image(hom);"),
        (GAP, "G := F / [a]; if x then G := Centre(G); fi;"),
        (GAP, "G := F / [a]; H := G / [c];"),
        (MAGMA, "G := quo<F | a>; ChangeRelations(~G);"),
        (SAGE, "from mine import *\nG = F / [a]"),
        (SAGE, "G = F / [a]\nfor n in range(3):\n    G = G.abelianization()"),
        (OSCAR, "G, _ = quo(F, [a])\nG, _ = derived_subgroup(G)"),
    ] {
        refuses(&format!("{start}{rest}"), "could change the group");
    }
    refuses(&format!("{GAP}G := F / [a]; G := Subgroup(G, []);"), "a subgroup");
    refuses(&format!("{GAP}G := F / [a]; H := F / [b];"), "a second group");
}

#[test]
fn any_other_is_passed_over_with_what_it_may_have_set() {
    for (start, rest) in [
        (GAP, "G := F / [a]; class := Foo(G : max := 9); Size(G);"),
        (GAP, "G := F / [a]; for x in G do Print(x); od; Size(G / Centre(G)); Size(G);"),
        (MAGMA, "G := quo<F | a>; for n in [1..2] do print n; end for; #G;"),
        (SAGE, "G = F / [a]\nfor x in G.gens():\n    foo(G, n=2)\n    G.order()\nG.order()"),
        (OSCAR, "G, _ = quo(F, [a])\nfor x in gens(G)\n  order(G)\nend\norder(G)"),
    ] {
        let (questions, warnings) = own(&format!("{start}{rest}"));
        assert!(questions == ["order"] && warnings.contains("passed over"), "{rest} {warnings}");
    }
    warns(&format!("{GAP}G := F / [a]; G := SimplifiedFpGroup(G);"), &group("a"), "passed over");
    warns(&format!("{GAP}G := F / [a]; quit; G := F;"), &group("a"), "GAP has quit");
    let script = format!("{GAP}G := F / [a]; g := [a]; b := Random(G); Sort(g);");
    refuses_asking(&script, "b = 1", "does not make `b` a known word");
    refuses_asking(&script, "g[1] = 1", "does not make `g[1]` a known word");
}

#[test]
fn a_sessions_output_is_not_input() {
    let start =
        "gap> F := FreeGroup(\"a\", \"b\");\n<free group>\ngap> r := [F.1,\n> F.2];\n[ a, b ]\n";
    means(
        &format!("{start}gap> G := F / r;\n<fp group>\ngap> IdGroup(G);\n[ 1, 1 ]"),
        &group("a, b"),
    );
    warns(&format!("{start}Add(r, F.1^2);\ngap> F / r;"), &group("a, b, a^2"), "no prompt");
    means("> G<a, b> := Group<a, b |\n>   a\n> >;\n> #G;\n0", &group("a"));
}

#[test]
fn a_short_script_cannot_ask_for_endless_work() {
    for rest in [
        format!("r := [a]; {}", "Append(r, r);".repeat(64)),
        "r := [1 .. 10^12];".to_string(),
        "r := [1 .. 999]; List(r, x -> List(r, y -> List(r, z -> a)));".to_string(),
    ] {
        refuses(&format!("{GAP}{rest}"), "the limit on bytes");
    }
    refuses(&format!("{GAP}r := {}", "[".repeat(20_000)), "the limit on nesting");
    refuses(&format!("{SAGE}w = {}a", "~".repeat(20_000)), "could change the group");
    refuses(&format!("{GAP}r := [a]; Add(r, r); G := F / r;"), "could change the group");
}
