//! The argument for an order, verified from its text alone.

use super::explain;
use super::permutations::{Action, map, numbers, orbit, rows};
use super::words::{Word, inverse, product, relator, sides, word};
use crate::support::Scratch;
use std::collections::{BTreeSet, HashMap};

/// A word as its letters, each with the exponent 1 or −1.
type Letters = Word;

/// What the reader has accepted so far.
struct Reader {
    is_group: bool,
    equations: HashMap<String, (Word, Word)>,
    moduli: HashMap<String, i128>,
}

fn letters(word: &Word) -> Letters {
    word.iter()
        .flat_map(|(x, n)| vec![(x.clone(), n.signum()); n.unsigned_abs() as usize])
        .collect()
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}

fn on_one_line(text: &str) -> String {
    text.replace('\n', " ")
}

pub fn relations(presentation: &str) -> Vec<(Word, Word)> {
    let relation = |text: &str| if text.contains('=') { sides(text) } else { (word(text), vec![]) };
    let listed = between(presentation, "| ", ">").unwrap();
    listed.split(", ").filter(|text| !text.is_empty()).map(relation).collect()
}

impl Reader {
    /// Takes the relations that the first block quotes, and the powers among them.
    fn new(opening: &str, relations: &[(Word, Word)], is_group: bool) -> Reader {
        let mut reader = Reader { is_group, equations: HashMap::new(), moduli: HashMap::new() };
        for line in opening.lines().filter(|line| line.trim_start().starts_with('(')) {
            let (number, equation) = line.trim().split_once(' ').unwrap();
            assert_eq!(sides(equation), relations[numbers(number)[0] - 1], "{line}");
            reader.equations.insert(number.into(), sides(equation));
        }
        let opening = on_one_line(opening);
        let clauses = between(&opening, "exponents count only ", ".").unwrap_or_default();
        for clause in clauses.replace(" and ", ", ").split_terminator(", ") {
            let (modulus, name) = clause.split_once(" for ").unwrap();
            let modulus = numbers(modulus)[0] as i128;
            let power = vec![(name.to_string(), modulus)];
            let mut relators = reader.equations.values().map(relator);
            assert!(relators.any(|word| word == power || inverse(&word) == power), "{clause}");
            reader.moduli.insert(name.into(), modulus);
        }
        reader
    }

    fn reduced(&self, word: &Word) -> Word {
        let mut result = Word::new();
        for syllable in word {
            result = product(&[&result, &vec![syllable.clone()]]);
            if let Some((name, n)) = result.last_mut() {
                *n = self.moduli.get(name).map_or(*n, |modulus| n.rem_euclid(*modulus));
            }
            result.pop_if(|(_, n)| *n == 0);
        }
        result
    }

    /// The rotations of the cyclically reduced word.
    fn rotations(&self, word: &Word) -> Vec<Word> {
        let mut word = self.reduced(word);
        while word.len() > 1 && word[0].0 == word[word.len() - 1].0 {
            word.rotate_right(1);
            word = self.reduced(&word);
        }
        (0..=word.len()).map(|turn| [&word[turn..], &word[..turn]].concat()).collect()
    }

    /// That the equation is the cited one, either way round or in a group rearranged.
    fn confirm(&self, used: &(Word, Word), number: &str) {
        let cited = &self.equations[number];
        let holds = match self.is_group {
            true => [relator(cited), inverse(&relator(cited))]
                .iter()
                .any(|word| self.rotations(word).contains(&self.rotations(&relator(used))[0])),
            false => used == cited || (&used.1, &used.0) == (&cited.0, &cited.1),
        };
        assert!(holds, "{used:?} by {number}");
    }

