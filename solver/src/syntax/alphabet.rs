//! The letters of a presentation, and the ways to read a run of characters as letters.
//!
//! A run such as `x_1x_2X_1` is split by dynamic programming over a trie of the spellings, which
//! counts readings as far as two. So a run with two readings is noticed, however long it is.

use super::error::{MARGIN, clip};
use super::meter::{ReadingMeter, cost};
use crate::vocabulary::Signed;
use rustc_hash::FxHashMap;
use std::ops::Range;

pub(super) const KEYWORDS: [&str; 7] =
    ["group", "monoid", "theory", "order", "exists", "in", "convergent"];

/// Names of the identity, unless they spell something else.
const IDENTITIES: [&str; 7] = ["e", "e_G", "ε", "id", "Id", "IdWord", "identity"];

/// The steps through the trie between two charges, and the work for each.
const STEPS: usize = 4096;
const STEP_TICKS: usize = 3;

/// A node of the trie, with its edge.
const NODE_BYTES: usize = 40;

/// The work of comparing a mistyped name with one generator.
const LIKENESS_TICKS: usize = 300;

/// The readings of a run.
pub(super) enum Readings {
    /// No reading gets past this byte.
    None(usize),
    One(Ways),
    Two(String, String),
}

/// For each byte of a run, the number of readings of the rest, as far as two.
pub(super) struct Ways(Vec<u8>);

#[derive(Clone)]
pub(crate) struct Alphabet {
    pub(crate) names: Vec<String>,
    /// The edges from the root, by byte. The root itself stands for none.
    roots: Vec<u32>,
    edges: FxHashMap<(u32, u8), u32>,
    /// What the path to each node of the trie spells.
    spelt: Vec<Option<Signed>>,
    /// Whether a digit in a run may be part of a name, and so cannot be a power.
    pub(super) has_digits: bool,
    /// The spellings that do not follow from the names.
    pub(super) further: Vec<(String, Signed)>,
    /// The bytes of the longest spelling.
    longest: usize,
    /// Once it has stopped, spellings are lost and runs are misread, and nothing is believed.
    pub(super) meter: ReadingMeter,
}

impl Alphabet {
    /// The names, and for each its capitalised forms as its inverse, unless they are names too.
    ///
    /// A certificate's names start with a letter, so `_x1` is named `x1` and keeps its spelling.
    pub(crate) fn new(mut names: Vec<String>, meter: &ReadingMeter) -> Self {
        let mut alphabet = Alphabet {
            names: Vec::new(),
            roots: vec![0; 256],
            edges: FxHashMap::default(),
            spelt: vec![None],
            has_digits: false,
            further: Vec::new(),
            longest: 1,
            meter: meter.clone(),
        };
        for (letter, name) in (0..).zip(&names) {
            let meaning = Signed { letter, inverse: false };
            if name.starts_with('_') {
                alphabet.add(name, meaning);
            } else {
                alphabet.insert(name, meaning);
            }
        }
        for (letter, name) in (0..).zip(&mut names).filter(|(_, name)| name.starts_with('_')) {
            name.remove(0);
            while alphabet.whole(name).is_some() || KEYWORDS.contains(&name.as_str()) {
                name.push('_');
            }
            alphabet.insert(name, Signed { letter, inverse: false });
        }
        let mut capitals: FxHashMap<String, Option<u32>> = FxHashMap::default();
        for (letter, name) in (0..).zip(&names) {
            if meter.afford(cost::NAME_TICKS, capitals.len() * cost::NAME_BYTES / 2).is_err() {
                break;
            }
            let (first, rest) = name.split_at(name.chars().next().map_or(0, char::len_utf8));
            for capital in [first.to_uppercase() + rest, name.to_uppercase()] {
                // A capital that two names share stands for neither.
                let owner = capitals.entry(capital).or_insert(Some(letter));
                *owner = owner.filter(|owner| *owner == letter);
            }
        }
        for (capital, owner) in capitals {
            if let Some(letter) = owner.filter(|_| alphabet.whole(&capital).is_none()) {
                alphabet.insert(&capital, Signed { letter, inverse: true });
            }
        }
        Alphabet { names, ..alphabet }
    }

    /// Gives a letter a further spelling, in place of whatever that meant.
    pub(crate) fn add(&mut self, spelling: &str, meaning: Signed) {
        self.further.push((spelling.to_string(), meaning));
        self.insert(spelling, meaning);
    }

