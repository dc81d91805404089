//! What a network's groups, subgroups and maps are called. Each gets its name when it is first used.

use crate::export::brief::join;
use crate::export::prose::document::math;
use crate::plural::counted;
use crate::proof::evidence::Evidence;
use crate::proof::{GroupId, ListId, MapId};
use crate::syntax::{show_expression, show_presentation};
use dehn_format::v2::{Int, Network, Op, Presentation};
use num_traits::One;
use rustc_hash::{FxHashMap, FxHashSet};

/// A subgroup that takes more characters to write out gets a name.
const MAX_UNNAMED: usize = 32;
/// A group with more generators or relations than this, or such a subgroup, is only described.
const MAX_WRITTEN: usize = 40;
const LISTED: &str = "which the json format lists";

#[derive(Default)]
pub(super) struct Names<'a> {
    /// The generators of all the groups.
    taken: FxHashSet<&'a str>,
    /// For each stem, how many names have been tried.
    tried: FxHashMap<&'static str, usize>,
    groups: FxHashMap<GroupId, String>,
    subgroups: FxHashMap<ListId, String>,
    maps: FxHashMap<MapId, String>,
    /// A sentence for each name that the reader has yet to be told.
    new: Vec<String>,
}

/// Rules build u¹, which a reader would not write.
pub(super) fn without_first_power(mut element: &[Op]) -> &[Op] {
    while let [base @ .., Op::Power(Int(n))] = element
        && n.is_one()
    {
        element = base;
    }
    element
}

pub(super) fn element(generators: &[String], element: &[Op]) -> String {
    show_expression(generators, &[], without_first_power(element))
}

/// The subgroup that these generate.
pub(in crate::export::prose) fn generated(generators: &[String], elements: &[Vec<Op>]) -> String {
    format!("<{}>", join(elements.iter().map(|u| element(generators, u)), ", "))
}

fn described(group @ Presentation { generators, relations }: &Presentation) -> String {
    let generators = match (generators.len(), relations.len()) {
        (..=MAX_WRITTEN, ..=MAX_WRITTEN) => {
            return format!("the group {}", math(show_presentation("", group)));
        }
        (1..=MAX_WRITTEN, _) => math(join(generators, ", ")),
        (count, _) => counted(count, "generator"),
    };
    format!("a group on {generators} with {}, {LISTED}", counted(relations.len(), "relation"))
}

impl<'a> Names<'a> {
    pub(super) fn new(stated: &'a Presentation, network: &'a Network) -> Self {
        let generators = network.groups.iter().chain([stated]).flat_map(|group| &group.generators);
        Names { taken: generators.map(String::as_str).collect(), ..Names::default() }
    }

    pub(super) fn take_new(&mut self) -> Vec<String> {
        std::mem::take(&mut self.new)
    }

    /// The stem, and then the stem with 2, 3, ….
    fn fresh(&mut self, stem: &'static str) -> String {
        let tried = self.tried.entry(stem).or_default();
        loop {
            *tried += 1;
            let name = if *tried == 1 { stem.to_string() } else { format!("{stem}{tried}") };
            if !self.taken.contains(name.as_str()) {
                return name;
            }
        }
    }

    /// The same for a name that lasts only one step, and so can be given again.
    pub(super) fn local(&self, stem: &str) -> String {
        let mut names = [stem.to_string()].into_iter().chain((2..).map(|n| format!("{stem}{n}")));
        names.find(|name| !self.taken.contains(name.as_str())).unwrap_or_default()
    }

    pub(super) fn group(&mut self, evidence: &Evidence, group: GroupId) -> String {
        if !self.groups.contains_key(&group) {
            let (name, meaning) = match group {
                GroupId::STATED => (self.fresh("G"), "the given group".to_string()),
                _ => (self.fresh("K"), described(evidence.group(group))),
            };
            self.new.push(format!("Write {} for {meaning}.", math(&name)));
            self.groups.insert(group, name);
        }
        self.groups[&group].clone()
    }

    /// As a formula, which is `1` or the name of the group where that is right.
    pub(super) fn subgroup(&mut self, evidence: &Evidence, list: ListId) -> String {
        let group = evidence.group_of(list);
        match evidence.ends(group) {
            [_, one] if list == one => return "1".into(),
            [whole, _] if list == whole => return self.group(evidence, group),
            _ => {}
        }
        if !self.subgroups.contains_key(&list) {
            let mut name = generated(&evidence.group(group).generators, evidence.elements(list));
            if name.chars().count() > MAX_UNNAMED {
                let written = std::mem::replace(&mut name, self.fresh("H"));
                let meaning = match evidence.elements(list).len() {
                    ..=MAX_WRITTEN => format!("the subgroup {}", math(written)),
                    count => format!("a subgroup with {count} generators, {LISTED}"),
                };
                self.new.push(format!("Write {} for {meaning}.", math(&name)));
            }
            self.subgroups.insert(list, name);
        }
        self.subgroups[&list].clone()
    }

    /// The step that shows it to be a homomorphism defines it.
    pub(super) fn map(&mut self, map: MapId) -> String {
        if !self.maps.contains_key(&map) {
            let name = self.fresh(if self.maps.len() == 1 { "ψ" } else { "φ" });
            self.maps.insert(map, name);
        }
        self.maps[&map].clone()
    }
}
