//! A naive Todd–Coxeter enumeration for monoids. Whatever it identifies is equal, finished or not.

use crate::plain::Letters;

const MOST_NODES: usize = 3000;

pub struct Graph {
    width: usize,
    edges: Vec<Option<usize>>,
    parent: Vec<usize>,
}

impl Graph {
    /// Starts with the paths of `words` from node 0, of which those in `subgroup` return there.
    pub fn explore(
        alphabet: &[usize],
        relations: &[(Letters, Letters)],
        subgroup: &[Letters],
        words: &[Letters],
    ) -> (Graph, bool) {
        let width = alphabet.last().map_or(0, |last| last + 1);
        let mut graph = Graph { width, edges: vec![None; width], parent: vec![0] };
        for word in subgroup {
            let end = graph.follow(0, word);
            graph.merge(0, end);
        }
        for word in words {
            graph.follow(0, word);
        }
        for node in 0..MOST_NODES {
            if node == graph.parent.len() || graph.parent.len() > MOST_NODES {
                let finished = node == graph.parent.len();
                return (graph, finished);
            }
            if graph.find(node) == node {
                for (left, right) in relations {
                    let ends = (graph.follow(node, left), graph.follow(node, right));
                    graph.merge(ends.0, ends.1);
                }
                for &letter in alphabet {
                    graph.follow(node, &[letter]);
                }
            }
        }
        (graph, false)
    }

    /// The nodes that products of `words` reach from node 0, if no edge is missing. Each comes
    /// with the place of an earlier one, and the word that leads from there.
    pub fn orbit<'a>(&mut self, words: &'a [Letters]) -> Option<Vec<(usize, usize, &'a [usize])>> {
        let mut seen = vec![false; self.parent.len()];
        seen[0] = true;
        let mut reached = vec![(0, 0, &[][..])];
        let mut next = 0;
        while next < reached.len() {
            for word in words {
                let mut node = reached[next].0;
                for letter in word {
                    node = self.find(self.edges[node * self.width + letter]?);
                }
                if !std::mem::replace(&mut seen[node], true) {
                    reached.push((node, next, word));
                }
            }
            next += 1;
        }
        Some(reached)
    }

    /// A word for each node of the orbit.
    pub fn elements(&mut self, generators: &[Letters]) -> Option<Vec<Letters>> {
        let mut elements = vec![Letters::new()];
        for &(_, earlier, word) in &self.orbit(generators)?[1..] {
            elements.push([&elements[earlier], word].concat());
        }
        Some(elements)
    }

    /// Where the word leads, with new nodes as needed.
    pub fn follow(&mut self, from: usize, word: &[usize]) -> usize {
        let mut node = self.find(from);
        for letter in word {
            let fresh = self.parent.len();
            let next = *self.edges[node * self.width + letter].get_or_insert(fresh);
            if next == fresh {
                self.parent.push(fresh);
                self.edges.resize((fresh + 1) * self.width, None);
            }
            node = self.find(next);
        }
        node
    }

    fn find(&mut self, mut node: usize) -> usize {
        while self.parent[node] != node {
            self.parent[node] = self.parent[self.parent[node]];
            node = self.parent[node];
        }
        node
    }

    fn merge(&mut self, a: usize, b: usize) {
        let mut pairs = vec![(a, b)];
        while let Some((a, b)) = pairs.pop() {
            let (a, b) = (self.find(a), self.find(b));
            let (kept, lost) = (a.min(b), a.max(b));
            self.parent[lost] = kept;
            for letter in (0..self.width).filter(|_| kept != lost) {
                if let Some(target) = self.edges[lost * self.width + letter] {
                    pairs.push((
                        *self.edges[kept * self.width + letter].get_or_insert(target),
                        target,
                    ));
                }
            }
        }
    }
}