    fn lemma(&mut self, block: &str) {
        let (name, statement) = block.lines().next().unwrap().split_once(": ").unwrap();
        let claim = sides(statement);
        let mut lines = block.lines().skip(1);
        let mut shown = lines.next().unwrap();
        assert_eq!(word(shown), claim.0, "{block}");
        for line in lines {
            let (next, reason) = line.trim_start_matches([' ', '=']).split_once(" by ").unwrap();
            let (number, form) = reason.split_once(" as ").unzip();
            let number = number.unwrap_or(reason);
            let parts: Vec<Word> = shown.split(['{', '}']).map(word).collect();
            let (left, right) = self.equations[number].clone();
            let used =
                form.map_or(if parts[1] == left { (left, right) } else { (right, left) }, sides);
            self.confirm(&used, number);
            assert_eq!(parts[1], used.0, "{line}");
            let rewritten = product(&[&parts[0], &used.1, &parts[2]]);
            assert_eq!(self.reduced(&rewritten), self.reduced(&word(next)), "{line}");
            shown = next;
        }
        assert_eq!(word(shown), claim.1, "{block}");
        self.equations.insert(name.trim_start_matches("Lemma ").into(), claim);
    }

    /// The equations with this sign that the block justifies by a number.
    fn cited(&self, block: &str, sign: &str) -> Vec<(Word, Word)> {
        let equation = |line: &str| {
            let (equation, number) = line.split_once("   by ")?;
            let (left, right) = equation.split_once(sign)?;
            self.confirm(&(word(left), word(right)), number);
            Some((word(left), word(right)))
        };
        block.lines().filter_map(equation).collect()
    }

    /// Confirms that every element has one of the normal forms, and gives those.
    fn upper_bound(&self, block: &str, generators: &[&str]) -> Vec<Word> {
        let text = on_one_line(block);
        let split = |list: &str| -> Letters {
            list.replace(" and ", ", ").replace("then by ", "").split(", ").flat_map(word).collect()
        };
        let alphabet = between(&text, "each word in ", " equals").map_or(Vec::new(), split);
        let mut known: BTreeSet<String> = alphabet.iter().map(|(x, _)| x.clone()).collect();
        for (left, right) in self.cited(block, " = ") {
            assert!(letters(&left).len() == 1 && right.iter().all(|(x, _)| known.contains(x)));
            known.insert(left[0].0.clone());
        }
        assert_eq!(known, generators.iter().map(|x| x.to_string()).collect(), "{block}");

        let rules = self.cited(block, " → ");
        let rules: Vec<_> = rules.iter().map(|(u, v)| (letters(u), letters(v))).collect();
        let dictionary = between(&text, "with the alphabet ", ". ").map_or(Vec::new(), split);
        let levels = between(&text, "by how often ", " occurs")
            .zip(between(&text, "in the same way by ", ". "))
            .map(|(top, lower)| [split(top), split(lower)].concat());
        let key = |word: &Letters| match &levels {
            Some(levels) => wreath_key(word, levels),
            None => {
                let ranks = word.iter().filter_map(|x| dictionary.iter().position(|y| x == y));
                [word.len()].into_iter().chain(ranks).collect()
            }
        };
        for (left, right) in &rules {
            assert!(
                right.iter().all(|x| alphabet.contains(x)) && key(left) > key(right),
                "{block}"
            );
        }

        let mut forms = vec![Letters::new()];
        for done in 0.. {
            let Some(form) = forms.get(done).cloned() else { break };
            assert!(done < 1000, "{block}");
            let longer = alphabet.iter().map(|x| [&form[..], std::slice::from_ref(x)].concat());
            forms.extend(longer.filter(|word| {
                letters(&product(&[word])) == *word && !rules.iter().any(|(u, _)| word.ends_with(u))
            }));
        }
        forms.iter().map(|form| product(&[form])).collect()
    }
}

fn wreath_key(word: &[(String, i128)], levels: &[(String, i128)]) -> Vec<usize> {
    let Some((top, lower)) = levels.split_first() else { return Vec::new() };
    let pieces = word.split(|x| x == top);
    let count = pieces.clone().count();
    [count].into_iter().chain(pieces.flat_map(|piece| wreath_key(piece, lower))).collect()
}

