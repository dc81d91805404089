//! Short ways to write networks. A list is written as its expressions, with spaces between.

pub use crate::quotients::action;
pub use crate::support::{
    Action, Argument, Conclusion, Derivation, Enumeration, Expression, HUGE, HUGE_AND_ONE, Int,
    Matrices, Op, Presentation, Step, Word, big, by_fact, changed, check, derivation, expression,
    int, modest, presentation, summary, triples, word,
};
pub use dehn_format::v2::{
    self, Certificate, Finding, Inference, Invariant, Map, Network, Operation, Proof, Question,
    Representation, Structure, encode,
};

pub fn list(text: &str) -> Vec<Expression> {
    text.split_whitespace().map(expression).collect()
}

pub fn equal(left: &str, right: &str) -> Question {
    crate::support::equal(left, right).into()
}

pub fn member(element: &str, subgroup: &str) -> Question {
    Question::Member(expression(element), list(subgroup))
}

pub fn index(subgroup: &str) -> Question {
    Question::Index(list(subgroup))
}

pub fn order(element: &str) -> Question {
    Question::ElementOrder(expression(element))
}

pub fn size(subgroup: &str) -> Question {
    Question::SubgroupOrder(list(subgroup))
}

pub fn conjugate(left: &str, right: &str) -> Question {
    Question::Conjugate(expression(left), expression(right))
}

/// An action on one point, where each generator has this shift.
pub fn shifts(modulus: i64, shifts: &[i64]) -> Action {
    let images = shifts.iter().map(|shift| vec![(0, int(*shift))]).collect();
    Action { points: 1, modulus: int(modulus), images, witness: vec![] }
}

pub fn permutations<P: AsRef<[u32]>>(generators: &[P]) -> Action {
    let entries = |images: &P| images.as_ref().iter().map(|image| (*image, int(0))).collect();
    let points = generators[0].as_ref().len() as u32;
    let images = generators.iter().map(entries).collect();
    Action { points, modulus: int(1), images, witness: vec![] }
}

pub fn matrices(dimension: u32, modulus: i64, images: &[&[i64]]) -> Matrices {
    let images = images.iter().map(|entries| entries.iter().copied().map(int).collect()).collect();
    Matrices { dimension, modulus: int(modulus), images }
}

/// A network under construction. Each inference stores its own lists, in the current group.
#[derive(Clone)]
pub struct Net {
    pub stated: Presentation,
    pub network: Network,
    pub group: u32,
}

pub fn net(generators: u8, relations: &str) -> Net {
    Net::about(presentation(generators, relations))
}

impl Net {
    pub fn about(stated: Presentation) -> Net {
        Net { stated, network: Network::default(), group: 0 }
    }

    /// Adds a group. The current one stays.
    pub fn group(mut self, generators: u8, relations: &str) -> Net {
        self.network.groups.push(presentation(generators, relations));
        self
    }

    pub fn within(self, group: u32) -> Net {
        Net { group, ..self }
    }

    pub fn presentation(&self) -> &Presentation {
        self.group.checked_sub(1).map_or(&self.stated, |n| &self.network.groups[n as usize])
    }

    /// Each generator has an end and a label for each point.
    pub fn map(mut self, source: u32, target: u32, images: &[&[(u32, &str)]]) -> Net {
        let points = images.first().map_or(1, |edges| edges.len() as u32);
        let edges = |edges: &&[(u32, &str)]| edges.iter().map(|(q, w)| (*q, word(w))).collect();
        self.network.maps.push(Map::new(
            source,
            target,
            points,
            images.iter().map(edges).collect(),
        ));
        self
    }

    pub fn homomorphism(mut self, source: u32, target: u32, images: &[&str]) -> Net {
        let images = images.iter().map(|image| vec![(0, word(image))]).collect();
        self.network.maps.push(Map::new(source, target, 1, images));
        self
    }

    pub fn store(&mut self, expressions: Vec<Expression>) -> u32 {
        self.network.lists.push((self.group, expressions));
        self.network.lists.len() as u32 - 1
    }

    pub fn represent(&mut self, representation: Representation) -> u32 {
        self.network.representations.push((self.group, representation));
        self.network.representations.len() as u32 - 1
    }

    pub fn infer<const N: usize>(
        mut self,
        lists: [&str; N],
        inference: impl FnOnce([u32; N]) -> Inference,
    ) -> Net {
        let numbers = lists.map(|text| self.store(list(text)));
        self.network.inferences.push(inference(numbers));
        self
    }

    pub fn leaf(self, a: &str, b: &str, argument: Argument) -> Net {
        self.infer([a, b], |[a, b]| Inference::Leaf { a, b, argument })
    }

    /// A leaf that shows each expression to be 1, by the fact of that step.
    pub fn trivial(self, a: &str, steps: &[Step]) -> Net {
        let first = 1 + self.presentation().relations.len() as u32;
        let conclusions = (first..).take(steps.len()).map(Conclusion::Equal).collect();
        self.leaf(a, "", Argument::Facts(derivation(&[], steps), conclusions))
    }

