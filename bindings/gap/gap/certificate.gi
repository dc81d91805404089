# Saving, checking and explaining a certificate.

InstallMethod( DehnCertificate, "for a reply of dehn", [ IsDehnReply ], function( reply )
  DEHN.RequireKnown( reply );
  return reply!.certificate;
end );

InstallMethod( DehnSaveCertificate, "for a reply of dehn and a file name",
  [ IsDehnReply, IsString ], function( reply, name )
  local bytes, path, mover, draft;
  bytes := DehnCertificate( reply );
  path := UserHomeExpand( name );
  if not DEHN.IsText( path ) or IsDirectoryPath( path ) = true then
    ErrorNoReturn( "\"", name, "\" is not the name of a file" );
  fi;
  # GAP's core cannot rename a file.
  mover := DEHN.OnPath( "mv" );
  if mover = fail then ErrorNoReturn( "the program mv is not on the PATH" ); fi;

  draft := path;
  repeat draft := Concatenation( draft, ".part" ); until IsExistingFile( draft ) <> true;
  if FileString( draft, bytes ) = fail or StringFile( draft ) <> bytes
      or Process( DirectoryCurrent(), mover, InputTextNone(), OutputTextNone(),
                  [ "-f", "--", draft, path ] ) <> 0 then
    RemoveFile( draft );
    ErrorNoReturn( "cannot write the file ", name );
  fi;
end );

# The independent checker if it is installed, and otherwise the solver's copy of it.
DEHN.Checker := function()
  local path;
  path := UserPreference( "dehn", "Program" );
  if DEHN.IsText( path ) then path := Concatenation( UserHomeExpand( path ), "-check" ); fi;
  if not ( DEHN.IsText( path ) and DEHN.IsProgram( path ) ) then path := DEHN.OnPath( "dehn-check" ); fi;
  if path = fail then return rec( program := DehnProgram(), verb := [ "check" ] ); fi;
  return rec( program := path, verb := [] );
end;

InstallGlobalFunction( DehnCheckCertificate, function( source, rest... )
  local flags, bytes, checker, run;
  flags := DEHN.Flags( DEHN.Options( rest, [ "maxWork", "maxMemory" ] ) );
  if IsDehnReply( source ) then
    bytes := DehnCertificate( source );
  elif not DEHN.IsText( source ) then
    ErrorNoReturn( "expected a reply, or the name of a file" );
  else
    bytes := fail;
    if IsDirectoryPath( source ) <> true then bytes := StringFile( source ); fi;
    if bytes = fail then ErrorNoReturn( "cannot read the file ", source ); fi;
  fi;
  checker := DEHN.Checker();
  run := DEHN.Run( checker.program, bytes,
    { input, output } -> Concatenation( checker.verb, [ input, "--json" ], flags ) );
  if run.status <> 0 then DEHN.RaiseFailure( run.status ); fi;
  return List( DEHN.ParseJsonLines( run.printed ),
    report -> rec( statement := report.statement, answer := DEHN.Value( report ) ) );
end );

InstallGlobalFunction( DehnExplanation, function( reply, rest... )
  local flags, run;
  if not IsDehnReply( reply ) then ErrorNoReturn( "expected a reply, as DehnSize gives" ); fi;
  flags := DEHN.Flags(
    DEHN.Options( rest, [ "format", "timeout", "memory", "threads", "maxWork", "maxMemory" ] ) );
  run := DEHN.Run( DehnProgram(), DehnCertificate( reply ),
    { input, output } -> Concatenation( [ "explain", input ], flags ) );
  if run.status <> 0 then DEHN.RaiseFailure( run.status ); fi;
  return run.printed;
end );
