# GAP's objects in dehn's language, and dehn's words as GAP's objects.
#
# Only what an object already stores is read. Even `=` on its elements might never return.

DEHN.reservedNames := [ "convergent", "exists", "group", "in", "monoid", "order", "theory" ];

DEHN.IsSafeName := function( name )
  local IsSafeAt;
  IsSafeAt := i -> IsAlphaChar( name[i] ) or IsDigitChar( name[i] ) or name[i] = '_'
    or ( name[i] = '.' and i < Length( name ) and IsDigitChar( name[ i + 1 ] ) );
  return Length( name ) in [ 1 .. 200 ] and IsAlphaChar( name[1] )
    and ForAll( [ 2 .. Length( name ) ], IsSafeAt ) and not name in DEHN.reservedNames;
end;

# A name that is unsafe or repeated becomes x and its position, with as many more x as make it new.
DEHN.SafeNames := function( names )
  local taken, single;
  taken := Set( names );
  single := Set( Filtered( Collected( names ), pair -> pair[2] = 1 ), pair -> pair[1] );
  return List( [ 1 .. Length( names ) ], function( i )
    local name;
    if names[i] in single and DEHN.IsSafeName( names[i] ) then return ShallowCopy( names[i] ); fi;
    name := Concatenation( "x", String( i ) );
    while name in taken do name := Concatenation( "x", name ); od;
    return name;
  end );
end;

DEHN.WordText := function( names, word )
  local powers, text, i;
  powers := ExtRepOfObj( word );
  if IsEmpty( powers ) then return "1"; fi;
  text := "";
  for i in [ 1, 3 .. Length( powers ) - 1 ] do
    if i > 1 then Add( text, '*' ); fi;
    Append( text, names[ powers[i] ] );
    if powers[ i + 1 ] <> 1 then
      Add( text, '^' );
      Append( text, String( powers[ i + 1 ] ) );
    fi;
  od;
  return text;
end;

DEHN.kinds := [
  rec( name := "group", whole := "wholeGroup", free := "freeGroup",
       Generators := GeneratorsOfGroup, Element := ElementOfFpGroup ),
  rec( name := "monoid", whole := "wholeMonoid", free := "freeMonoid",
       Generators := GeneratorsOfMonoid, Element := ElementOfFpMonoid ),
  rec( name := "semigroup", whole := "wholeSemigroup", free := "freeSemigroup",
       Generators := GeneratorsOfSemigroup, Element := ElementOfFpSemigroup ) ];

# Each relation, as a list of one relator or of two sides.
DEHN.Relations := function( family )
  if IsBound( family!.relators ) then return List( family!.relators, relator -> [ relator ] ); fi;
  if IsBound( family!.relations ) then return family!.relations; fi;
  return [];
end;

# The presentation of the whole structure to which an element or a domain belongs.
DEHN.Presentation := function( object )
  local family, kind, letters, words, relations, names, RelationText;
  family := FamilyObj( object );
  if IsDomain( object ) then family := ElementsFamily( family ); fi;
  kind := First( DEHN.kinds, kind -> IsBound( family!.( kind.free ) ) );
  if kind = fail or not IsBound( CollectionsFamily( family )!.( kind.whole ) ) then
    ErrorNoReturn( "expected a finitely presented group, monoid or semigroup,\n",
      "or an element of one. IsomorphismFpGroup converts other groups" );
  fi;

  letters := kind.Generators( family!.( kind.free ) );
  words := ElementsFamily( FamilyObj( family!.( kind.free ) ) );
  if Length( words!.names ) = infinity then
    ErrorNoReturn( "there must be finitely many generators" );
  fi;
  relations := DEHN.Relations( family );
  # GAP also factors a subgroup of a free group, and does not look at a monoid's relations.
  if List( letters, ExtRepOfObj ) <> List( [ 1 .. Length( words!.names ) ], i -> [ i, 1 ] )
      or ForAny( Concatenation( relations ), w -> not IsIdenticalObj( FamilyObj( w ), words ) ) then
    ErrorNoReturn( "the ", kind.name, " must be a whole free ", kind.name,
      " modulo words of its own" );
  fi;

  names := DEHN.SafeNames( words!.names );
  RelationText := sides ->
    JoinStringsWithSeparator( List( sides, side -> DEHN.WordText( names, side ) ), " = " );
  return rec( kind := kind, family := family, words := words, letters := letters, names := names,
    whole := CollectionsFamily( family )!.( kind.whole ),
    text := Concatenation( "<", JoinStringsWithSeparator( names, ", " ), " | ",
      JoinStringsWithSeparator( List( relations, RelationText ), ", " ), ">" ) );
end;

DEHN.Heading := presentation -> Concatenation( presentation.kind.name, " ", presentation.text );

