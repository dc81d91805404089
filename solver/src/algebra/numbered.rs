//! Types for things that are numbered from 0.

/// Declares a type that wraps such a number, and by which slices and vectors are indexed.
macro_rules! numbered {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident;) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        #[repr(transparent)]
        $visibility struct $name(u32);

        #[allow(dead_code, reason = "not every type needs every conversion")]
        impl $name {
            #[inline]
            $visibility const fn new(number: u32) -> Self {
                Self(number)
            }

            /// The one at this place of a list.
            #[inline]
            $visibility const fn at(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its number, as a certificate holds it.
            #[inline]
            $visibility const fn number(self) -> u32 {
                self.0
            }

            #[inline]
            $visibility const fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count`, in order.
            #[inline]
            $visibility fn first(count: u32) -> impl DoubleEndedIterator<Item = Self> + Clone {
                (0..count).map(Self)
            }
        }

        impl std::hash::Hash for $name {
            #[inline]
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                state.write_u32(self.0);
            }

            // Searches hash every word that they meet, and two at a time is twice as fast.
            #[inline]
            fn hash_slice<H: std::hash::Hasher>(items: &[Self], state: &mut H) {
                let (pairs, rest) = items.as_chunks::<2>();
                for [high, low] in pairs {
                    state.write_u64(u64::from(high.0) << 32 | u64::from(low.0));
                }
                rest.iter().for_each(|item| state.write_u32(item.0));
            }
        }

        $crate::algebra::numbered!(@index $name, [T]);
        $crate::algebra::numbered!(@index $name, Vec<T>);
    };
    (@index $name:ident, $list:ty) => {
        impl<T> std::ops::Index<$name> for $list {
            type Output = T;

            #[inline]
            fn index(&self, place: $name) -> &T {
                &self[place.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            #[inline]
            fn index_mut(&mut self, place: $name) -> &mut T {
                &mut self[place.index()]
            }
        }
    };
}

pub(crate) use numbered;
