//! Each step: what it shows, and why.

use super::NetworkWriter;
use super::outline::bound_by_power;
use super::phrases::{conjunction, number};
use crate::export::brief;
use crate::export::error::{ExportError, Result};
use crate::export::prose::document::math;
use crate::plural::counted;
use crate::proof::evidence::{Bound, Claim, DeductionId, Grounds, Side, Size};
use crate::proof::{GroupId, ListId, MapId};
use dehn_format::v2::Inference;

impl NetworkWriter<'_, '_> {
    /// There are two deductions only for the two ends of one interval.
    pub(super) fn tell(&mut self, name: String, ids: &[DeductionId], grounds: &Grounds) -> Result {
        match &self.evidence.deduction(ids[0]).claim {
            Claim::Bound(bound) => {
                let side = if ids.len() > 1 { Side::Exactly } else { bound.side };
                let bound = Bound { side, ..bound.clone() };
                let statement = self.statement(&bound)?;
                self.heading(name, statement);
                self.bound(ids[0], &bound, grounds)
            }
            &Claim::Homomorphism(map) => self.homomorphism(name, map, grounds),
            &Claim::Invariants(group) => self.diagonal(name, group, ids[0]),
            &Claim::Isomorphic(groups) => self.isomorphism(name, groups, ids[0], grounds),
            &Claim::Presents(group, list) => self.presents(name, (group, list), ids[0], grounds),
        }
    }

    fn bound(&mut self, id: DeductionId, bound: &Bound, grounds: &Grounds) -> Result {
        let lists @ [a, b] = bound.lists;
        let group = self.evidence.group_of(a);
        let reason = match self.inference(id).ok_or_else(ExportError::unsuited)? {
            Inference::Leaf { argument, .. } => return self.leaf(lists, argument),
            Inference::OrderLeaf { argument, .. } => {
                return self.order_leaf(group, &bound.size, argument);
            }
            Inference::Triangle { a, b, c } => {
                let chain = [a, b, c].map(|list| self.evidence.stored(*list));
                self.triangle(id, chain, grounds)?
            }
            Inference::Power { .. } => format!(
                "Two powers of {} are in one coset if their exponents agree modulo {}.",
                self.element_or_subgroup(a),
                number(&bound.size),
            ),
            Inference::Period { .. } => self.period(lists, grounds)?,
            Inference::Normalises { a: outer, .. } => {
                let outer = self.evidence.stored(*outer);
                let [a, b, outer] = [a, b, outer].map(|list| math(self.subgroup(list)));
                format!(
                    "Conjugation by each generator of {outer} takes {b} into itself, and the two \
                     generate a subgroup that contains {a}{}. We know that {}. So each of those \
                     generators has a power in {b}, and normalises it, and each coset of {b} in \
                     that subgroup meets {outer}.",
                    self.citation(&grounds.conditions),
                    self.clauses(&grounds.premises)?,
                )
            }
            Inference::Centralises { a, b, c } => {
                let lists @ [a, b, c] = [a, b, c].map(|list| self.evidence.stored(*list));
                self.pay_for(&lists)?;
                format!(
                    "The generators of {} commute with {}, and {} lies in the subgroup that they \
                     generate{}. So it commutes with that element too.",
                    math(self.subgroup(b)),
                    self.element_or_subgroup(c),
                    self.element_or_subgroup(a),
                    self.citation(&grounds.conditions),
                )
            }
            Inference::Transfer { map, .. } => self.transfer(MapId::new(*map), bound, grounds)?,
            Inference::Cosets { loops, moves, .. } => {
                self.cosets(bound, self.evidence.stored(*loops), moves.len(), grounds)
            }
            Inference::Orbit { representation, .. } if self.is_cyclic(*representation) => {
                self.action(*representation)?;
                let size = match &bound.size {
                    Size::Infinite => "infinite order".to_string(),
                    size => format!("order {}", number(size)),
                };
                let image = format!("The image of {} has {size}.", self.element_or_subgroup(a));
                match self.is_one(b) {
                    true => image,
                    false => format!(
                        "{image} And {} goes to 0, so all the elements of a coset have one image.",
                        math(self.subgroup(b))
                    ),
                }
            }
            Inference::Orbit { representation, point, .. } => {
                let start = self.place_in(*representation, *point)?;
                let fixed = self.fixed_by(b);
                let size = match &bound.size {
                    Size::Infinite => "is infinite".to_string(),
                    size => format!("has size {}", number(size)),
                };
                format!("The orbit of {start} under {} {size}.{fixed}", self.element_or_subgroup(a))
            }
            Inference::Depths { representation, products, .. } => {
                self.depths(*representation, lists, products)?
            }
            Inference::Moves { representation, point, .. } => {
                self.moves(*representation, point, lists)?
            }
            Inference::Pump { representation, point, from, to, .. } => {
                self.pump(*representation, point, lists, *from as usize..*to as usize)?
            }
            Inference::SmallCancellation { powers, .. } => self.small_cancellation(a, *powers)?,
            Inference::MatrixTrace { representation, .. } => {
                self.matrix_of(*representation, a)?;
                "That is not the identity, and its trace is at least its size. A matrix of finite \
                 order is diagonalisable and its eigenvalues are roots of unity, so with such a \
                 trace it would be the identity."
                    .into()
            }
            Inference::OneRelator { .. } => self.one_relator(group, grounds)?,
            _ => return Err(ExportError::unsuited()),
        };
        self.say(reason);
        Ok(())
    }

