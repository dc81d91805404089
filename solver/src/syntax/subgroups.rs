//! Subgroups in questions, and the lines such as `H = <a, b>` that name them.

use super::error::clip;
use super::presentation::{Presented, is_set};
use super::scanner::{Parsed, Scanner};
use super::scope::Value;
use crate::footprint::HeapBytes;
use dehn_format::v2::Expression;

impl Presented {
    pub(super) fn at_subgroup(&self, mut ahead: Scanner) -> bool {
        let name = ahead.peek_name().trim_end_matches('.');
        ahead.peek() == Some('<')
            || self.subgroups.has(name)
            || matches!(self.words.scope.variables.get(name), Some(Value::Subgroup(..)))
    }

    /// `<u, v>`, `<{u, v}>`, or the name that a line or a script gave to a subgroup.
    ///
    /// The name of a line may stand in brackets too.
    pub(super) fn subgroup(&mut self, scanner: &mut Scanner) -> Parsed<Vec<Expression>> {
        if let Some(words) = self.named_subgroup(scanner)? {
            let bytes = words.heap_bytes();
            return scanner.meter().charge(bytes, bytes).map(|()| words);
        }
        if scanner.open("<")?.is_none() {
            let advice = "write its generators, as in `<a, b>`, or name it first by `H = <a, b>`";
            return Err(scanner.expected("a subgroup").with_help(advice));
        }
        let name = scanner.peek_name();
        if self.subgroups.has(name) && !self.words.is_word(name) {
            let generators = self.subgroup(scanner)?;
            return scanner.close(">").map(|()| generators);
        }
        if !(is_set(scanner.rest()) && scanner.open("{")?.is_some()) {
            return scanner.list(">", |scanner| self.words.word(scanner));
        }
        let generators = scanner.list("}", |scanner| self.words.word(scanner))?;
        scanner.close(">").map(|()| generators)
    }

    fn named_subgroup(&self, scanner: &mut Scanner) -> Parsed<Option<Vec<Expression>>> {
        let scope = &self.words.scope;
        let name = scanner.peek_name().trim_end_matches('.');
        let words = match (self.subgroups.generators.get(name), scope.variables.get(name)) {
            (Some(words), _) => words.clone(),
            (_, Some(Value::Subgroup(group, _))) if scope.subject != Some(*group) => {
                return Err(scanner.error_here("this is a subgroup of another group"));
            }
            (_, Some(Value::Subgroup(_, list))) => scope.words(*list),
            _ => return Ok(None),
        };
        scanner.eat(name);
        Ok(Some(words))
    }

    /// Reads `H = <u, v>`, if that is next, and tells whether it was.
    pub(super) fn name_subgroup(&mut self, scanner: &mut Scanner) -> Parsed<bool> {
        let mut ahead = *scanner;
        self.phrase(&mut ahead, "let/subgroup");
        let mut at_name = ahead;
        let Some(name) = ahead.name() else { return Ok(false) };
        ahead.eat(":");
        if !(ahead.eat("=") && ahead.peek() == Some('<')) {
            return Ok(false);
        }
        let inside = ahead.rest().split('>').next().unwrap_or_default();
        if inside.contains(['|', ':']) {
            let advice = "a file holds one structure; to compare two, ask `isomorphic <x | x^2>`";
            return Err(scanner.expected("a question").with_help(advice));
        }
        let is_taken = self.words.alphabet.has_name(name)
            || self.labels.iter().any(|label| label == name)
            || self.words.scope.variables.contains_key(name)
            || self.subgroups.has(name);
        if is_taken {
            let cause = format!("`{}` is in use, and cannot name a subgroup", clip(name));
            return Err(at_name.error_here(cause));
        }
        self.need_group(&ahead, at_name.place(), "a subgroup can be named only in a group")?;
        // A name outlives the symbolic exponents of questions that are replaced.
        let symbolic = self.words.symbolic.take();
        let generators = self.subgroup(&mut ahead);
        self.words.symbolic = symbolic;
        self.subgroups.generators.insert(name.to_string(), generators?);
        self.subgroups.were_passed_over = false;
        *scanner = ahead;
        Ok(true)
    }
}
