# The field `witness` of dehn's JSON, as GAP's own objects.
#
# The checker has verified each map, so all are made by constructors that test nothing.

DEHN.maxDegree := 10^5;
DEHN.maxDimension := 2000;

DEHN.Evaluate := function( element, images, one )
  local powers;
  powers := ExtRepOfObj( DEHN.FreeWord( element ) );
  if IsEmpty( powers ) then return one; fi;
  return Product( [ 2, 4 .. Length( powers ) ], i -> images[ powers[ i - 1 ] ] ^ powers[i] );
end;

DEHN.GroupHomomorphism := function( source, range, images, one )
  # With no generators, GAP's map by images would send the identity to itself.
  if IsEmpty( images ) then return GroupHomomorphismByFunction( source, range, g -> one ); fi;
  return GroupHomomorphismByImagesNC( source, range, GeneratorsOfGroup( source ), images : noassert );
end;

# The homomorphism onto what the images generate.
DEHN.Representation := function( presentation, images )
  local one, range, map;
  one := One( images[1] );
  if presentation.kind.name = "group" then
    return DEHN.GroupHomomorphism( presentation.whole, GroupWithGenerators( images, one ), images, one );
  elif presentation.kind.name = "monoid" then
    range := MonoidByGenerators( images, one );
  else
    range := SemigroupByGenerators( images );
  fi;
  map := MagmaHomomorphismByFunctionNC( presentation.whole, range,
                                        element -> DEHN.Evaluate( element, images, one ) );
  if presentation.kind.name = "monoid" then SetRespectsOne( map, true ); fi;
  return map;
end;

DEHN.Residues := function( integers, modulus )
  if modulus = 0 then return Immutable( integers ); fi;
  return Immutable( integers * One( ZmodnZ( modulus ) ) );
end;

DEHN.Integers := rows -> List( rows, row -> List( row, Int ) );

# With n points, the pair (p, k) is the point 1 + p + n*k.
DEHN.PointImages := function( targets, shifts, modulus )
  local n;
  n := Length( targets );
  return Concatenation( List( [ 0 .. modulus - 1 ],
    k -> List( [ 1 .. n ], p -> 1 + targets[p] + n * ( ( k + shifts[p] ) mod modulus ) ) ) );
end;

# With n points, the pair (p, k) is the row vector with 1 in place 1 + p, and k in place 1 + n.
DEHN.AffineMatrix := function( targets, shifts, modulus )
  local n, matrix, p;
  n := Length( targets );
  matrix := NullMat( n + 1, n + 1 );
  for p in [ 1 .. n ] do
    matrix[p][ 1 + targets[p] ] := 1;
    matrix[p][ 1 + n ] := shifts[p];
  od;
  matrix[ 1 + n ][ 1 + n ] := 1;
  return DEHN.Residues( matrix, modulus );
end;

# For each kind, a function of the JSON and the question, which gives the record or fail.
DEHN.witnessReaders := rec();

DEHN.witnessReaders.action := function( json, question )
  local shifts, modulus, Each, witness;
  shifts := DEHN.Integers( json.shifts );
  modulus := Int( json.modulus );
  if ForAll( shifts, IsZero ) then modulus := 1; fi;
  Each := Make -> ListN( json.images, shifts, { targets, row } -> Make( targets, row, modulus ) );

  if modulus = 1 or ( modulus > 1 and json.points * modulus <= DEHN.maxDegree ) then
    witness := rec( point := 1 );
    if question.presentation.kind.name = "group" then
      witness.images := List( Each( DEHN.PointImages ), PermList );
    else
      witness.images := List( Each( DEHN.PointImages ), Transformation );
    fi;
  elif json.points < DEHN.maxDimension then
    witness := rec( images := Each( DEHN.AffineMatrix ),
      point := DEHN.Residues( Concatenation( [ 1 ], 0 * [ 1 .. json.points ] ), modulus ) );
  else
    ErrorNoReturn( "the action has too many points for matrices.\n",
      "Its tables are in DehnReport( reply ).witness" );
  fi;
  witness.homomorphism := DEHN.Representation( question.presentation, witness.images );
  if json.of_infinite_order <> fail then
    witness.element := DEHN.ReadElement( question.presentation, json.of_infinite_order );
  fi;
  return witness;
end;

