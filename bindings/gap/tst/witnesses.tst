gap> START_TEST( "witnesses.tst" );
gap> quotients := rec( method := "quotients" );; rewriting := rec( method := "rewriting" );;

# Quotients that separate words, or an element from a subgroup.
gap> G := DehnTest.Group( "a,b", "aba=bab" );; a := G.1;; b := G.2;;
gap> DehnTest.Separates( DehnWitness( DehnIsEqual( a * b, b * a, quotients ) ), G, a * b, b * a );
true
gap> DehnTest.Separates( DehnWitness( DehnIsEqual( a^60, One( G ), quotients ) ), G, a^60, One( G ) );
true
gap> w := DehnWitness( DehnIn( b, [ a ], quotients ) );;
gap> [ DehnTest.RespectsRelations( G, w.images ), w.point ^ (a ^ w.homomorphism) = w.point,
>      w.point ^ (b ^ w.homomorphism) = w.point ];
[ true, true, false ]

# An element of infinite order.
gap> G := DehnTest.Group( "a,b", "a2,b2" );;
gap> w := DehnWitness( DehnSize( G, quotients ) );;
gap> shift := w.point ^ Image( w.homomorphism, w.element ) - w.point;;
gap> [ DehnTest.RespectsRelations( G, w.images ), PositionNonZero( shift ) = Length( shift ) ];
[ true, true ]

# Monoids and semigroups.
gap> F := FreeMonoid( "a", "b" );; M := F / [ [ F.1^2, F.1 ], [ F.2^2, One( F ) ] ];;
gap> w := DehnWitness( DehnIsEqual( M.1 * M.2, M.2 * M.1, quotients ) );;
gap> DehnTest.Separates( w, M, M.1 * M.2, M.2 * M.1 ); IsOne( Image( w.homomorphism, One( M ) ) );
true
true
gap> F := FreeSemigroup( "a", "b" );; S := F / [ [ F.1 * F.2, F.1 ] ];;
gap> DehnTest.Separates( DehnWitness( DehnIsEqual( S.1, S.2, quotients ) ), S, S.1, S.2 );
true
gap> T := DehnTest.Group( "a,b", "aba=bab" );; u := Comm( Comm( T.1^2, T.2^2 ), T.1^2 );;
gap> DehnTest.Separates( DehnWitness( DehnIsEqual( u, One( T ), quotients ) ), T, u, One( T ) );
true

# Each form of an action and of matrices, whichever the solver prefers.
gap> Acting := { D, images, shifts, modulus } -> DehnTest.Witness( D, Concatenation(
>      "{\"kind\":\"action\",\"points\":2,\"of_infinite_order\":null,\"images\":", String( images ),
>      ",\"shifts\":", String( List( shifts, row -> List( row, String ) ) ),
>      ",\"modulus\":\"", String( modulus ), "\"}" ) );;
gap> swaps := [ [ 1, 0 ], [ 1, 0 ] ];; shifts := [ [ 0, 0 ], [ 1, -1 ] ];; a := G.1;; b := G.2;;
gap> Acting( G, swaps, shifts, 1 ).images; Acting( G, swaps, 0 * shifts, 0 ).images;
[ (1,2), (1,2) ]
[ (1,2), (1,2) ]
gap> w := Acting( G, swaps, shifts, 3 );; w.images; Size( Image( w.homomorphism ) );
[ (1,2)(3,4)(5,6), (1,4)(2,5)(3,6) ]
6
gap> w := Acting( G, swaps, shifts, 0 );; w.images[2]; w.point ^ Image( w.homomorphism, (b * a)^7 );
[ [ 0, 1, 1 ], [ 1, 0, -1 ], [ 0, 0, 1 ] ]
[ 1, 0, 7 ]
gap> w := Acting( G, swaps, shifts, 10^20 );; x := Image( w.homomorphism, a^-1 * b^-1 );;
gap> [ DehnTest.Separates( w, G, a, b ), IsOne( x^(10^19) ), IsOne( x^(10^20) ), w.point ^ x = w.point ];
[ true, false, true, false ]
gap> w := Acting( M, [ [ 0, 0 ], [ 1, 0 ] ], 0 * shifts, 1 );; w.images; Size( Range( w.homomorphism ) );
[ Transformation( [ 1, 1 ] ), Transformation( [ 2, 1 ] ) ]
4
gap> DehnTest.Separates( Acting( M, [ [ 0, 0 ], [ 1, 0 ] ], shifts, 0 ), M, M.1, M.1 * M.2 * M.1 );
true
gap> Matrices := modulus -> DehnTest.Witness( G, Concatenation(
>      "{\"kind\":\"matrices\",\"dimension\":2,\"modulus\":\"", String( modulus ), "\",\"images\":",
>      "[[[\"-1\",\"0\"],[\"0\",\"1\"]],[[\"-1\",\"1\"],[\"0\",\"1\"]]]}" ) );;
gap> List( [ 0, 7, 12 ], m -> DehnTest.Separates( Matrices( m ), G, a / b, b / a ) );
[ true, true, true ]
gap> List( [ 0, 7, 12 ], m -> IsOne( Image( Matrices( m ).homomorphism, (a * b)^7 ) ) );
[ false, true, false ]

