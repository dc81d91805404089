//! How each answer follows from the steps.

use super::NetworkWriter;
use super::phrases::{abelian_group, invariants};
use crate::algebra::images::ShiftedMaps;
use crate::algebra::{Generator, Monoid, expressions};
use crate::export::brief;
use crate::export::error::{ExportError, Result, optional};
use crate::export::prose::document::{math, maths};
use crate::export::prose::generated;
use crate::export::prose::quotients::{cycles, place};
use crate::export::subject::AskedQuestion;
use crate::proof::GroupId;
use crate::proof::evidence::{Grounds, ListedGroup};
use crate::syntax::show_presentation;
use dehn_check::Answer;
use dehn_format::v2::{Expression, Finding, Invariant, Op, Question};
use num_bigint::BigInt;

/// The work of counting homomorphisms, beyond which their numbers are left out.
const MAX_COUNTING_TICKS: u64 = 300_000_000;

impl NetworkWriter<'_, '_> {
    pub(super) fn answer(
        &mut self,
        asked: AskedQuestion,
        finding: &Finding,
        grounds: &Grounds,
    ) -> Result {
        self.prose.page.proceed()?;
        let cited = match (finding, asked.question) {
            (Finding::Bounds, Question::Conjugate(..)) => {
                let cited = self.last_step("their orders differ");
                let orders = self.clauses(&grounds.premises)?;
                self.say(format!("Conjugate elements have the same order. But {orders}."));
                cited
            }
            (Finding::Classes { representation, point, swapped }, Question::Conjugate(u, v)) => {
                let cited = self.last_step("a quotient tells their conjugates apart");
                let words = if *swapped { [v, u] } else { [u, v] };
                self.classes(*representation, *point as usize, words)?;
                cited
            }
            (Finding::Distinct { group, left, right, invariant }, _) => {
                let cited = self.last_step("an invariant tells the groups apart");
                let [group, left, right] = [*group, *left, *right].map(GroupId::new);
                if let Question::SubgroupIsomorphic(..) = asked.question {
                    let (copy, cited) = (self.group_name(left), self.citation(&grounds.conditions));
                    self.say(format!("The subgroup is isomorphic to {copy}{cited}."));
                }
                let is_whole = matches!(asked.question, Question::Isomorphic(_));
                let own = if is_whole { GroupId::STATED } else { left };
                self.replace([(own, left), (group, right)], grounds);
                let reason = self.distinct([left, right], invariant, grounds)?;
                self.say(reason);
                cited
            }
            _ => self.citation(&Vec::from_iter(grounds.all())),
        };
        let verdict = self.verdict(asked);
        self.heading("Answer".into(), verdict + &cited);
        match (finding, asked.question) {
            (Finding::Conjugator(by), Question::Conjugate(u, v)) => {
                let inverse = expressions::power(by, -1);
                let conjugate = [&inverse, u, by, &vec![Op::Product(3)]].map(|x| &x[..]).concat();
                let [conjugate, v, by] = [&conjugate, v, by].map(|x| self.prose.written(x));
                let equation = math(format!("{conjugate} = {v}"));
                self.say(format!("The conjugator is {}, since {equation}.", math(by)));
            }
            (Finding::Isomorphic { group }, Question::SubgroupIsomorphic(subgroup, _)) => {
                self.embedding(subgroup, GroupId::new(*group))?;
            }
            (Finding::Isomorphic { group }, _) if grounds.conditions.len() > 1 => {
                self.together(GroupId::new(*group))?;
            }
            _ => {}
        }
        if cited.is_empty() {
            self.say("That needs only free cancellation, and the relations, perhaps rearranged.");
        }
        Ok(())
    }

    /// Opens the step that a finding makes by itself, and gives its citation.
    pub(super) fn last_step(&mut self, statement: &str) -> String {
        self.prose.steps += 1;
        self.heading(format!("Step {}", self.prose.steps), statement.into());
        format!(" (step {})", self.prose.steps)
    }

    /// Says which groups stand in for others.
    fn replace(&mut self, copies: [(GroupId, GroupId); 2], grounds: &Grounds) {
        let copies = copies.into_iter().filter(|(own, copy)| own != copy);
        let name = |(own, copy)| format!("{} by {}", self.group_name(own), self.group_name(copy));
        let copies: Vec<String> = copies.map(name).collect();
        if !copies.is_empty() {
            let cited = self.citation(&grounds.conditions);
            self.say(format!("Up to isomorphism, replace {}{cited}.", copies.join(", and ")));
        }
    }

