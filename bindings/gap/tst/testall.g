# Runs every test, and quits GAP with status 1 if one fails.
# If DEHN_MANUAL names a Markdown file, its `gap` blocks are run too.

LoadPackage( "dehn", false );
ReadPackage( "dehn", "tst/support.g" );

CallFuncList( function()
  local options, passed;
  options := rec( compareFunction := "uptowhitespace", width := 200 );
  passed := TestDirectory( DehnTest.folder, rec( testOptions := ShallowCopy( options ) ) );
  if IsBound( GAPInfo.SystemEnvironment.DEHN_MANUAL ) then
    passed := Test( DehnTest.Examples( GAPInfo.SystemEnvironment.DEHN_MANUAL ), options ) and passed;
  fi;
  QuitGap( passed );
end, [] );
