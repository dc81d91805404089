gap> START_TEST( "certificates.tst" );
gap> G := DehnTest.Group( "a,b", "a2,b3,abab" );; reply := DehnSize( G );; Display( reply );
group <a, b | a^2, b^3, a*b*a*b>
order
  6
gap> [ DehnIsKnown( reply ), DehnCause( reply ), DehnReason( reply ) ];
[ true, fail, fail ]
gap> theorems := [ rec( answer := 6, statement := DehnStatement( reply ) ) ];;
gap> DehnCheckCertificate( reply ) = theorems;
true

# Saving replaces a file, under any name, and leaves nothing else.
gap> folder := Directory( TmpDirectory() );; path := Filename( folder, "a $b; 'c'.dcert.gz" );;
gap> DehnSaveCertificate( DehnOrder( G.1 ), path ); DehnSaveCertificate( reply, path );
gap> Set( DirectoryContents( folder ) ); DehnCheckCertificate( path ) = theorems;
[ ".", "..", "a $b; 'c'.dcert.gz" ]
true
gap> Process( folder, DehnProgram(), InputTextNone(), OutputTextNone(), [ "check", path ] );
0
gap> DehnSaveCertificate( reply, "." );
Error, "." is not the name of a file
gap> DehnSaveCertificate( reply, "no-such-folder/proof" );
Error, cannot write the file no-such-folder/proof

# Without dehn-check, dehn checks.
gap> OnPath := DEHN.OnPath;; program := DehnProgram();;
gap> DEHN.OnPath := function( name ) if name = "dehn" then return program; fi; return fail; end;;
gap> DehnCheckCertificate( reply ) = theorems; DEHN.OnPath := OnPath;;
true

# What does not check.
gap> bytes := DehnCertificate( reply );; path := Filename( folder, "cut.dcert" );;
gap> FileString( path, bytes{ [ 1 .. Length( bytes ) - 1 ] } );; DehnCheckCertificate( path );
Error, the certificate was rejected; see its message above
gap> DehnCheckCertificate( reply, rec( maxWork := 1 ) );
Error, dehn reached a limit or was interrupted; see its message above
gap> DehnCheckCertificate( "no-such-file" );
Error, cannot read the file no-such-file
gap> DEHN.RemoveFolder( Filename( folder, "" ) );

# Explanations.
gap> reply := DehnIsEqual( G.2^G.1, G.2^2, rec( method := "rewriting" ) );;
gap> PositionSublist( DehnExplanation( reply ), "is a^-1*b*a = b^2? Yes." ) <> fail;
true
gap> PositionSublist( DehnExplanation( reply, rec( format := "latex" ) ), "\\begin{document}" ) <> fail;
true
gap> DehnExplanation( reply, rec( format := "tstp" ) );
Error, dehn refused the input or an option; see its message above
gap> STOP_TEST( "certificates.tst" );
