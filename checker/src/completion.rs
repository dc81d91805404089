//! Convergent term rewriting systems, by Knuth and Bendix's test of the critical pairs.

use crate::prelude::*;
use crate::{lemmas::Lemmas, order::Order};

/// Rules that decrease, so that no left side is a variable and rewriting ends.
struct Rules<'a> {
    theory: Theory<'a>,
    rules: &'a [Equation],
    /// The numbers of the rules, by the first node of the left side.
    by_head: HashMap<Node, Vec<usize>>,
}

/// The sides of a rule with its variables renumbered to be all even, or all odd.
fn renamed((left, right): &Equation, odd: bool) -> Result<[Term; 2]> {
    let numbers = variables(&[left, right])?;
    let rename = |node: &Node| {
        let Node::Variable(variable) = node else { return Ok(*node) };
        let number = 2 * present(numbers.get(variable))? + usize::from(odd);
        Ok(Node::Variable(present(u32::try_from(number).ok())?))
    };
    Ok([List::collect(left.iter().map(rename))?, List::collect(right.iter().map(rename))?])
}

impl Rules<'_> {
    fn starting_with(&self, head: &Node) -> &[usize] {
        self.by_head.get(head).map_or(&[], |rules| rules)
    }

    /// Rewrites from the right: every subterm that starts at `normal` or later is irreducible.
    fn normal_form(&self, term: &[Node]) -> Result<Term> {
        let (mut term, mut normal) = (List::concat(&[term])?, term.len());
        while normal > 0 {
            normal -= 1;
            for rule in self.starting_with(term.at(normal)?) {
                let (left, right) = self.rules.at(*rule)?;
                if let Some((bindings, end)) = self.theory.matching(left, &term, normal)? {
                    let replacement = instance(right, &bindings)?;
                    term.replace(normal..end, &replacement)?;
                    normal += replacement.len();
                    break;
                }
            }
        }
        Ok(term)
    }

    fn joins(&self, left: &[Node], right: &[Node]) -> Result<bool> {
        Ok(self.normal_form(left)? == self.normal_form(right)?)
    }

    /// Robinson's algorithm. Gives a most general unifier as bindings to be applied in turn.
    fn unify(&self, s: &[Node], t: &[Node]) -> Result<Option<List<(u32, Term)>>> {
        let (mut s, mut t, mut unifier) = (List::concat(&[s])?, List::concat(&[t])?, List::new());
        while let Some(place) = s.iter().zip(t.iter()).position(|(a, b)| a != b) {
            let (x, value) = match (*s.at(place)?, *t.at(place)?) {
                (Node::Variable(x), _) => (x, self.theory.subterm(&t, place)?),
                (_, Node::Variable(x)) => (x, self.theory.subterm(&s, place)?),
                _ => return Ok(None),
            };
            if value.contains(&Node::Variable(x)) {
                return Ok(None);
            }
            let binding = Bindings::from([(x, value)]);
            unifier.push((x, List::concat(&[value])?))?;
            (s, t) = (instance(&s, &binding)?, instance(&t, &binding)?);
        }
        Ok(Some(unifier))
    }

    /// Checks K5 for the overlaps of all rules, renamed apart, on the left side of this one.
    fn critical_pairs(&self, [left, right]: &[Term; 2], others: &[[Term; 2]]) -> Result {
        for (start, head) in left.iter().enumerate() {
            for other in self.starting_with(head) {
                let subterm = self.theory.subterm(left, start)?;
                let [other_left, other_right] = others.at(*other)?;
                let Some(unifier) = self.unify(subterm, other_left)? else { continue };
                let (mut s, mut t) = (List::concat(&[right])?, List::concat(&[left])?);
                t.replace(start..start + subterm.len(), other_right)?;
                for (variable, value) in unifier.iter() {
                    let binding = Bindings::from([(*variable, &**value)]);
                    (s, t) = (instance(&s, &binding)?, instance(&t, &binding)?);
                }
                let joins = ensure(self.joins(&s, &t)?, "K5", "the critical pair does not join");
                within(format_args!("with rule {other} at node {start}"), joins)?;
            }
        }
        spend(left.len())
    }
}

/// Checks K1 to K6.
fn convergent<'a>(theory: Theory<'a>, completion: &'a Completion) -> Result<Rules<'a>> {
    let Completion { order, ranks, rules, .. } = completion;
    let order = Order::new(theory, order, ranks)?;
    let mut by_head: HashMap<Node, Vec<usize>> = HashMap::new();
    let odd = each("rule", rules.iter().enumerate(), |(number, rule @ (left, right))| {
        let decreases = order.greater(theory.whole(left)?, theory.whole(right)?)?;
        ensure(decreases, "K4", "it does not decrease")?;
        by_head.entry(*left.at(0)?).or_default().push(number);
        renamed(rule, true)
    })?;
    let system = Rules { theory, rules, by_head };
    each("rule", rules, |rule| system.critical_pairs(&renamed(rule, false)?, &odd))?;
    each("axiom", theory.axioms, |(left, right)| {
        ensure(system.joins(left, right)?, "K6", "the sides have different normal forms")
    })?;
    Ok(system)
}

pub fn completion(theory: Theory, completion: &Completion, asked: Asked) -> Answers {
    let system = convergent(theory, completion)?;
    if let Some((chains, cited)) = &completion.lemmas {
        let lemmas = Lemmas::derive(theory, chains)?;
        one_each(cited, system.rules.len(), "lemmas for rules")?;
        each("rule", system.rules.iter().zip(cited), |((left, right), lemma)| {
            ensure(lemmas.sides(*lemma)? == [left, right], "K7", "the lemma is not the rule")
        })?;
    }
    each("claim", asked, |question| match question {
        Question::Convergent => {
            ensure(completion.lemmas.is_some(), "K7", "the rules are not derived")?;
            Ok(Answer::Yes)
        }
        Question::Follows(goals) => {
            each("goal", goals, |(left, right)| {
                ensure(variables(&[left, right])?.is_empty(), "K8", "it has a variable")?;
                ensure(!system.joins(left, right)?, "K9", "the sides have the same normal form")
            })?;
            Ok(Answer::No)
        }
        _ => unsuited(),
    })
}
