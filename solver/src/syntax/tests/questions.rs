use super::*;

#[test]
fn the_order_has_many_spellings() {
    for question in ["|D_4|", "Size(D_4)", "order of D_4", "#D_4", "D_4.order()", "Order", "size"] {
        let problem = asking("D_4 = <a | a^2>", question).unwrap();
        assert_eq!(statements(&problem), ["group <a | a^2>\norder"]);
        assert_eq!(problem.warnings, [""; 0], "{question}");
    }
    let warning = |text, question| asking(text, question).unwrap().warnings.concat();
    assert!(warning("G = <a>", "|H|").contains("not as a subgroup"));
    assert!(warning("<g>", "|G|").contains("not as the inverse of `g`"));
    assert_eq!(warning("A = <a>", "|A|"), "");
}

#[test]
fn a_question_that_dehn_lacks_is_refused_with_those_it_has() {
    for question in [
        "|a| = 2",
        "|G| = 6",
        "order = 6",
        "finite",
        "a ~= b",
        "a != b",
        r"a \neq b",
        "a not in <b>",
    ] {
        refuses_asking("<a, b | a^2>", question, "dehn has no such question");
        refuses_asking("<a, b | a^2>", question, "the questions are `u = v`, `w in <u, v>`");
    }
    refuses_asking("theory <e | >", "order", "the questions of a theory are");
}

#[test]
fn no_name_is_reserved_for_a_question() {
    let group = "group <size, index, and, o | size*and>";
    assert!(understood(group, "size = index").ends_with("size = index"));
    assert!(understood(group, "o(index) in <{and, o}>").ends_with("o*index in <and, o>"));
}

#[test]
fn the_new_questions_have_their_usual_spellings() {
    let spellings: [(&str, &[&str]); 6] = [
        (
            "index <a, b^2>",
            &[
                "[G : H]",
                "|G : H|",
                "(G:H)",
                "[G : ⟨a, b²⟩]",
                "Index(G, H)",
                "index H",
                "index of H in G.",
            ],
        ),
        ("order <a, b^2>", &["|H|", "|<a, b^2>|", "Size(H)", "order of H", "order(<a, b^2>)"]),
        ("order a*b", &["|ab|", "order(a*b)", "Order(a*b)", "ord(ab)", "o(ab)", "order of ab"]),
        (
            "abelian invariants",
            &[
                "G^{ab}",
                r"G^{\mathrm{ab}}",
                "G_{ab}",
                "G/[G,G]",
                "G/G'",
                "abelianization",
                "AQInvariants(G)",
            ],
        ),
        ("a ~ b", &["a~b", r"a \sim b", "a ∼ b", "IsConjugate(G, a, b)"]),
        (
            "isomorphic <x | x^2>",
            &["G ≅ <x | x^2>", r"\cong \langle x \mid x^2 \rangle", "isomorphic to K = <x | x^2>"],
        ),
    ];
    for (meant, questions) in spellings {
        for question in questions.iter().chain([&meant]) {
            let problem = problem(&format!("G = <a, b | a^2>\nH = <a, b^2>\n{question}"));
            assert!(problem.question_texts().eq([meant]), "{question}");
            assert_eq!(problem.warnings, [""; 0], "{question}");
        }
    }
}

#[test]
fn what_the_checker_prints_reads_back_whatever_the_generators_are_called() {
    let names =
        "index abelian invariants normal isomorphic semigroup o of ord size onto G H e Order";
    for name in names.split(' ') {
        let questions = "index <@, b>\nindex <>\norder @\norder @*b\norder (@*b)^2\norder [@, b]\n\
                         order 1\norder <@>\nabelian invariants\n@ ~ b\n@*b = b*@\n@ in <b>\n\
                         isomorphic <@, x, y, xy | xy^2>\nisomorphic < | >";
        let questions = questions.replace('@', name);
        let problem = problem(&format!("group <{name}, b | >\n{questions}"));
        assert!(problem.question_texts().eq(questions.lines()), "{name}");
        assert_eq!(problem.warnings, [""; 0], "{name}");
    }
}

#[test]
fn a_line_that_is_an_equation_stays_one() {
    let group = "<abelian, invariants, g, o, a, b | >";
    assert!(understood(group, "abelian invariants\n= 1").ends_with("abelian*invariants = 1"));
    assert!(understood(group, "G^{ab} = 1").ends_with("(g^-1)^(a*b) = 1"));
    assert!(understood(group, "G ≅ a").ends_with("g^-1 = a"));
}

#[test]
fn a_new_question_is_refused_where_it_has_no_one_meaning() {
    let refusals = [
        ("monoid <a | >\norder a", "only of a group"),
        ("semigroup <a | >\na ~ a", "only of a group"),
        ("<a | a^n>\nindex <a>", "only `=` and `in`"),
        ("<a | >\nisomorphic <x | x^n>", "must be numbers"),
        ("<a | >\nisomorphic monoid <x | >", "only with a group"),
        ("<a | >\nG ≅ <a>", "a subgroup, and a free group"),
        ("<a | >\nG = <x | x^2>", "one structure"),
        ("<a | >\n≅ S_3", "expected a presentation"),
        ("<a | >\n[G : H]", "expected a subgroup"),
        ("<h | >\nH = <h^2>\n|H|", "two readings"),
        ("<o, f, a | >\norder of a", "two readings"),
        ("<a | >\nH = <a>\nH = <a^2>", "in use"),
        ("\\langle a, b \\mid \\rangle\na ~ b", "\\sim"),
    ];
    refusals.iter().for_each(|(text, cause)| refuses(text, cause));
}

#[test]
fn a_semigroup_has_no_identity() {
    means("S = Sg<a, b | ab = a>", "semigroup <a, b | a*b = a>");
    means("F := FreeSemigroup(1);; S := F / [[F.1^3, F.1]];", "semigroup <s1 | s1^3 = s1>");
    means("S := Semigroup<a | a^3 = a>;", "semigroup <a | a^3 = a>");
    refuses("semigroup <a | a^2>", "1:16: a word alone");
    refuses("semigroup <a | a^2 = 1>", "1:22: this needs an identity");
    refuses("semigroup <a | a^2 = e>", "this needs an identity");
    refuses("semigroup <a | >\na^0 = a", "2:1: a zeroth power");
    refuses("semigroup <a | >\na^n = a", "may be 0");
    refuses("semigroup <a | >\na^-1 = a", "a semigroup has none");
    refuses("F := FreeSemigroup(1);; S := F / [[F.1^0, F.1]];", "a zeroth power");
    refuses("F := FreeSemigroup(1);; S := F / [F.1^2];", "a word alone");
}

#[test]
fn what_the_first_release_read_keeps_its_meaning() {
    let file = "G = <a, b | a^2>\nH = <b>";
    let whole = asking(file, "|H|").unwrap();
    assert!(whole.question_texts().eq(["order"]));
    assert!(whole.warnings[0].contains("write `|<H>|`"));
    assert!(understood(file, "|<H>|").ends_with("order <b>"));
    assert!(understood(file, "[G : H]").ends_with("index <b>"));
    // It is near to `index`, and is not a name.
    assert!(understood("<i, n, d, e | >", "inde2 = 1").ends_with("i*n*d*e^2 = 1"));
}
