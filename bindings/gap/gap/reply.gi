# Putting one question to dehn, and reading its reply.

DEHN.replyType := NewType( NewFamily( "DehnRepliesFamily", IsDehnReply ),
                           IsDehnReply and IsComponentObjectRep and IsAttributeStoringRep );

DEHN.solveOptions := [ "timeout", "memory", "threads", "method", "maxWork", "maxMemory" ];

# A question has a `presentation`, a `text`, and perhaps the presentation of an `other` group.
# If it `isVerbatim`, the checker must state it in the very words that were sent.
DEHN.Solve := function( question, options )
  local problem, run, reports, report, warning;
  problem := Concatenation( DEHN.Heading( question.presentation ), "\n", question.text );
  run := DEHN.Run( DehnProgram(), problem, { input, output } ->
    Concatenation( [ "solve", input, "--json", "--witness", "-o", output ], DEHN.Flags( options ) ) );
  if not run.status in [ 0, 3 ] then DEHN.RaiseFailure( run.status ); fi;

  reports := DEHN.ParseJsonLines( run.printed );
  if Length( reports ) > 1 then ErrorNoReturn( "ask one question at a time" ); fi;
  if IsEmpty( reports ) or not IsRecord( reports[1] ) or not IsBound( reports[1].answer ) then
    ErrorNoReturn( "dehn gave no reply" );
  fi;
  report := MakeImmutable( reports[1] );
  if report.answer <> "unknown" then
    if run.status <> 0 or run.written = fail then
      ErrorNoReturn( "dehn gave an answer without a certificate" );
    elif question.isVerbatim and report.statement <> problem then
      ErrorNoReturn( "dehn answered another question:\n", report.statement );
    fi;
  fi;
  if IsBound( report.warnings ) then
    for warning in report.warnings do Info( InfoWarning, 1, "dehn: ", warning ); od;
  fi;
  return Objectify( DEHN.replyType,
    rec( question := question, report := report, certificate := MakeImmutable( run.written ) ) );
end;

# An answer as a GAP value.
DEHN.Value := function( report )
  local numbers;
  if report.answer in [ "yes", "no" ] then return report.answer = "yes"; fi;
  if report.answer = "infinite" then return infinity; fi;
  numbers := List( SplitString( report.answer, " " ), Int );
  if ForAll( numbers, IsInt ) then
    if EndsWith( report.statement, "\nabelian invariants" ) then
      return Filtered( numbers, factor -> factor <> 1 );
    elif Length( numbers ) = 1 then
      return numbers[1];
    fi;
  fi;
  ErrorNoReturn( "this package does not know the answer `", report.answer, "`" );
end;

DEHN.RequireKnown := function( reply )
  if not DehnIsKnown( reply ) then
    ErrorNoReturn( "the answer is unknown: ", DehnReason( reply ) );
  fi;
end;

DEHN.InstallField := function( operation, name )
  InstallMethod( operation, "for a reply of dehn", [ IsDehnReply ], function( reply )
    if IsBound( reply!.report.( name ) ) then return reply!.report.( name ); fi;
    return fail;
  end );
end;

DEHN.InstallField( DehnStatement, "statement" );
DEHN.InstallField( DehnCause, "cause" );
DEHN.InstallField( DehnReason, "reason" );

InstallMethod( DehnReport, "for a reply of dehn", [ IsDehnReply ], reply -> reply!.report );

InstallMethod( DehnIsKnown, "for a reply of dehn", [ IsDehnReply ],
  reply -> reply!.report.answer <> "unknown" );

InstallMethod( DehnAnswer, "for a reply of dehn", [ IsDehnReply ], function( reply )
  DEHN.RequireKnown( reply );
  return DEHN.Value( reply!.report );
end );

DEHN.ReplyText := function( reply )
  if DehnIsKnown( reply ) then
    return Concatenation( "<dehn reply: ", String( DehnAnswer( reply ) ), ">" );
  fi;
  return Concatenation( "<dehn reply: unknown (", DehnCause( reply ), ")>" );
end;

InstallMethod( ViewString, "for a reply of dehn", [ IsDehnReply ], DEHN.ReplyText );
InstallMethod( String, "for a reply of dehn", [ IsDehnReply ], DEHN.ReplyText );

InstallMethod( DisplayString, "for a reply of dehn", [ IsDehnReply ], function( reply )
  local lines;
  lines := [ DehnStatement( reply ), Concatenation( "  ", reply!.report.answer ) ];
  if not DehnIsKnown( reply ) then Append( lines[2], Concatenation( ": ", DehnReason( reply ) ) ); fi;
  return Concatenation( List( Filtered( lines, IsString ), line -> Concatenation( line, "\n" ) ) );
end );

# By GAP's default `reply = true` would be false, whatever the answer.
DEHN.RefuseComparison := function( left, right )
  if IsIdenticalObj( left, fail ) or IsIdenticalObj( right, fail ) then return false; fi;
  ErrorNoReturn( "a reply is not its answer: compare DehnAnswer( reply )" );
end;

Perform( [ IsBool, IsCyclotomic, IsList ], function( filter )
  InstallMethod( \=, "for a reply of dehn and a value", [ IsDehnReply, filter ], DEHN.RefuseComparison );
  InstallMethod( \=, "for a value and a reply of dehn", [ filter, IsDehnReply ], DEHN.RefuseComparison );
end );
