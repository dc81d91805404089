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

/// n/p for each prime p that divides n. An element has order n if it is 1 at n and at none of these.
pub(crate) fn greatest_divisors(n: u32) -> impl Iterator<Item = u32> {
    prime_divisors(n as usize).map(move |prime| n / prime as u32)
}

/// The greatest power of the prime that divides n, which is not 0.
pub(crate) fn prime_part(n: usize, prime: usize) -> usize {
    if n.is_multiple_of(prime) { prime * prime_part(n / prime, prime) } else { 1 }
}