    /// The answer as a sentence.
    pub(super) fn verdict(&self, asked: AskedQuestion) -> String {
        let prose = &*self.prose;
        let answer = prose.answer(asked);
        let not = if *answer == Answer::Yes { "" } else { "not " };
        let value = match answer {
            Answer::Order(n) => brief::natural(n),
            Answer::Invariants(all) => {
                let group = abelian_group(all);
                return format!(
                    "the abelianisation is {group}, so the invariants are {}",
                    invariants(all)
                );
            }
            answer => answer.to_string(),
        };
        let word = |word: &Expression| math(prose.written(word));
        let subgroup = |all: &[Expression]| math(generated(&prose.presentation.generators, all));
        match asked.question {
            Question::Equal(u, v) => {
                let sign = if not.is_empty() { '=' } else { '≠' };
                math(format!("{} {sign} {}", prose.written(u), prose.written(v)))
            }
            Question::Member(w, all) => format!("{} is {not}in {}", word(w), subgroup(all)),
            Question::OrderAtLeast(least) => {
                let relation = if not.is_empty() { "at least" } else { "less than" };
                format!("the order of the group is {relation} {}", brief::integer(&least.0))
            }
            Question::Index(all) => format!("the index of {} is {value}", subgroup(all)),
            Question::ElementOrder(u) => format!("the order of {} is {value}", word(u)),
            Question::SubgroupOrder(all) => format!("the order of {} is {value}", subgroup(all)),
            Question::Conjugate(u, v) => format!("{} and {} are {not}conjugate", word(u), word(v)),
            Question::SubgroupIsomorphic(all, other) => {
                let other = math(show_presentation("", other));
                format!("{} is {not}isomorphic to {other}", subgroup(all))
            }
            Question::Isomorphic(other) => {
                format!("the group is {not}isomorphic to {}", math(show_presentation("", other)))
            }
            _ => format!("the order of the group is {value}"),
        }
    }

    fn classes(&mut self, representation: u32, point: usize, [u, v]: [&Expression; 2]) -> Result {
        let action = self.action(representation)?;
        let maps = ShiftedMaps::of(action);
        let [first, second] = [u, v].map(|word| math(self.prose.written(word)));
        let start = place(action, maps.has_shifts, point, &BigInt::ZERO);
        if !maps.has_shifts {
            self.say(format!(
                "Now {first} fixes {start}, so each of its conjugates fixes some point. But {second} \
                 fixes none."
            ));
            return Ok(());
        }
        let shift = |word| {
            let value = self.allowance.scope(|| {
                self.allowance.build(maps.generator_bytes())?;
                let images = maps.generators();
                let image = |x: Generator| images[x].clone();
                self.allowance.run(|budget| maps.evaluate(word, image, budget))
            });
            value.map(|value| math(brief::integer(value.at(point).1)))
        };
        let (shift, other) = (shift(u)?, shift(v)?);
        self.say(match action.points {
            1 => format!("Now {first} goes to {shift}, and so do its conjugates. But {second} goes to {other}."),
            _ => format!(
                "Now {first} keeps point {} and shifts it by {shift}, so each of its conjugates does \
                 that to some point. But {second} does it to none.",
                point + 1
            ),
        });
        Ok(())
    }

    /// The maps both ways along several isomorphisms, unless they are too long.
    fn together(&mut self, other: GroupId) -> Result {
        let Some([forth, back]) = self.composite(other)? else { return Ok(()) };
        self.say("Together they give this isomorphism:");
        self.list_images([GroupId::STATED, other], &forth);
        self.say("Its inverse is:");
        self.list_images([other, GroupId::STATED], &back);
        Ok(())
    }

    fn distinct(
        &mut self,
        groups: [GroupId; 2],
        invariant: &Invariant,
        grounds: &Grounds,
    ) -> Result<String> {
        let cited = |writer: &Self, place: usize| writer.citation(&grounds.premises[place..=place]);
        Ok(match (invariant, &grounds.premises[..]) {
            (Invariant::Order, premises) => {
                format!("Isomorphic groups have the same order. But {}.", self.clauses(premises)?)
            }
            (Invariant::AbelianInvariants, &[left, right]) => format!(
                "Isomorphic groups have the same abelianisation. But that of {} is {}{}, and that of \
                 {} is {}{}.",
                self.group_name(groups[0]),
                abelian_group(&self.invariants(left)?),
                cited(self, 0),
                self.group_name(groups[1]),
                abelian_group(&self.invariants(right)?),
                cited(self, 1),
            ),
            (Invariant::Commutativity, &[abelian, _]) => {
                let bound = self.evidence.bound(abelian).ok_or_else(ExportError::unsuited)?;
                let is_first = self.evidence.group_of(bound.lists[0]) == groups[0];
                let [first, second] = groups.map(|group| self.group_name(group));
                let [abelian, other] = if is_first { [first, second] } else { [second, first] };
                format!(
                    "The generators of {abelian} commute{}, so it is abelian. But some commutator in \
                     {other} is not 1{}.",
                    cited(self, 0),
                    cited(self, 1),
                )
            }
            (Invariant::Homomorphisms(target), _) => self.homomorphisms(groups, target)?,
            _ => return Err(ExportError::unsuited()),
        })
    }

    fn homomorphisms(&mut self, groups: [GroupId; 2], target: &[Vec<u32>]) -> Result<String> {
        let [left, right] = groups.map(|group| self.evidence.group(group));
        let count = |budget: &mut _| {
            let target = ListedGroup::generated(target, budget)?;
            Ok([
                target.homomorphisms_from(left, budget)?,
                target.homomorphisms_from(right, budget)?,
            ])
        };
        let counts = self
            .allowance
            .share(|| self.allowance.run(|budget| budget.within(MAX_COUNTING_TICKS, count)));
        let [left, right] = groups.map(|group| self.group_name(group));
        let counts = match optional(counts)?.flatten() {
            Some([m, n]) => format!("{m} from {left}, and {n} from {right}"),
            None => format!("different numbers from {left} and from {right}"),
        };
        Ok(format!(
            "Isomorphic groups have as many homomorphisms to the group that is generated by {}. But \
             trying all images of the generators gives {counts}.",
            maths(target.iter().map(|images| cycles(images)), " and "),
        ))
    }
}
