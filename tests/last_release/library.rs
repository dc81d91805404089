//! A program written against that release's three crates. It uses each public item and trait,
//! builds each value that could be built, and matches without a wildcard wherever that compiled.
//!
//! If it stops compiling, mend the library. It needs nothing else from this test crate.

use dehn_format::{
    Action, Argument, Certificate, Chain, Completion, Conclusion, DecodeError, Derivation,
    Enumeration, Equation, Expression, Int, Judgement, Level, Matrices, Model, Node, Obstruction,
    Op, Piece, Presentation, Proof, Question, Replacement, Rewrite, Rule, Splitting, Step,
    StringOrder, Structure, Substitution, Symbol, System, Term, TermOrder, Trace, Triple, Word,
};
use num_bigint::{BigInt, BigUint};
use serde::{Serialize, de::DeserializeOwned};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::{error::Error, fmt::Debug, fmt::Display, hash::Hash, time::Duration};

/// Compiles only if each of the types has the traits.
macro_rules! have {
    ([$($bounds:tt)*] $($types:ty),*) => {{
        fn has<T: $($bounds)*>() {}
        $(has::<$types>();)*
    }};
}

/// One value of each variant, from a match that would not compile if there were another.
macro_rules! variants {
    ($($pattern:pat => $value:expr),* $(,)?) => {{
        let values = vec![$($value),*];
        values.iter().for_each(|value| match value { $($pattern => {})* });
        values
    }};
}

#[test]
fn its_types_keep_their_traits() {
    have!([Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync + UnwindSafe]
        Action, Argument, Certificate, Completion, Conclusion, Derivation, Enumeration, Int,
        Judgement, Level, Matrices, Model, Node, Obstruction, Op, Piece, Presentation, Proof,
        Question, Replacement, Rewrite, Rule, Splitting, Step, StringOrder, Structure, Substitution,
        System, TermOrder, Trace, Triple);
    have!([Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe]
        DecodeError, dehn::Answer, dehn::CheckError, dehn::Limits, dehn::Method, dehn::Options,
        dehn::Outcome, dehn::Problem, dehn::Reply, dehn::SyntaxError, dehn::Theorem);
    have!([Copy] Node, Rewrite, StringOrder, dehn::Limits, dehn::Method);
    have!([Default] Derivation, Int, dehn::Limits, dehn::Options);
    have!([Eq + Hash] Int, Node);
    have!([Eq] DecodeError, dehn::Answer, dehn::CheckError, dehn::Method, dehn::SyntaxError, dehn::Theorem);
    have!([PartialEq] dehn::Problem);
    have!([Display] dehn::Answer, dehn::Method);
    have!([Error] dehn::CheckError, dehn::SyntaxError);
    have!([clap::ValueEnum] dehn::Method);
}

fn int() -> Int {
    Int(BigInt::from(-300))
}

fn word() -> Word {
    vec![(1u32, int())]
}

fn expression() -> Expression {
    variants! {
        Op::Letter(_) => Op::Letter(1u32),
        Op::Product(_) => Op::Product(2u32),
        Op::Power(_) => Op::Power(int()),
        Op::Conjugate => Op::Conjugate,
        Op::Commutator => Op::Commutator,
    }
}

fn term() -> Term {
    variants! { Node::Variable(_) => Node::Variable(1u32), Node::Symbol(_) => Node::Symbol(2u32) }
}

fn equations() -> Vec<Equation> {
    vec![(term(), term())]
}

fn numbers() -> Vec<u32> {
    vec![3, 1000]
}

fn structures() -> Vec<Structure> {
    let relations = vec![(expression(), Some(expression())), (expression(), None)];
    let presentation = Presentation { generators: vec![String::from("a")], relations };
    let symbol: Symbol = (String::from("f"), 2u32);
    variants! {
        Structure::Group(_) => Structure::Group(presentation.clone()),
        Structure::Monoid(_) => Structure::Monoid(presentation),
        Structure::Theory(..) => Structure::Theory(vec![symbol], equations()),
    }
}

fn questions() -> Vec<Question> {
    variants! {
        Question::Equal(..) => Question::Equal(expression(), expression()),
        Question::Member(..) => Question::Member(expression(), vec![expression()]),
        Question::Order => Question::Order,
        Question::Exists(..) => Question::Exists(vec!["X".into()], expression(), expression()),
        Question::Follows(_) => Question::Follows(equations()),
        Question::Convergent => Question::Convergent,
    }
}