    fn insert(&mut self, spelling: &str, meaning: Signed) {
        self.has_digits |= spelling.contains(|c: char| c.is_ascii_digit());
        self.longest = self.longest.max(spelling.len());
        let mut node = 0;
        for byte in spelling.bytes() {
            node = match self.child(node, byte) {
                Some(child) => child,
                None if self.meter.charge(cost::TOKEN_TICKS, NODE_BYTES).is_err() => return,
                None => self.grow(node, byte),
            };
        }
        self.spelt[node as usize] = Some(meaning);
    }

    fn grow(&mut self, node: u32, byte: u8) -> u32 {
        let child = self.spelt.len() as u32;
        self.spelt.push(None);
        if node == 0 {
            self.roots[usize::from(byte)] = child;
        } else {
            self.edges.insert((node, byte), child);
        }
        child
    }

    #[inline]
    fn child(&self, node: u32, byte: u8) -> Option<u32> {
        match node {
            0 => Some(self.roots[usize::from(byte)]).filter(|child| *child != 0),
            _ => self.edges.get(&(node, byte)).copied(),
        }
    }

    /// Gives back the memory of an alphabet that served one question.
    pub(super) fn discard(self) {
        self.meter.release((self.spelt.len() - 1) * NODE_BYTES);
    }

    /// Whether a generator has exactly this name.
    pub(super) fn has_name(&self, name: &str) -> bool {
        self.whole(name).is_some_and(|signed| self.names[signed.letter as usize] == name)
    }

    /// Lets `g0` be spelt `g_0` too, since Regina's LaTeX declares the one and uses the other.
    pub(super) fn add_subscripts(&mut self) {
        for (letter, name) in (0..).zip(self.names.clone()) {
            let (stem, number) = name.split_at(name.trim_end_matches(char::is_numeric).len());
            let spelling = format!("{stem}_{number}");
            if !number.is_empty() && !stem.ends_with('_') && self.whole(&spelling).is_none() {
                self.add(&spelling, Signed { letter, inverse: false });
            }
        }
    }

    /// The letter that has exactly this spelling.
    pub(crate) fn whole(&self, run: &str) -> Option<Signed> {
        self.spelt[self.node(run)? as usize]
    }

    pub(super) fn starts_a_name(&self, start: &str) -> bool {
        self.node(start).is_some()
    }

    fn node(&self, run: &str) -> Option<u32> {
        run.bytes().try_fold(0, |node, byte| self.child(node, byte))
    }

    pub(super) fn is_identity(&self, run: &str) -> bool {
        IDENTITIES.contains(&run.trim_end_matches('.')) && !self.is_run(run)
    }

    pub(super) fn is_run(&self, run: &str) -> bool {
        if self.longest == 1 {
            return run.bytes().all(|byte| byte == b'.' || self.child(0, byte).is_some());
        }
        self.whole(run).is_some() || self.ways(run.as_bytes()).0[0] > 0
    }

    pub(super) fn is_word(&self, run: &str) -> bool {
        self.is_run(run) || self.is_identity(run)
    }

    /// The ends of the pieces that start at this byte, shortest first. A dot is a piece too.
    fn pieces(&self, run: &[u8], start: usize) -> impl Iterator<Item = (Option<Signed>, usize)> {
        let nodes = run[start..].iter().take(self.longest).scan(0, |node, byte| {
            *node = self.child(*node, *byte)?;
            Some(self.spelt[*node as usize])
        });
        let dot = (run[start] == b'.').then_some((None, start + 1));
        nodes.zip(start + 1..).filter(|(letter, _)| letter.is_some()).chain(dot)
    }

    /// The bytes of a run in blocks, each of which is charged for when it is reached.
    fn blocks(&self, run: &[u8]) -> impl DoubleEndedIterator<Item = Option<Range<usize>>> {
        let steps = self.longest.min(run.len()).max(1);
        let size = (STEPS / steps).max(1);
        (0..run.len()).step_by(size).map(move |start| {
            let block = start..run.len().min(start + size);
            self.meter.afford(block.len() * steps * STEP_TICKS, run.len()).ok().map(|()| block)
        })
    }

    fn ways(&self, run: &[u8]) -> Ways {
        let mut ways = vec![0u8; run.len() + 1];
        ways[run.len()] = 1;
        for block in self.blocks(run).rev().map_while(|block| block) {
            for start in block.rev() {
                let mut sum = if run[start] == b'.' { ways[start + 1] } else { 0 };
                let mut node = 0;
                for end in start + 1..=run.len().min(start + self.longest) {
                    let Some(child) = self.child(node, run[end - 1]) else { break };
                    node = child;
                    if self.spelt[node as usize].is_some() {
                        sum = (sum + ways[end]).min(2);
                    }
                }
                ways[start] = sum;
            }
        }
        Ways(ways)
    }

