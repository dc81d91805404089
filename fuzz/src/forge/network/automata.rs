//! Actions on strings. The group gets relators by which some element is trivial or of finite
//! order, and the automata have one flaw that lets that element move or pump a point.

use super::draft::{Draft, List};
use super::groups::{Group, written};
use super::patterns::Patterns;
use super::relations::Relation;
use crate::forge::word;
use crate::plain::{Letters, inverse, reduce};
use dehn_format::v2::{Automata, Inference, Product, Representation};
use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    /// The automata are right, so only the inference can be wrong.
    Nothing,
    /// The automata are those of a group without the last relator, which is false (N1).
    OtherGroup,
    /// The edges are out of order, so that a search misses some of a composite (U2).
    Unsorted,
    /// The blanks lead away from the ends (U3).
    Blinking,
    /// A point has no image (U4).
    Partial,
    /// An image is no point (U5).
    Outside,
    /// A product for the false relator loses pairs (U6).
    Dying,
    /// The cover for the false relator is not diagonal, or is spelt as another word (U7).
    Unclosed,
    Misspelt,
    /// The symbols x and x⁻¹ are not inverse, or are so on one side (U7).
    NotInverse,
    OneSided,
}

use Flaw::*;

const FLAWS: [Flaw; 11] = [
    OtherGroup, Unsorted, Blinking, Partial, Outside, Dying, Dying, Unclosed, Misspelt, NotInverse,
    OneSided,
];

/// What is to be claimed of an element.
struct Plot {
    patterns: Patterns,
    relators: Vec<Letters>,
    element: Letters,
}

impl Plot {
    /// An action, and relators that hold in it. For a pump, the element mostly adds a digit.
    fn honest(rng: &mut Rng, pumps: bool) -> Plot {
        let (patterns, element) = match rng.u8(..if pumps { 5 } else { 16 }) {
            0 => (Patterns::counter([4, 4, 5, 9][rng.usize(..4)]), vec![0]),
            1 => (Patterns::masked_counter(rng.usize(3..=4)), vec![2, 0, 2]),
            2 | 3 => (Patterns::line(), vec![0; rng.usize(1..=2)]),
            _ => {
                let generators = rng.usize(1..=2);
                let element = [word(rng, generators, 1), vec![rng.usize(..2 * generators)]];
                (Patterns::permutations(rng, generators), reduce(&element.concat()))
            }
        };
        let mut bases = Vec::from_iter((0..patterns.generators).map(|g| vec![2 * g]));
        bases.extend((patterns.generators == 2 && rng.bool()).then(|| vec![0, 2]));
        let relators = bases.iter().filter_map(|base| patterns.relator(base)).collect();
        Plot { patterns, relators, element }
    }

    fn draw(rng: &mut Rng, flaw: Flaw, pumps: bool) -> Plot {
        let plot = |patterns, relators: &[&[usize]], element: &[usize]| Plot {
            patterns,
            relators: relators.iter().map(|relator| relator.to_vec()).collect(),
            element: element.to_vec(),
        };
        match flaw {
            Nothing => Plot::honest(rng, pumps),
            Blinking => plot(Patterns::permutations(rng, 2), &[&[0, 3]], &[0, 3]),
            Partial | Outside => {
                plot(Patterns::path(rng, flaw == Partial), &[&[0; 3], &[0; 4]], &[0])
            }
            NotInverse => {
                let mut patterns = Patterns::permutations(rng, 1);
                patterns.spoil_inverse(rng);
                let relator = patterns.relator(&[0]).unwrap_or_default();
                plot(patterns, &[&relator], &inverse(&relator))
            }
            OneSided => plot(Patterns::ray(), &[&[0, 3]], &[3, 0]),
            _ => {
                let mut plot = Plot::honest(rng, pumps);
                // Only a relator of two letters or more has a product to spoil.
                if matches!(flaw, Dying | Unsorted) && plot.element.len() == 1 {
                    plot =
                        Plot { patterns: Patterns::line(), relators: vec![], element: vec![0, 0] };
                }
                plot.relators.push(plot.element.repeat(if pumps { rng.usize(1..=2) } else { 1 }));
                plot
            }
        }
    }
}

