//! Small primes, by trial division.

pub(crate) fn is_prime(n: u64) -> bool {
    n > 1 && (2..=n.isqrt()).all(|d| !n.is_multiple_of(d))
}

/// In increasing order.
pub(crate) fn prime_divisors(mut n: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let prime = (2..=n.isqrt()).find(|d| n.is_multiple_of(*d)).or((n > 1).then_some(n))?;
        n /= prime_part(n, prime);
        Some(prime)
    })
}

/// The greatest power of the prime that divides n, which is not 0.
pub(crate) fn prime_part(n: usize, prime: usize) -> usize {
    if n.is_multiple_of(prime) { prime * prime_part(n / prime, prime) } else { 1 }
}