    pub(super) fn split(&self, run: &str) -> Readings {
        let ways = self.ways(run.as_bytes());
        match ways.0[0] {
            0 => Readings::None(self.furthest(run.as_bytes())),
            1 => Readings::One(ways),
            _ => Readings::Two(self.show(run, &ways, true), self.show(run, &ways, false)),
        }
    }

    /// Each letter of a reading, and the byte at which it ends. Where there is a choice, it takes
    /// the `longest` letter or else the shortest.
    pub(super) fn letters(
        &self,
        run: &str,
        Ways(ways): &Ways,
        longest: bool,
    ) -> impl Iterator<Item = (Signed, usize)> {
        let mut at = 0;
        std::iter::from_fn(move || {
            while at < run.len() {
                let (letter, end) = if self.longest == 1 {
                    // Each byte is a letter or a dot, as in most problems.
                    (self.spelt[self.roots[usize::from(run.as_bytes()[at])] as usize], at + 1)
                } else {
                    let pieces = self.pieces(run.as_bytes(), at);
                    let mut viable = pieces.filter(|(_, end)| ways[*end] > 0);
                    if longest { viable.last() } else { viable.next() }?
                };
                at = end;
                if let Some(letter) = letter {
                    return Some((letter, end));
                }
            }
            None
        })
    }

    fn furthest(&self, run: &[u8]) -> usize {
        let mut reached = vec![false; run.len() + 1];
        reached[0] = true;
        for start in self.blocks(run).map_while(|block| block).flatten() {
            if reached[start] {
                self.pieces(run, start).for_each(|(_, end)| reached[end] = true);
            }
        }
        reached.iter().rposition(|reached| *reached).unwrap_or(0)
    }

    fn show(&self, run: &str, ways: &Ways, longest: bool) -> String {
        let factor = |(signed, _): (Signed, usize)| {
            let power = if signed.inverse { "^-1" } else { "" };
            format!("{}{power}", self.names[signed.letter as usize])
        };
        let factors = self.letters(run, ways, longest).take(MARGIN).map(factor);
        clip(&factors.collect::<Vec<_>>().join("*"))
    }

    /// The generator that a mistyped name is most like, if any is near.
    pub(super) fn nearest(&self, typed: &str) -> Option<&str> {
        self.meter.charge(self.names.len() * LIKENESS_TICKS, 0).ok()?;
        nearest(typed, &self.names)
    }

    /// Advice on a run that cannot be read past this byte.
    pub(super) fn advice(&self, run: &str, stuck: usize) -> String {
        let (read, unread) = run.split_at(stuck);
        let near = self.nearest(run).or_else(|| self.nearest(unread));
        let generators = match self.names.len() {
            0 => "there are no generators".to_string(),
            _ => format!(
                "the generators are {}",
                clip(&self.names[..self.names.len().min(MARGIN)].join(", "))
            ),
        };
        match near {
            _ if stuck > 0 && unread.bytes().all(|byte| byte.is_ascii_digit()) => {
                format!("a power is written `{}^{}`; {generators}", clip(read), clip(unread))
            }
            _ if unread.starts_with("_bar") => {
                format!("an inverse is written `{}^-1`; {generators}", clip(read))
            }
            Some(name) => format!("did you mean `{}`? ({generators})", clip(name)),
            None => generators,
        }
    }
}

/// The name that a mistyped one is most like, if any is near.
pub(super) fn nearest<'n>(typed: &str, names: &'n [impl AsRef<str>]) -> Option<&'n str> {
    const LONGEST: usize = 64;
    let typed = Some(typed).filter(|typed| typed.len() <= LONGEST)?.to_lowercase();
    let length = typed.chars().count();
    let allowed = length.div_ceil(3);
    let distance = |name: &str| strsim::osa_distance(&typed, &name.to_lowercase());
    // An edit changes the length by at most one.
    let may_be_near = |name: &&str| name.chars().count().abs_diff(length) <= allowed;
    let names = names.iter().map(AsRef::as_ref).filter(|name| name.len() <= LONGEST);
    let names = names.filter(may_be_near);
    let best = names.min_by_key(|name| distance(name))?;
    (distance(best) <= allowed).then_some(best)
}
