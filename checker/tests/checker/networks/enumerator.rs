//! A plain Todd–Coxeter enumeration, which finds the moves for a `Cosets` inference.

use crate::support::*;

/// The reduced word of an expression, in symbols.
pub fn spell(expression: &[Op]) -> Vec<usize> {
    let inverse = |word: &[usize]| Vec::from_iter(word.iter().rev().map(|symbol| symbol ^ 1));
    let mut stack: Vec<Vec<usize>> = Vec::new();
    for op in expression {
        let mut pop = |count: usize| stack.split_off(stack.len() - count);
        let value = match op {
            Op::Letter(letter) => vec![2 * *letter as usize],
            Op::Product(count) => pop(*count as usize).concat(),
            Op::Power(Int(n)) => {
                let (u, n) = (pop(1).concat(), i64::try_from(n).unwrap());
                if n < 0 { inverse(&u) } else { u }.repeat(n.unsigned_abs() as usize)
            }
            Op::Conjugate | Op::Commutator => {
                let [u, v] = &pop(2)[..] else { panic!() };
                let first = if *op == Op::Commutator { inverse(u) } else { vec![] };
                [first, inverse(v), u.clone(), v.clone()].concat()
            }
        };
        stack.push(value);
    }
    let mut word = Vec::new();
    for symbol in stack.concat() {
        if word.pop_if(|last| *last == symbol ^ 1).is_none() {
            word.push(symbol);
        }
    }
    word
}

fn core(mut word: &[usize]) -> Vec<usize> {
    while let [first, middle @ .., last] = word
        && *first == last ^ 1
    {
        word = middle;
    }
    word.to_vec()
}

struct Table {
    columns: Vec<usize>,
    rows: Vec<Vec<Option<usize>>>,
    parents: Vec<usize>,
}

impl Table {
    fn root(&self, mut coset: usize) -> usize {
        while self.parents[coset] != coset {
            coset = self.parents[coset];
        }
        coset
    }

    fn get(&self, coset: usize, symbol: usize) -> Option<usize> {
        Some(self.root(self.rows[coset][self.columns[symbol]]?))
    }

    fn set(&mut self, from: usize, symbol: usize, to: usize) {
        self.rows[from][self.columns[symbol]] = Some(to);
        self.rows[to][self.columns[symbol ^ 1]] = Some(from);
    }

    fn new_coset(&mut self) -> usize {
        self.rows.push(vec![None; self.columns.len()]);
        self.parents.push(self.parents.len());
        self.parents.len() - 1
    }

    fn define(&mut self, coset: usize, symbol: usize) {
        let new = self.new_coset();
        self.set(coset, symbol, new);
    }

    fn merge(&mut self, first: usize, second: usize) {
        let mut pending = vec![(first, second)];
        while let Some((first, second)) = pending.pop() {
            let (first, second) = (self.root(first), self.root(second));
            let (kept, lost) = (first.min(second), first.max(second));
            self.parents[lost] = kept;
            for column in (0..self.columns.len()).filter(|_| kept != lost) {
                match (self.rows[kept][column], self.rows[lost][column]) {
                    (Some(one), Some(other)) => pending.push((one, other)),
                    (one, other) => self.rows[kept][column] = one.or(other),
                }
            }
        }
    }

    fn scan(&mut self, coset: usize, mut word: &[usize]) {
        let (mut front, mut back) = (coset, coset);
        while let ([first, ..], [.., last]) = (word, word) {
            if let Some(next) = self.get(front, *first) {
                (front, word) = (next, &word[1..]);
            } else if let Some(next) = self.get(back, last ^ 1) {
                (back, word) = (next, &word[..word.len() - 1]);
            } else if word.len() == 1 {
                return self.set(front, *first, back);
            } else {
                self.define(front, *first);
            }
        }
        self.merge(front, back);
    }
}

/// Scans each relator at each coset, and then fills its row. The index must be finite.
pub fn moves(group: &Presentation, subgroup: &[Expression]) -> Vec<(i32, u32)> {
    let relator = |(left, right): &(Expression, Option<Expression>)| {
        let right = right.clone().unwrap_or(expression("1"));
        core(&spell(&[&left[..], &right, &[Op::Power(int(-1)), Op::Product(2)]].concat()))
    };
    let loops: Vec<_> = group.relations.iter().map(relator).collect();
    let symbols = 2 * group.generators.len();
    let mut table = Table { columns: (0..symbols).collect(), rows: vec![], parents: vec![] };
    for word in loops.iter().filter(|word| word.len() == 2 && word[0] == word[1]) {
        table.columns[word[0] | 1] = word[0] & !1;
    }
    table.new_coset();
    for generator in subgroup {
        table.scan(0, &spell(generator));
    }
    let (mut moves, mut counter, mut coset) = (Vec::new(), 0, 0);
    while coset < table.parents.len() {
        for what in (symbols..symbols + loops.len()).chain(0..symbols) {
            if table.root(coset) != coset || what < symbols && table.get(coset, what).is_some() {
                continue;
            }
            match what.checked_sub(symbols) {
                Some(number) => table.scan(coset, &loops[number]),
                None => table.define(coset, what),
            }
            moves.push(((coset - counter) as i32, what as u32));
            counter = coset;
        }
        coset += 1;
    }
    moves
}