fn derivation() -> Derivation {
    let triple = Triple { word: word(), count: int(), fact: 1u32, inverse: true };
    let rewrite = Rewrite { offset: -1i32, fact: 2u32, rotation: 3u32, inverse: false };
    let steps = variants! {
        Step::Triples(_) => Step::Triples(vec![triple]),
        Step::Path(..) => Step::Path(word(), vec![rewrite]),
        Step::Definition(_) => Step::Definition(word()),
    };
    Derivation { roots: vec![word()], steps }
}

fn trace() -> Trace {
    let pieces = variants! {
        Piece::Word(_) => Piece::Word(word()),
        Piece::Premise(_) => Piece::Premise(1u32),
    };
    let (premise, fact, splitting) = (1u32, 2u32, 3u32);
    let (first, rest) = (pieces[0].clone(), vec![(int(), pieces[1].clone())]);
    let rules = variants! {
        Rule::Cyclic(_) => Rule::Cyclic(word()),
        Rule::Freiheitssatz(_) => Rule::Freiheitssatz(word()),
        Rule::Rewrite { .. } => Rule::Rewrite { premise, fact, left: word(), right: word() },
        Rule::Map { .. } => Rule::Map { premise, fact, images: vec![word()], word: word() },
        Rule::Britton { .. } => Rule::Britton { splitting, first, rest },
    };
    let judgement = |rule| Judgement { level: 1u32, subgroup: numbers(), rule };
    Trace {
        levels: vec![Level { letters: 2u32, relator: word(), derivation: derivation() }],
        splittings: vec![Splitting {
            level: 1u32,
            base: 2u32,
            stable: 3u32,
            windows: vec![None, Some((int(), int()))],
            names: vec![(4u32, int())],
            conjugator: word(),
        }],
        judgements: rules.into_iter().map(judgement).collect(),
        images: vec![word()],
        relations: numbers(),
        fact,
    }
}

fn arguments() -> Vec<Argument> {
    let conclusions = variants! {
        Conclusion::Equal(_) => Conclusion::Equal(1u32),
        Conclusion::Member(_) => Conclusion::Member(vec![(2u32, word())]),
    };
    let string_orders = variants! {
        StringOrder::Shortlex => StringOrder::Shortlex,
        StringOrder::Recursive => StringOrder::Recursive,
    };
    let term_orders = variants! {
        TermOrder::KnuthBendix(..) => TermOrder::KnuthBendix(1u32, numbers()),
        TermOrder::LexicographicPath => TermOrder::LexicographicPath,
    };
    let obstructions = variants! {
        Obstruction::Abelian(..) => Obstruction::Abelian(1u32, int()),
        Obstruction::Root => Obstruction::Root,
        Obstruction::Quotient(_) => Obstruction::Quotient(vec![numbers()]),
        Obstruction::Gluing(_) => Obstruction::Gluing(numbers()),
    };
    let action = Action { points: 1u32, modulus: int(), images: vec![word()], witness: word() };
    let matrices = Matrices { dimension: 2u32, modulus: int(), images: vec![vec![int()]] };
    let system = System {
        order: string_orders[1],
        ranks: numbers(),
        rules: vec![(numbers(), numbers())],
        facts: Some((derivation(), numbers())),
    };
    let enumeration = Enumeration {
        derivation: derivation(),
        loops: numbers(),
        subgroup: word(),
        power: 2u32,
        moves: vec![(-1i32, 1u32)],
    };
    let substitutions = vec![Substitution { unknown: 1u32, left: word(), right: word() }];
    let step = Replacement { position: 1u32, lemma: 2u32, reversed: true, values: vec![term()] };
    let chains: Vec<Chain> = vec![(term(), vec![step])];
    let completion = Completion {
        order: term_orders[0].clone(),
        ranks: numbers(),
        rules: equations(),
        lemmas: Some((chains.clone(), numbers())),
    };
    variants! {
        Argument::Facts(..) => Argument::Facts(derivation(), conclusions),
        Argument::Action(_) => Argument::Action(action),
        Argument::Matrices(_) => Argument::Matrices(matrices),
        Argument::Trace(_) => Argument::Trace(trace()),
        Argument::Rewriting(_) => Argument::Rewriting(system),
        Argument::Cosets(_) => Argument::Cosets(enumeration),
        Argument::Solution(_) => Argument::Solution(vec![word()]),
        Argument::Unsolvable(..) => Argument::Unsolvable(substitutions, obstructions[0].clone()),
        Argument::Lemmas(..) => Argument::Lemmas(chains, vec![(1u32, 2u32)]),
        Argument::Model(_) => Argument::Model(Model { size: 2u32, tables: vec![numbers()] }),
        Argument::Completion(_) => Argument::Completion(completion),
    }
}

