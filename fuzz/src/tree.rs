//! A certificate as a tree without types, which can be changed anywhere and written as bytes.

use dehn_format::v2::{Certificate, decode};
use serde::ser::{self, Impossible, Serialize, Serializer};
use std::any::type_name;
use std::fmt::Error;

#[derive(Clone)]
pub struct Tree {
    /// The name of its type. A tree may take the place of another of its kind.
    pub kind: &'static str,
    pub shape: Shape,
    pub items: Vec<Tree>,
}

#[derive(Clone)]
pub enum Shape {
    /// A `u32`, or the zigzag of an `i32`.
    Number(u32),
    /// A byte of an `Int`.
    Digit(u32),
    Flag(bool),
    Text(String),
    List,
    /// A record, or the alternative of this number.
    Fields(Option<u32>),
}

impl Tree {
    pub fn of<T: Serialize + ?Sized>(value: &T) -> Tree {
        let tree = value.serialize(Planter).expect("a certificate has only these shapes");
        Tree { kind: type_name::<T>(), ..tree }
    }

    /// In preorder.
    pub fn nodes(&self) -> Vec<&Tree> {
        let (mut nodes, mut stack) = (Vec::new(), vec![self]);
        while let Some(node) = stack.pop() {
            nodes.push(node);
            stack.extend(node.items.iter().rev());
        }
        nodes
    }

    pub fn node_mut(&mut self, number: usize) -> Option<&mut Tree> {
        let mut stack = vec![self];
        for _ in 0..number {
            let node = stack.pop()?;
            stack.extend(node.items.iter_mut().rev());
        }
        stack.pop()
    }

    /// The bytes of a whole [`Certificate`], in the one version under which they decode.
    pub fn file(&self) -> Option<Vec<u8>> {
        assert_eq!(self.kind, type_name::<Certificate>());
        let mut body = Vec::new();
        for node in self.nodes() {
            match &node.shape {
                Shape::Number(n) | Shape::Fields(Some(n)) => number(*n, &mut body),
                Shape::Digit(digit) => body.push(*digit as u8),
                Shape::Flag(flag) => body.push((*flag).into()),
                Shape::Text(text) => {
                    number(text.len() as u32, &mut body);
                    body.extend(text.bytes());
                }
                Shape::List => number(node.items.len() as u32, &mut body),
                Shape::Fields(None) => {}
            }
        }
        let files = [b"DEHN\x01", b"DEHN\x02"].map(|header| [&header[..], &body].concat());
        files.into_iter().find(|file| decode(file).is_ok())
    }

    fn with<T: Serialize + ?Sized>(mut self, item: &T) -> Tree {
        self.items.push(Tree::of(item));
        self
    }
}

fn number(n: u32, bytes: &mut Vec<u8>) {
    match n {
        ..251 => bytes.push(n as u8),
        251..0x10000 => bytes.extend([251].into_iter().chain((n as u16).to_le_bytes())),
        _ => bytes.extend([252].into_iter().chain(n.to_le_bytes())),
    }
}

fn node(shape: Shape) -> Result<Tree, Error> {
    Ok(Tree { kind: "", shape, items: Vec::new() })
}

struct Planter;

type Name = &'static str;

macro_rules! methods {
    ($($method:ident $(<$t:ident>)? ($($name:tt: $type:ty),*) => $tree:expr;)*) => {
        $(fn $method $(<$t: Serialize + ?Sized>)? (self, $($name: $type),*) -> Result<Tree, Error> {
            $tree
        })*
    };
}

macro_rules! unused {
    ($($method:ident($($type:ty),*)),*) => {
        $(fn $method(self, $(_: $type),*) -> Result<Tree, Error> { Err(Error) })*
    };
}

impl Serializer for Planter {
    type Ok = Tree;
    type Error = Error;
    type SerializeSeq = Tree;
    type SerializeTuple = Tree;
    type SerializeTupleStruct = Impossible<Tree, Error>;
    type SerializeTupleVariant = Tree;
    type SerializeMap = Impossible<Tree, Error>;
    type SerializeStruct = Tree;
    type SerializeStructVariant = Tree;

    methods! {
        serialize_bool(flag: bool) => node(Shape::Flag(flag));
        serialize_u8(digit: u8) => node(Shape::Digit(digit.into()));
        serialize_u32(n: u32) => node(Shape::Number(n));
        serialize_i32(n: i32) => node(Shape::Number(((n << 1) ^ (n >> 31)).cast_unsigned()));
        serialize_str(text: &str) => node(Shape::Text(text.into()));
        serialize_seq(_: Option<usize>) => node(Shape::List);
        serialize_none() => node(Shape::Fields(Some(0)));
        serialize_some<T>(item: &T) => Ok(node(Shape::Fields(Some(1)))?.with(item));
        serialize_tuple(_: usize) => node(Shape::Fields(None));
        serialize_struct(_: Name, _: usize) => node(Shape::Fields(None));
        serialize_newtype_struct<T>(_: Name, item: &T) => item.serialize(Planter);
        serialize_unit_variant(_: Name, n: u32, _: Name) => node(Shape::Fields(Some(n)));
        serialize_tuple_variant(_: Name, n: u32, _: Name, _: usize) => node(Shape::Fields(Some(n)));
        serialize_struct_variant(_: Name, n: u32, _: Name, _: usize) => node(Shape::Fields(Some(n)));
        serialize_newtype_variant<T>(_: Name, n: u32, _: Name, item: &T) =>
            Ok(node(Shape::Fields(Some(n)))?.with(item));
    }

    unused! {
        serialize_i8(i8), serialize_i16(i16), serialize_i64(i64), serialize_u16(u16),
        serialize_u64(u64), serialize_f32(f32), serialize_f64(f64), serialize_char(char),
        serialize_bytes(&[u8]), serialize_unit(), serialize_unit_struct(Name)
    }

    fn serialize_tuple_struct(self, _: Name, _: usize) -> Result<Impossible<Tree, Error>, Error> {
        Err(Error)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Impossible<Tree, Error>, Error> {
        Err(Error)
    }
}

macro_rules! containers {
    ($($container:ident::$method:ident($($name:ty)?)),*) => {
        $(impl ser::$container for Tree {
            type Ok = Tree;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $(_: $name,)? item: &T) -> Result<(), Error> {
                self.items.push(Tree::of(item));
                Ok(())
            }

            fn end(self) -> Result<Tree, Error> {
                Ok(self)
            }
        })*
    };
}

containers! {
    SerializeSeq::serialize_element(), SerializeTuple::serialize_element(),
    SerializeTupleVariant::serialize_field(), SerializeStruct::serialize_field(Name),
    SerializeStructVariant::serialize_field(Name)
}
