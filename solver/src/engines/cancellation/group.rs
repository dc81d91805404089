//! Finds a C′(1/6) presentation of the group: the stated one, or one after Tietze moves.
//!
//! The portfolio's own moves never let the relators grow, which undoing an abbreviation does.

use super::halves::{Halves, Offender, Relator};
use crate::algebra::{Generator, GeneratorTally, Meter, Word};
use crate::budget::{Budget, Stop};
use crate::model::Model;
use crate::proof::{Builder, Consequence, Fact, Tietze, TietzePolicy, TietzeTarget};
use crate::proof::{GroupId, MapId, NetworkBuilder, STATED};
use dehn_format::v2::Presentation;
use std::borrow::Cow;

/// Relators up to each of these lengths in turn are taken to define generators. A longer one may
/// have some generator just once too, but to eliminate that would make long pieces.
const DEFINITION_LENGTHS: [usize; 3] = [3, 6, 12];
const ELIMINATION: TietzePolicy = TietzePolicy { target: TietzeTarget::FewGenerators, growth: 8 };
/// A presentation of more letters is taken as it stands.
const MAX_LETTERS_TO_MOVE: usize = 1 << 14;
/// The most that the moves may take, for each letter.
const TICKS_PER_LETTER_TO_MOVE: u64 = 50_000;
const TICKS_PER_SYLLABLE: u64 = 60;

pub(super) struct CancellationGroup {
    pub(super) halves: Halves,
    /// It has the facts that the rules cite, and every lemma of the moves.
    pub(super) builder: Builder,
    moves: Option<Moves>,
}

struct Moves {
    tietze: Tietze,
    /// The new presentation, in the stated generators. Those that are gone do not occur.
    relators: Vec<Relator>,
}

impl CancellationGroup {
    pub(super) fn find(model: &Model, budget: &mut Budget) -> Result<Option<Self>, Stop> {
        let base = &model.base;
        budget.spend(TICKS_PER_SYLLABLE * base.syllables() as u64)?;
        let builder = Builder::new(base.generators, base.relations.len(), &[]);
        let stated = in_order(base.relators().cloned().zip(Fact::relators(base.relations.len())))?;
        if let Ok(halves) = Halves::new(&stated, budget)? {
            return Ok(Some(CancellationGroup { halves, builder, moves: None }));
        }
        // A reduction's target has the disguise of its source, which is seen through once.
        let letters: usize = stated.iter().map(|relator| relator.length).sum();
        if letters > MAX_LETTERS_TO_MOVE || matches!(model.problem, Cow::Owned(_)) {
            return Ok(None);
        }
        let moved = |budget: &mut Budget| after_moves(&stated, &builder, &mut Meter::new(budget));
        Ok(budget.within(TICKS_PER_LETTER_TO_MOVE * letters as u64, moved)?.flatten())
    }

    pub(super) fn is_stated(&self) -> bool {
        self.moves.is_none()
    }

    /// The word v in the remaining generators, and the P with v = P · word.
    pub(super) fn rewrite<'w>(
        &mut self,
        word: &'w Word,
        builder: &mut Builder,
        meter: &mut Meter,
    ) -> Result<(Cow<'w, Word>, Consequence), Stop> {
        let Some(Moves { tietze, .. }) = &mut self.moves else {
            return Ok((Cow::Borrowed(word), Consequence::default()));
        };
        let (image, proof) = tietze.rewrite(builder, word, meter)?;
        Ok((Cow::Owned(image), proof))
    }

    /// Adds the presentation after the moves to the network, with the homomorphism to it.
    pub(super) fn add_to(
        &self,
        network: &mut NetworkBuilder,
        model: &Model,
        meter: &mut Meter,
    ) -> Result<(GroupId, MapId), Stop> {
        let unmoved = || Stop::gave_up("the moves give no homomorphism");
        let Moves { tietze, relators } = self.moves.as_ref().ok_or_else(unmoved)?;
        let words = || relators.iter().map(|relator| relator.word.clone());
        let own = in_order(words().zip(Fact::relators(relators.len())))?;
        let halves = Halves::new(&own, meter.budget())?.map_err(|_| unmoved())?;
        let images = tietze.images(model.base.generators, meter)?;
        let mut builder = Builder::new(model.base.generators, relators.len(), &[]);
        let mut labels = Vec::new();
        for relator in model.base.relators() {
            let label = meter.substitute(relator, |x: Generator| images.get(x.index()))?;
            let (_, proof) = halves.reduce(&label, &mut builder, meter)?;
            labels.extend((!label.is_one()).then(|| (label, proof.inverse())));
        }
        let relations = words().map(|word| (word.expression(), None)).collect();
        let generators = model.problem.generators().to_vec();
        let group = network.group(Presentation { generators, relations });
        network.consequences(group, builder, labels)?;
        Ok((group, network.homomorphism([STATED, group], &images)))
    }
}

