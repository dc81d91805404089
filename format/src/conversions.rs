//! Between the types of version 1 and those of version 2.

use crate::v2;

/// Each value of version 1 is one of version 2. The way back returns what it cannot convert.
macro_rules! shared_variants {
    ($name:ident { $($variant:ident $(($($field:ident),*))?,)* }) => {
        impl From<crate::$name> for v2::$name {
            fn from(old: crate::$name) -> Self {
                match old {
                    $(crate::$name::$variant $(($($field),*))? => Self::$variant $(($($field),*))?,)*
                }
            }
        }

        impl TryFrom<v2::$name> for crate::$name {
            type Error = v2::$name;

            fn try_from(new: v2::$name) -> Result<Self, v2::$name> {
                match new {
                    $(v2::$name::$variant $(($($field),*))? => Ok(Self::$variant $(($($field),*))?),)*
                    new => Err(new),
                }
            }
        }
    };
}

shared_variants!(Structure {
    Group(presentation),
    Monoid(presentation),
    Theory(symbols, axioms),
});

shared_variants!(Question {
    Equal(left, right),
    Member(element, subgroup),
    Order,
    Exists(unknowns, left, right),
    Follows(goals),
    Convergent,
});

shared_variants!(Argument {
    Facts(derivation, conclusions),
    Action(action),
    Matrices(matrices),
    Trace(trace),
    Rewriting(system),
    Cosets(enumeration),
    Solution(values),
    Unsolvable(substitutions, obstruction),
    Lemmas(chains, instances),
    Model(model),
    Completion(completion),
});

impl From<crate::Proof> for v2::Proof {
    fn from(old: crate::Proof) -> Self {
        v2::Proof::new(old.questions, old.argument.into())
    }
}

impl From<crate::Certificate> for v2::Certificate {
    fn from(old: crate::Certificate) -> Self {
        v2::Certificate {
            structure: old.structure.into(),
            questions: old.questions.into_iter().map(Into::into).collect(),
            proofs: old.proofs.into_iter().map(Into::into).collect(),
            annotations: old.annotations,
        }
    }
}
