use crate::budget::{Budget, Grant};
use crate::syntax::parse;
use crate::testing::{answers, outcome};
use crate::{Control, Method, Options, Solver};
use dehn_format::v2::{Argument, decode};

const BS: &str = "<a, b | a*b*a^-1 = b^2>";
const A5: &str = "<a, b | a^2, b^3, (a*b)^5>";

/// Runs only the strategy with this name, and gives the checker's answer.
fn by_recipe(text: &str, name: &str) -> String {
    let problem = parse(text).unwrap();
    let options = Options { threads: 1, ..Options::default() };
    let grant = Grant::new(&options, &Control::new());
    let race = super::Race::new(&problem, &options, &grant, 0);
    let budget = &mut Budget::new(&grant);
    let recipe = super::RECIPES.iter().find(|recipe| recipe.name == name).unwrap();
    let task = super::Task { group: problem.group().unwrap(), question: &problem.questions[0] };
    assert!((recipe.suits)(task.group, task.question), "{name} does not suit {text}");
    let found = (recipe.search)(&task, &mut super::Oracle::new(&race, &[], budget), budget);
    let Some(argument) = found.unwrap() else { return "nothing".into() };
    let accepted = race.check(vec![super::Proof::new(vec![0], argument)]);
    accepted.expect(text).certified.theorems()[0].answer.to_string()
}

fn assert_recipe(name: &str, cases: &[(&str, &str, &str)]) {
    for (group, question, answer) in cases {
        assert_eq!(by_recipe(&format!("{group}\n{question}"), name), *answer, "{group} {question}");
    }
}

#[test]
fn one_relator_decides_infinite_order() {
    assert_recipe(
        "torsion with one relator",
        &[
            (BS, "order b", "infinite"),
            ("<a, b | (a*b*a)^3>", "order [a, b]", "infinite"),
            ("<a, b | (a*b*a)^3>", "order b*a^2", "nothing"),
            ("<a, b | (a*b)^7>", "order <a*b, b*a>", "infinite"),
        ],
    );
}

#[test]
fn quotients_raise_the_guess_at_an_order_until_it_holds() {
    assert_recipe(
        "orders in quotients",
        &[
            (A5, "order [a, b]", "5"),
            (A5, "order a^2", "1"),
            ("<a, b | a^4, b^9, [a, b]>", "order a*b", "36"),
            ("<a, b | a^6, b^35>", "order b^(a*b)", "35"),
        ],
    );
}

#[test]
fn small_powers_give_an_order_from_any_refutation() {
    assert_recipe(
        "small powers",
        &[
            (A5, "order a*b", "5"),
            ("<a, b | (a*b)^60>", "order (b*a)^2", "30"),
            (A5, "order 1", "1"),
        ],
    );
}

#[test]
fn a_finite_subgroup_of_an_infinite_group_is_presented() {
    let affine = "<a, b, c | a^2, b^2, c^2, (a*b)^4, (b*c)^4, (a*c)^2>";
    assert_recipe(
        "a presentation of the subgroup",
        &[
            (affine, "order <a, b>", "8"),
            (affine, "order <a^2, b^2>", "1"),
            (A5, "order <a, b>", "60"),
        ],
    );
}

#[test]
fn lagrange_gives_either_factor() {
    assert_recipe(
        "Lagrange's theorem",
        &[
            (A5, "index <a*b>", "12"),
            (A5, "order <a, b^(a*b)>", "12"),
            ("<a, b | a^2, b^3>", "index <b>", "infinite"),
            ("<a, b | a^2, b^3>", "order <b, b^a>", "infinite"),
        ],
    );
}

#[test]
fn conjugators_are_found_by_rules_and_in_quotients() {
    let braids = "<a, b, c | a*b*a = b*a*b, b*c*b = c*b*c, [a, c]>";
    let free = ("<a, b | >", "a^(10^30)*b*a ~ b*a^(10^30 + 1)", "yes");
    assert_recipe("conjugates of normal forms", &[(braids, "a ~ c", "yes"), free]);
    assert_recipe(
        "conjugates in quotients",
        &[(BS, "b ~ b^(2^40)", "yes"), (A5, "a*b ~ (a*b)^2", "no"), (A5, "a*b ~ (a*b)^4", "yes")],
    );
}

#[test]
fn elements_of_different_orders_are_not_conjugate() {
    let gersten = "<a, t | a^(a^t) = a^2>";
    assert_recipe(
        "orders of the two",
        &[(gersten, "a ~ 1", "no"), (A5, "a ~ b", "no"), (A5, "b ~ b^2", "nothing")],
    );
}