/// Those that are not empty, the shortest first.
fn in_order(relators: impl IntoIterator<Item = (Word, Fact)>) -> Result<Vec<Relator>, Stop> {
    let relators = relators.into_iter().filter(|(word, _)| !word.is_one());
    let relators = relators.map(|(word, fact)| Relator::new(word, fact));
    let mut relators = relators.collect::<Result<Vec<_>, _>>()?;
    relators.sort_by_key(|relator| relator.length);
    Ok(relators)
}

fn after_moves(
    stated: &[Relator],
    builder: &Builder,
    meter: &mut Meter,
) -> Result<Option<CancellationGroup>, Stop> {
    let mut tried = None;
    for longest in [0].into_iter().chain(DEFINITION_LENGTHS) {
        let (definitions, others): (Vec<&Relator>, _) = stated.iter().partition(|relator| {
            relator.length <= longest
                && GeneratorTally::of(&relator.word).iter().any(|usage| usage.count == 1)
        });
        if tried.replace(definitions.len()) == Some(definitions.len()) {
            continue;
        }
        let mut builder = builder.clone();
        let (mut tietze, mut relators) = (Tietze::default(), stated.to_vec());
        if !definitions.is_empty() {
            let given = definitions.iter().map(|it| (it.word.clone(), Consequence::of(it.fact)));
            let carried: Vec<Word> = others.iter().map(|relator| relator.word.clone()).collect();
            tietze = Tietze::new(&mut builder, given, &carried, ELIMINATION, meter)?;
            let mut rewritten = Vec::new();
            for Relator { word, fact, .. } in relators {
                let (image, rewriting) = tietze.rewrite(&mut builder, &word, meter)?;
                let proof = builder.product([&rewriting, &Consequence::of(fact)], meter)?;
                rewritten.push((image, builder.fact(&proof)));
            }
            relators = in_order(rewritten)?;
        }
        if let Some(halves) = shorten(&mut relators, &mut builder, meter)? {
            let moves = Some(Moves { tietze, relators });
            return Ok(Some(CancellationGroup { halves, builder, moves }));
        }
    }
    Ok(None)
}

/// Reduces the relators by those shorter ones that are C′(1/6), until all are or none changes.
fn shorten(
    relators: &mut Vec<Relator>,
    builder: &mut Builder,
    meter: &mut Meter,
) -> Result<Option<Halves>, Stop> {
    loop {
        let offender = match Halves::new(relators, meter.budget())? {
            Ok(halves) => return Ok(Some(halves)),
            Err(Offender(length)) => length,
        };
        let sound = relators.partition_point(|relator| relator.length < offender);
        let (sound, rest) = relators.split_at_mut(sound);
        let Ok(halves) = Halves::new(sound, meter.budget())? else { return Ok(None) };
        let mut has_changed = false;
        for relator in rest {
            if sound.is_empty() || (relator.length > offender && !has_changed) {
                break;
            }
            let reduced = halves.reduce_cyclically(relator.word.clone(), builder, meter)?;
            if reduced.core.length() < relator.length.into() {
                let proof =
                    builder.product([&reduced.proof, &Consequence::of(relator.fact)], meter)?;
                let fact = builder.fact(&proof.left_conjugate(&reduced.by.inverse()));
                *relator = Relator::new(reduced.core, fact)?;
                has_changed = true;
            }
        }
        if !has_changed {
            return Ok(None);
        }
        relators.retain(|relator| relator.length > 0);
        relators.sort_by_key(|relator| relator.length);
    }
}
