//! Confirms what a certificate's annotations say of its symbolic problem and its laws.
//!
//! Annotations are untrusted. Each premise is posed afresh from its law, and its certificate must
//! pass the checker and state just that. The whole is then lowered again, and must give the very
//! statement that the outer certificate proves.

use super::annotation::{AnnotationReader, from_hexadecimal};
use super::{Claim, Original, Premise, ProvedLaw, TREE_BYTES, Tree};
use crate::error::Unknown;
use crate::footprint::HeapBytes;
use crate::problem::{Atomised, Problem};
use crate::syntax::error::{SyntaxError, clip, harmless};
use crate::syntax::meter::{ReadingMeter, cost};
use crate::syntax::{show_question, show_relation};
use dehn_check::Answer;
use dehn_format::v2::{Argument, Certificate, Question, Structure};

/// The most laws in a certificate, with those of its premises.
pub(crate) const MAX_LAWS: usize = 1000;
/// How deep premises may lie within premises.
const MAX_DEPTH: usize = 4;

/// Why annotations are not confirmed.
#[derive(Debug, PartialEq)]
pub(crate) enum Doubt {
    /// They are wrong, in this way.
    Flaw(String),
    /// A limit was reached, which says nothing of them.
    Stopped(Unknown),
}

impl Doubt {
    /// Says where a flaw is.
    fn at(self, place: impl FnOnce() -> String) -> Doubt {
        if let Doubt::Flaw(flaw) = self {
            Doubt::Flaw(format!("{}: {flaw}", place()))
        } else {
            self
        }
    }
}

impl From<SyntaxError> for Doubt {
    fn from(error: SyntaxError) -> Doubt {
        Doubt::Flaw(harmless(&error.headline()))
    }
}

/// Runs the checker, and gives the answers of a certificate that it accepts.
pub(crate) type Checker<'a> = &'a dyn Fn(&[u8]) -> Result<Vec<Answer>, Doubt>;

/// The problem that a certificate in atoms came from, with its laws, and with just the
/// certificate's questions.
pub(crate) fn original(
    certificate: &Certificate,
    meter: &ReadingMeter,
    checker: Checker,
) -> Result<Original, Doubt> {
    let confirmed = confirm(certificate, meter, checker);
    meter.stop().map_or(confirmed, |stop| Err(Doubt::Stopped(stop.into())))
}

fn confirm(
    certificate: &Certificate,
    meter: &ReadingMeter,
    checker: Checker,
) -> Result<Original, Doubt> {
    let text = annotations(certificate, Atomised::ORIGINAL_KEY).next();
    let text = text.ok_or_else(|| flaw("it does not say which symbolic problem it is of"))?;
    let (reader, mut original) = AnnotationReader::new(text, meter)?;
    let mut confirmer = Confirmer { reader, meter, checker, laws: 0 };
    let lowered = confirmer.statement(&mut original, certificate, 0)?;
    // A certificate has its questions in the problem's order, so each search starts at the last.
    let mut number = 0;
    let claim = |question: &Question| {
        let mut numbers = (number..lowered.questions.len()).chain(0..number);
        let ticks = cost::OP_TICKS + question.heap_bytes() / cost::OP_BYTES;
        let is_same = |other: &usize| {
            meter.charge(ticks, 0).is_err() || lowered.questions[*other] == *question
        };
        number = numbers.find(is_same).ok_or_else(|| another_question(certificate, question))?;
        // Many questions can repeat one whose exponents are far longer than their value.
        let claim = &original.questions[number];
        let size = claim.show(&original.generators).len();
        meter.charge(size * cost::TOKEN_TICKS, size * size_of::<Tree>())?;
        Ok(claim.clone())
    };
    let questions = certificate.questions.iter().map(claim).collect::<Result<_, Doubt>>()?;
    Ok(Original { questions, ..original })
}

struct Confirmer<'a> {
    reader: AnnotationReader,
    meter: &'a ReadingMeter,
    checker: Checker<'a>,
    /// How many have been read.
    laws: usize,
}

