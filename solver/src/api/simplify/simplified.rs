//! What `simplify` gives, all of which is read from its certificate.

use crate::algebra::{Meter, Word, expressions};
use crate::api::assignment::Assignment;
use crate::api::witness::{IsomorphismWitness, Witness, network_witness};
use crate::budget::{Budget, Grant, Stop};
use crate::certified::Certified;
use crate::error::Error;
use crate::model::reading::Reader;
use crate::syntax::{show_expression, show_presentation};
use dehn_check::Answer;
use dehn_format::v2::{Argument, Presentation, Question};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use serde::ser::{Serialize, SerializeMap, Serializer};
use std::sync::Arc;

/// A short presentation of a group or subgroup. It serialises as the line of `dehn simplify --json`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simplified {
    /// As a problem file states it: `group <x, y | x^2*y^-3>`.
    pub presentation: String,
    /// A generator that still means what it did keeps its name. Those of a subgroup are all new.
    pub generators: Vec<String>,
    /// Cyclically reduced, and the shortest first.
    pub relators: Vec<String>,
    /// The size of this presentation.
    pub size: PresentationSize,
    /// That of the problem's.
    pub given: PresentationSize,
    /// For a whole group, the maps both ways, unless they are too long to write out.
    pub maps: Option<IsomorphismWitness>,
    /// For a subgroup, its index.
    pub index: Option<BigUint>,
    /// For a subgroup, each of these generators as a word of the group, unless they are too long.
    pub embedding: Option<Assignment>,
    /// Other readings of the problem, or of the subgroup.
    pub warnings: Vec<String>,
    /// Of the isomorphism, and then of the index of a subgroup.
    pub certificate: Certified,
    /// The generators and relators of the problem's group, and of this one.
    pub(super) groups: [(Vec<String>, Vec<Word>); 2],
}

/// How large a presentation is.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct PresentationSize {
    /// How many generators it has.
    pub generators: usize,
    /// How many relators.
    pub relators: usize,
    /// The letters of all its relators, freely reduced.
    #[serde(serialize_with = "number")]
    pub length: BigUint,
}

/// A number, or beyond 64 bits a string of digits.
fn number<S: Serializer>(number: &BigUint, serializer: S) -> Result<S::Ok, S::Error> {
    match number.to_u64() {
        Some(number) => serializer.serialize_u64(number),
        None => serializer.collect_str(number),
    }
}

#[derive(serde::Serialize)]
struct Number<'a>(#[serde(serialize_with = "number")] &'a BigUint);

impl PresentationSize {
    fn of((generators, relators): &(Vec<String>, Vec<Word>)) -> Self {
        let length = relators.iter().map(Word::length).sum();
        PresentationSize { generators: generators.len(), relators: relators.len(), length }
    }
}

impl Simplified {
    pub(super) fn read(
        certificate: Certified,
        warnings: Vec<String>,
        grant: &Grant,
    ) -> Result<Simplified, Error> {
        let budget = &mut Budget::new(grant);
        budget.hold(certificate.decoded_bytes())?;
        let contents = certificate.decode()?;
        let question = &contents.questions[0];
        let (
            Some(given),
            Question::Isomorphic(found) | Question::SubgroupIsomorphic(_, found),
            Argument::Network(network),
            Answer::Yes,
        ) = (
            contents.structure.presentation(),
            question,
            &contents.proofs[0].argument,
            &certificate.theorems()[0].answer,
        )
        else {
            return Err(Stop::gave_up("the certificate is of no isomorphism").into());
        };
        let mut spell = |group: &Presentation| {
            let relators = Reader::plain().relators_metered(group, &mut Meter::new(budget))?;
            Ok::<_, Stop>((group.generators.clone(), relators))
        };
        let groups = [spell(given)?, spell(found)?];
        let names = given.generators.as_slice().into();
        let (maps, embedding) =
            match network_witness(network, 0, question, &names, certificate.bytes().len()) {
                Some(Witness::Isomorphism(maps)) => (Some(Arc::unwrap_or_clone(maps)), None),
                Some(Witness::Embedding(images)) => (None, Some(images)),
                _ => (None, None),
            };
        let index = certificate.theorems().iter().find_map(|theorem| match &theorem.answer {
            Answer::Order(index) => Some(index.clone()),
            _ => None,
        });
        let show = |it| show_expression(&found.generators, &[], &expressions::relator(it));
        Ok(Simplified {
            presentation: show_presentation("group ", found),
            generators: found.generators.clone(),
            relators: found.relations.iter().map(show).collect(),
            size: PresentationSize::of(&groups[1]),
            given: PresentationSize::of(&groups[0]),
            maps,
            index,
            embedding,
            warnings,
            certificate,
            groups,
        })
    }
}

impl Serialize for Simplified {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("presentation", &self.presentation)?;
        map.serialize_entry("generators", &self.generators)?;
        map.serialize_entry("relators", &self.relators)?;
        map.serialize_entry("length", &Number(&self.size.length))?;
        map.serialize_entry("given", &self.given)?;
        match &self.index {
            Some(index) => {
                map.serialize_entry("index", &Number(index))?;
                map.serialize_entry("embedding", &self.embedding)?;
            }
            None => map.serialize_entry("maps", &self.maps)?,
        }
        map.serialize_entry("statement", &self.certificate.theorems()[0].statement)?;
        if !self.warnings.is_empty() {
            map.serialize_entry("warnings", &self.warnings)?;
        }
        map.end()
    }
}
