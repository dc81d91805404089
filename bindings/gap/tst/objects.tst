# An object is understood or refused.
gap> START_TEST( "objects.tst" );

# Names. In each group the generators commute, and have the orders 2, 3 and 5.
gap> Cyclic30 := function( names )
>      local F;
>      F := FreeGroup( names );
>      return F / [ F.1^2, F.2^3, F.3^5, Comm( F.1, F.2 ), Comm( F.1, F.3 ), Comm( F.2, F.3 ) ];
>    end;;
gap> for names in [ [ "f1", "F.2", "x_3" ], [ "a", "A", "aA" ], [ "e", "I", "G" ], [ "index", "of", "o" ],
>        [ "and", "semigroup", "abelian" ], [ "in", "order", "1" ], [ "a", "a", "b" ], [ "a", "b", "a b" ],
>        [ "a^-1", "x1", "xx1" ], [ "_", "a.", "\n#|>\377" ] ] do
>      G := Cyclic30( names );
>      Print( DehnGeneratorNames( G ), " ", List( GeneratorsOfGroup( G ), CertifiedOrder ), " ",
>             CertifiedIndex( G, [ G.1 * G.3 ] ), "\n" );
>    od;
[ "f1", "F.2", "x_3" ] [ 2, 3, 5 ] 3
[ "a", "A", "aA" ] [ 2, 3, 5 ] 3
[ "e", "I", "G" ] [ 2, 3, 5 ] 3
[ "index", "of", "o" ] [ 2, 3, 5 ] 3
[ "and", "semigroup", "abelian" ] [ 2, 3, 5 ] 3
[ "x1", "x2", "x3" ] [ 2, 3, 5 ] 3
[ "x1", "x2", "b" ] [ 2, 3, 5 ] 3
[ "a", "b", "x3" ] [ 2, 3, 5 ] 3
[ "xxx1", "x1", "xx1" ] [ 2, 3, 5 ] 3
[ "x1", "x2", "x3" ] [ 2, 3, 5 ] 3

# Witnesses come back by position.
gap> F := FreeGroup( "in", "a", "a" );;
gap> F.1 ^ DehnWitness( DehnIsConjugate( F, F.1, F.1^(F.3 / F.2) ) ).element = F.1^(F.3 / F.2);
true

# Powers stay powers, and long lines stay whole.
gap> F := FreeGroup( IsSyllableWordsFamily, "a" );; G := F / [ F.1^(2^70) ];;
gap> reply := DehnOrder( G.1^-(2^10) );; DehnAnswer( reply ) = 2^60; DehnStatement( reply );
true
"group <a | a^1180591620717411303424>\norder a^-1024"
gap> F := FreeGroup( 2 );; w := (F.1 * F.2^-2)^5000;;
gap> reply := DehnIsEqual( w, w );; DehnAnswer( reply ); Number( DehnStatement( reply ), c -> c = '^' );
true
10000

# No generators, no relators, and trivial ones.
gap> T := FreeGroup( 0 );;
gap> [ CertifiedSize( T ), CertifiedOrder( One( T ) ), CertifiedIndex( T, T ), CertifiedIn( One( T ), [] ),
>      CertifiedIsEqual( One( T ), One( T ) ), CertifiedAbelianInvariants( T ), CertifiedSize( T / [] ),
>      CertifiedSize( FreeMonoid( 0 ) ) ];
[ 1, 1, 1, true, true, [  ], 1, 1 ]
gap> G := F / [ One( F ), F.1^2, F.1^2, F.2^3, (F.1 * F.2)^2 ];;
gap> [ CertifiedIndex( G, [] ), CertifiedIndex( G, TrivialSubgroup( G ) ), CertifiedIndex( G, G ),
>      CertifiedSize( TrivialSubgroup( G ) ), CertifiedIn( G.1, [] ), CertifiedIn( G.1, G ) ];
[ 6, 6, 1, 1, false, true ]

