//! Proofs that arrive as text: a product of conjugates of relators, and a list of permutations.

use super::alphabet::Alphabet;
use super::error::clip;
use super::meter::cost;
use super::notation::{Dialect, Plain};
use super::scanner::{Parsed, Scanner};
use super::source::SourceText;
use super::words::Words;
use crate::vocabulary::Signed;
use dehn_format::v2::{Expression, Op, Presentation};
use rustc_hash::{FxHashMap, FxHashSet};

/// A map, as each point that was named and its image. Other points are fixed.
pub(crate) type Moves = Vec<(u64, u64)>;

/// A point that a map names, with its image and its place in a hash table.
const POINT_BYTES: usize = 48;

/// A word in the generators and then the relators, which are `r1`, `r_1` or `r[1]`, and so on.
pub(crate) fn product(group: &Presentation, source: &SourceText) -> Parsed<Expression> {
    let generators = Alphabet::new(group.generators.clone(), &source.meter);
    let mut prefix = "r".to_string();
    let numbers = || 1..=group.relations.len() as u32;
    let is_taken = |prefix: &str, n| {
        [format!("{prefix}{n}"), format!("{prefix}_{n}")]
            .iter()
            .any(|name| generators.is_word(name))
    };
    while numbers().any(|n| is_taken(&prefix, n)) {
        prefix.push_str("el");
    }
    let relators = numbers().map(|n| format!("{prefix}{n}"));
    let mut words = Words::new(
        group.generators.iter().cloned().chain(relators).collect(),
        super::Kind::Group,
        &source.meter,
    );
    words.starred = true;
    for (n, letter) in numbers().zip(group.generators.len() as u32..) {
        source.meter.charge(4 * cost::NAME_TICKS, 4 * cost::NAME_BYTES)?;
        words.alphabet.add(&format!("{prefix}_{n}"), Signed { letter, inverse: false });
        for list in ["r", "rels", "relators"].into_iter().filter(|l| !generators.is_word(l)) {
            words.defined.insert(format!("{list}[{n}]"), vec![Op::Letter(letter)]);
        }
    }
    let plain = Plain::new(source, Dialect::Words);
    let mut scanner = Scanner::new(&plain);
    scanner.enter()?;
    let product = words.word(&mut scanner)?;
    scanner.end()?;
    words.settle().map(|()| product)
}

/// A map for each generator: `a -> (1,2), b -> [2,3,1]`, or GAP's `[a, b] -> [(1,2), (1,2,3)]`,
/// or just the maps in order.
pub(crate) fn maps(generators: &[String], source: &SourceText) -> Parsed<Vec<Moves>> {
    let plain = Plain::new(source, Dialect::Words);
    let scanner = &mut Scanner::new(&plain);
    scanner.next_line();
    let numbers: FxHashMap<&str, usize> = generators.iter().map(String::as_str).zip(0..).collect();
    let generator = |scanner: &mut Scanner| {
        let name = scanner.peek_name();
        let number = numbers.get(name).copied();
        let number = number.ok_or_else(|| scanner.expected("a generator"))?;
        scanner.name();
        Ok(number)
    };
    let mut named = Vec::new();
    if inside_list(*scanner).is_some_and(char::is_alphabetic) {
        scanner.need_open("[")?;
        named = scanner.list("]", generator)?;
        arrow(scanner)?;
    }
    let mut maps = Vec::new();
    if matches!(inside_list(*scanner), Some('(' | '[')) {
        scanner.need_open("[")?;
        maps = scanner.list("]", map)?;
    }
    while scanner.next_line() {
        if !scanner.peek_name().is_empty() {
            named.push(generator(scanner)?);
            arrow(scanner)?;
        }
        maps.push(map(scanner)?);
    }
    if named.is_empty() {
        named.extend(0..maps.len());
    }
    let is_paired = named.len() == maps.len();
    let has_zero = maps.iter().any(Written::has_zero);
    let maps = maps.into_iter().map(|map| map.moves(has_zero));
    let mut pairs: Vec<(usize, Moves)> = named.into_iter().zip(maps).collect();
    pairs.sort_by_key(|(generator, _)| *generator);
    if !is_paired || !pairs.iter().map(|(generator, _)| *generator).eq(0..generators.len()) {
        let names = clip(&generators.join(", "));
        return Err(scanner.error_here(format_args!("there must be one map for each of {names}")));
    }
    Ok(pairs.into_iter().map(|(_, map)| map).collect())
}

/// The first character inside the square bracket that is next.
fn inside_list(mut ahead: Scanner) -> Option<char> {
    ahead.open("[").ok()??;
    ahead.peek()
}

fn arrow(scanner: &mut Scanner) -> Parsed<()> {
    if ![":=", "=", ":"].iter().any(|sign| scanner.eat(sign)) {
        return Err(scanner.expected("`->`"));
    }
    scanner.skip_line_ends();
    Ok(())
}

enum Written {
    Cycles(Moves),
    Images(Vec<u64>),
}

impl Written {
    fn has_zero(&self) -> bool {
        match self {
            Written::Cycles(moves) => moves.iter().any(|(point, _)| *point == 0),
            Written::Images(images) => images.contains(&0),
        }
    }

    /// A list counts from 0 if it holds 0. A monoid's map may miss that point, so it also does if
    /// another map has 0, unless it holds its own length.
    fn moves(self, any_has_zero: bool) -> Moves {
        match self {
            Written::Cycles(moves) => moves,
            Written::Images(images) => {
                let fits = any_has_zero && !images.contains(&(images.len() as u64));
                (u64::from(!fits && !images.contains(&0))..).zip(images).collect()
            }
        }
    }
}

/// Disjoint cycles, or the list of images.
fn map(scanner: &mut Scanner) -> Parsed<Written> {
    let start = scanner.place();
    if scanner.open("[")?.is_some() {
        return points(scanner, "]").map(Written::Images);
    }
    let mut moves = Moves::new();
    let mut seen = FxHashSet::default();
    loop {
        scanner.need_open("(")?;
        let cycle = points(scanner, ")")?;
        if matches!(cycle[..], [point] if point > 9) {
            let error = scanner.error_from(start, "this could be one point or a cycle of several");
            return Err(error.with_help("write `(1,2,3)` for a cycle, and leave out fixed points"));
        }
        if let Some(point) = cycle.iter().find(|point| !seen.insert(**point)) {
            return Err(scanner.error_from(start, format_args!("the point {point} occurs twice")));
        }
        moves.extend(cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1)));
        if scanner.peek() != Some('(') {
            return Ok(Written::Cycles(moves));
        }
    }
}

fn points(scanner: &mut Scanner, closer: &str) -> Parsed<Vec<u64>> {
    let mut points = Vec::new();
    while !scanner.eat(closer) {
        scanner.meter().charge(cost::TOKEN_TICKS, POINT_BYTES)?;
        let mut ahead = *scanner;
        let point = ahead.digits().and_then(|digits| digits.parse().ok());
        points.push(point.ok_or_else(|| scanner.expected(format_args!("a point or `{closer}`")))?);
        *scanner = ahead;
        scanner.eat(",");
    }
    scanner.leave();
    Ok(points)
}