    /// A leaf that shows each expression to be, freely, that word in those of B.
    pub fn spelt(self, a: &str, b: &str, words: &[&str]) -> Net {
        let conclusions = words.iter().map(|w| Conclusion::Member(vec![(0, word(w))])).collect();
        self.leaf(a, b, Argument::Facts(Derivation::default(), conclusions))
    }

    pub fn outside(self, a: &str, b: &str, action: Action) -> Net {
        self.leaf(a, b, Argument::Action(action))
    }

    pub fn order_leaf(self, argument: Argument) -> Net {
        let group = self.group;
        self.infer([], |[]| Inference::OrderLeaf { group, argument })
    }

    pub fn triangle(self, a: &str, b: &str, c: &str) -> Net {
        self.infer([a, b, c], |[a, b, c]| Inference::Triangle { a, b, c })
    }

    pub fn power(self, a: &str, exponent: impl ToString) -> Net {
        self.infer([a], |[a]| Inference::Power { a, exponent: big(&exponent.to_string()) })
    }

    /// Gives high[[u] : 1] = n, where uⁿ is known to be 1.
    pub fn at_most(self, u: &str, n: impl ToString) -> Net {
        let n = n.to_string();
        self.power(u, &n).triangle(u, &format!("({u})^{n}"), "")
    }

    pub fn period(self, a: &str, b: &str, period: u32) -> Net {
        self.infer([a, b], |[a, b]| Inference::Period { a, b, period })
    }

    pub fn normalises(self, a: &str, b: &str, c: &str) -> Net {
        self.infer([a, b, c], |[a, b, c]| Inference::Normalises { a, b, c })
    }

    pub fn centralises(self, a: &str, b: &str, c: &str) -> Net {
        self.infer([a, b, c], |[a, b, c]| Inference::Centralises { a, b, c })
    }

    pub fn transfer(self, map: u32, a: &str, b: &str) -> Net {
        self.infer([a, b], |[a, b]| Inference::Transfer { map, a, b })
    }

    pub fn cosets(self, [a, b, loops]: [&str; 3], moves: &[(i32, u32)], exact: bool) -> Net {
        let moves = moves.to_vec();
        self.infer([a, b, loops], |[a, b, loops]| Inference::Cosets { a, b, loops, moves, exact })
    }

    /// Gives the true [A : B], as the high alone or as both bounds.
    pub fn enumerate(self, a: &str, b: &str, exact: bool) -> Net {
        let moves = super::enumerator::moves(self.presentation(), &list(b));
        self.cosets([a, b, ""], &moves, exact)
    }

    pub fn orbit(mut self, action: Action, point: u32, a: &str, b: &str) -> Net {
        let representation = self.represent(Representation::Action(action));
        self.infer([a, b], |[a, b]| Inference::Orbit { representation, point, a, b })
    }

    pub fn matrix_trace(mut self, matrices: Matrices, a: &str) -> Net {
        let representation = self.represent(Representation::Matrices(matrices));
        self.infer([a], |[a]| Inference::MatrixTrace { representation, a })
    }

    pub fn one_relator(self, a: &str) -> Net {
        self.infer([a], |[a]| Inference::OneRelator { a })
    }

    pub fn diagonal(self, operations: &[Operation]) -> Net {
        let (group, operations) = (self.group, operations.to_vec());
        self.infer([], |[]| Inference::Diagonal { group, operations })
    }

    pub fn isomorphism(self, forth: u32, back: u32) -> Net {
        self.infer([], |[]| Inference::Isomorphism { forth, back })
    }

    pub fn presents(self, forth: u32, back: u32, a: &str) -> Net {
        self.infer([a], |[a]| Inference::Presents { forth, back, a })
    }

    pub fn certificate(&self, claims: Vec<(Question, Finding)>) -> Certificate {
        let mut network = self.network.clone();
        let listed = (0..claims.len() as u32).collect();
        let questions;
        (questions, network.findings) = claims.into_iter().unzip();
        let proof = Proof::new(listed, v2::Argument::Network(network));
        Certificate::new(Structure::Group(self.stated.clone()), questions, vec![proof])
    }

    pub fn find(&self, question: Question, finding: Finding) -> String {
        judge(&self.certificate(vec![(question, finding)]))
    }

    pub fn ask(&self, question: Question) -> String {
        self.find(question, Finding::Bounds)
    }

    /// "yes" if the network meets its conditions.
    pub fn verdict(&self) -> String {
        self.ask(member("1", ""))
    }
}

pub fn judge(certificate: &Certificate) -> String {
    summary(check(&encode(certificate), modest()))
}

pub fn row(to: u32, from: u32, factor: i64) -> Operation {
    Operation::Row { to, from, factor: int(factor) }
}

pub fn column(to: u32, from: u32, factor: i64) -> Operation {
    Operation::Column { to, from, factor: int(factor) }
}
