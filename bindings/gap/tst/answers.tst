gap> START_TEST( "answers.tst" );

# Finite groups, against GAP's own answers on seeded words.
gap> source := RandomSource( IsMersenneTwister, 20 );;
gap> RandomWord := G -> Product( [ 1 .. 4 ],
>      i -> Random( source, GeneratorsOfGroup( G ) ) ^ Random( source, -2, 3 ) );;
gap> Disagreements := function( G )
>      local u, v, H, P, map;
>      u := RandomWord( G ); v := RandomWord( G ); H := Subgroup( G, [ v ] );
>      map := IsomorphismPermGroup( G ); P := Image( map );
>      return Filtered( [
>        [ CertifiedOrder( u ), Order( u^map ) ],
>        [ CertifiedIsEqual( u * v, v * u ), u * v = v * u ],
>        [ CertifiedIn( u, H ), u in H ],
>        [ CertifiedIndex( G, H ), Index( G, H ) ],
>        [ CertifiedSize( H ), Order( v^map ) ],
>        [ CertifiedIsConjugate( G, u, v ), IsConjugate( P, u^map, v^map ) ] ], p -> p[1] <> p[2] );
>    end;;
gap> groups := List( [ "a2,b3,(ab)2", "a4,a2=b2,abaB", "a2,b3,(ab)4", "a12,b18,abAB", "a2,b3,(ab)5" ],
>      relators -> DehnTest.Group( "a,b", relators ) );;
gap> List( groups, CertifiedSize ); List( groups, Size );
[ 6, 8, 24, 216, 60 ]
[ 6, 8, 24, 216, 60 ]
gap> List( groups, CertifiedAbelianInvariants ) = List( groups, AbelianInvariants );
true
gap> List( groups, CertifiedInvariantFactors );
[ [ 2 ], [ 2, 2 ], [ 2 ], [ 6, 36 ], [  ] ]
gap> Concatenation( List( Concatenation( groups, groups ), Disagreements ) );
[  ]
gap> CertifiedOrder( groups[1] );
6
gap> CertifiedIsIsomorphic( groups[1], DehnTest.Group( "x,y", "x2,y2,(xy)3" ) );
true
gap> CertifiedIsIsomorphic( groups[1], DehnTest.Group( "x", "x6" ) );
false

# Infinite groups.
gap> G := DehnTest.Group( "a,b", "abA=b2" );; a := G.1;; b := G.2;;
gap> [ CertifiedSize( G ), CertifiedOrder( b ), CertifiedIndex( G, [ b ] ), CertifiedIndex( G, [ a^3, b ] ) ];
[ infinity, infinity, infinity, 3 ]
gap> [ CertifiedIsEqual( a^9 * b / a^9, b^512 ), CertifiedIn( b^(a^-1), [ b ] ), CertifiedIn( b^a, [ b ] ) ];
[ true, true, false ]
gap> G := DehnTest.Group( "a,b,c", "a12" );;
gap> CertifiedInvariantFactors( G ); CertifiedAbelianInvariants( G ) = AbelianInvariants( G );
[ 12, 0, 0 ]
true
gap> F := FreeGroup( 2 );; H := Subgroup( F, [ F.1^2, F.2, F.2^F.1 ] );;
gap> [ CertifiedSize( F ), CertifiedSize( H ), CertifiedIndex( F, H ), CertifiedIn( F.1, H ) ];
[ infinity, infinity, 2, false ]

# Monoids and semigroups. A semigroup has no identity to count.
gap> F := FreeMonoid( "a", "b" );; a := F.1;; b := F.2;;
gap> M := F / [ [ a^3, a ], [ b^2, One( F ) ], [ a * b, b * a ] ];;
gap> [ CertifiedSize( M ), Size( M ), CertifiedSize( F ) ];
[ 6, 6, infinity ]
gap> [ CertifiedIsEqual( M.2^2, One( M ) ), CertifiedIsEqual( M.1^2, One( M ) ), CertifiedIsEqual( a, b ) ];
[ true, false, false ]
gap> F := FreeSemigroup( "a", "b" );; a := F.1;; b := F.2;;
gap> S := F / [ [ a^3, a ], [ b^2, b ], [ a * b, b * a ] ];;
gap> [ CertifiedSize( S ), Size( S ), CertifiedSize( F ) ];
[ 5, 5, infinity ]
gap> [ CertifiedIsEqual( S.1^5, S.1 ), CertifiedIsEqual( S.1, S.2 ) ];
[ true, false ]

# Any question, as text or with objects in it.
gap> G := groups[1];; a := G.1;; b := G.2;;
gap> List( [ "abelian", "order >= 6", "index <a>", "abelian invariants" ], q -> CertifiedAnswer( G, q ) );
[ false, true, 3, [ 2 ] ]
gap> List( [ [ "normal ", Subgroup( G, [ b ] ) ], [ "normal ", [ a ] ], [ "index ", [] ] ],
>      q -> CertifiedAnswer( G, q ) );
[ true, false, 6 ]
gap> [ CertifiedAnswer( G, [ a * b, "^", 2, " = 1", "" ] ), CertifiedAnswer( G, [ "isomorphic ", G ] ) ];
[ true, true ]
gap> STOP_TEST( "answers.tst" );