impl Draft<'_> {
    pub fn automata(&mut self) -> (List, List) {
        let flaw = if self.rng.bool() { Nothing } else { FLAWS[self.rng.usize(..FLAWS.len())] };
        let pumps = self.rng.u8(..4) < if flaw == Nothing { 2 } else { 1 };
        let plot = Plot::draw(self.rng, flaw, pumps);
        let generators = plot.patterns.generators;
        self.groups[0] = Group::new(generators, &plot.relators);
        let acting = match flaw {
            OtherGroup => {
                self.add(Group::new(generators, &plot.relators[..plot.relators.len() - 1]))
            }
            _ => 0,
        };
        let mut automata = plot.patterns.multiplier(flaw == Blinking);
        close(self.rng, &mut automata, &self.groups[acting].loops(), flaw);
        let representation = match self.rng.u8(..64) {
            0 => self.matrices(0, &[]),
            _ => self.represent(acting, Representation::Automata(automata)),
        };
        match pumps {
            true => self.pump(&plot, representation, acting),
            false => self.moves(&plot, representation, acting, flaw == Nothing),
        }
    }

    /// With honest automata it may slip on N2, and on U9 to U11.
    fn moves(
        &mut self,
        plot: &Plot,
        representation: u32,
        acting: usize,
        slips: bool,
    ) -> (List, List) {
        let element = written(&plot.element);
        let (a, b) = match self.rng.u8(..6) {
            0 if slips => self.membership(0),
            1 if slips => (List::new(0, [self.groups[0].member(self.rng, &[])]), List::new(0, [])),
            2 if slips => (self.single(&element), self.subgroup(0)),
            _ => (List::new(0, [element]), List::new(0, [])),
        };
        let Patterns { samples, .. } = &plot.patterns;
        let moved = &a.words()[0];
        let is_moved = |z: &&Vec<u32>| plot.patterns.image(z, moved).is_some_and(|y| y != **z);
        let point = self.rng.choice(Vec::from_iter(samples.iter().filter(is_moved)));
        let mut point = point.unwrap_or(&samples[0]).clone();
        if self.rng.u8(..8) == 0 {
            point.push(self.rng.u32(..3));
        }
        let [cited_a, cited_b] = self.cite_mixed([&a, &b], acting);
        self.infer(Inference::Moves { representation, point, a: cited_a, b: cited_b });
        (a, b)
    }

    /// It may slip on U9 to U14.
    fn pump(&mut self, plot: &Plot, representation: u32, acting: usize) -> (List, List) {
        let (rng, Plot { patterns, element, .. }) = (&mut *self.rng, plot);
        let mut words = vec![element.repeat([0, 0, 0, 1][rng.usize(..4)]), element.clone()];
        match rng.u8(..20) {
            0 => words.push(vec![0]),
            1 | 2 => words[1].clear(),
            _ => {}
        }
        let unary = vec![1; rng.usize(2..=3)];
        let point = match patterns.samples.contains(&unary) && rng.u8(..4) > 0 {
            true => unary,
            false => patterns.samples[rng.usize(..patterns.samples.len())].clone(),
        };
        let lengths = [&words[0][..], &words[..2].concat()]
            .map(|word| patterns.image(&point, word).map_or(0, |image| image.len() as u32));
        // Far out in the blanks, every automaton has a loop.
        let from = [1, 1, 1, 1, 0, 2, 10, 10][rng.usize(..8)];
        let width = lengths[1].saturating_sub(lengths[0]).max(1);
        let to = if rng.u8(..10) == 0 { rng.u32(..4) } else { from + width };

        let a = List::new(0, Vec::from_iter(words.iter().map(|word| written(word))));
        let whole = List::new(0, self.groups[0].all());
        let b = if self.slip() { self.subgroup(0) } else { List::new(0, []) };
        let [cited_a, cited_b] = self.cite_mixed([&a, &b], acting);
        self.infer(Inference::Pump { representation, point, a: cited_a, b: cited_b, from, to });
        if b.items.is_empty() && self.rng.u8(..4) > 0 {
            return (a, b);
        }
        let [a, middle, c] = [&a, &whole, &b].map(|list| self.cite(list));
        self.infer(Inference::Triangle { a, b: middle, c });
        (whole, b)
    }
}

/// Adds the products and the closings for each xx⁻¹ and for these cores.
fn close(rng: &mut Rng, all: &mut Automata, cores: &[Letters], flaw: Flaw) {
    let symbols = all.symbols.len();
    // A closing can share the multiplier, whose points are the diagonal.
    let shares = flaw != NotInverse && flaw != OneSided && rng.bool();
    for symbol in 0..symbols {
        let cover = spell(all, &[symbol, symbol ^ 1]);
        all.closed.push(cover);
        if shares {
            share_diagonal(all);
        }
    }
    let mut first_product = all.products.len();
    for core in cores {
        first_product = all.products.len();
        let cover = spell(all, core);
        all.closed.push(cover);
    }
    let (last, has_products) = (all.closed.len() - 1, first_product < all.products.len());
    match (flaw, rng.u8(..3)) {
        (Unsorted, _) if has_products => {
            share_diagonal(all);
            all.automata[0].iter_mut().for_each(|edges| rng.shuffle(edges));
        }
        (Dying, 0) if has_products => share_diagonal(all),
        (Dying, 1) if has_products => {
            all.products.last_mut().into_iter().for_each(|p| p.ends.clear())
        }
        (Dying, _) if has_products => {
            let states = all.automata.last_mut().into_iter().flatten();
            states.for_each(|edges| edges.retain(|(input, output, _)| input == output));
        }
        (Misspelt, 0) => all.closed[last] = symbols as u32,
        (Misspelt, _) => all.closed[last] = all.closed[rng.usize(..last)],
        (NotInverse | OneSided, 0) => all.closed[..symbols].fill(symbols as u32),
        (NotInverse | OneSided, 1) => {
            (1..symbols).step_by(2).for_each(|symbol| all.closed[symbol] = all.closed[symbol - 1]);
        }
        _ => {}
    }
}

/// Adds a product for each symbol after the first, and gives the cover with this spelling.
fn spell(all: &mut Automata, word: &[usize]) -> u32 {
    let points = all.symbols.len();
    let Some((first, rest)) = word.split_first() else { return points as u32 };
    rest.iter().fold(*first as u32, |left, symbol| {
        let of_symbol = |x: usize| Relation { automaton: &all.automata[0], ends: &all.symbols[x] };
        let so_far = match (left as usize).checked_sub(points + 1).map(|n| &all.products[n]) {
            Some(Product { automaton, ends, .. }) => {
                Relation { automaton: &all.automata[*automaton as usize], ends }
            }
            None => of_symbol(left as usize),
        };
        let (automaton, ends) = so_far.then(of_symbol(*symbol));
        all.products.push(Product::new(left, *symbol as u32, all.automata.len() as u32, ends));
        all.automata.push(automaton);
        (points + all.products.len()) as u32
    })
}

/// Gives the last product the relation of the points, in place of its own automaton.
fn share_diagonal(all: &mut Automata) {
    if let Some(product) = all.products.last_mut() {
        (product.automaton, product.ends) = (0, all.points.clone());
        all.automata.pop();
    }
}