    /// Why the size of a point's orbit bounds the cosets of this list. It follows a sentence.
    pub(super) fn fixed_by(&mut self, list: ListId) -> String {
        match self.is_one(list) {
            true => String::new(),
            false => format!(
                " It is fixed by {}, so all the elements of a coset send it to one place.",
                math(self.subgroup(list))
            ),
        }
    }

    fn triangle(
        &mut self,
        id: DeductionId,
        chain: [ListId; 3],
        grounds: &Grounds,
    ) -> Result<String> {
        if let Some(inclusion) = bound_by_power(&self.evidence, id) {
            return Ok(format!("That is because {}.", self.clauses(&[inclusion])?));
        }
        self.pay_for(&chain)?;
        let premises = self.clauses(&grounds.premises)?;
        let [part, whole, below] = chain;
        let inclusion = grounds.premises.get(1).and_then(|id| self.evidence.bound(*id));
        if inclusion.is_some_and(|bound| bound.lists == [part, whole] && bound.size.is(1))
            && self.evidence.bound(id).is_some_and(|bound| bound.lists == [whole, below])
            && grounds.conditions.is_empty()
        {
            let principle = match self.is_one(below) {
                true => "A group is at least as large as each of its subgroups",
                false => "A group meets all the cosets that its subgroups do",
            };
            return Ok(format!("We know that {premises}. {principle}."));
        }
        let [a, b, c] = chain.map(|list| self.subgroup(list));
        let law = |sign| math(format!("[{a} : {c}] {sign} [{a} : {b}] · [{b} : {c}]"));
        Ok(if grounds.conditions.is_empty() {
            let notation = math("[A : B]");
            let [x, y] = ["A", "B"].map(math);
            format!(
                "We know that {premises}. And {}, where {notation} counts the cosets of {y} that \
                 {x} meets.",
                law("≤")
            )
        } else {
            format!(
                "We know that {premises}. Since {}{}, Lagrange's theorem gives {}.",
                math(format!("{a} ⊇ {b} ⊇ {c}")),
                self.citation(&grounds.conditions),
                law("="),
            )
        })
    }

    fn period(&mut self, [a, b]: [ListId; 2], grounds: &Grounds) -> Result<String> {
        let (inclusion, exclusions) =
            grounds.premises.split_first().ok_or_else(ExportError::unsuited)?;
        let divides = format!("It divides that number, because {}.", self.clauses(&[*inclusion])?);
        let divides = match self.is_one(b) || exclusions.is_empty() {
            true => divides,
            false => format!(
                "The number of cosets is the least positive exponent of {} that lands in {}. {divides}",
                self.element_or_subgroup(a),
                math(self.subgroup(b)),
            ),
        };
        let mut clauses = Vec::new();
        for id in exclusions {
            let lists = self.evidence.bound(*id).ok_or_else(ExportError::unsuited)?.lists;
            clauses.push(self.exclusion(lists)? + &self.citation(&[*id]));
        }
        Ok(match clauses.is_empty() {
            true => divides,
            false => {
                format!("{divides} It is no smaller divisor, because {}.", conjunction(&clauses))
            }
        })
    }

