"""Finitely presented monoids and semigroups."""

from .presented import Presented


class Monoid(Presented):
    """A finitely presented monoid.

    It is made from a text, from generators and relations, or from a presentation of libsemigroups
    that contains the empty word.

    >>> M = dehn.Monoid("b, c", ["b*c = 1"])
    >>> b, c = M.generators
    >>> M.equals(b**2 * c**3, c), M.equals(c * b), M.order()
    (<Reply yes>, <Reply no>, <Reply infinite>)
    """

    _KIND = "monoid"


class Semigroup(Presented):
    """A finitely presented semigroup. It has no word 1, and its order counts no identity.

    It is made as a `Monoid` is, or from a presentation of libsemigroups without the empty word.

    >>> dehn.Semigroup("<a | a^5 = a^2>").order()
    <Reply 4>
    """

    _KIND = "semigroup"
