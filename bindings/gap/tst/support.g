# What the tests share. Witnesses are verified by GAP's own arithmetic.

DehnTest := rec( folder := DirectoriesPackageLibrary( "dehn", "tst" )[1] );

# The `gap` blocks of a Markdown file, as a test.
DehnTest.Examples := function( path )
  local text, inside, line;
  text := "";
  inside := false;
  for line in SplitString( StringFile( path ), "\n" ) do
    if StartsWith( line, "```" ) then
      inside := line = "```gap";
    elif inside then
      Append( text, Concatenation( line, "\n" ) );
    fi;
  od;
  if PositionSublist( text, "gap> " ) = fail then Error( "no example in ", path ); fi;
  return InputTextString( text );
end;

DehnTest.Group := function( names, relators )
  local free;
  free := FreeGroup( SplitString( names, "," ) );
  return free / ParseRelators( free, relators );
end;

DehnTest.RespectsRelations := function( D, images )
  local letters, relations;
  if IsGroup( D ) then
    letters := FreeGeneratorsOfFpGroup( D );
    relations := List( RelatorsOfFpGroup( D ), r -> [ r, One( r ) ] );
  elif IsMonoid( D ) then
    letters := FreeGeneratorsOfFpMonoid( D );
    relations := RelationsOfFpMonoid( D );
  else
    letters := FreeGeneratorsOfFpSemigroup( D );
    relations := RelationsOfFpSemigroup( D );
  fi;
  return ForAll( relations,
    r -> MappedWord( r[1], letters, images ) = MappedWord( r[2], letters, images ) );
end;

# Whether a witness maps D to its images, and tells u from v.
DehnTest.Separates := function( witness, D, u, v )
  return IsIdenticalObj( Source( witness.homomorphism ), D )
    and DehnTest.RespectsRelations( D, witness.images )
    and Image( witness.homomorphism, u ) <> Image( witness.homomorphism, v );
end;

DehnTest.NormalForm := function( rules, word )
  local rule, at;
  for rule in rules do
    at := PositionWord( word, rule[1], 1 );
    if at <> fail then
      return DehnTest.NormalForm( rules,
        SubstitutedWord( word, at, at + Length( rule[1] ) - 1, rule[2] ) );
    fi;
  od;
  return word;
end;

# The witness for JSON that the solver may or may not choose to give.
DehnTest.Witness := function( D, text )
  local json;
  json := DEHN.ParseJson( text );
  return DEHN.witnessReaders.( json.kind )( json, rec( presentation := DEHN.Presentation( D ) ) );
end;

# While `armed`, the operations that may not end on a finitely presented structure are errors.
DehnTest.armed := false;
DehnTest.InstallTripwires := function()
  local Install, filter;
  Install := function( operation, filters )
    InstallOtherMethod( operation, "tripwire", filters, 3 * SUM_FLAGS, function( arguments... )
      if DehnTest.armed then Error( "GAP's own ", NameFunction( operation ), " was called" ); fi;
      TryNextMethod();
    end );
  end;
  for filter in [ IsElementOfFpGroup, IsElementOfFpMonoid, IsElementOfFpSemigroup ] do
    Install( \=, [ filter, filter ] );
    Install( \<, [ filter, filter ] );
    Install( \in, [ filter, IsDomain ] );
  od;
  for filter in [ IsSubgroupFpGroup, IsSubmonoidFpMonoid, IsSubsemigroupFpSemigroup ] do
    Install( \=, [ filter, filter ] );
    Install( IsSubset, [ filter, IsCollection ] );
    Install( Size, [ filter ] );
    Install( Enumerator, [ filter ] );
  od;
  Install( Order, [ IsElementOfFpGroup ] );
  Install( CosetTableInWholeGroup, [ IsSubgroupFpGroup ] );
end;
