use super::*;

#[test]
fn scripts_and_printouts_give_the_same_group() {
    for text in [
        "F := FreeGroup(\"s\", \"t\");;\nG := F /\n [F.1^2, Comm(F.1, F.2)^3];\nSize(G);",
        "Print(\"5%\");\nF := FreeGroup([\"s\", \"t\"]); g := GeneratorsOfGroup(F); n := 3;\n\
         c := Comm(g[1], g[2]); rels := [g[1]^2]; Add(rels, c^n); G := F / rels;",
        "gap> f := FreeGroup(\"s\", \"t\");\n<free group on the generators [ s, t ]>\n\
         gap> AssignGeneratorVariables(f);\ngap> g := f / [s^2,\n> Comm(s,t)^3];\n<fp group>",
        "F := FreeGroup(\"s\", \"t\"); G := F / ParseRelators(F, \"s^2, [s,t]^3\");",
        "CallFuncList(function() local F, x; F := FreeGroup(\"s\", \"t\"); x := F.1;\
         return F/[x^2, Comm(x, F.2)^3]; end,[])",
        "generators = [ s, t ]\nrelators = [\n s^2, <identity ...>,\n [s,t]^\\\n3 ]",
        "F<s,t> := FreeGroup(2);\nG := quo<F | s^2, (s, t)^3>; // Magma",
        "Finitely presented group G on 2 generators\nRelations\n    s^2\n    (s, t)^3",
        "sage: F.<s,t> = FreeGroup()\nsage: G = F / [s**2, (s,t)^3]\nsage: G.order()",
        "F = FreeGroup('s, t')\nG = F / (s^2, [s,t]^3)",
    ] {
        assert_eq!(understood(text, "order"), "group <s, t | s^2, [s, t]^3>\norder", "{text}");
    }
    let snappy = "Generators:\n   a,b\nRelators:\n   aB\n   bb\n";
    assert_eq!(understood(snappy, "A = 1"), "group <a, b | a*b^-1, b*b>\na^-1 = 1");
}

#[test]
fn a_scripts_names_serve_in_questions() {
    let script = "F := FreeGroup(2); a := F.2; G := F / [a^2];";
    assert_eq!(understood(script, "a = G.1"), "group <f1, f2 | f2^2>\nf2 = f1");
    let monoid = "M := FreeMonoid(\"a\"); N := M / [[M.1^2, One(M)]];";
    assert_eq!(understood(monoid, "order"), "monoid <a | a^2 = 1>\norder");
}

#[test]
fn what_a_script_would_have_to_run_is_refused() {
    let start = "F := FreeGroup(\"a\"); rels := [];";
    refuses(&format!("{start} for i in [1..3] do Add(rels, a^i); od;"), "never run");
    refuses(&format!("{start} Exec(\"true\"); G := F / rels;"), "never run");
    refuses(&format!("{start} G := F / rels; H := G / [a];"), "a second group");
    refuses(&format!("{start} w := a; {}", "w := w*w;".repeat(64)), "--max-input");
    refuses(start, "expected the quotient");
    refuses("F := FreeGroup(\"a b\");", "cannot be a name");
    refuses("F := FreeGroup(1000000000000);", "limited to");
}

#[test]
fn kbmag_letters_pair_up_only_in_a_group() {
    let record = |inverses| {
        format!(
            "_RWS := rec(isRWS := true, weight := [1,2,1], generatorOrder := [x,p,q],\n\
             inverses := [{inverses}], equations := [[q^1\\\n0*x, IdWord]]);"
        )
    };
    let group = "group <x, p | x^2, (p^-1)^10*x = 1>\np^-1 = x";
    assert_eq!(understood(&record("x,q,p"), "q = x"), group);
    let monoid = "monoid <x, p, q | p*q, q*p, q^10*x = 1>\nq = x";
    assert_eq!(understood(&record(",q,p"), "q = x"), monoid);
    refuses(&record("p,q,x"), "the inverse of its inverse");
}
