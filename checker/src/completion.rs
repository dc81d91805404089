//! Convergent term rewriting systems, by Knuth and Bendix's test of the critical pairs.

use crate::{lemmas, order, prelude::*};

/// Whether two terms in a row have the same normal form. The rules decrease, so this ends.
fn joins(theory: Theory, rules: &[Equation], mut term: Term) -> Result<bool> {
    // Every subterm that starts at this node or later is irreducible.
    let mut normal = term.len();
    while normal > 0 {
        normal -= 1;
        spend(rules.len())?;
        let head = *term.at(normal)?;
        for (left, right) in rules.iter().filter(|(left, _)| left.first() == Some(&head)) {
            if let Some((bindings, end)) = theory.matching(left, &term, normal)? {
                let replacement = instance(right, &bindings)?;
                term.replace(normal..end, &replacement)?;
                normal += replacement.len();
                break;
            }
        }
    }
    let first = theory.subterm(&term, 0)?;
    Ok(first == term.at(first.len()..)?)
}

/// Robinson's algorithm. A row of terms starts with one that is to be unified with t; gives the
/// rest of the row under a most general unifier.
fn unify(theory: Theory, mut row: Term, mut t: Term) -> Result<Option<Term>> {
    while let Some(place) = row.iter().zip(t.iter()).position(|(a, b)| a != b) {
        let (x, value) = match (*row.at(place)?, *t.at(place)?) {
            (Node::Variable(x), _) => (x, theory.subterm(&t, place)?),
            (_, Node::Variable(x)) => (x, theory.subterm(&row, place)?),
            _ => return Ok(None),
        };
        if value.contains(&Node::Variable(x)) {
            return Ok(None);
        }
        let binding = Bindings::from([(x, value)]);
        (row, t) = (instance(&row, &binding)?, instance(&t, &binding)?);
    }
    List::concat(&[row.at(t.len()..)?]).map(Some)
}

/// Checks K5 for the overlaps of all rules on the left side of this one, which is given as its two
/// sides in a row, and has no variable of the others.
fn critical_pairs(theory: Theory, rules: &[Equation], rule: &[Node]) -> Result {
    for (start, head) in theory.subterm(rule, 0)?.iter().enumerate() {
        spend(rules.len())?;
        let others = rules.iter().enumerate().filter(|(_, (left, _))| left.first() == Some(head));
        for (other, (left, right)) in others {
            let subterm = theory.subterm(rule, start)?;
            let (before, after) = (rule.at(..start)?, rule.at(start + subterm.len()..)?);
            // After the subterm comes the pair: this rule, with the other one applied there.
            let row = List::concat(&[subterm, before, right, after])?;
            let Some(pair) = unify(theory, row, List::concat(&[left])?)? else { continue };
            let k5 = ensure(joins(theory, rules, pair)?, "K5", "the critical pair does not join");
            within(format_args!("with rule {other} at node {start}"), k5)?;
        }
    }
    Ok(())
}

pub fn completion(theory: Theory, completion: &Completion, asked: Asked) -> Answers {
    order::admissible(theory, completion)?;
    // From here on no left side is a variable, and the variables of each rule are 0, 1, ….
    let rules = &each("rule", &completion.rules, |rule @ (left, right)| {
        let greater = order::greater(theory, completion, theory.whole(left)?, theory.whole(right)?);
        ensure(greater?, "K4", "it does not decrease")?;
        let (sides, _) = renumbered(rule, 0)?;
        Ok((sides.at(..left.len())?.to_vec(), sides.at(left.len()..)?.to_vec()))
    })?;
    // A rule has fewer variables than its left side has nodes.
    let unused = rules.iter().map(|(left, _)| left.len()).max().unwrap_or(0);
    each("rule", rules, |rule| critical_pairs(theory, rules, &renumbered(rule, unused)?.0))?;
    each("axiom", theory.axioms, |(left, right)| {
        let sides = List::concat(&[left, right])?;
        ensure(joins(theory, rules, sides)?, "K6", "the sides have different normal forms")
    })?;
    if let Some((chains, cited)) = &completion.lemmas {
        let lemmas = lemmas::derive(theory, chains)?;
        one_each(cited, rules.len(), "lemmas for rules")?;
        each("rule", completion.rules.iter().zip(cited), |((left, right), lemma)| {
            let [s, t] = cite(&lemmas, *lemma, "lemma")?;
            ensure(**s == **left && **t == **right, "K7", "the lemma is not the rule")
        })?;
    }
    each("claim", asked, |question| match question {
        Question::Convergent => {
            ensure(completion.lemmas.is_some(), "K7", "the rules are not derived")?;
            Ok(Answer::Yes)
        }
        Question::Follows(goals) => {
            each("goal", goals, |goal| {
                let (sides, variables) = renumbered(goal, 0)?;
                ensure(variables == 0, "K8", "it has a variable")?;
                ensure(!joins(theory, rules, sides)?, "K9", "the sides have the same normal form")
            })?;
            Ok(Answer::No)
        }
        _ => unsuited(),
    })
}
