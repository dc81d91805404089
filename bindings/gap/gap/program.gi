# Finding and running the programs. No shell is involved, and each run has a folder of its own.

DEHN.IsProgram := path -> IsExecutableFile( path ) = true and IsDirectoryPath( path ) <> true;

DEHN.OnPath := name ->
  First( List( DirectoriesSystemPrograms(), folder -> Filename( folder, name ) ), DEHN.IsProgram );

InstallGlobalFunction( DehnProgram, function()
  local path;
  path := UserPreference( "dehn", "Program" );
  if path = "" then
    path := DEHN.OnPath( "dehn" );
    if path = fail then
      ErrorNoReturn( "the program dehn is not on the PATH.\n",
        "Install it with `cargo install --path solver` in dehn's sources, or call\n",
        "SetUserPreference( \"dehn\", \"Program\", \"/path/to/dehn\" );" );
    fi;
    return path;
  fi;
  if not IsString( path ) or not DEHN.IsProgram( UserHomeExpand( path ) ) then
    ErrorNoReturn( "the preference \"Program\" is not the path of a program: ", path, "\n",
      "Call SetUserPreference( \"dehn\", \"Program\", \"/path/to/dehn\" );\n",
      "or set it to \"\" to search the PATH" );
  fi;
  return UserHomeExpand( path );
end );

DEHN.IsText := value -> IsString( value ) and value <> "" and not '\000' in value;

DEHN.sizeOption := rec( wanted := "a positive integer, or a string such as \"8G\"",
                        Accepts := value -> IsPosInt( value ) or DEHN.IsText( value ) );
DEHN.nameOption := rec( wanted := "a string", Accepts := DEHN.IsText );

DEHN.optionTypes := rec(
  timeout := rec( wanted := "a positive number of seconds",
                  Accepts := value -> ( IsRat( value ) or IsFloat( value ) ) and Float( value ) > 0. ),
  threads := rec( wanted := "a positive integer", Accepts := IsPosInt ),
  failIfUnknown := rec( wanted := "true or false",
                        Accepts := value -> IsBool( value ) and value <> fail ),
  memory := DEHN.sizeOption, maxWork := DEHN.sizeOption, maxMemory := DEHN.sizeOption,
  method := DEHN.nameOption, format := DEHN.nameOption );

DEHN.flags := rec( timeout := "--timeout", memory := "--memory", threads := "--threads",
  method := "--method", format := "--format", maxWork := "--max-work", maxMemory := "--max-memory" );

# The record of options, from what follows a function's other arguments.
DEHN.Options := function( rest, allowed )
  local name;
  if IsEmpty( rest ) then return rec(); fi;
  if Length( rest ) > 1 or not IsRecord( rest[1] ) then
    ErrorNoReturn( "too many arguments: only a record of options may follow" );
  fi;
  for name in Set( RecNames( rest[1] ) ) do
    if not name in allowed then
      ErrorNoReturn( "there is no option `", name, "` here. The options are\n",
        JoinStringsWithSeparator( allowed, ", " ) );
    elif not DEHN.optionTypes.( name ).Accepts( rest[1].( name ) ) then
      ErrorNoReturn( "the option `", name, "` must be ", DEHN.optionTypes.( name ).wanted );
    fi;
  od;
  return rest[1];
end;

DEHN.Flags := function( options )
  local flags, name, value;
  flags := [];
  for name in Intersection( RecNames( options ), RecNames( DEHN.flags ) ) do
    value := options.( name );
    if IsRat( value ) and not IsInt( value ) then value := Float( value ); fi;
    Append( flags, [ DEHN.flags.( name ), String( value ) ] );
  od;
  return flags;
end;

# The folders of runs that are under way, or that were left through the break loop.
DEHN.folders := [];

DEHN.RemoveFolder := function( folder )
  if IsDirectoryPath( folder ) = true then RemoveDirectoryRecursively( ShallowCopy( folder ) ); fi;
  DEHN.folders := Filtered( DEHN.folders, other -> other <> folder );
end;

InstallAtExit( function() Perform( DEHN.folders, DEHN.RemoveFolder ); end );

# Runs a program on a file that holds `input`. `Arguments` is given the names of that file and of
# one for the program to write. The result has `status`, `printed` and `written`, which may be fail.
DEHN.Run := function( program, input, Arguments )
  local folder, files, stream, result;
  folder := TmpDirectory();
  if folder = fail then ErrorNoReturn( "cannot make a temporary directory" ); fi;
  Add( DEHN.folders, folder );
  files := List( [ "input", "written", "printed" ], name -> Filename( Directory( folder ), name ) );

  # Unlike PrintTo, FileString breaks no lines.
  stream := fail;
  if FileString( files[1], input ) <> fail then stream := OutputTextFile( files[3], false ); fi;
  if stream = fail then
    DEHN.RemoveFolder( folder );
    ErrorNoReturn( "cannot write in the temporary directory ", folder );
  fi;
  result := rec( status := Process( DirectoryCurrent(), program, InputTextNone(), stream,
                                    Arguments( files[1], files[2] ) ) );
  CloseStream( stream );
  result.written := StringFile( files[2] );
  result.printed := StringFile( files[3] );
  DEHN.RemoveFolder( folder );
  return result;
end;

# GAP cannot capture standard error, so the program's own message has gone to the terminal.
DEHN.RaiseFailure := function( status )
  local cause;
  if status = 1 then
    cause := "the certificate was rejected";
  elif status = 2 then
    cause := "dehn refused the input or an option";
  elif status = 3 then
    cause := "dehn reached a limit or was interrupted";
  else
    ErrorNoReturn( "dehn was killed, or could not run" );
  fi;
  ErrorNoReturn( cause, "; see its message above" );
end;
