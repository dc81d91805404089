//! What a presentation presents, which decides the words that it has.

use crate::problem::StructureKind;
use dehn_format::v2::{Op, Presentation, Structure};
use num_traits::Zero;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    #[default]
    Group,
    Monoid,
    Semigroup,
}

pub(super) const USE_A_MONOID: &str = "a monoid has the same equalities, and an identity besides";
pub(super) const BARE_RELATOR: &str = "a word alone says that it is 1, and a semigroup has no 1";

impl Kind {
    /// The kind of a structure that has a presentation.
    pub(super) fn of(structure: &Structure) -> Kind {
        match structure {
            Structure::Group(_) => Kind::Group,
            Structure::Semigroup(_) => Kind::Semigroup,
            _ => Kind::Monoid,
        }
    }

    /// The kind of a presentation that does not say, in a text that is taken to be of this kind.
    pub(super) fn presumed(kind: StructureKind) -> Kind {
        match kind {
            StructureKind::Monoid => Kind::Monoid,
            StructureKind::Semigroup => Kind::Semigroup,
            _ => Kind::Group,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Kind::Group => "group",
            Kind::Monoid => "monoid",
            Kind::Semigroup => "semigroup",
        }
    }

    pub(super) fn has_inverses(self) -> bool {
        self == Kind::Group
    }

    pub(super) fn structure(self, presentation: Presentation) -> Structure {
        match self {
            Kind::Group => Structure::Group(presentation),
            Kind::Monoid => Structure::Monoid(presentation),
            Kind::Semigroup => Structure::Semigroup(presentation),
        }
    }

    /// Why a word breaks the condition S8 of `docs/format.md`, if it does.
    pub(super) fn misfit(self, word: &[Op]) -> Option<&'static str> {
        let cause = |op: &Op| match op {
            Op::Product(0) => Some("this needs an identity, and a semigroup has none"),
            Op::Power(n) if n.0.is_zero() => Some("a zeroth power is 1, and a semigroup has no 1"),
            _ => None,
        };
        if self == Kind::Semigroup { word.iter().find_map(cause) } else { None }
    }
}