#[test]
fn isomorphisms_are_found_by_moves_and_by_images() {
    let trefoil = ("<a, b | a*b*a = b*a*b>", "isomorphic <x, y | x^2 = y^3>", "yes");
    let wirtinger = "isomorphic <x, y, z | x^y = z, y^z = x, z^x = y>";
    assert_recipe("Nielsen moves", &[trefoil, (trefoil.0, wirtinger, "yes")]);
    let coxeter = "isomorphic <x, y, z | x^3, y^3, z^3, (x*y)^2, (x*z)^2, (y*z)^2>";
    let cyclic = ("<a | a^6>", "isomorphic <x, y | x^2, y^3, [x, y]>", "yes");
    assert_recipe("images of the generators", &[trefoil, (A5, coxeter, "yes"), cyclic]);
}

#[test]
fn each_invariant_tells_some_groups_apart() {
    let quaternions = "<a, b | a^4, a^2 = b^2, b^a = b^-1>";
    for (group, other, invariant) in [
        (BS, "<x, y | [x, y]>", "AbelianInvariants"),
        (A5, "<x | x>", "Order"),
        (BS, "<x | >", "Commutativity"),
        (quaternions, "<x, y, z | x^2, y^2, z = x*y, z^4>", "Homomorphisms"),
    ] {
        let text = format!("{group}\nisomorphic {other}");
        let solved = outcome(&parse(&text).unwrap(), Method::Auto);
        assert_eq!(solved.replies[0].answer(), "no", "{text}");
        let proofs = decode(&solved.certificate.unwrap()).unwrap().proofs;
        let Argument::Network(network) = &proofs[0].argument else { panic!("{text}") };
        let finding = format!("{:?}", network.findings[0]);
        assert!(finding.contains(&format!("invariant: {invariant}")), "{text}: {finding}");
    }
}

#[test]
fn the_search_for_an_invariant_ends_when_there_is_no_more_to_compare() {
    assert_recipe("invariants", &[("<a | a^2, a^3>", "isomorphic <x, y | x, y^x>", "nothing")]);
}

#[test]
fn conjugation_reaches_a_magnus_subgroup() {
    let cases = [(BS, "b in <b^2>", "no"), (BS, "b^6 in <b^4>", "no"), (BS, "a in <b>", "nothing")];
    assert_recipe("a conjugate subgroup", &cases);
    assert_eq!(answers(&format!("{BS}\nb in <b^2>"), Method::Auto), ["no"]);
}

#[test]
fn a_subgroup_of_finite_index_carries_each_answer() {
    let modular = "<a, b | a^2, b^3>";
    assert_recipe(
        "subgroups of finite index",
        &[
            (A5, "order", "60"),
            (modular, "order", "infinite"),
            (modular, "[a, b]^6 = 1", "no"),
            (modular, "[a, b] in <[a, b]^2>", "no"),
            (modular, "order [a, b]", "infinite"),
            ("<a, b | a^10, b^a = b^2>", "order b", "1023"),
        ],
    );
}

#[test]
fn foldings_decide_free_groups() {
    let text = "<a, b | >
        index <a^2, b^2, (a*b)^2>
        index <a^2, b, b^a>
        a^500*b in <a^1001, b*a*b>
        a^2*b*a*b^2 ~ b^2*a*b*a^2
        [a, b] ~ [b, a]
        a^-3 ~ 1";
    assert_eq!(answers(text, Method::Cosets), ["infinite", "2", "no", "no", "no", "no"]);
}

#[test]
fn version_1_is_written_where_it_suffices() {
    let version = |text: &str| outcome(&parse(text).unwrap(), Method::Auto).certificate.unwrap()[4];
    let redundant = "<a, b, c | c = a*b, a^2, b^3, c^7, [a, b]^4>";
    assert_eq!(version(&format!("{redundant}\norder\nc^2 = 1\na in <c>")), 1);
    assert_eq!(version(&format!("{redundant}\nindex <c>")), 2);
}

#[test]
fn a_limit_on_work_ends_the_smaller_races_too() {
    let higman = "<a, b, c, d | b^a = b^2, c^b = c^2, d^c = d^2, a^d = a^2>";
    let text = format!("{higman}\norder a\na ~ a^3\nindex <a>");
    let problem = parse(&text).unwrap();
    let mut solver = Solver::new(problem, Options { threads: 1, ..Options::default() });
    let solved = solver.solve(&Control::new().with_work(100_000_000));
    assert!(solved.replies.iter().all(|reply| reply.cause() == Some(crate::Cause::Work)));
}
