//! A statement of any of the languages, as its grammar has parsed it.
//!
//! Nodes cite each other by number, so that dropping a deep tree takes no stack.

use crate::syntax::error::SyntaxError;
use num_bigint::BigInt;
use std::fmt::Display;
use std::ops::Range;

pub(super) type Span = Range<usize>;

/// Why a part of a script has no value.
#[derive(Clone)]
pub(super) enum Fault {
    /// It is not understood, which may not matter. It is worded in full only if it is reported.
    Unclear(Span, String),
    /// The script is refused, whatever else it says.
    Fatal(SyntaxError),
}

pub(super) type Understood<T> = Result<T, Fault>;

pub(super) fn unclear<T>(span: &Span, cause: impl Display) -> Understood<T> {
    Err(Fault::Unclear(span.clone(), cause.to_string()))
}

impl From<SyntaxError> for Fault {
    fn from(error: SyntaxError) -> Self {
        Fault::Fatal(error)
    }
}

#[derive(Clone, Copy)]
pub(super) struct NodeId(pub(super) usize);

pub(super) struct Node<'a> {
    pub(super) form: Form<'a>,
    pub(super) span: Span,
}

pub(super) enum Form<'a> {
    Number(BigInt),
    Text(&'a str),
    Name(&'a str),
    List(Vec<NodeId>),
    /// `(u, v)`: a commutator in Magma, and a list in Python and Julia.
    Tuple(Vec<NodeId>),
    /// The first number, perhaps the second, and the last.
    Range(NodeId, Option<NodeId>, NodeId),
    /// `[body for name in list]`.
    Each {
        name: &'a str,
        list: NodeId,
        body: NodeId,
    },
    /// `name -> body`.
    Lambda(&'a str, NodeId),
    /// GAP's `function() … end`.
    Function(Vec<Statement<'a>>),
    Call(NodeId, Vec<NodeId>),
    /// Python's `name=value`, among arguments.
    Keyword(&'a str, NodeId),
    /// Magma's `name<head | items>`.
    Constructor {
        name: &'a str,
        head: Vec<NodeId>,
        items: Vec<NodeId>,
    },
    /// `x.1`, `x.name` or `x.(i)`.
    Field(NodeId, NodeId),
    Index(NodeId, NodeId),
    Prefix(Prefix, NodeId),
    /// Operators of one strength, which group to the left.
    Chain(NodeId, Vec<(Infix, NodeId)>),
    Power(NodeId, NodeId),
    Equation(Vec<NodeId>),
    Member(NodeId, NodeId),
    /// An item that is not in the language. It may be in the notation that people type.
    Foreign(Fault),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Prefix {
    Minus,
    /// Python's inverse, and Magma's reference to a variable.
    Tilde,
    /// Magma's `#`.
    Cardinality,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Infix {
    Plus,
    Minus,
    Times,
    Over,
    Quotient,
    Remainder,
    /// Magma's `cat` and `join`.
    Concatenate,
}

pub(super) struct Statement<'a> {
    pub(super) action: Action<'a>,
    pub(super) span: Span,
}

pub(super) enum Action<'a> {
    Assign(Target<'a>, NodeId),
    /// Python's `x += y`, or Magma's `x cat:= y`.
    Update(&'a str, Infix, NodeId),
    /// Expressions whose values are shown.
    Show(Vec<NodeId>),
    Return(NodeId),
    Local(Vec<&'a str>),
    /// An import from the language's own library.
    Import,
    Quit,
}

pub(super) enum Target<'a> {
    /// A variable, and any names for the generators: `G<a, b>` or `G.<a, b>`.
    Variable(&'a str, Vec<&'a str>),
    /// `list[index]`.
    Entry(&'a str, NodeId),
    Several(Vec<Target<'a>>),
}
