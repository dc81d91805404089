//! What `dehn-verify`, the checker that is proved sound in Lean, covers.
//!
//! A test compares these tables with the program.

use dehn_format::v2::{self, Argument, Inference, Network, Question, Representation};
use dehn_format::{self as v1, Obstruction};

/// The first kind of question or proof in the certificate that is not covered.
pub(super) fn uncovered(certificate: &v2::Certificate) -> Option<&'static str> {
    let mut arguments = certificate.proofs.iter().map(|proof| &proof.argument);
    let question = certificate.questions.iter().find_map(uncovered_question);
    question.or_else(|| arguments.find_map(uncovered_argument))
}

pub(super) fn uncovered_question(question: &Question) -> Option<&'static str> {
    match question {
        Question::AbelianInvariants => Some("the question AbelianInvariants"),
        Question::Isomorphic(_) => Some("the question Isomorphic"),
        Question::SubgroupIsomorphic(..) => Some("the question SubgroupIsomorphic"),
        _ => None,
    }
}

pub(super) fn uncovered_argument(argument: &Argument) -> Option<&'static str> {
    match argument {
        Argument::Trace(_) => Some("Trace"),
        Argument::Unsolvable(_, Obstruction::Root) => Some("the obstruction Root"),
        Argument::Unsolvable(_, Obstruction::Gluing(_)) => Some("the obstruction Gluing"),
        Argument::Completion(_) => Some("Completion"),
        Argument::ExtendedCompletion(..) => Some("ExtendedCompletion"),
        Argument::Network(network) => uncovered_in_network(network),
        _ => None,
    }
}

fn uncovered_in_network(network: &Network) -> Option<&'static str> {
    let representation = |(_, representation): &(u32, Representation)| match representation {
        Representation::Matrices(_) => Some("the representation Matrices"),
        Representation::Polycyclic(_) => Some("the representation Polycyclic"),
        Representation::Automata(_) => Some("the representation Automata"),
        _ => None,
    };
    // The other inferences need one of those representations.
    let inference = |inference: &Inference| match inference {
        Inference::Leaf { argument: v1::Argument::Trace(_), .. } => Some("Trace"),
        Inference::OneRelator { .. } => Some("the inference OneRelator"),
        Inference::Diagonal { .. } => Some("the inference Diagonal"),
        Inference::Isomorphism { .. } => Some("the inference Isomorphism"),
        Inference::SmallCancellation { .. } => Some("the inference SmallCancellation"),
        Inference::Presents { .. } => Some("the inference Presents"),
        _ => None,
    };
    let mut representations = network.representations.iter();
    representations
        .find_map(representation)
        .or_else(|| network.inferences.iter().find_map(inference))
}
