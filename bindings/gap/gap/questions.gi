# The questions, from GAP's objects.

DEHN.Question := function( presentation, parts... )
  return rec( presentation := presentation, text := Concatenation( parts ), isVerbatim := true );
end;

DEHN.PresentationOfElement := function( element )
  if IsDomain( element ) then ErrorNoReturn( "expected an element, and not a domain" ); fi;
  return DEHN.Presentation( element );
end;

DEHN.PresentationOfDomain := function( domain )
  if not IsMagma( domain ) then ErrorNoReturn( "expected a group, monoid or semigroup" ); fi;
  return DEHN.Presentation( domain );
end;

DEHN.PresentationOfWhole := function( domain )
  local presentation;
  presentation := DEHN.PresentationOfDomain( domain );
  if not DEHN.IsWhole( presentation, domain ) then
    ErrorNoReturn( "expected a whole ", presentation.kind.name, ", and not a sub", presentation.kind.name );
  fi;
  return presentation;
end;

DEHN.OfGroup := function( presentation )
  if presentation.kind.name <> "group" then
    ErrorNoReturn( "dehn answers this for groups, and not for a ", presentation.kind.name );
  fi;
  return presentation;
end;

# Installs the two functions of a question, which `Pose` makes from all arguments but the options.
DEHN.InstallQuestion := function( replier, answerer, Pose )
  local names, Split;
  names := NamesLocalVariablesFunction( Pose ){ [ 1 .. NumberArgumentsFunction( Pose ) ] };
  Split := function( caller, arguments, allowed )
    if Length( arguments ) < Length( names ) then
      ErrorNoReturn( "usage: ", NameFunction( caller ), "( ",
        JoinStringsWithSeparator( names, ", " ), "[, options] )" );
    fi;
    return rec(
      options := DEHN.Options( arguments{ [ Length( names ) + 1 .. Length( arguments ) ] }, allowed ),
      question := CallFuncList( Pose, arguments{ [ 1 .. Length( names ) ] } ) );
  end;

  InstallGlobalFunction( replier, function( arguments... )
    local call;
    call := Split( replier, arguments, DEHN.solveOptions );
    return DEHN.Solve( call.question, call.options );
  end );

  InstallGlobalFunction( answerer, function( arguments... )
    local call, reply;
    call := Split( answerer, arguments, Concatenation( DEHN.solveOptions, [ "failIfUnknown" ] ) );
    reply := DEHN.Solve( call.question, call.options );
    # Ctrl-C must stop a loop that takes fail in its stride.
    if IsBound( call.options.failIfUnknown ) and call.options.failIfUnknown
        and not DehnIsKnown( reply ) and DehnCause( reply ) <> "cancelled" then
      return fail;
    fi;
    return DehnAnswer( reply );
  end );
end;

DEHN.SizeQuestion := function( D )
  local presentation;
  presentation := DEHN.PresentationOfDomain( D );
  if DEHN.IsWhole( presentation, D ) then return DEHN.Question( presentation, "order" ); fi;
  if presentation.kind.name <> "group" or not IsGroup( D ) then
    ErrorNoReturn( "dehn counts subgroups, but not submonoids or subsemigroups" );
  fi;
  return DEHN.Question( presentation, "order ", DEHN.SubgroupText( presentation, D ) );
end;

DEHN.InstallQuestion( DehnSize, CertifiedSize, DEHN.SizeQuestion );

DEHN.InstallQuestion( DehnOrder, CertifiedOrder, function( g )
  local presentation;
  if IsDomain( g ) then return DEHN.SizeQuestion( g ); fi;
  presentation := DEHN.OfGroup( DEHN.Presentation( g ) );
  return DEHN.Question( presentation, "order ", DEHN.ElementText( presentation, g ) );
end );

DEHN.PairQuestion := { presentation, u, sign, v } -> DEHN.Question( presentation,
  DEHN.ElementText( presentation, u ), sign, DEHN.ElementText( presentation, v ) );

DEHN.InstallQuestion( DehnIsEqual, CertifiedIsEqual,
  { u, v } -> DEHN.PairQuestion( DEHN.PresentationOfElement( u ), u, " = ", v ) );

DEHN.InstallQuestion( DehnIsConjugate, CertifiedIsConjugate,
  { G, u, v } -> DEHN.PairQuestion( DEHN.OfGroup( DEHN.PresentationOfWhole( G ) ), u, " ~ ", v ) );

DEHN.InstallQuestion( DehnIn, CertifiedIn, function( g, H )
  local presentation;
  presentation := DEHN.PresentationOfElement( g );
  if IsMagma( H ) then presentation := DEHN.Presentation( H ); fi;
  return DEHN.Question( DEHN.OfGroup( presentation ),
    DEHN.ElementText( presentation, g ), " in ", DEHN.SubgroupText( presentation, H ) );
end );

DEHN.InstallQuestion( DehnIndex, CertifiedIndex, function( G, H )
  local presentation;
  presentation := DEHN.OfGroup( DEHN.PresentationOfWhole( G ) );
  return DEHN.Question( presentation, "index ", DEHN.SubgroupText( presentation, H ) );
end );

DEHN.InstallQuestion( DehnIsIsomorphic, CertifiedIsIsomorphic, function( G, K )
  local presentation, other, subject, question;
  presentation := DEHN.OfGroup( DEHN.PresentationOfDomain( G ) );
  other := DEHN.OfGroup( DEHN.PresentationOfWhole( K ) );
  subject := "";
  if not DEHN.IsWhole( presentation, G ) then
    subject := Concatenation( DEHN.SubgroupText( presentation, G ), " " );
  fi;
  question := DEHN.Question( presentation, subject, "isomorphic ", other.text );
  question.other := other;
  return question;
end );

DEHN.InstallQuestion( DehnInvariantFactors, CertifiedInvariantFactors,
  G -> DEHN.Question( DEHN.OfGroup( DEHN.PresentationOfWhole( G ) ), "abelian invariants" ) );

InstallGlobalFunction( CertifiedAbelianInvariants, function( G, rest... )
  local factors;
  factors := CallFuncList( CertifiedInvariantFactors, Concatenation( [ G ], rest ) );
  if factors = fail then return fail; fi;
  return AbelianInvariantsOfList( factors );
end );

# Adds a string or an object to the text of a question.
DEHN.AddPart := function( question, part )
  local text;
  # To GAP an empty list is a string too, but here it is the trivial subgroup.
  if IsStringRep( part ) or ( IsString( part ) and not IsEmpty( part ) ) then
    text := part;
  elif IsInt( part ) then
    text := String( part );
  elif IsGroup( part ) and HasIsWholeFamily( part ) and IsWholeFamily( part ) then
    question.other := DEHN.Presentation( part );
    text := question.other.text;
  elif IsGroup( part ) or IsList( part ) then
    text := DEHN.SubgroupText( question.presentation, part );
  else
    text := Concatenation( "(", DEHN.ElementText( question.presentation, part ), ")" );
  fi;
  Append( question.text, text );
end;

DEHN.InstallQuestion( DehnAsk, CertifiedAnswer, function( D, question )
  local posed;
  if not IsDenseList( question ) or IsEmpty( question ) then
    ErrorNoReturn( "the question must be a string, or a list of strings and objects" );
  fi;
  posed := rec( presentation := DEHN.PresentationOfWhole( D ), text := "", isVerbatim := false );
  if IsString( question ) then question := [ question ]; fi;
  Perform( question, function( part ) DEHN.AddPart( posed, part ); end );
  return posed;
end );

InstallGlobalFunction( DehnGeneratorNames, D -> DEHN.PresentationOfDomain( D ).names );
