//! The rules of "Networks" in `docs/format.md`, each with the grounds of what it gives.

use super::numbers::{checked_answer, orbit_size};
use super::state::Reading;
use super::{Bound, Claim, DeductionId, Depths, Evidence, Grounds, Side, Size};
use super::{enumeration, inconsistent, labels};
use crate::algebra::{Generator, Meter, Word, expressions, greatest_divisors, rotations};
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use crate::proof::{GroupId, ListId, MapId};
use dehn_check::Answer;
use dehn_format::Argument;
use dehn_format::v2::{Expression, Inference, Question, Representation};
use num_bigint::BigInt;

const TICKS_PER_DIVISION: u64 = 10;
const TICKS_PER_INFERENCE: u64 = 300;

/// A bound that an inference gives, and its grounds.
type Given = (Bound, Grounds);

impl Evidence<'_> {
    pub(super) fn infer(&mut self, number: usize, budget: &mut Budget) -> Result<(), Stop> {
        budget.spend(TICKS_PER_INFERENCE)?;
        let given = match self.network.inferences[number] {
            Inference::Triangle { a, b, c } => {
                self.triangle([a, b, c].map(|list| self.stored(list)), budget)?
            }
            Inference::Transfer { map, a, b } => {
                self.transfer(MapId::new(map), self.pair(a, b), budget)?
            }
            Inference::Diagonal { group, .. } => {
                let group = GroupId::new(group);
                let claim = Claim::Invariants(group);
                let id = self.deduce(claim, Some(number), Grounds::default(), budget)?;
                self.invariants.entry(group).or_insert(id);
                return Ok(());
            }
            Inference::Isomorphism { forth, back } => {
                return self.isomorphism(number, [forth, back].map(MapId::new), budget);
            }
            Inference::Presents { forth, back, a } => {
                return self.presents(
                    number,
                    [forth, back].map(MapId::new),
                    self.stored(a),
                    budget,
                );
            }
            _ => vec![self.one_bound(number, budget)?],
        };
        given.into_iter().try_for_each(|(bound, grounds)| self.give(bound, number, grounds, budget))
    }

    fn pair(&self, a: u32, b: u32) -> [ListId; 2] {
        [self.stored(a), self.stored(b)]
    }

    fn over_one(&self, a: ListId) -> [ListId; 2] {
        [a, self.ends(self.group_of(a))[1]]
    }

    fn one_bound(&mut self, number: usize, budget: &mut Budget) -> Result<Given, Stop> {
        use Side::{AtLeast, AtMost, Exactly};
        let network = self.network;
        let mut grounds = Grounds::default();
        let (lists, side, size) = match &network.inferences[number] {
            // An argument has one answer for all its questions.
            Inference::Leaf { a, b, argument } => {
                let lists = self.pair(*a, *b);
                match matches!(argument, Argument::Facts(..)) || self.elements(lists[0]).is_empty()
                {
                    true => (lists, AtMost, 1.into()),
                    false => (lists, AtLeast, 2.into()),
                }
            }
            Inference::OrderLeaf { group, argument } => {
                let group = GroupId::new(*group);
                let argument = argument.clone().into();
                match checked_answer(self.group(group), Question::Order, argument, budget)? {
                    Answer::Order(order) => (self.ends(group), Exactly, Size::Finite(order)),
                    _ => (self.ends(group), Exactly, Size::Infinite),
                }
            }
            Inference::Power { a, exponent } => {
                let a = self.stored(*a);
                let power = self.power(a, exponent.0.clone(), budget)?;
                ([a, power], AtMost, Size::Finite(exponent.0.magnitude().clone()))
            }
            Inference::Period { a, b, period } => {
                let lists @ [a, b] = self.pair(*a, *b);
                let power = self.power(a, (*period).into(), budget)?;
                grounds.premises.push(self.require_inclusion([power, b], budget)?);
                budget.spend(TICKS_PER_DIVISION * u64::from(period.isqrt()))?;
                for divisor in greatest_divisors(*period) {
                    let power = self.power(a, divisor.into(), budget)?;
                    grounds.premises.extend(self.low([power, b]).1);
                }
                (lists, Exactly, u64::from(*period).into())
            }
            Inference::Normalises { a, b, c } => {
                let [a, b, c] = [a, b, c].map(|list| self.stored(*list));
                grounds.conditions = self.normalises([a, b, c], budget)?;
                let (size, reason) = self.high([a, b], budget)?;
                grounds.premises.extend(reason);
                ([c, b], AtMost, size)
            }
            Inference::Centralises { a, b, c } => {
                let lists = self.pair(*a, *b);
                let inclusion = self.require_inclusion(lists, budget)?;
                let a = self.commutators_with(self.stored(*c), lists[0], budget)?;
                let b = self.commutators_with(self.stored(*c), lists[1], budget)?;
                grounds.conditions =
                    vec![inclusion, self.require_inclusion(self.over_one(b), budget)?];
                (self.over_one(a), AtMost, 1.into())
            }
            Inference::Cosets { a, b, loops, moves, exact } => {
                let lists @ [a, b] = self.pair(*a, *b);
                let loops = self.stored(*loops);
                grounds.conditions.push(self.require_inclusion(self.over_one(loops), budget)?);
                let words = [a, b, loops].map(|list| self.elements(list));
                let count =
                    enumeration::reached(self.group(self.group_of(a)), words, moves, budget)?;
                (lists, if *exact { Exactly } else { AtMost }, count.into())
            }
            Inference::Orbit { representation, point, a, b } => {
                let lists @ [a, _] = self.pair(*a, *b);
                let (_, Representation::Action(action)) =
                    &network.representations[*representation as usize]
                else {
                    return Err(inconsistent());
                };
                (lists, AtLeast, orbit_size(action, *point, self.elements(a), budget)?)
            }
            Inference::Depths { representation, a, b, products } => {
                let lists = self.pair(*a, *b);
                let (_, Representation::Polycyclic(quotient)) =
                    &network.representations[*representation as usize]
                else {
                    return Err(inconsistent());
                };
                let elements = lists.map(|list| self.elements(list));
                (lists, AtLeast, Depths::new(quotient, elements, products, budget)?.size)
            }
            Inference::Moves { a, b, .. } => (self.pair(*a, *b), AtLeast, 2.into()),
            Inference::Pump { a, b, .. } => (self.pair(*a, *b), AtLeast, Size::Infinite),
            Inference::SmallCancellation { a, powers: false } => {
                (self.over_one(self.stored(*a)), AtLeast, 2.into())
            }
            Inference::MatrixTrace { a, .. } | Inference::SmallCancellation { a, powers: true } => {
                (self.over_one(self.stored(*a)), AtLeast, Size::Infinite)
            }
            Inference::OneRelator { a } => {
                let a = self.stored(*a);
                let exponent = self.relator_exponent(self.group_of(a), budget)?;
                let power = self.power(a, exponent, budget)?;
                grounds.premises.push(self.low(self.over_one(power)).1.ok_or_else(inconsistent)?);
                (self.over_one(a), AtLeast, Size::Infinite)
            }
            _ => return Err(Stop::gave_up("a network has an inference of a later kind")),
        };
        Ok((Bound { lists, side, size }, grounds))
    }

    /// The list [uⁿ] for the list [u].
    fn power(&mut self, list: ListId, n: BigInt, budget: &mut Budget) -> Result<ListId, Stop> {
        let element = self.elements(list).first().ok_or_else(inconsistent)?;
        self.list(self.group_of(list), vec![expressions::power(element, n)], budget)
    }

    /// The commutators of u with each element of the list, for the list [u].
    fn commutators_with(
        &mut self,
        single: ListId,
        list: ListId,
        budget: &mut Budget,
    ) -> Result<ListId, Stop> {
        let u = self.elements(single).first().ok_or_else(inconsistent)?;
        let mut commutators = Vec::new();
        for element in self.elements(list) {
            let held = size_of_val(&u[..]) * (1 + commutators.len());
            budget.hold(self.bytes + held)?;
            budget.spend(size_of_val(&u[..]) as u64)?;
            commutators.push(expressions::commutator(u, element));
        }
        self.list(self.group_of(list), commutators, budget)
    }

    /// How often the core of the first relator repeats its shortest string.
    pub(crate) fn relator_exponent(
        &self,
        group: GroupId,
        budget: &mut Budget,
    ) -> Result<BigInt, Stop> {
        let relators =
            Reader::plain().relators_metered(self.group(group), &mut Meter::new(budget))?;
        let cyclic = relators.first().map(|relator| relator.cyclic_form().1).unwrap_or_default();
        Ok(match cyclic.syllables() {
            [] => 1.into(),
            [(_, exponent)] => exponent.magnitude().clone().into(),
            syllables => (syllables.len() / rotations::period(syllables)).into(),
        })
    }

    fn triangle(
        &mut self,
        [a, b, c]: [ListId; 3],
        budget: &mut Budget,
    ) -> Result<Vec<Given>, Stop> {
        use Side::{AtLeast, AtMost};
        let [ab, bc, ac] = [[a, b], [b, c], [a, c]];
        let [low_ab, low_bc, low_ac] = [ab, bc, ac].map(|lists| self.low(lists));
        let high_ab = self.high(ab, budget)?;
        let high_bc = self.high(bc, budget)?;
        let high_ac = self.high(ac, budget)?;
        let inclusions = [self.high([b, a], budget)?, self.high([c, b], budget)?];
        let is_nested = inclusions.iter().all(|(size, _)| size.is(1));
        let nesting: Vec<_> = inclusions.iter().filter_map(|(_, reason)| *reason).collect();

        let mut given = Vec::new();
        type Rule = fn(&Size, &Size) -> Option<Size>;
        let mut give = |lists, side, rule: Rule, [x, y]: [&Reading; 2], conditions: &[_]| {
            budget.spend((x.0.bytes() as u64).saturating_mul(y.0.bytes() as u64) / 16)?;
            let premises = x.1.into_iter().chain(y.1).collect();
            let grounds = Grounds { premises, conditions: conditions.to_vec() };
            given.extend(rule(&x.0, &y.0).map(|size| (Bound { lists, side, size }, grounds)));
            Ok::<_, Stop>(())
        };
        // The two sides of one index come together, so that they can be told as one.
        let nested = Some(&nesting[..]).filter(|_| is_nested);
        let rules: [(_, _, Rule, _, _); 6] = [
            (ac, AtMost, Size::times, [&high_ab, &high_bc], Some(&[][..])),
            (ac, AtLeast, Size::times, [&low_ab, &low_bc], nested),
            (ab, AtMost, Size::over_down, [&high_ac, &low_bc], nested),
            (ab, AtLeast, Size::over_up, [&low_ac, &high_bc], Some(&[][..])),
            (bc, AtMost, Size::over_down, [&high_ac, &low_ab], nested),
            (bc, AtLeast, Size::over_up, [&low_ac, &high_ab], Some(&[][..])),
        ];
        for (lists, side, rule, readings, conditions) in rules {
            conditions
                .map(|conditions| give(lists, side, rule, readings, conditions))
                .transpose()?;
        }
        Ok(given)
    }

    /// The reasons for I4 and I5.
    fn normalises(
        &mut self,
        [a, b, c]: [ListId; 3],
        budget: &mut Budget,
    ) -> Result<Vec<DeductionId>, Stop> {
        let [outer, inner, bounded] = [a, b, c].map(|list| self.elements(list).to_vec());
        let mut conditions = Vec::new();
        for by in &outer {
            budget.spend(size_of_val(&by[..]) as u64)?;
            for element in &inner {
                self.require(&expressions::conjugate(element, by), b, &mut conditions, budget)?;
            }
        }
        let outer: rustc_hash::FxHashSet<&Expression> = outer.iter().collect();
        for element in &bounded {
            budget.spend(size_of_val(&element[..]) as u64)?;
            if !outer.contains(element) {
                self.require(element, b, &mut conditions, budget)?;
            }
        }
        Ok(conditions)
    }

    fn transfer(
        &mut self,
        map: MapId,
        lists: [ListId; 2],
        budget: &mut Budget,
    ) -> Result<Vec<Given>, Stop> {
        let homomorphism = self.homomorphism(map, budget)?;
        let stored = &self.network.maps[map];
        let maps = labels::LabelledMaps::new(stored, budget)?;
        let mut images = lists;
        for list in &mut images {
            let label = |element: &Expression| Ok(maps.labels(element, budget)?[0].expression());
            let labels = self.elements(*list).iter().map(label).collect::<Result<_, Stop>>()?;
            *list = self.list(GroupId::new(stored.target), labels, budget)?;
        }
        let carry = |lists, side, (size, reason): Reading| {
            let grounds =
                Grounds { premises: Vec::from_iter(reason), conditions: vec![homomorphism] };
            (Bound { lists, side, size }, grounds)
        };
        let high = self.high(lists, budget)?;
        Ok(vec![carry(lists, Side::AtLeast, self.low(images)), carry(images, Side::AtMost, high)])
    }

    /// What shows V3.
    pub(super) fn homomorphism(
        &mut self,
        map: MapId,
        budget: &mut Budget,
    ) -> Result<DeductionId, Stop> {
        if let Some(known) = self.homomorphisms.get(&map) {
            return Ok(*known);
        }
        let stored = &self.network.maps[map];
        let maps = labels::LabelledMaps::new(stored, budget)?;
        let [_, one] = self.ends(GroupId::new(stored.target));
        let mut conditions = Vec::new();
        for relation in &self.group(GroupId::new(stored.source)).relations {
            for label in maps.labels(&expressions::relator(relation), budget)? {
                self.require(&label.expression(), one, &mut conditions, budget)?;
            }
        }
        let id = self.deduce(Claim::Homomorphism(map), None, Grounds::given(conditions), budget)?;
        self.homomorphisms.insert(map, id);
        Ok(id)
    }

    fn isomorphism(
        &mut self,
        number: usize,
        [forth, back]: [MapId; 2],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let maps = &self.network.maps;
        let mut grounds = Grounds::default();
        for (first, second) in [(forth, back), (back, forth)] {
            grounds.premises.push(self.homomorphism(first, budget)?);
            let [_, one] = self.ends(GroupId::new(maps[first].source));
            let meter = &mut Meter::new(budget);
            let images = labels::images(&maps[first], meter)?;
            let returned = labels::compose(&images, &labels::images(&maps[second], meter)?, meter)?;
            for (generator, word) in Generator::after(0).zip(returned) {
                let difference = &Word::syllable(generator, -1) * &word;
                self.require(&difference.expression(), one, &mut grounds.conditions, budget)?;
            }
        }
        let groups = [maps[forth].source, maps[forth].target].map(GroupId::new);
        let id = self.deduce(Claim::Isomorphic(groups), Some(number), grounds, budget)?;
        self.isomorphisms.insert(number, id);
        Ok(())
    }
}