/// The number of elements that the orbits show.
fn by_orbits(block: &str, action: &Action) -> usize {
    let (_, rest) = block.split_once("The orbit of point ").unwrap();
    let [point, mut count] = numbers(rest)[..2] else { unreachable!() };
    assert_eq!(orbit(point, &action.generators()).len(), count);
    let mut fixed = vec![point];
    let rest = rest.replace("These elements fix", "This element fixes");
    for level in rest.split("This element fixes").skip(1) {
        let (claim, listed) = level.split_once(':').unwrap();
        let [.., point, size] = numbers(claim)[..] else { panic!("{claim}") };
        let maps = rows(listed, " → ").map(|(element, image)| {
            assert_eq!(action.of(&word(element)), map(image, action.points), "{level}");
            action.of(&word(element))
        });
        let maps: Vec<_> = maps.collect();
        assert!(maps.iter().all(|map| fixed.iter().all(|point| map[*point] == *point)), "{level}");
        assert_eq!(orbit(point, &maps).len(), size, "{level}");
        fixed.push(point);
        count *= size;
    }
    count
}

/// The order that the text proves, for a presentation that is written without conjugates.
fn verified(text: &str, presentation: &str) -> usize {
    let is_group = presentation.starts_with('<');
    let relations = relations(presentation);
    let generators: Vec<&str> = between(presentation, "<", " |").unwrap().split(", ").collect();
    let mut blocks = text.split("\n\n").skip(1).peekable();
    let opening = blocks.next().unwrap();
    let mut reader = Reader::new(opening, &relations, is_group);
    while let Some(block) = blocks.next_if(|block| block.starts_with("Lemma")) {
        reader.lemma(block);
    }
    let upper = blocks.next().unwrap_or_else(|| panic!("{text}"));
    let mut forms = reader.upper_bound(upper, &generators);
    forms.retain(|form| !form.is_empty() || !presentation.starts_with("semigroup"));
    if let Some((_, rest)) =
        on_one_line(upper).split_once("forms are:").filter(|_| !upper.contains('≤'))
    {
        let listed = rest.split("As there").next().unwrap().split("This argument").next().unwrap();
        let listed: Vec<Word> = listed.split(',').map(word).collect();
        assert!(listed.len() == forms.len() && forms.iter().all(|form| listed.contains(form)));
    }
    if forms.len() > 1 {
        let lower = blocks.next().unwrap();
        let action = Action::read(lower, &relations);
        let images: BTreeSet<_> = forms.iter().map(|form| action.of(form)).collect();
        assert_eq!(images.len(), forms.len(), "{text}");
        assert!(!is_group || by_orbits(lower, &action) == forms.len(), "{text}");
    }
    assert!(opening.contains(&format!("It is {}.", forms.len())), "{text}");
    assert!(text.ends_with("It was checked too.\n") && blocks.next().is_none(), "{text}");
    forms.len()
}

fn text(presentation: &str) -> String {
    explain(&format!("{presentation}\norder"), "text").exits(0).stdout
}

#[test]
fn a_trivial_group_takes_under_sixty_lines_however_it_is_spelt() {
    const SPELT: &str = "<x, y | x*y*x = y*x*y, x^3 = y^2>";
    for (typed, meant) in [
        ("<x, y | xyx = yxy, x^3 = y^2>", SPELT),
        ("<a, b | a^b = a^2, b^a = b^2>", "<a, b | b^-1*a*b = a^2, a^-1*b*a = b^2>"),
    ] {
        let text = text(typed);
        assert!(verified(&text, meant) == 1 && text.lines().count() < 60, "{text}");
    }
    for presentation in [
        "<y, x | y^2 = x^3, y*x*y = x*y*x>",
        "<s, t | s^-2*t^3, s*t*s*t^-1*s^-1*t^-1>",
        "<a, b | a^-1*b^2*a = b^3, b^-1*a^2*b = a^3>",
    ] {
        let text = text(presentation);
        assert!(verified(&text, presentation) == 1 && text.lines().count() < 60, "{text}");
    }
}

