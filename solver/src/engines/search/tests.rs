use crate::Method;
use crate::testing::{answers, outcome, seeded};
use proptest::prelude::*;

fn area(text: &str) -> u32 {
    let replies = outcome(&crate::syntax::parse(text).unwrap(), Method::Search).replies;
    replies[0].result.clone().unwrap().area.unwrap().try_into().unwrap()
}

#[test]
fn paths_are_as_short_as_in_hughes_table() {
    assert!(area("<a, b | a*b*a^-1*b^-2, b*a*b^-1*a^-2>\na = 1") <= 5);
    assert_eq!(area("<a, b | a*b = b*a>\na^5*b^5 = b^5*a^5"), 25);
    assert_eq!(area("<a, b, c, d | [a, c], [b, d], a*b*A = b^2, c*b*C = d>\na*c*b*C*A = d^2"), 5);
}

#[test]
fn a_letter_is_eliminated() {
    let text = "<a, b, c | a*b*a = b^-1*c, b*a*c^2*b*a^2>\na*b = b*a";
    assert_eq!(answers(text, Method::Search), ["yes"]);
}

#[test]
fn a_relator_need_not_be_cyclically_reduced() {
    assert_eq!(area("<a, b, c | c^2*[a, b]*c^-2, 1>\na^2*b^2 = b^2*a^2"), 4);
}

#[test]
fn a_false_equality_is_unknown_once_the_words_run_out() {
    assert_eq!(answers("<a, b | a^2>\nb = 1", Method::Search), ["unknown"]);
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn products_of_conjugates_are_proved(
        factors in prop::collection::vec(("[abcdABCD]{1,6}", any::<bool>()), 1..20),
    ) {
        let factor = |(by, inverse): &(String, bool)| {
            format!("(([a, b]*[c, d])^{})^({by})", if *inverse { -1 } else { 1 })
        };
        let word = factors.iter().map(factor).collect::<Vec<_>>().join("*");
        let text = format!("<a, b, c, d | [a, b]*[c, d]>\n{word} = 1");
        prop_assert_eq!(answers(&text, Method::Search), ["yes"]);
    }
}
