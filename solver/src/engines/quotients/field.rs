//! Small finite fields, without division.
//!
//! An element is a number whose digits, in the base of the characteristic, are the coefficients of
//! a polynomial. So 0 and 1 are themselves, and a prime field has its residues.

/// Up to here, `FiniteField::reduce` is exact.
pub(super) const MAX_PRIME: u32 = 1200;
/// The largest field that is not prime. Its elements fit into bytes.
pub(super) const MAX_POWER: u32 = 256;
const ROW: usize = MAX_POWER as usize;

type Table = Vec<[u8; ROW]>;

pub(super) struct FiniteField {
    pub(super) size: u32,
    characteristic: u32,
    reciprocal: u64,
    /// The sums and the products, unless the size is a prime.
    tables: Option<[Table; 2]>,
    negative: Vec<u32>,
    inverse: Vec<u32>,
    logarithm: Vec<u32>,
    square_root: Vec<Option<u32>>,
    /// For each t, a solution of u² + u = t.
    quadratic_root: Vec<Option<u32>>,
}

/// The prime of which this is a power, if there is one.
pub(super) fn characteristic(size: u32) -> Option<u32> {
    let p = (2..=size).find(|p| size.is_multiple_of(*p))?;
    (p.pow(size.ilog(p)) == size).then_some(p)
}

/// x + times · y, digit by digit.
fn combine(p: u32, mut x: u32, times: u32, mut y: u32) -> u32 {
    let (mut sum, mut place) = (0, 1);
    while x > 0 || y > 0 {
        sum += place * ((x % p + times * (y % p)) % p);
        (x, y, place) = (x / p, y / p, place * p);
    }
    sum
}

/// The powers of the unknown, modulo the first polynomial for which they are all the units.
fn units(p: u32, size: u32) -> Vec<u32> {
    let top = size / p;
    let powers = |tail: u32| -> Vec<u32> {
        let next = |x: &u32| Some(combine(p, x % top * p, x / top, tail)).filter(|x| *x != 1);
        std::iter::successors(Some(1), next).take(size as usize).collect()
    };
    (1..size).map(powers).find(|powers| powers.len() + 1 == size as usize).unwrap_or_default()
}

impl FiniteField {
    /// The size is a prime below `MAX_PRIME`, or a power of one up to `MAX_POWER`.
    pub(super) fn new(size: u32) -> FiniteField {
        let p = characteristic(size).unwrap_or(size);
        let units = units(p, size);
        let mut logarithm = vec![0; size as usize];
        (0..).zip(&units).for_each(|(n, unit)| logarithm[*unit as usize] = n);
        let power = |n: u32| units[n as usize % units.len()];
        let log = |x: u32| logarithm[x as usize];
        let table = |operation: &dyn Fn(u32, u32) -> u32| -> Table {
            let entry = |x, y| if y < size { operation(x, y) as u8 } else { 0 };
            (0..size).map(|x| std::array::from_fn(|y| entry(x, y as u32))).collect()
        };
        let product = |x, y| if x == 0 || y == 0 { 0 } else { power(log(x) + log(y)) };
        let (mut square_root, mut quadratic_root) =
            (vec![None; size as usize], vec![None; size as usize]);
        for x in 0..size {
            square_root[product(x, x) as usize] = Some(x);
            quadratic_root[combine(p, product(x, x), 1, x) as usize] = Some(x);
        }
        FiniteField {
            size,
            characteristic: p,
            reciprocal: (1u64 << 40).div_ceil(size.into()),
            tables: (p < size).then(|| [table(&|x, y| combine(p, x, 1, y)), table(&product)]),
            negative: (0..size).map(|x| combine(p, 0, p - 1, x)).collect(),
            inverse: (0..size).map(|x| power(size - 1 - log(x))).collect(),
            logarithm,
            square_root,
            quadratic_root,
        }
    }

    #[inline(always)]
    fn reduce(&self, x: u32) -> u32 {
        x - self.size * ((u64::from(x) * self.reciprocal) >> 40) as u32
    }

    /// ab + cd
    #[inline(always)]
    pub(super) fn dot(&self, a: u32, b: u32, c: u32, d: u32) -> u32 {
        let Some([sums, products]) = &self.tables else { return self.reduce(a * b + c * d) };
        let product = |x: u32, y: u32| usize::from(products[x as usize][y as usize % ROW]);
        sums[product(a, b)][product(c, d)].into()
    }

    #[inline(always)]
    pub(super) fn product(&self, x: u32, y: u32) -> u32 {
        self.dot(x, y, 0, 0)
    }

    #[inline(always)]
    pub(super) fn sum(&self, x: u32, y: u32) -> u32 {
        self.dot(x, 1, y, 1)
    }

    #[inline(always)]
    pub(super) fn negative(&self, x: u32) -> u32 {
        self.negative[x as usize]
    }

    /// x/y, where y is not 0.
    #[inline(always)]
    pub(super) fn quotient(&self, x: u32, y: u32) -> u32 {
        self.product(x, self.inverse[y as usize])
    }

    /// To the base of a fixed generator of the units.
    pub(super) fn logarithm(&self, unit: u32) -> u32 {
        self.logarithm[unit as usize]
    }

    #[inline(always)]
    pub(super) fn square_root(&self, x: u32) -> Option<u32> {
        self.square_root[x as usize]
    }

    /// A solution of x² + linear · x = value, in any characteristic.
    #[inline(always)]
    pub(super) fn solve(&self, linear: u32, value: u32) -> Option<u32> {
        if linear == 0 {
            return self.square_root(value);
        }
        let scaled = self.quotient(value, self.product(linear, linear));
        Some(self.product(linear, self.quadratic_root[scaled as usize]?))
    }

    /// One element of each pair ±x.
    pub(super) fn up_to_sign(&self) -> Vec<u32> {
        (0..self.size).filter(|x| *x <= self.negative(*x)).collect()
    }

    /// Whether no automorphism of the field sends ±x to a smaller element.
    pub(super) fn is_least_conjugate(&self, x: u32) -> bool {
        let frobenius = |y: u32| (1..self.characteristic).fold(y, |z, _| self.product(z, y));
        let mut conjugate = x;
        (1..self.size.ilog(self.characteristic)).all(|_| {
            conjugate = frobenius(conjugate);
            x <= conjugate.min(self.negative(conjugate))
        })
    }
}
