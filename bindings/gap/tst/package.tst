# The package is well formed, and leaves GAP and the user's objects as they were.
gap> START_TEST( "package.tst" );
gap> ValidatePackageInfo( Filename( DirectoriesPackageLibrary( "dehn", "" ), "PackageInfo.g" ) );
true

# Each method that it installs, but for those of its own attribute, is for a reply.
gap> sources := Filename( DirectoriesPackageLibrary( "dehn", "gap" )[1], "" );; ours := [];; method := 0;;
gap> for operation in Filtered( OPERATIONS, o -> not EndsWith( NameFunction( o ), "DehnWitness" ) ) do for arity in [ 1 .. 6 ] do
>      for method in MethodsOperation( operation, arity ) do
>        if IsBound( method.location ) and StartsWith( method.location[1], sources ) then Add( ours, method ); fi;
>      od;
>    od; od;
gap> Length( ours ) > 10;
true
gap> Filtered( ours, m -> not ForAny( m.argFilt, f -> IS_SUBSET_FLAGS( f, FLAGS_FILTER( IsDehnReply ) ) ) );
[  ]

# Groups in which GAP's own methods do not end: BS(1,2) and Higman's.
gap> B := DehnTest.Group( "a,b", "abA=b2" );; H := SubgroupNC( B, [ B.2 ] );; U := SubgroupNC( B, [ B.1^2, B.2 ] );;
gap> K := DehnTest.Group( "x,y", "Xyx=y2" );; L := DehnTest.Group( "x,y", "xyX=y4" );;
gap> G := DehnTest.Group( "a,b,c,d", "Aba=b2,Bcb=c2,Cdc=d2,Dad=a2" );;
gap> F := FreeMonoid( "a", "b" );; M := F / [ [ F.1 * F.2 * F.1, F.2 * F.1 * F.2 ] ];;
gap> Known := {} -> List( [ B, H, U, K, L, G, M, F, FreeGroupOfFpGroup( B ) ],
>      D -> [ KnownAttributesOfObject( D ), KnownPropertiesOfObject( D ), Set( NamesOfComponents( D ) ) ] );;
gap> a := B.1;; b := B.2;; g := GeneratorsOfGroup( G );; m := GeneratorsOfMonoid( M );;
gap> before := Known();; quotients := rec( method := "quotients" );;
gap> DehnTest.InstallTripwires(); DehnTest.armed := true;;
gap> a * b / b = a;
Error, GAP's own = was called
gap> replies := [ DehnSize( B, quotients ), DehnSize( H ), DehnOrder( b ), DehnIndex( B, H ), DehnIndex( B, U ),
>      DehnIsEqual( a * b, b * a, quotients ), DehnIn( a, H, quotients ), DehnIn( b^(a^-1), H ),
>      DehnIsConjugate( B, b, b^2 ), DehnIsIsomorphic( B, K ), DehnIsIsomorphic( U, L ),
>      DehnInvariantFactors( G ), DehnIsEqual( g[2]^(g[1]^2), g[2]^4 ), DehnAsk( B, [ "normal ", H ] ),
>      DehnIsEqual( m[1], m[2], quotients ), DehnSize( M ) ];;
gap> List( replies, DehnAnswer );
[ infinity, infinity, infinity, infinity, 2, false, false, true, true, true, true, [  ], true, false, false, infinity ]
gap> Known() = before;
true

# GAP's constructor of homomorphisms remembers a group's free generators, and nothing else.
gap> Perform( [ B, K, L ], FreeGeneratorsOfFpGroup ); before := Known();;
gap> List( List( replies, DehnWitness ){ [ 1, 7, 8, 9, 10, 11 ] }, w -> w.kind );
[ "action", "action", "member", "conjugator", "isomorphism", "embedding" ]
gap> DehnTest.armed := false;; Known() = before;
true
gap> STOP_TEST( "package.tst" );
