//! A coset table that records its moves, so that a checker's replay numbers the cosets alike.

use crate::plain::Letters;

pub struct Table {
    /// For each symbol. An involution has one for both of its symbols.
    columns: Vec<usize>,
    loops: Vec<Letters>,
    entries: Vec<Option<usize>>,
    parent: Vec<usize>,
    counter: usize,
    pub moves: Vec<(i32, u32)>,
}

impl Table {
    pub fn new(generators: usize, loops: Vec<Letters>, subgroup: &[Letters]) -> Table {
        let involution = |x: usize| loops.iter().any(|l| *l == [x, x] || *l == [x ^ 1, x ^ 1]);
        let columns = Vec::from_iter((0..2 * generators).map(|x| x & !usize::from(involution(x))));
        let (entries, parent) = (vec![None; columns.len()], vec![0]);
        let mut table = Table { columns, loops, entries, parent, counter: 0, moves: Vec::new() };
        subgroup.iter().for_each(|word| _ = table.scan(0, word));
        table
    }

    /// Defines what the word needs to lead from coset 0.
    pub fn plant(&mut self, word: &[usize]) {
        word.iter().fold(0, |coset, &x| self.fill(coset, x));
    }

    /// Scans and fills each coset in turn, until `done` or until more than `most` are defined.
    /// Tells whether it got to the end.
    pub fn run(&mut self, most: usize, skip: Option<usize>, done: impl Fn(&Table) -> bool) -> bool {
        let mut coset = 0;
        while coset < self.parent.len() {
            if self.parent.len() > most || done(self) {
                return false;
            }
            if self.parent[coset] == coset {
                for number in (0..self.loops.len()).filter(|number| Some(*number) != skip) {
                    if self.scan(coset, &self.loops[number].clone()) {
                        self.record(coset, self.columns.len() + number);
                    }
                }
                (0..self.columns.len()).for_each(|x| _ = self.fill(coset, x));
            }
            coset += 1;
        }
        true
    }

    pub fn is_full(&self) -> bool {
        let known = |coset| (0..self.columns.len()).all(|x| self.entry(coset, x).is_some());
        (0..self.parent.len()).all(known)
    }

    /// The number of cosets that the words reach, if no entry is missing on the way.
    pub fn orbit(&self, words: &[Letters]) -> Option<usize> {
        let (mut reached, mut next) = (vec![0], 0);
        while let Some(&coset) = reached.get(next) {
            for word in words {
                let end = word.iter().try_fold(coset, |coset, &x| self.entry(coset, x))?;
                reached.extend(Some(end).filter(|end| !reached.contains(end)));
            }
            next += 1;
        }
        Some(next)
    }

    fn record(&mut self, coset: usize, what: usize) {
        self.moves.push((coset as i32 - self.counter as i32, what as u32));
        self.counter = coset;
    }

    fn find(&self, mut coset: usize) -> usize {
        while self.parent[coset] != coset {
            coset = self.parent[coset];
        }
        coset
    }

    fn place(&self, coset: usize, x: usize) -> usize {
        self.find(coset) * self.columns.len() + self.columns[x]
    }

    fn entry(&self, coset: usize, x: usize) -> Option<usize> {
        self.entries[self.place(coset, x)].map(|image| self.find(image))
    }

    fn set(&mut self, from: usize, x: usize, to: usize) {
        let (forth, back) = (self.place(from, x), self.place(to, x ^ 1));
        (self.entries[forth], self.entries[back]) = (Some(to), Some(from));
    }

    fn define(&mut self, coset: usize, x: usize) -> usize {
        let fresh = self.parent.len();
        self.parent.push(fresh);
        self.entries.resize((fresh + 1) * self.columns.len(), None);
        self.set(coset, x, fresh);
        fresh
    }

    fn fill(&mut self, coset: usize, x: usize) -> usize {
        self.entry(coset, x).unwrap_or_else(|| {
            self.record(coset, x);
            self.define(coset, x)
        })
    }

    /// Tells whether that changed the table.
    fn scan(&mut self, coset: usize, mut rest: &[usize]) -> bool {
        let (mut front, mut back) = (self.find(coset), self.find(coset));
        loop {
            while let Some(next) = rest.first().and_then(|&x| self.entry(front, x)) {
                (front, rest) = (next, &rest[1..]);
            }
            while let Some(next) = rest.last().and_then(|&x| self.entry(back, x ^ 1)) {
                (back, rest) = (next, &rest[..rest.len() - 1]);
            }
            match *rest {
                [] if front == back => return false,
                [] => self.merge(front, back),
                [x] => self.set(front, x, back),
                [x, ..] => {
                    self.define(front, x);
                    continue;
                }
            }
            return true;
        }
    }

    fn merge(&mut self, a: usize, b: usize) {
        let (mut pairs, width) = (vec![(a, b)], self.columns.len());
        while let Some((a, b)) = pairs.pop() {
            let (a, b) = (self.find(a), self.find(b));
            let (kept, lost) = (a.min(b), a.max(b));
            self.parent[lost] = kept;
            for column in (0..width).filter(|_| kept != lost) {
                if let Some(image) = self.entries[lost * width + column] {
                    pairs.push((*self.entries[kept * width + column].get_or_insert(image), image));
                }
            }
        }
    }
}
