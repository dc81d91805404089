//! Small problems of every kind, as text, from a fuzzer's bytes.

use arbitrary::{Result, Unstructured};

const GENERATORS: [&str; 3] = ["a", "b", "c"];

/// The exponents that each kind of structure allows.
const GROUP: &[i64] = &[1, -1, 1, -1, 2, -2, 3, 0, 5];
const MONOID: &[i64] = &[1, 1, 2, 3, 0];
const SEMIGROUP: &[i64] = &[1, 1, 2, 3];

pub fn problem(u: &mut Unstructured) -> Result<String> {
    let letters = &GENERATORS[..u.int_in_range(1..=3)?];
    let names = letters.join(", ");
    Ok(match u.int_in_range(0..=9)? {
        0 => {
            let (kind, exponents) = *u.choose(&[("monoid", MONOID), ("semigroup", SEMIGROUP)])?;
            let relations = list(u, 3, |u| equation(u, letters, exponents))?.join(", ");
            let question =
                if u.ratio(1, 4)? { "order".into() } else { equation(u, letters, exponents)? };
            format!("{kind} <{names} | {relations}>\n{question}")
        }
        1 => {
            let unknowns = &["X", "Y", "Z"][..u.int_in_range(1..=3)?];
            let equation = equation(u, &[letters, unknowns].concat(), GROUP)?;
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
        6..=9 => {
            let relators = relators(u, letters)?;
            let questions = list(u, 2, |u| invariant(u, letters, &relators))?.join("\n");
            format!("group <{names} | {}>\n{questions}", relators.join(", "))
        }
        kind => {
            let relators = list(u, if kind == 3 { 3 } else { 1 }, |u| word(u, letters, GROUP))?;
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
        Ok(format!("(({relator})^{sign})^({})", word(u, letters, GROUP)?))
    };
    let generator = |u: &mut Unstructured| {
        if u.ratio(3, 4)? { Ok(u.choose(letters)?.to_string()) } else { word(u, letters, GROUP) }
    };
    Ok(match u.int_in_range(0..=3)? {
        0 => "order".to_string(),
        1 => format!("{} in <{}>", word(u, letters, GROUP)?, list(u, 2, generator)?.join(", ")),
        2 => format!("{} = 1", list(u, 3, conjugate)?.join("*")),
        _ => equation(u, letters, GROUP)?,
    })
}

/// Short relators, which often give a finite group, an abelian one or a free product.
fn relators(u: &mut Unstructured, letters: &[&str]) -> Result<Vec<String>> {
    list(u, 4, |u| {
        let (x, y) = (u.choose(letters)?, u.choose(letters)?);
        Ok(match u.int_in_range(0..=5)? {
            0 | 1 => format!("{x}^{}", u.int_in_range(2..=6)?),
            2 => format!("({x}*{y})^{}", u.int_in_range(2..=4)?),
            3 => format!("[{x}, {y}]"),
            4 => format!("{x}^{y}*{x}^{}", u.int_in_range(-3..=2)?),
            _ => word(u, letters, GROUP)?,
        })
    })
}

/// One of the questions that only a network answers.
fn invariant(u: &mut Unstructured, letters: &[&str], given: &[String]) -> Result<String> {
    let element = |u: &mut Unstructured| {
        if u.ratio(1, 3)? { Ok(u.choose(letters)?.to_string()) } else { word(u, letters, GROUP) }
    };
    Ok(match u.int_in_range(0..=8)? {
        8 => format!("order >= {}", u.int_in_range(1..=60)?),
        0 => format!("index <{}>", list(u, 3, element)?.join(", ")),
        1 => format!("order {}", element(u)?),
        2 => format!("order <{}>", list(u, 2, element)?.join(", ")),
        3 => "abelian invariants".to_string(),
        4 => format!("{} ~ {}", element(u)?, element(u)?),
        5 => {
            let x = element(u)?;
            format!("{x} ~ ({x})^({})*{}", element(u)?, u.choose(given)?)
        }
        6 => {
            let subgroup = match u.ratio(1, 3)? {
                true => format!("<{}> ", list(u, 3, element)?.join(", ")),
                false => String::new(),
            };
            let letters = &GENERATORS[..u.int_in_range(1..=3)?];
            let relators = relators(u, letters)?.join(", ");
            format!("{subgroup}isomorphic <{} | {relators}>", letters.join(", "))
        }
        // The same group, unless a word that takes the place of `a` is not primitive.
        _ => {
            let image = format!("(a*{}^{})", u.choose(letters)?, u.int_in_range(-2..=2)?);
            format!(
                "isomorphic <{} | {}>",
                letters.join(", "),
                given.join(", ").replace('a', &image)
            )
        }
    })
}

fn equation(u: &mut Unstructured, letters: &[&str], exponents: &[i64]) -> Result<String> {
    Ok(format!("{} = {}", word(u, letters, exponents)?, word(u, letters, exponents)?))
}

fn word(u: &mut Unstructured, letters: &[&str], exponents: &[i64]) -> Result<String> {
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
