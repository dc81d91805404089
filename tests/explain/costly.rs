//! Small certificates that denote something huge.

use dehn::{Control, Error, ExplanationFormat, Options};
use dehn_format::{
    Action, Argument, Certificate, Conclusion, Derivation, Expression, Int, Judgement, Level,
    Matrices, Model, Node, Obstruction, Op, Presentation, Proof, Question, Replacement, Rewrite,
    Rule, Step, StringOrder, Structure, System, Trace, Triple, Word,
};
use num_bigint::BigInt;

const PROSE: [ExplanationFormat; 2] = [ExplanationFormat::Text, ExplanationFormat::Latex];
const WHOLE: [ExplanationFormat; 6] = [
    ExplanationFormat::Json,
    ExplanationFormat::Gap,
    ExplanationFormat::Tstp,
    ExplanationFormat::Svg,
    ExplanationFormat::Coq,
    ExplanationFormat::Lean,
];

fn int(n: impl Into<BigInt>) -> Int {
    Int(n.into())
}

fn word(syllables: &[(u32, i64)]) -> Word {
    syllables.iter().map(|(letter, n)| (*letter, int(*n))).collect()
}

fn letter(letter: u32) -> Expression {
    vec![Op::Letter(letter)]
}

fn power(base: Expression, n: impl Into<BigInt>) -> Expression {
    [base, vec![Op::Power(int(n))]].concat()
}

fn product(factors: &[Expression]) -> Expression {
    [factors.concat(), vec![Op::Product(factors.len() as u32)]].concat()
}

fn is_trivial(word: Expression) -> Question {
    Question::Equal(word, product(&[]))
}

fn group(names: &[&str], relators: Vec<Expression>) -> Structure {
    Structure::Group(Presentation {
        generators: names.iter().map(ToString::to_string).collect(),
        relations: relators.into_iter().map(|relator| (relator, None)).collect(),
    })
}

fn triple(word: Word, count: impl Into<BigInt>, fact: u32, inverse: bool) -> Triple {
    Triple { word, count: int(count), fact, inverse }
}

fn derivation(steps: Vec<Step>, conclusion: Conclusion) -> Argument {
    Argument::Facts(Derivation { roots: Vec::new(), steps }, vec![conclusion])
}

/// The question this many times, each with the argument as its own proof.
fn repeated(structure: Structure, question: Question, argument: Argument, times: u32) -> Vec<u8> {
    let proof = |number| Proof { questions: vec![number], argument: argument.clone() };
    dehn_format::encode(&Certificate {
        structure,
        questions: vec![question; times as usize],
        proofs: (0..times).map(proof).collect(),
        annotations: Vec::new(),
    })
}

/// Explains and shrinks it in little memory, and gives the text of its own proof.
///
/// Prose always comes out. Another format may be refused, but only the call's memory may run out.
fn survives(bytes: &[u8]) -> String {
    assert!(bytes.len() < 100_000, "{} bytes", bytes.len());
    let mut options = Options::default();
    options.memory = 200 << 20;
    options.timeout = std::time::Duration::MAX;
    let control = Control::new().with_work(200_000_000);
    let shrunk = dehn::shrink_with(bytes, &options, &control).unwrap();
    let original = dehn::check(bytes, options.limits).unwrap();
    assert_eq!(shrunk.certificate.theorems().len(), original.len());
    assert!(shrunk.areas.iter().all(|area| area.after <= area.before));

    dehn::explain(bytes, ExplanationFormat::Text, None, &options, &Control::new()).unwrap();
    options.polish = false;
    let explain = |format| dehn::explain(bytes, format, None, &options, &Control::new());
    for format in WHOLE {
        match explain(format) {
            Ok(explanation) => assert!(explanation.text.len() as u64 <= options.memory / 4),
            Err(Error::Unsuitable(reason)) => assert!(!reason.contains("bug"), "{reason}"),
            Err(Error::Unknown(unknown)) => assert_eq!(unknown.cause, dehn::Cause::Memory),
            Err(error) => panic!("{format:?}: {error}"),
        }
    }
    let [text, latex] = PROSE.map(|format| explain(format).unwrap().text);
    assert!(latex.ends_with("\\end{document}"));
    text.replace('\n', " ")
}

#[test]
fn a_long_word_acts_on_many_points() {
    let points = 5000;
    let images = vec![(0..points).map(|point| ((point + 1) % points, int(0))).collect()];
    let action = Argument::Action(Action { points, modulus: int(1), images, witness: Vec::new() });
    let question = is_trivial(product(&vec![letter(0); 4001]));
    let text = survives(&repeated(group(&["a"], vec![]), question, action, 1));
    assert!(text.contains("sends point 1 to point 4002"), "{text}");
}