    fn transfer(&mut self, map: MapId, bound: &Bound, grounds: &Grounds) -> Result<String> {
        let premise = grounds.premises.first().and_then(|id| self.evidence.bound(*id));
        let other = premise.ok_or_else(ExportError::unsuited)?.lists;
        let (lists, images) = match bound.side {
            Side::AtLeast => (bound.lists, other),
            _ => (other, bound.lists),
        };
        let premises = self.clauses(&grounds.premises)?;
        let is_single = self.evidence.elements(lists[0]).len() == 1;
        let [from, to] = [lists[0], images[0]].map(|list| match is_single {
            true => self.element_or_subgroup(list),
            false => math(self.subgroup(list)),
        });
        let (subgroups, principle) = match self.is_one(lists[1]) {
            true => (String::new(), "An image cannot have a larger order"),
            false => {
                let [from, to] = [lists[1], images[1]].map(|list| math(self.subgroup(list)));
                (format!(", and {from} to {to}"), "It can only merge cosets")
            }
        };
        Ok(format!(
            "The homomorphism {}{} takes {from} to {to}{subgroups}. {principle}, and {premises}.",
            math(self.names.map(map)),
            self.citation(&grounds.conditions),
        ))
    }

    fn cosets(&mut self, bound: &Bound, loops: ListId, moves: usize, grounds: &Grounds) -> String {
        let [a, b] = bound.lists;
        let subgroup =
            if self.is_one(b) { "the trivial subgroup".into() } else { math(self.subgroup(b)) };
        let lemmas = match self.evidence.elements(loops).len() {
            0 => String::new(),
            count => {
                let cited = self.citation(&grounds.conditions);
                format!(" and {} of them{cited}", counted(count, "consequence"))
            }
        };
        let rows =
            format!("{} {}", number(&bound.size), if bound.size.is(1) { "row" } else { "rows" });
        let closed = match a == self.evidence.ends(self.evidence.group_of(a))[0] {
            true => format!("the table closes with {rows}"),
            false => {
                let a = self.element_or_subgroup(a);
                match bound.size.is(1) {
                    true => format!("{a} leads from the row of the subgroup back to it"),
                    false => {
                        format!("{a} leads from the row of the subgroup to only {rows} in all")
                    }
                }
            }
        };
        let converse = match bound.side {
            Side::Exactly => {
                " The table is full and satisfies the relations, so the group acts on its rows, and \
                 they are different cosets."
            }
            _ => "",
        };
        format!(
            "Enumerate the cosets of {subgroup} by Todd–Coxeter. After {}, {closed}. Each entry is \
             forced by the relations{lemmas}, so there are no more cosets than that.{converse}",
            counted(moves, "move"),
        )
    }

    fn one_relator(&mut self, group: GroupId, grounds: &Grounds) -> Result<String> {
        let exponent =
            self.allowance.run(|budget| self.evidence.relator_exponent(group, budget))?;
        let id = *grounds.premises.first().ok_or_else(ExportError::unsuited)?;
        let lists = self.evidence.bound(id).ok_or_else(ExportError::unsuited)?.lists;
        let premise = self.exclusion(lists)? + &self.citation(&[id]);
        let theorem = match exponent == 1.into() {
            _ if self.evidence.group(group).relations.is_empty() => {
                "A free group has no torsion".to_string()
            }
            true => "The one relator is no proper power, so by the theorem of Karrass, Magnus and \
                     Solitar there is no torsion"
                .into(),
            false => format!(
                "The one relator is a power with exponent {}, so by the theorem of Karrass, Magnus \
                 and Solitar each finite order divides that",
                brief::integer(&exponent)
            ),
        };
        Ok(format!("{theorem}. But {premise}."))
    }
}