impl Confirmer<'_> {
    /// Adds the certificate's laws to the problem and lowers it. That must give its structure.
    fn statement(
        &mut self,
        original: &mut Original,
        certificate: &Certificate,
        depth: usize,
    ) -> Result<Problem, Doubt> {
        for (number, text) in (1..).zip(annotations(certificate, Atomised::LAW_KEY)) {
            let proved = self.law(original, text, depth);
            original.add(proved.map_err(|doubt| doubt.at(|| format!("law {number}")))?);
        }
        let lowered = original.lower(self.meter)?;
        if lowered.structure != certificate.structure {
            return Err(difference(&certificate.structure, &lowered.structure));
        }
        Ok(lowered)
    }

    fn law(&mut self, before: &Original, text: &str, depth: usize) -> Result<ProvedLaw, Doubt> {
        self.laws += 1;
        if self.laws > MAX_LAWS {
            return Err(flaw(format_args!("a certificate is limited to {MAX_LAWS} laws")));
        }
        if depth == MAX_DEPTH {
            return Err(flaw(format_args!("laws are limited to {MAX_DEPTH} levels")));
        }
        let (law, mut lines) = self.reader.law(text)?;
        let mut premises = Vec::new();
        for (posed, (left, right)) in before.premises_of(&law).into_iter().zip(law.premises()) {
            let equation = || clip(&Claim::Equal(left, right).show(&before.generators));
            let premise = self.premise(posed, lines.next(), depth + 1);
            premises.push(premise.map_err(|d| d.at(|| format!("the premise {}", equation())))?);
        }
        match lines.next() {
            Some(_) => Err(flaw("it has more certificates than premises")),
            None => Ok(ProvedLaw { law, premises }),
        }
    }

    fn premise(
        &mut self,
        mut original: Original,
        digits: Option<&str>,
        depth: usize,
    ) -> Result<Premise, Doubt> {
        let digits = digits.ok_or_else(|| flaw("it has no certificate"))?;
        // Each premise keeps its own copy of the relations, and its certificate decoded.
        let copied = original.text().len();
        let bytes = copied * TREE_BYTES + digits.len() * cost::OP_BYTES;
        self.meter.charge((copied + digits.len()) * cost::TOKEN_TICKS, bytes)?;
        let bytes = from_hexadecimal(digits);
        let bytes = bytes.ok_or_else(|| flaw("its certificate is not hexadecimal"))?;
        let answers = (self.checker)(&bytes)?;
        let certificate = dehn_format::v2::decode(&bytes).map_err(|error| flaw(error.1))?;
        let lowered = self.statement(&mut original, &certificate, depth)?;
        let ([question], [answer]) = (&certificate.questions[..], &answers[..]) else {
            return Err(flaw("its certificate has several questions"));
        };
        if lowered.questions != certificate.questions {
            return Err(another_question(&certificate, question));
        }
        let is_by_facts =
            |proof: &dehn_format::v2::Proof| matches!(proof.argument, Argument::Facts(..));
        if *answer != Answer::Yes || !certificate.proofs.iter().all(is_by_facts) {
            return Err(flaw(format_args!("its certificate answers {answer}")));
        }
        Ok(Premise { original, certificate })
    }
}

fn annotations<'a>(certificate: &'a Certificate, key: &'a str) -> impl Iterator<Item = &'a str> {
    certificate.annotations.iter().filter(move |(k, _)| k == key).map(|(_, text)| text.as_str())
}

fn flaw(text: impl ToString) -> Doubt {
    Doubt::Flaw(text.to_string())
}

fn another_question(certificate: &Certificate, question: &Question) -> Doubt {
    let question = clip(&show_question(&certificate.structure, question));
    flaw(format_args!("the certificate answers another question, {question}"))
}

/// How the structure that was proved about differs from the one that was due.
fn difference(proved: &Structure, due: &Structure) -> Doubt {
    let ((Structure::Group(proved), Structure::Group(due))
    | (Structure::Monoid(proved), Structure::Monoid(due))) = (proved, due)
    else {
        return flaw("the certificate is about another kind of structure");
    };
    let place = proved.relations.iter().zip(&due.relations).take_while(|(x, y)| x == y).count();
    match (proved.relations.get(place), due.relations.get(place)) {
        (Some(relation), _) => {
            let relation = clip(&show_relation(&proved.generators, relation));
            let number = place + 1;
            flaw(format_args!("the certificate may not assume {relation} as relation {number}"))
        }
        (None, Some(relation)) => {
            let relation = clip(&show_relation(&due.generators, relation));
            flaw(format_args!("the certificate lacks the relation {relation}"))
        }
        (None, None) => flaw("the certificate has other generators"),
    }
}
