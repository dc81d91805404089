//! GAP reads what `--gap` prints, and its own Tietze moves do no better.

use super::presentations::Presentation;
use super::simplified;
use crate::support::{Run, Scratch};
use itertools::Itertools;

fn gap(script: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("script.g", format!("{script}\nQUIT;"));
    let run = Run::of(scratch.command("gap").args(["-q", "-A", "--quitonbreak", "script.g"]));
    run.exits(0).stdout
}

#[test]
#[ignore = "needs GAP"]
fn gap_confirms_the_groups_and_the_maps() {
    const INVERSE: &str = r#"
        ByImages := f -> CallFuncList(GroupHomomorphismByImages,
            Concatenation([Source(f), Range(f)], MappingGeneratorsImages(f)));;
        Print(Size(H), " ", ByImages(forth) <> fail and ByImages(back) <> fail
            and ForAll(GeneratorsOfGroup(G), g -> Image(back, Image(forth, g)) = g), "\n");"#;
    const ONTO: &str = r#"Print(Size(H), " ", Index(G, U), " ", Image(embedding) = U, "\n");"#;
    let script = [
        (&["<a, b, c | a^2, b^3, c^5, a*b*c>"][..], INVERSE),
        (&["<if, E, x.1, α | if^2, E^2, (if*E)^3, x.1 = E*if, α*E>"], INVERSE),
        (&["<a, b | a*b, a*b^2>"], INVERSE),
        (&["<a, b | a^2, b^3, (a*b)^4>", "--subgroup", "b, a*b*a"], ONTO),
    ]
    .map(|(arguments, test)| {
        let arguments = [&["simplify", "--gap", "-e"], arguments].concat();
        Scratch::new().dehn(&arguments).exits(0).stdout + test
    });
    assert_eq!(gap(&script.join("\n")), "60 true\n6 true\n1 true\n12 2 true\n");
}

#[test]
#[ignore = "needs GAP"]
fn knot_groups_get_no_longer_than_in_gap() {
    const SIZES: &str = r#"
        S := SimplifiedFpGroup(G);;
        Print(Length(GeneratorsOfGroup(S)), " ", Sum(RelatorsOfFpGroup(S), Length), "\n");"#;
    let random = &mut fastrand::Rng::with_seed(1);
    let crossings = [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 21, 24, 28, 32, 37, 43, 50];
    let ours = crossings.map(|count| simplified(&Presentation::of_knot(count, random).to_string()));
    let theirs = gap(&ours.iter().map(|found| found.to_gap() + SIZES).join("\n"));
    let theirs = theirs.split_whitespace().map(|n| n.parse::<usize>().unwrap()).tuples();
    let mut totals = [0, 0];
    for (found, (generators, length)) in ours.iter().zip_eq(theirs) {
        let [own, given] =
            [&found.size, &found.given].map(|it| usize::try_from(&it.length).unwrap());
        println!("{given}: {}, {own}; GAP {generators}, {length}", found.size.generators);
        // Fewer generators are not worth relators that are longer than the given ones, or twice ours.
        assert!(found.size.generators <= generators || length > given.min(2 * own));
        totals = [totals[0] + own, totals[1] + length];
    }
    assert!(totals[0] <= totals[1], "{totals:?}");
}