DEHN.witnessReaders.matrices := function( json, question )
  local images;
  images := List( json.images, rows -> DEHN.Residues( DEHN.Integers( rows ), Int( json.modulus ) ) );
  return rec( images := images, homomorphism := DEHN.Representation( question.presentation, images ) );
end;

# The number of generators in `w in <u, v>`. Commutators have commas too.
DEHN.CountSubgroupGenerators := function( line )
  local count, depth, c;
  if EndsWith( line, "<>" ) then return 0; fi;
  count := 1;
  depth := 0;
  for c in line do
    if c = '[' then
      depth := depth + 1;
    elif c = ']' then
      depth := depth - 1;
    elif c = ',' and depth = 0 then
      count := count + 1;
    fi;
  od;
  return count;
end;

DEHN.witnessReaders.member := function( json, question )
  local count, names, positions, free, witness, powers, Line;
  count := DEHN.CountSubgroupGenerators( question.line );
  names := List( [ 1 .. count + Length( json.program ) ], i -> Concatenation( "h", String( i ) ) );
  positions := DEHN.Positions( names );
  free := FreeGroup( IsSyllableWordsFamily, names{ [ 1 .. count ] } );
  witness := rec( letters := GeneratorsOfGroup( free ), word := fail, program := fail );
  if json.word <> fail then
    powers := DEHN.Powers( positions, json.word );
    if DEHN.IsShort( powers ) then witness.word := DEHN.Word( FamilyObj( One( free ) ), powers ); fi;
  fi;

  # GAP's programs have at least one input, and no empty line.
  Line := function( text )
    if text = "1" then return [ 1, 0 ]; fi;
    return DEHN.Powers( positions, text );
  end;
  if count > 0 then witness.program := StraightLineProgram( List( json.program, Line ), count ); fi;
  return witness;
end;

DEHN.witnessReaders.rules := function( json, question )
  local sides, rules;
  sides := DEHN.ReadWords( question.presentation, Concatenation( json.rules ) );
  rules := List( [ 2, 4 .. Length( sides ) ], i -> sides{ [ i - 1, i ] } );
  # GAP's words cancel by themselves, which leaves nothing of a rule x*x^-1 -> 1.
  return rec( rules := Filtered( rules, rule -> rule[1] <> rule[2] ), exact := json.exact );
end;

DEHN.witnessReaders.conjugator := { json, question } ->
  rec( element := DEHN.ReadElement( question.presentation, json.word ) );

DEHN.MapByWords := function( source, range, words )
  local images;
  images := DEHN.ReadElements( range, List( source.names, name -> words.( name ) ) );
  return DEHN.GroupHomomorphism( source.whole, range.whole, images, DEHN.ReadElement( range, "1" ) );
end;

# The maps are not marked as bijective, for GAP would then copy attributes between the groups.
DEHN.witnessReaders.isomorphism := function( json, question )
  if not IsBound( question.other ) then return fail; fi;
  return rec( homomorphism := DEHN.MapByWords( question.presentation, question.other, json.forth ),
              inverse := DEHN.MapByWords( question.other, question.presentation, json.back ) );
end;

DEHN.witnessReaders.embedding := function( json, question )
  if not IsBound( question.other ) then return fail; fi;
  return rec( homomorphism := DEHN.MapByWords( question.other, question.presentation, json.values ) );
end;

DEHN.witnessReaders.solution := function( json, question )
  local values, name;
  values := rec();
  for name in RecNames( json.values ) do
    values.( name ) := DEHN.ReadElement( question.presentation, json.values.( name ) );
  od;
  return rec( values := values );
end;

InstallMethod( DehnWitness, "for a reply of dehn", [ IsDehnReply ], function( reply )
  local json, lines, question, witness;
  DEHN.RequireKnown( reply );
  if not IsBound( reply!.report.witness ) then return fail; fi;
  json := reply!.report.witness;
  lines := SplitString( DehnStatement( reply ), "\n" );
  # Symbolic exponents, or a map to another group, make the proof one about another presentation.
  if lines[1] <> DEHN.Heading( reply!.question.presentation )
      or not IsBound( DEHN.witnessReaders.( json.kind ) ) then
    return fail;
  fi;
  question := ShallowCopy( reply!.question );
  question.line := lines[2];
  if IsBound( question.other ) and not EndsWith( lines[2], question.other.text ) then
    Unbind( question.other );
  fi;
  witness := DEHN.witnessReaders.( json.kind )( json, question );
  if witness <> fail then witness.kind := json.kind; fi;
  return witness;
end );