#[test]
fn matrix_entries_have_many_digits() {
    let matrix = |entries: [i32; 4]| entries.map(int).to_vec();
    let images = vec![matrix([2, 1, 1, 1]), matrix([1, -1, -1, 2])];
    let matrices = Argument::Matrices(Matrices { dimension: 2, modulus: int(0), images });
    let question = is_trivial(power(letter(0), 60_000));
    let text = survives(&repeated(group(&["a"], vec![]), question, matrices, 1));
    assert!(text.contains("(a number of 83"), "{text}");
}

#[test]
fn a_solution_has_a_high_power_in_long_names() {
    let names = ["a".repeat(400), "b".repeat(400)];
    let right = power(product(&[letter(0), letter(1)]), 1_000_000);
    let question = Question::Exists(vec!["X".into()], power(letter(2), 1_000_000), right);
    let solution = Argument::Solution(vec![word(&[(0, 1), (1, 1)])]);
    let text = survives(&repeated(group(&[&names[0], &names[1]], vec![]), question, solution, 1));
    assert!(text.contains("X = aaa") && text.contains("The rest is not shown"), "{text}");
}

#[test]
fn an_equation_repeats_a_long_value() {
    let cancelling = product(&[letter(2), power(letter(2), -1)]);
    let question =
        Question::Exists(vec!["X".into()], product(&vec![cancelling; 2000]), product(&[]));
    let solution = Argument::Solution(vec![word(&[(0, 1), (1, 1)].repeat(1000))]);
    let text = survives(&repeated(group(&["a", "b"], vec![]), question, solution, 1));
    assert!(text.contains("X = a*b*a*b"), "{text}");
}

#[test]
fn an_equation_repeats_a_huge_exponent() {
    let base = product(&[power(letter(0), BigInt::from(1) << 100_000), letter(1)]);
    let question = Question::Exists(vec!["X".into()], power(base, 10_000), product(&[]));
    let argument = Argument::Unsolvable(Vec::new(), Obstruction::Abelian(1, int(0)));
    let text = survives(&repeated(group(&["a", "b"], vec![]), question, argument, 1));
    assert!(text.contains("a solution? No") && text.contains("The rest is not shown"), "{text}");
}

#[test]
fn a_model_has_a_symbol_of_huge_arity() {
    let theory = Structure::Theory(vec![("f".into(), u32::MAX)], Vec::new());
    let model = Argument::Model(Model { size: 1, tables: vec![vec![0]] });
    let text = survives(&repeated(theory, Question::Follows(Vec::new()), model, 1));
    assert!(text.contains("The table of f is in the json format"), "{text}");
}

#[test]
fn a_model_has_billions_of_elements() {
    let model = Argument::Model(Model { size: u32::MAX, tables: Vec::new() });
    let theory = Structure::Theory(Vec::new(), Vec::new());
    let text = survives(&repeated(theory, Question::Follows(Vec::new()), model, 1));
    assert!(text.contains("from 0 to 4294967294"), "{text}");
}

#[test]
fn a_level_has_billions_of_letters() {
    let steps = vec![Step::Triples(Vec::new())];
    let derivation = Derivation { roots: Vec::new(), steps };
    let trace = Argument::Trace(Trace {
        levels: vec![Level { letters: u32::MAX, relator: Vec::new(), derivation }],
        splittings: Vec::new(),
        judgements: vec![Judgement {
            level: 0,
            subgroup: vec![],
            rule: Rule::Cyclic(word(&[(0, 1)])),
        }],
        images: vec![word(&[(0, 1)])],
        relations: Vec::new(),
        fact: 2,
    });
    let text = survives(&repeated(group(&["a"], vec![]), is_trivial(letter(0)), trace, 1));
    assert!(text.contains("too large to read"), "{text}");
}

#[test]
fn many_proofs_read_a_long_relator() {
    let structure =
        group(&["a", "b"], vec![letter(0), power(product(&[letter(0), letter(1)]), 50_000)]);
    let steps = vec![Step::Triples(vec![triple(Vec::new(), 1, 1, false)])];
    let argument = derivation(steps, Conclusion::Equal(3));
    let bytes = repeated(structure, is_trivial(letter(0)), argument, 20);
    let text = survives(&bytes);
    assert!(text.contains("Question 20: is a = 1? Yes."), "{text}");

    // Reading the relator once is more than this, so only the input has been checked.
    let control = Control::new().with_work(1000);
    let stopped = dehn::shrink_with(&bytes, &Options::default(), &control).unwrap();
    assert_eq!(stopped.certificate.bytes(), bytes);
    assert_eq!(stopped.unfinished.unwrap().cause, dehn::Cause::Work);
}