# Members, as words and as programs.
gap> G := DehnTest.Group( "a,b", "a2,b3,(ab)5" );; gens := [ G.1^G.2, One( G ), G.2 ];;
gap> w := DehnWitness( DehnIn( G.1, Subgroup( G, gens ) ) );; w.kind;
"member"
gap> [ MappedWord( w.word, w.letters, gens ) = G.1, ResultOfStraightLineProgram( w.program, gens ) = G.1 ];
[ true, true ]
gap> w := DehnWitness( DehnIn( One( G ), [ G.2 ] ) );; IsOne( ResultOfStraightLineProgram( w.program, [ G.2 ] ) );
true
gap> w := DehnWitness( DehnIn( G.1^2, [] ) );; [ w.letters, IsOne( w.word ), w.program ];
[ [  ], true, fail ]
gap> w := DehnWitness( DehnAsk( G, "[b, a] in <[a, b], (a*b)^5>" ) );; w.letters;
[ h1, h2 ]
gap> G := DehnTest.Group( "a,b", "abA=b2" );; a := G.1;; b := G.2;;
gap> w := DehnWitness( DehnIn( a^40 * b / a^40, [ b ], rec( method := "magnus" ) ) );; w.word;
fail
gap> ResultOfStraightLineProgram( w.program, [ [ [ 1, 1 ], [ 0, 1 ] ] ] ) = [ [ 1, 2^40 ], [ 0, 1 ] ];
true

# Rules leave as many normal forms as there are elements.
gap> G := DehnTest.Group( "a,b", "a2,b3,(ab)2" );; F := FreeGroupOfFpGroup( G );;
gap> w := DehnWitness( DehnAsk( G, "convergent", rewriting ) );; [ w.kind, w.exact ];
[ "rules", true ]
gap> ForAll( w.rules, rule -> IsOne( ElementOfFpGroup( FamilyObj( G.1 ), rule[1] / rule[2] ) ) );
true
gap> Length( Set( Tuples( [ F.1, F.2, F.1^-1, F.2^-1 ], 4 ), t -> DehnTest.NormalForm( w.rules, Product( t ) ) ) );
6
gap> F := FreeMonoid( "b", "c" );; M := F / [ [ F.1 * F.2, One( F ) ] ];;
gap> w := DehnWitness( DehnIsEqual( M.2 * M.1, One( M ), rewriting ) );;
gap> List( [ F.1^2 * F.2^2, F.2 * F.1 ], word -> IsOne( DehnTest.NormalForm( w.rules, word ) ) );
[ true, false ]

# A conjugator, and a solution.
gap> G.2 ^ DehnWitness( DehnIsConjugate( G, G.2, G.2^-1 ) ).element = G.2^-1;
true
gap> F := FreeGroup( "a", "b" );;
gap> DehnWitness( DehnAsk( F, [ "exists X: X^3 = ", (F.2^6)^F.1 ] ) ).values.X = (F.2^2)^F.1;
true

# A word that only syllables can hold.
gap> huge := "{\"kind\":\"conjugator\",\"word\":\"a^1099511627776*b^-1\"}";;
gap> ExtRepOfObj( DehnTest.Witness( FreeGroup( IsSyllableWordsFamily, "a", "b" ), huge ).element );
[ 1, 1099511627776, 2, -1 ]
gap> DehnTest.Witness( F, huge );
Error, a word of the witness is too long to store by letters.
Use IsSyllableWordsFamily, or read DehnReport( reply ).witness

# An isomorphism, between groups that use the same names in another order.
gap> K := DehnTest.Group( "b,a", "a2,b2,(ab)3" );;
gap> w := DehnWitness( DehnIsIsomorphic( G, K ) );;
gap> DehnTest.RespectsRelations( G, List( GeneratorsOfGroup( G ), w.homomorphism ) );
true
gap> DehnTest.RespectsRelations( K, List( GeneratorsOfGroup( K ), w.inverse ) );
true
gap> ForAll( G, g -> (g ^ w.homomorphism) ^ w.inverse = g ) and ForAll( K, k -> (k ^ w.inverse) ^ w.homomorphism = k );
true
gap> T := FreeGroup( 0 );; K := DehnTest.Group( "x", "x" );; w := DehnWitness( DehnIsIsomorphic( T, K ) );;
gap> [ Image( w.homomorphism, One( T ) ) = One( K ), Image( w.inverse, K.1 ) = One( T ) ];
[ true, true ]
gap> H := Subgroup( G, [ G.2 ] );; K := DehnTest.Group( "x", "x3" );;
gap> w := DehnWitness( DehnIsIsomorphic( H, K ) );; [ w.kind, Image( w.homomorphism ) = H ];
[ "embedding", true ]

# No GAP object stands for a group that is only written in a question.
gap> DehnWitness( DehnAsk( G, "isomorphic <x, y | x^2, y^3, (x*y)^2>" ) );
fail
gap> reply := DehnAsk( G, "homomorphism to <a, b | a^3, b^3>: a -> a, b -> b", quotients );;
gap> [ DehnAnswer( reply ), IsBound( DehnReport( reply ).witness ), DehnWitness( reply ) ];
[ false, true, fail ]
gap> STOP_TEST( "witnesses.tst" );