DEHN.FreeWord := function( element )
  if IsAssocWord( element ) then return element; fi;
  return UnderlyingElement( element );
end;

DEHN.ElementText := function( presentation, element )
  if IsIdenticalObj( FamilyObj( element ), presentation.family ) then
    return DEHN.WordText( presentation.names, DEHN.FreeWord( element ) );
  elif IsIdenticalObj( FamilyObj( element ), presentation.words ) then
    ErrorNoReturn( "a word of the free ", presentation.kind.name, " is not an element of its quotient.\n",
      "Use the quotient's generators, or ", NameFunction( presentation.kind.Element ) );
  fi;
  ErrorNoReturn( "the elements must all belong to the same ", presentation.kind.name );
end;

# The generators of a subgroup, which may be given by the list of them.
DEHN.SubgroupGenerators := function( presentation, subgroup )
  if not IsGroup( subgroup ) then
    if IsDenseList( subgroup ) then return subgroup; fi;
    ErrorNoReturn( "expected a subgroup, or a list of its generators" );
  elif not IsIdenticalObj( ElementsFamily( FamilyObj( subgroup ) ), presentation.family ) then
    ErrorNoReturn( "the subgroup belongs to another group" );
  elif not HasGeneratorsOfGroup( subgroup ) then
    ErrorNoReturn( "GAP has no generators for the subgroup yet.\n",
      "Call GeneratorsOfGroup on it first, which may not end" );
  fi;
  return GeneratorsOfGroup( subgroup );
end;

DEHN.SubgroupText := function( presentation, subgroup )
  local texts;
  texts := List( DEHN.SubgroupGenerators( presentation, subgroup ),
                 element -> DEHN.ElementText( presentation, element ) );
  return Concatenation( "<", JoinStringsWithSeparator( texts, ", " ), ">" );
end;

# Whether a domain is the whole structure on its face.
DEHN.IsWhole := function( presentation, domain )
  if HasIsWholeFamily( domain ) and IsWholeFamily( domain ) then return true; fi;
  return presentation.kind.name = "group" and HasGeneratorsOfGroup( domain )
    and IsSubset( Set( GeneratorsOfGroup( domain ), DEHN.FreeWord ), presentation.letters );
end;

# For each name, its position.
DEHN.Positions := function( names )
  local positions, i;
  positions := rec();
  for i in [ 1 .. Length( names ) ] do positions.( names[i] ) := i; od;
  return positions;
end;

# A word such as `a^-2*b`, freely reduced, in GAP's external representation.
DEHN.Powers := function( positions, text )
  local powers, power, letter, exponent;
  powers := [];
  if text = "1" then return powers; fi;
  for power in List( SplitString( text, "*" ), part -> SplitString( part, "^" ) ) do
    letter := positions.( power[1] );
    exponent := 1;
    if Length( power ) > 1 then exponent := Int( power[2] ); fi;
    if not IsEmpty( powers ) and powers[ Length( powers ) - 1 ] = letter then
      exponent := exponent + Remove( powers );
      Remove( powers );
    fi;
    if exponent <> 0 then Append( powers, [ letter, exponent ] ); fi;
  od;
  return powers;
end;

# GAP spells out each letter of a word to print it, and by default also to store it.
DEHN.IsShort := powers -> Sum( powers{ [ 2, 4 .. Length( powers ) ] }, AbsInt ) <= 10^7;

DEHN.Word := function( words, powers )
  local Letters;
  if not IsLetterWordsFamily( words ) then return ObjByExtRep( words, powers ); fi;
  if not DEHN.IsShort( powers ) then
    ErrorNoReturn( "a word of the witness is too long to store by letters.\n",
      "Use IsSyllableWordsFamily, or read DehnReport( reply ).witness" );
  fi;
  Letters := i -> ListWithIdenticalEntries( AbsInt( powers[i] ), SignInt( powers[i] ) * powers[ i - 1 ] );
  return AssocWordByLetterRep( words, Concatenation( List( [ 2, 4 .. Length( powers ) ], Letters ) ) );
end;

DEHN.ReadWords := function( presentation, texts )
  local positions;
  positions := DEHN.Positions( presentation.names );
  return List( texts, text -> DEHN.Word( presentation.words, DEHN.Powers( positions, text ) ) );
end;

DEHN.ReadElements := function( presentation, texts )
  local words;
  words := DEHN.ReadWords( presentation, texts );
  if IsIdenticalObj( presentation.family, presentation.words ) then return words; fi;
  return List( words, word -> presentation.kind.Element( presentation.family, word ) );
end;

DEHN.ReadElement := { presentation, text } -> DEHN.ReadElements( presentation, [ text ] )[1];