# A quotient of a quotient, and a subgroup that has all the generators.
gap> CertifiedSize( G / [ G.2 ] ); CertifiedIndex( Group( G.2, G.1 ), [ G.1 ] );
2
3

# Objects of different structures.
gap> K := F / RelatorsOfFpGroup( G );;
gap> CertifiedIsEqual( G.1, K.1 );
Error, the elements must all belong to the same group
gap> CertifiedIsEqual( F.1, G.1 );
Error, the elements must all belong to the same group
gap> CertifiedIn( G.1, [ G.1, 2 ] );
Error, the elements must all belong to the same group
gap> CertifiedIndex( G, Subgroup( K, [ K.1 ] ) );
Error, the subgroup belongs to another group
gap> CertifiedIn( F.1, G );
Error, a word of the free group is not an element of its quotient.
Use the quotient's generators, or ElementOfFpGroup
gap> CertifiedIndex( G, [ F.1 ] );
Error, a word of the free group is not an element of its quotient.
Use the quotient's generators, or ElementOfFpGroup

# A subgroup is not taken for the whole group.
gap> H := Subgroup( G, [ G.2 ] );;
gap> CertifiedIndex( H, [] );
Error, expected a whole group, and not a subgroup
gap> CertifiedIsConjugate( H, G.2, G.2^-1 );
Error, expected a whole group, and not a subgroup
gap> CertifiedAbelianInvariants( H );
Error, expected a whole group, and not a subgroup
gap> CertifiedIsIsomorphic( G, H );
Error, expected a whole group, and not a subgroup
gap> CertifiedAnswer( H, "order" );
Error, expected a whole group, and not a subgroup
gap> H := Kernel( GroupHomomorphismByImages( G, Group( (1,2) ), [ (1,2), () ] ) );;
gap> CertifiedSize( H );
Error, GAP has no generators for the subgroup yet.
Call GeneratorsOfGroup on it first, which may not end
gap> GeneratorsOfGroup( H );; CertifiedSize( H );
3
gap> CertifiedSize( Subgroup( F, [ F.1^2 ] ) / [ F.1^4 ] );
Error, the group must be a whole free group modulo words of its own

# Monoids.
gap> N := FreeMonoid( 2 );; M := N / [ [ N.1^2, N.1 ] ];;
gap> CertifiedSize( Submonoid( M, [ M.1 ] ) );
Error, dehn counts subgroups, but not submonoids or subsemigroups
gap> CertifiedOrder( M.1 );
Error, dehn answers this for groups, and not for a monoid
gap> CertifiedIn( M.1, [ M.2 ] );
Error, dehn answers this for groups, and not for a monoid
gap> CertifiedIsEqual( M.1, N.1 );
Error, a word of the free monoid is not an element of its quotient.
Use the quotient's generators, or ElementOfFpMonoid
gap> CertifiedSize( FactorFreeMonoidByRelations( N, [ [ F.1, F.2 ] ] ) );
Error, the monoid must be a whole free monoid modulo words of its own

# Other things.
gap> CertifiedSize( FreeGroup( infinity ) );
Error, there must be finitely many generators
gap> CertifiedSize( SymmetricGroup( 3 ) );
Error, expected a finitely presented group, monoid or semigroup,
or an element of one. IsomorphismFpGroup converts other groups
gap> CertifiedOrder( CyclicGroup( 4 ).1 );
Error, expected a finitely presented group, monoid or semigroup,
or an element of one. IsomorphismFpGroup converts other groups
gap> CertifiedSize( [ G.1 ] );
Error, expected a group, monoid or semigroup
gap> CertifiedIsEqual( G, G );
Error, expected an element, and not a domain
gap> CertifiedIndex( G, G.1 );
Error, expected a subgroup, or a list of its generators
gap> CertifiedIndex( G );
Error, usage: CertifiedIndex( G, H[, options] )
gap> CertifiedIsEqual( G.1, G.1, G.2 );
Error, too many arguments: only a record of options may follow
gap> STOP_TEST( "objects.tst" );