#[test]
fn small_groups_get_a_whole_argument() {
    for (presentation, order) in [
        ("<a, b | a^2, b^3, (a*b)^2>", 6),
        ("<a, b | a*b*a = b*a*b, a^2>", 6),
        ("<a | a^12, a^18>", 6),
        ("<i, j, k | i*j = k, j*k = i, k*i = j>", 8),
        ("<r, s | r^5, s^2, (s*r)^2>", 10),
        ("<a, b, c, d, e | a*b = c, b*c = d, c*d = e, d*e = a, e*a = b>", 11),
        ("<a, b | a^2, b^3, (a*b)^3>", 12),
        ("<a, b | a^3 = b^3, a^3 = (a*b)^2>", 24),
        ("<a, b, c | a^2, b^2, c^2, (a*b)^3, (b*c)^3, (a*c)^2>", 24),
        ("<i, j | i^11, j^5, j^-1*i*j = i^3>", 55),
        ("<a, b | a^2, b^3, (a*b)^5>", 60),
        ("<a, b | a^5, b^3, (a*b)^2>", 60),
    ] {
        let text = text(presentation);
        assert!(verified(&text, presentation) == order && text.lines().count() < 80, "{text}");
    }
}

#[test]
fn small_monoids_and_semigroups_get_one_too() {
    for (presentation, order) in [
        ("monoid <a, b | a^2 = a, b^2 = b, a*b*a = b*a*b>", 6),
        ("monoid <a, b | a^3 = 1, b^2 = b, a*b*a = b>", 4),
        ("monoid <s, e | s^2 = 1, e^2 = e, s*e = e>", 4),
        ("monoid <s, r | s^2 = 1, r^3 = 1, (s*r)^3 = 1>", 12),
        ("semigroup <a, b | a^3 = a, b^2 = a*b, b*a = b>", 4),
    ] {
        let text = text(presentation);
        assert_eq!(verified(&text, presentation), order, "{text}");
    }
}

#[test]
fn the_argument_does_not_depend_on_the_kind_of_proof() {
    let scratch = Scratch::new();
    let texts = |presentation: &str, methods: &[&str]| {
        let text = |method| {
            let problem = format!("{presentation}\norder");
            scratch.dehn(&["solve", "-e", &problem, "--method", method, "-o", "p.dcert"]).exits(0);
            let own = scratch.dehn(&["explain", "p.dcert", "--as-certified"]).exits(0).stdout;
            let text = scratch.dehn(&["explain", "p.dcert"]).exits(0).stdout;
            verified(&text, presentation);
            (own, text)
        };
        let (own, simpler): (BTreeSet<_>, BTreeSet<_>) = methods.iter().copied().map(text).unzip();
        [own.len(), simpler.len()]
    };
    let quaternions = "<a, b | a^4, b^2 = a^2, a^-1*b*a = b*a^2>";
    assert_eq!(texts(quaternions, &["rewriting", "cosets", "collection"]), [3, 1]);
    assert_eq!(
        texts("monoid <a, b | a^2 = a, b^3 = b, b*a = a*b>", &["rewriting", "cosets"]),
        [2, 1]
    );
}

#[test]
fn a_larger_group_keeps_its_proof_and_gets_permutations() {
    let presentation = "<a, b | a^2, b^4, (a*b)^5, (a*b^2)^5>";
    let text = text(presentation);
    let (own, permutations) = text.split_once("Permutations:").unwrap();
    let action = Action::read(permutations, &relations(presentation));
    assert_eq!((action.points, by_orbits(permutations, &action)), (6, 360));
    assert!(own.contains("It is 360") && !own.contains("Lemma"), "{text}");
    assert!(on_one_line(permutations).contains("only for up to 200 elements"), "{text}");
}