#[test]
fn its_certificates_are_built_and_keep_their_bytes() {
    let mut written = Vec::new();
    for structure in structures() {
        let proof = |argument| Proof { questions: numbers(), argument };
        let certificate = Certificate {
            structure,
            questions: questions(),
            proofs: arguments().into_iter().map(proof).collect(),
            annotations: vec![(String::from("key"), String::from("value"))],
        };
        let bytes: Vec<u8> = dehn_format::encode(&certificate);
        let json = serde_json::to_string(&certificate).unwrap();
        assert_eq!(serde_json::from_str::<Certificate>(&json).unwrap(), certificate);
        assert_eq!(dehn_format::decode(&bytes), Ok(certificate));
        written.extend(bytes.into_iter().chain(json.into_bytes()));
    }
    let digest: String = dehn_format::sha256(&written);
    assert_eq!(digest, "5cf8c5efa6bd2bce11af8f0c7147815e0eb6988f4c205138665e97b655146d0f");
    let DecodeError(condition, reason) = dehn_format::decode(b"text").unwrap_err();
    assert_eq!(DecodeError(condition, reason), DecodeError("D1", reason));
}

#[test]
fn its_checker_is_called_as_it_was() {
    use dehn_check::{Answer, Error, Limits, Theorem, check, statement};
    let bytes = include_bytes!("../released/1/cosets-order.dcert");
    let mut limits = Limits::default();
    let theorems: Result<Vec<Theorem>, Error> = check(bytes, limits);
    let Theorem { statement: text, answer, area, .. } = theorems.unwrap().remove(0);
    assert_eq!((answer, area), (Answer::Order(BigUint::from(12u8)), None::<BigUint>));
    let Certificate { structure, questions, .. } = dehn_format::decode(bytes).unwrap();
    assert_eq!(statement(&structure, &questions[0], limits), Ok::<String, Error>(text));
    let answers = [Answer::Yes, Answer::No, Answer::Infinite];
    assert_eq!(answers.map(|answer| answer.to_string()), ["yes", "no", "infinite"]);

    let Err(Error::Rejected { condition, reason, place }) = check(b"text", limits) else {
        panic!("a text is accepted")
    };
    let _: (&'static str, &String, &String) = (condition, &reason, &place);
    let rejected = Error::Rejected { condition: "D1", reason, place };
    assert_eq!(check(b"text", limits), Err(rejected));

    let Limits { work, memory, file_size, integer_size, nesting, .. } = limits;
    let _: [u64; 5] = [work, memory, file_size, integer_size, nesting];
    limits.file_size = 1;
    assert_eq!(check(bytes, limits), Err(Error::Limit("file size")));
}

#[test]
fn its_solver_is_called_as_it_was() {
    use dehn::{CheckError, Method, Options, Outcome, Problem, Reply, SyntaxError, Theorem};
    let text = "group <a, b | a*b*a^-1 = b^2>\n[a^2*b*a^-2, b] = 1";
    let problem: Problem = dehn::parse(text).unwrap();
    assert_eq!(dehn::parse(Vec::from(text)), Ok::<_, SyntaxError>(problem.clone()));
    assert!(!dehn::parse("group <a |").unwrap_err().to_string().is_empty());

    let mut options = Options::default();
    (options.timeout, options.memory) = (Duration::from_secs(60), 1u64 << 30);
    (options.threads, options.method) = (1usize, Method::Magnus);
    let Outcome { replies, certificate, faults, .. } = dehn::solve(&problem, &options);
    assert_eq!((replies[0].answer(), faults), (String::from("yes"), Vec::<String>::new()));
    let Reply { result, method, time, .. } = replies[0].clone();
    let (theorem, _): (Result<Theorem, String>, Duration) = (result, time);
    assert_eq!(method, Method::Magnus);

    let certificate: Vec<u8> = certificate.unwrap();
    let theorems: Vec<dehn_check::Theorem> =
        dehn::check(&certificate, dehn_check::Limits::default()).unwrap();
    assert_eq!(theorems, [theorem.unwrap()]);
    assert_eq!(problem.statements(), Ok::<_, CheckError>(vec![theorems[0].statement.clone()]));
    let shrunk: Result<Vec<u8>, dehn_check::Error> = dehn::shrink(&certificate, &options);
    assert!(dehn_format::decode(&shrunk.unwrap()).is_ok());

    options.method = Method::Gluing;
    let unknown = dehn::solve(&problem, &options);
    assert_eq!((unknown.replies[0].answer(), unknown.certificate), ("unknown".into(), None));

    use Method::{Auto, Cosets, Gluing, Magnus, Quotients, Rewriting, Sat, Search};
    let methods = [Auto, Magnus, Search, Rewriting, Cosets, Quotients, Gluing, Sat];
    let names = methods.map(|method| method.to_string()).join(" ");
    assert_eq!(names, "auto magnus search rewriting cosets quotients gluing sat");
}
