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
    refuses(&format!("{start} w := a; {}", "w := w*w;".repeat(64)), "the limit on bytes");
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

#[test]
fn kbmag_takes_the_names_that_gap_gives_it() {
    let record = "_RWS := rec(isRWS := true, generatorOrder := [_g1,_g2], inverses := [_g2,_g1],\n\
                  equations := [[_g1^2,_g2]]);";
    assert_eq!(understood(record, "_g2 = g1"), "group <g1 | g1^2 = g1^-1>\ng1^-1 = g1");
    means("<_x, x | _x*x>", "group <x_, x | x_*x>");
}

#[test]
fn printouts_are_read_alone_or_in_a_session() {
    let group = "group <a, b, c | a^2*b, c>";
    for text in [
        "< a b c | a^2 b, c >",
        "<regina.GroupPresentation: < a b c | a^2 b, c >>",
        "Generators: a .. c\nRelations:\n    a^2 b\n    c\n",
        ">>> M.volume()\n2.02\n>>> M.group()\nGenerators:\n   a,b,c\nRelators:\n   a^2b\n   c\n>>> ",
        "In [7]: G\nOut[7]: Finitely presented group < a, b, c | a^2*b, c >",
        "> G;\nFinitely presented group G on 3 generators\nRelations\n    a^2 *\n    b\n    c",
    ] {
        means(text, group);
    }
    means("Generators: (none)\nRelations:\n    (none)", "group < | >");
    means("\\langle g0, \\cdots, g2 | g_{0}g_{2} \\rangle", "group <g0, g1, g2 | g0*g2>");
    let unnamed = "Finitely presented group on 2 generators\nRelations\n    $.2^3 = Id($)";
    means(unnamed, "group <G.1, G.2 | G.2^3 = 1>");
    warns("sage: G\n<a | a^2>\nsage: G = G / [a]", "group <a | a^2>", "as it was printed");
    refuses("sage: G\n<a | a^2>\nsage: H\n<a | a^3>", "a second group");
    refuses("gap> RelatorsOfFpGroup(G);\n[ a^2 ]", "`Display(G)`");
    refuses("Finitely presented group G on 2 generators\nRelations\n a^2", "do not name each");
}

#[test]
fn ace_has_its_own_words_and_asks_for_an_index() {
    means(
        "gr: ab; rel: a2b-, a/ba,\n (a,b)3, a^ba;",
        "group <a, b | a^2*b^-1, a*b^-1*a, [a, b]^3, a^b*a>",
    );
    means(
        "Group: 2\nrel: 1; rel: 1 -2^2, (1 2) 2; add rel: 1^(2);",
        "group <x1, x2 | x1*(x2^-1)^2, (x1*x2)*x2, x1^x2>",
    );
    let run =
        |more: &str| problem(&format!("Group Generators: a;\nrel: a3;\nWo: 10M; hard;\n{more}"));
    assert_eq!(statements(&run("End;\nINDEX = 3 (a=3 r=4)")), ["group <a | a^3>\norder"]);
    assert_eq!(statements(&run("gen: a; start;")), ["group <a | a^3>\nindex <a>"]);
    let changed = run("end; add rel: a;");
    assert!(changed.questions.is_empty() && changed.warnings[0].contains("relators change"));
    refuses("gr: ab; rel: a, b; del rel: 1;", "not understood");
    refuses("gr: ab; rel: a^b^2;", "expected `;`");
    refuses("gr: a; rel: a; gr: b;", "a second group");
}

#[test]
fn a_subgroup_of_ace_or_kbmag_asks_for_its_index() {
    let asks = |text: &str, question: &str| {
        assert!(problem(text).question_texts().eq([question]), "{text}");
        assert_eq!(problem(text).warnings, [""; 0]);
    };
    asks("Gr: a,b; Rel: a2; Gen: b; Gen: ab; sg: b=a; End;", "index <a*b, b*a^-1>");
    let group = "_RWS := rec(generatorOrder := [a,A,b,B], inverses := [A,a,B,b], equations := []);";
    let subgroup =
        "_RWS_Sub := rec(\n subGenerators := [A*b, b^2],\n subGeneratorNames := [x,y]\n);";
    asks(&format!("{group}\n{subgroup}"), "index <a^-1*b, b^2>");
    assert!(understood(group, subgroup).ends_with("index <a^-1*b, b^2>"));
    refuses(&format!("{group} S := rec(normalSubGenerators := [a]);"), "a field of a subgroup");
    refuses(&format!("{group} S := rec();"), "no field `subGenerators`");
}
