//! The same group on fewer generators, after Tietze transformations.

use super::{Fate, Reduction, none_hopeless, places};
use crate::algebra::{Generator, Meter, Word};
use crate::budget::{Budget, Stop};
use crate::model::{Goal, Model};
use crate::problem::Problem;
use crate::proof::{Builder, Consequence, Fact, Tietze, TietzePolicy, TietzeTarget};
use dehn_format::v2::{Conclusion, Presentation, Question, Structure};

/// Longer relators are usually worse than more generators, so the presentation may not grow.
const POLICY: TietzePolicy = TietzePolicy { target: TietzeTarget::FewGenerators, growth: 1 };

/// The eliminations, and the derivation in the source that proves them.
pub(super) struct TietzeMoves {
    pub(super) builder: Builder,
    pub(super) tietze: Tietze,
}

impl<'a> Reduction<'a> {
    /// These questions with generators eliminated, if one can be.
    pub(crate) fn simplified(
        source: &'a Model,
        questions: &[usize],
        budget: &mut Budget,
    ) -> Result<Option<Reduction<'a>>, Stop> {
        let presentation = &source.presentation;
        // An elimination inside a long power would change its root.
        if !presentation.is_group || !presentation.roots.is_empty() {
            return Ok(None);
        }
        let meter = &mut Meter::new(budget);
        let mut builder = Builder::new(presentation.generators, presentation.relations.len(), &[]);
        let given = || presentation.relators().zip(Fact::relators(presentation.relations.len()));
        let proved = given().map(|(relator, fact)| (relator.clone(), Consequence::of(fact)));
        let mut tietze = Tietze::new(&mut builder, proved, &[], POLICY, meter)?;
        let (kept, images) = tietze.renumbered_images(presentation.generators, meter)?;
        if kept.len() == images.len() {
            return Ok(None);
        }
        let places = places(presentation.generators, &kept);
        let in_target =
            |word: &Word| word.rename(|generator| places[generator].unwrap_or_default());

        // Each new relator is exactly the image of an old one, which is what a trace has to cite.
        let mut fates = Vec::new();
        let mut facts = Vec::new();
        let mut relations = Vec::new();
        for (relator, fact) in given() {
            let (image, rewriting) = tietze.rewrite(&mut builder, relator, meter)?;
            if image.is_one() {
                fates.push(Fate::Trivial);
                continue;
            }
            let proof = builder.product([&rewriting, &Consequence::of(fact)], meter)?;
            fates.push(Fate::Relation(relations.len()));
            facts.push(builder.fact(&proof));
            relations.push((in_target(&image).expression(), None));
        }
        let goals = questions.iter().filter_map(|&question| source.goal(question));
        let asked = goals.map(|goal| restated(goal, &images, meter)).collect::<Result<_, _>>()?;
        let generators = kept.iter().map(|&old| source.problem.generators()[old].clone()).collect();
        let problem = Problem::new(Structure::Group(Presentation { generators, relations }), asked);
        Ok(Some(Reduction {
            name: "after Tietze moves",
            source,
            target: Model::of(problem, budget)?,
            questions: questions.to_vec(),
            kept,
            images,
            fates,
            relations: facts,
            moves: Some(TietzeMoves { builder, tietze }),
            is_projection: false,
            hopeless: none_hopeless(questions.len()),
        }))
    }
}

/// The question about the images of the goal's words.
fn restated(goal: &Goal, images: &[Word], meter: &mut Meter) -> Result<Question, Stop> {
    let mut image = |word: &Word| -> Result<_, Stop> {
        let image = meter.substitute(word, |generator| images.get(generator.index()))?;
        meter.keep(&image)?;
        Ok(image.expression())
    };
    Ok(match goal {
        Goal::Equal(left, right) => Question::Equal(image(left)?, image(right)?),
        Goal::Member(word, subgroup) => {
            Question::Member(image(word)?, subgroup.iter().map(image).collect::<Result<_, _>>()?)
        }
        Goal::Order => Question::Order,
        Goal::Convergent => Question::Convergent,
        Goal::Index(subgroup) => {
            Question::Index(subgroup.iter().map(image).collect::<Result<_, _>>()?)
        }
        Goal::SubgroupOrder(subgroup) => {
            Question::SubgroupOrder(subgroup.iter().map(image).collect::<Result<_, _>>()?)
        }
        Goal::AbelianInvariants => Question::AbelianInvariants,
        Goal::Conjugate(left, right) => Question::Conjugate(image(left)?, image(right)?),
    })
}

/// The conclusion about a goal's own words, from that about their images. It cites the builder's
/// facts already.
pub(super) fn undo(
    tietze: &mut Tietze,
    builder: &mut Builder,
    conclusion: Conclusion,
    goal: &Goal,
    meter: &mut Meter,
) -> Result<Conclusion, Stop> {
    // For each word w, the P with image = P · w.
    let rewritings = goal.words().map(|word| Ok(tietze.rewrite(builder, word, meter)?.1));
    let mut rewritings = rewritings.collect::<Result<Vec<_>, Stop>>()?;
    let back = rewritings.remove(0).inverse();
    let member = |number: usize| Word::generator(Generator::at(number)).store();
    Ok(match conclusion {
        Conclusion::Equal(fact) => {
            let proof = builder.product([&back, &Consequence::of(Fact::new(fact))], meter)?;
            Conclusion::Equal(builder.fact(&proof).number())
        }
        Conclusion::Member(mut links) => {
            // The images of the generators become members, so each later member moves up by as many.
            let rank = rewritings.len();
            let entries = links.iter_mut().flat_map(|(_, word)| word);
            entries.for_each(|(member, _)| *member += rank as u32);
            let images =
                rewritings.iter().zip(0..).map(|(p, h)| (builder.fact(p).number(), member(h)));
            links.splice(..0, images.collect::<Vec<_>>());
            links.push((builder.fact(&back).number(), member(rank + links.len() - 1)));
            Conclusion::Member(links)
        }
    })
}
