//! Small problems of every kind, as text, from a fuzzer's bytes.

use arbitrary::{Result, Unstructured};

const GENERATORS: [&str; 3] = ["a", "b", "c"];

pub fn problem(u: &mut Unstructured) -> Result<String> {
    let letters = &GENERATORS[..u.int_in_range(1..=3)?];
    let names = letters.join(", ");
    Ok(match u.int_in_range(0..=5)? {
        0 => {
            let relations = list(u, 3, |u| equation(u, letters, false))?.join(", ");
            let question =
                if u.ratio(1, 4)? { "order".into() } else { equation(u, letters, false)? };
            format!("monoid <{names} | {relations}>\n{question}")
        }
        1 => {
            let unknowns = &["X", "Y", "Z"][..u.int_in_range(1..=3)?];
            let equation = equation(u, &[letters, unknowns].concat(), true)?;
            format!("group <{names} | >\nexists {}: {equation}", unknowns.join(", "))
        }
        2 => {
            let clause = |u: &mut Unstructured, role: &str, sign: &str, leaves: &[&str]| {
                Ok(format!(
                    "cnf(c, {role}, {} {sign} {}).\n",
                    term(u, leaves, 3)?,
                    term(u, leaves, 2)?
                ))
            };
            let axioms = list(u, 3, |u| clause(u, "axiom", "=", &["X", "Y", "Z", "a"]))?.concat();
            axioms + &clause(u, "negated_conjecture", "!=", &["a", "b", "c", "a", "X"])?
        }
        kind => {
            let relators = list(u, if kind == 3 { 3 } else { 1 }, |u| word(u, letters, true))?;
            let questions = list(u, 2, |u| question(u, letters, &relators))?.join("\n");
            format!("group <{names} | {}>\n{questions}", relators.join(", "))
        }
    })
}

/// From one item up to `most`.
fn list(
    u: &mut Unstructured,
    most: usize,
    mut item: impl FnMut(&mut Unstructured) -> Result<String>,
) -> Result<Vec<String>> {
    (0..u.int_in_range(1..=most)?).map(|_| item(u)).collect()
}

fn question(u: &mut Unstructured, letters: &[&str], relators: &[String]) -> Result<String> {
    let conjugate = |u: &mut Unstructured| {
        let (relator, sign) = (u.choose(relators)?, u.choose(&[1, -1])?);
        Ok(format!("(({relator})^{sign})^({})", word(u, letters, true)?))
    };
    let generator = |u: &mut Unstructured| {
        if u.ratio(3, 4)? { Ok(u.choose(letters)?.to_string()) } else { word(u, letters, true) }
    };
    Ok(match u.int_in_range(0..=3)? {
        0 => "order".to_string(),
        1 => format!("{} in <{}>", word(u, letters, true)?, list(u, 2, generator)?.join(", ")),
        2 => format!("{} = 1", list(u, 3, conjugate)?.join("*")),
        _ => equation(u, letters, true)?,
    })
}

fn equation(u: &mut Unstructured, letters: &[&str], group: bool) -> Result<String> {
    Ok(format!("{} = {}", word(u, letters, group)?, word(u, letters, group)?))
}

fn word(u: &mut Unstructured, letters: &[&str], group: bool) -> Result<String> {
    let exponents: &[i64] = if group { &[1, -1, 1, -1, 2, -2, 3, 0, 5] } else { &[1, 1, 2, 3, 0] };
    let syllable =
        |u: &mut Unstructured| Ok(format!("{}^{}", u.choose(letters)?, u.choose(exponents)?));
    let word = list(u, 6, syllable)?.join("*");
    Ok(match u.int_in_range(0..=15)? {
        13 | 14 => format!("({word})^{}", u.int_in_range(2..=5)?),
        15 => format!("({word})^{}", u.choose(&[100, 5000, 1_000_000_000_000u64])?),
        _ => word,
    })
}

fn term(u: &mut Unstructured, leaves: &[&str], depth: u32) -> Result<String> {
    Ok(match u.int_in_range(0..=3)? {
        1 if depth > 0 => format!("g({})", term(u, leaves, depth - 1)?),
        2 | 3 if depth > 0 => {
            format!("f({},{})", term(u, leaves, depth - 1)?, term(u, leaves, depth - 1)?)
        }
        _ => u.choose(leaves)?.to_string(),
    })
}
