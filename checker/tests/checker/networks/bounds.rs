use super::support::*;

#[test]
fn some_networks_are_accepted() {
    let s4 = net(2, "a^2 b^3 (ab)^4");
    assert_eq!(s4.clone().enumerate("a b", "ab", true).ask(index("ab")), "6");
    let nested = s4.enumerate("a b", "b", true).enumerate("b", "", true).triangle("a b", "b", "");
    assert_eq!(nested.ask(Question::Order), "24");
    let z = net(1, &format!("a^{HUGE}")).at_most("a", HUGE);
    let residues = changed(&shifts(0, &[1]), |action| action.modulus = big(HUGE));
    assert_eq!(z.orbit(residues, 0, "a", "").ask(order("a")), HUGE);
    let sum = net(3, "a^2 b^3a^2").diagonal(&[row(1, 0, -1)]);
    assert_eq!(sum.find(Question::AbelianInvariants, Finding::Invariants), "6 0");
    let free = net(2, "").group(1, "").homomorphism(0, 1, &["a", ""]).within(1);
    let free = free.outside("a", "", shifts(2, &[1])).outside("a^1", "", shifts(2, &[1]));
    assert_eq!(free.one_relator("a").within(0).transfer(0, "ab", "").ask(order("ab")), "infinite");
}