#[test]
fn a_path_inserts_a_long_relator_often() {
    let rewrite = |inverse| Rewrite { offset: 0, fact: 1, rotation: 0, inverse };
    let path = (0..2001).map(|step| rewrite(step % 2 == 0)).collect();
    let relator = power(letter(0), 4_000_000);
    let argument = derivation(vec![Step::Path(Vec::new(), path)], Conclusion::Equal(2));
    let text =
        survives(&repeated(group(&["a"], vec![relator.clone()]), is_trivial(relator), argument, 1));
    assert!(text.contains("uses 2001 relations"), "{text}");
}

#[test]
fn definitions_double_a_conjugator() {
    let doubled = |letter| Step::Definition(word(&[(letter, 1), (0, 1), (letter, 1)]));
    let mut steps: Vec<Step> = (1..60).map(doubled).collect();
    let by = |n| word(&[(60, n)]);
    steps.push(Step::Triples(vec![
        triple(by(1), 1, 1, false),
        triple(vec![], 1, 1, true),
        triple(by(-1), 1, 1, false),
    ]));
    let argument = derivation(steps, Conclusion::Equal(61));
    let text = survives(&repeated(
        group(&["a", "b"], vec![letter(0)]),
        is_trivial(letter(0)),
        argument,
        1,
    ));
    assert!(text.contains("is a = 1? Yes."), "{text}");
}

#[test]
fn a_term_of_a_long_name_doubles() {
    let [f, g, c] = [0, 1, 2].map(Node::Symbol);
    let x = Node::Variable(0);
    let symbols = vec![("f".into(), 1), ("g".repeat(20_000), 2), ("c".into(), 0)];
    let theory = Structure::Theory(symbols, vec![(vec![f, x], vec![g, x, x])]);
    let depth = 12;
    let start = [vec![f; depth], vec![c]].concat();
    let step = |position, reversed| Replacement { position, lemma: 0, reversed, values: vec![] };
    let outwards = (0..depth as u32).rev().map(|position| step(position, false));
    let moves = outwards.chain((0..depth as u32).map(|position| step(position, true))).collect();
    let argument = Argument::Lemmas(vec![(start.clone(), moves)], vec![(0, 1)]);
    let text =
        survives(&repeated(theory, Question::Follows(vec![(start.clone(), start)]), argument, 1));
    assert!(text.contains("too large to read"), "{text}");
}

#[test]
fn many_rules_repeat_a_long_name() {
    let monoid = Structure::Monoid(Presentation {
        generators: vec!["a".repeat(3000), "b".into()],
        relations: Vec::new(),
    });
    let rules = vec![([vec![0, 0], [1, 0].repeat(8), vec![1, 1]].concat(), Vec::new())];
    let system = System { order: StringOrder::Shortlex, ranks: vec![0, 1], rules, facts: None };
    let question = Question::Equal(letter(0), letter(1));
    let text = survives(&repeated(monoid, question, Argument::Rewriting(system), 500));
    assert!(text.contains("Question 100:") && text.ends_with("explained alone."));
}

#[test]
fn a_member_is_too_long_to_write_out() {
    // The subgroup has `a` twice, so the words in its generators grow while their values do not.
    let commutator = |j: u32| (0, word(&[(j, 1), (j + 1, 1), (j, -1), (j + 1, -1), (0, 1)]));
    let argument = derivation(Vec::new(), Conclusion::Member((0..60).map(commutator).collect()));
    let question = Question::Member(letter(0), vec![letter(0), letter(0)]);
    let bytes = repeated(group(&["a"], vec![]), question, argument, 1);
    assert!(survives(&bytes).contains("h62 = a is in the subgroup"));
    let shrunk = dehn::shrink_with(&bytes, &Options::default(), &Control::new()).unwrap();
    let Some(Some(dehn::Witness::Member(member))) = shrunk.certificate.witnesses().next() else {
        panic!("no witness")
    };
    assert_eq!(member.word(), None);
    assert_eq!(member.program()[0].to_string(), "h1*h2*h1^-1*h2^-1*h1");
}
