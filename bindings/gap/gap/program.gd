# The package's private functions.
BindGlobal( "DEHN", rec() );

DeclareUserPreference( rec(
  name := "Program",
  package := "dehn",
  description := [ "The path of the program dehn. If it is empty, dehn is looked for on the PATH." ],
  default := "",
  check := IsString ) );

# DehnProgram( ): the path of the program that will be run.
DeclareGlobalFunction( "DehnProgram" );
