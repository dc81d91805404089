//! The families of groups that have a standard name, and how those names are written.

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use std::fmt;

/// An order of 0 is infinite. Factors are written in the order of this type.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum GroupName {
    Cyclic(BigInt),
    /// These three have the order of their cyclic subgroup of index 2.
    Dihedral(BigInt),
    Dicyclic(BigInt),
    Semidihedral(BigInt),
    Metacyclic(Metacyclic),
    Alternating(u32),
    Symmetric(u32),
    ProjectiveSpecialLinear(u32),
    SpecialLinear(u32),
    /// These two have the genus.
    Surface(u32),
    NonorientableSurface(u32),
    Triangle([BigInt; 3]),
    ReflectionTriangle([BigInt; 3]),
    BaumslagSolitar(BigInt, BigInt),
    Braid(u32),
    TorusKnot(BigInt, BigInt),
    /// No factor is a product of the same kind. The trivial group is the direct product of none.
    Product(Product, Vec<GroupName>),
}

/// ⟨x, y | xᵐ, yⁿ = xˢ, y⁻¹xy = xʳ⟩
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Metacyclic {
    pub(super) m: BigInt,
    pub(super) n: BigInt,
    pub(super) r: BigInt,
    pub(super) s: BigInt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Product {
    Direct,
    Free,
}

impl Metacyclic {
    /// Its name, if it is not abelian and Hölder's conditions hold. Otherwise x has a smaller order.
    pub(super) fn name(self) -> Option<GroupName> {
        let Metacyclic { m, n, r, s } = self;
        if m.is_zero() {
            // With n = 2 it is a free product, and with n = 0 the Klein bottle's.
            let holds = r == (-1).into() && s.is_zero() && n.is_even() && n > 2.into();
            return holds.then_some(GroupName::Metacyclic(Metacyclic { m, n, r, s }));
        }
        let [r, s] = [r, s].map(|exponent| exponent.mod_floor(&m));
        let fixes_power =
            if n.is_zero() { s.is_zero() } else { (&s * (&r - 1u8)).is_multiple_of(&m) };
        if r.is_one() || !r.gcd(&m).is_one() || !r.modpow(&n, &m).is_one() || !fixes_power {
            return None;
        }
        let inverts = &r + 1 == m;
        let is_two_power = m.magnitude().count_ones() == 1;
        Some(match n == 2.into() {
            true if inverts && s.is_zero() => GroupName::Dihedral(m),
            true if inverts => GroupName::Dicyclic(m),
            true if is_two_power && 2 * (&r + 1) == m && s.is_zero() => GroupName::Semidihedral(m),
            _ => {
                let r = if inverts { (-1).into() } else { r };
                GroupName::Metacyclic(Metacyclic { m, n, r, s })
            }
        })
    }
}

impl GroupName {
    /// The product of these, and for each of its generators the place of that among the factors'.
    pub(super) fn product(kind: Product, factors: Vec<GroupName>) -> (GroupName, Vec<usize>) {
        let flattened = factors.into_iter().flat_map(|factor| match factor {
            GroupName::Product(own, inner) if own == kind || inner.is_empty() => inner,
            factor => vec![factor],
        });
        let mut next = 0;
        let placed = flattened.map(|factor| {
            let first = next;
            next += factor.rank();
            (factor, first..next)
        });
        let (mut factors, places): (Vec<_>, Vec<_>) =
            placed.sorted_by(|x, y| x.0.cmp(&y.0)).unzip();
        let name = match factors.len() {
            0 => GroupName::Product(Product::Direct, factors),
            1 => factors.remove(0),
            _ => GroupName::Product(kind, factors),
        };
        (name, places.into_iter().flatten().collect())
    }

    /// Those of a product. Any other group has none.
    pub(crate) fn factors(&self) -> &[GroupName] {
        if let GroupName::Product(_, factors) = self { factors } else { &[] }
    }

    pub(crate) fn is_abelian(&self) -> bool {
        match self {
            GroupName::Product(Product::Direct, factors) => factors.iter().all(Self::is_abelian),
            name => matches!(name, GroupName::Cyclic(_)),
        }
    }

    /// The name in words, which settles the conventions that differ between books.
    pub(crate) fn title(&self) -> String {
        let family = self.family();
        match (self.to_string().as_str(), family) {
            ("1", _) => "the trivial group".into(),
            ("C2 x C2", _) => "the Klein four-group".into(),
            ("C2 * C2", _) => "the infinite dihedral group".into(),
            ("C2 * C3", _) => "the modular group PSL(2,Z)".into(),
            ("S3", family) => format!("the symmetric group on 3 points, or {family}"),
            ("A4", family) => format!("{family}, or PSL(2,3)"),
            ("A5", family) => format!("{family}, or PSL(2,5)"),
            ("B3", family) => format!("{family}, or the trefoil knot group"),
            ("NonorientableSurface(2)", _) => "the Klein bottle group, or BS(1,-1)".into(),
            (_, family) => family,
        }
    }

    fn family(&self) -> String {
        use GroupName::*;
        let matrices = "2 by 2 matrices of determinant 1 modulo";
        match self {
            Cyclic(n) if n.is_zero() => "the infinite cyclic group".into(),
            Cyclic(n) => format!("the cyclic group of order {n}"),
            Dihedral(m) => format!("the dihedral group of order {}", 2 * m),
            Dicyclic(m) if m.magnitude().count_ones() == 1 => {
                format!("the quaternion group of order {}", 2 * m)
            }
            Dicyclic(m) => format!("the dicyclic group of order {}", 2 * m),
            Semidihedral(m) => format!("the semidihedral group of order {}", 2 * m),
            Metacyclic(self::Metacyclic { m, n, r, s }) => {
                let kind = if s.is_zero() { "the split" } else { "an" };
                let [m, n] = [m, n].map(|order| Cyclic(order.clone()));
                format!("{kind} extension of {m} by {n}, which acts by the power {r}")
            }
            Alternating(n) => format!("the alternating group on {n} points"),
            Symmetric(n) => format!("the symmetric group on {n} points"),
            ProjectiveSpecialLinear(p) => format!("the {matrices} {p}, up to sign"),
            SpecialLinear(p) => format!("the {matrices} {p}"),
            Surface(genus) => format!("the group of the orientable surface of genus {genus}"),
            NonorientableSurface(genus) => {
                format!("the group of the surface with {genus} cross-caps")
            }
            Triangle([p, q, r]) => format!("the rotations of the ({p},{q},{r}) triangle group"),
            ReflectionTriangle([p, q, r]) => {
                format!("the group of reflections in a ({p},{q},{r}) triangle")
            }
            BaumslagSolitar(..) => "a Baumslag–Solitar group".into(),
            Braid(n) => format!("the braid group on {n} strands"),
            TorusKnot(p, q) => format!("the group of the ({p},{q}) torus knot"),
            Product(kind, factors) => {
                let is_free = factors.iter().all(|factor| *factor == Cyclic(BigInt::ZERO));
                let rank = factors.len();
                match kind {
                    self::Product::Direct if is_free => {
                        format!("the free abelian group of rank {rank}")
                    }
                    self::Product::Free if is_free => format!("the free group of rank {rank}"),
                    self::Product::Direct => format!("the direct product of {}", listed(self)),
                    self::Product::Free => format!("the free product of {}", listed(self)),
                }
            }
        }
    }

    /// The factors of a product, with the infinite cyclic ones as one.
    fn gathered(&self) -> Vec<GroupName> {
        let GroupName::Product(kind, factors) = self else { return vec![self.clone()] };
        match factors.iter().take_while(|it| **it == GroupName::Cyclic(BigInt::ZERO)).count() {
            0 | 1 => factors.clone(),
            rank => {
                [&[GroupName::Product(*kind, factors[..rank].to_vec())], &factors[rank..]].concat()
            }
        }
    }
}

fn listed(product: &GroupName) -> String {
    if product.is_abelian() {
        return "cyclic groups".into();
    }
    product.gathered().iter().map(GroupName::family).join(" and ")
}

/// As GAP's `StructureDescription` writes them, where it has the family.
impl fmt::Display for GroupName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        use GroupName::*;
        match self {
            Cyclic(n) if n.is_zero() => write!(f, "Z"),
            Cyclic(n) => write!(f, "C{n}"),
            Dihedral(m) if *m == 3.into() => write!(f, "S3"),
            Dihedral(m) => write!(f, "D{}", 2 * m),
            Dicyclic(m) if m.magnitude().count_ones() == 1 => write!(f, "Q{}", 2 * m),
            Dicyclic(m) => write!(f, "Dic{}", 2 * m),
            Semidihedral(m) => write!(f, "QD{}", 2 * m),
            Metacyclic(self::Metacyclic { m, n, s, .. }) => {
                let sign = if s.is_zero() { ':' } else { '.' };
                write!(f, "{} {sign} {}", Cyclic(m.clone()), Cyclic(n.clone()))
            }
            Alternating(n) => write!(f, "A{n}"),
            Symmetric(n) => write!(f, "S{n}"),
            ProjectiveSpecialLinear(p) => write!(f, "PSL(2,{p})"),
            SpecialLinear(p) => write!(f, "SL(2,{p})"),
            Surface(genus) => write!(f, "Surface({genus})"),
            NonorientableSurface(genus) => write!(f, "NonorientableSurface({genus})"),
            Triangle([p, q, r]) => write!(f, "Triangle({p},{q},{r})"),
            ReflectionTriangle([p, q, r]) => write!(f, "ReflectionTriangle({p},{q},{r})"),
            BaumslagSolitar(m, n) => write!(f, "BS({m},{n})"),
            Braid(n) => write!(f, "B{n}"),
            TorusKnot(p, q) => write!(f, "TorusKnot({p},{q})"),
            Product(_, factors) if factors.is_empty() => write!(f, "1"),
            Product(kind, factors) => match (kind, self.gathered()) {
                (self::Product::Direct, one) if one.len() == 1 => write!(f, "Z^{}", factors.len()),
                (self::Product::Free, one) if one.len() == 1 => write!(f, "F{}", factors.len()),
                (_, factors) => {
                    let enclose =
                        |it: String| if it.contains(' ') { format!("({it})") } else { it };
                    let sign = if *kind == self::Product::Direct { " x " } else { " * " };
                    f.write_str(&factors.iter().map(|it| enclose(it.to_string())).join(sign))
                }
            },
        }
    }
}
