# No failure is taken for an answer.
gap> START_TEST( "unknowns.tst" );
gap> G := DehnTest.Group( "a,b", "a2,b3,(ab)7,(ABab)12" );;
gap> reply := DehnSize( G, rec( method := "cosets", timeout := 1/20 ) );
<dehn reply: unknown (timeout)>
gap> [ DehnIsKnown( reply ), DehnCause( reply ), DehnReport( reply ).limit ];
[ false, "timeout", "0.05 s" ]
gap> starved := rec( memory := 1 );; reply := DehnIsEqual( G.1, G.2, starved );;
gap> [ DehnCause( reply ), DehnReason( reply ) ]; Display( reply );
[ "memory", "out of memory while reading" ]
  unknown: out of memory while reading
gap> DehnAnswer( reply );
Error, the answer is unknown: out of memory while reading
gap> DehnWitness( reply );
Error, the answer is unknown: out of memory while reading
gap> DehnCertificate( reply );
Error, the answer is unknown: out of memory while reading
gap> DehnExplanation( reply );
Error, the answer is unknown: out of memory while reading
gap> reply = false;
Error, a reply is not its answer: compare DehnAnswer( reply )
gap> infinity <> reply;
Error, a reply is not its answer: compare DehnAnswer( reply )
gap> CertifiedIsEqual( G.1, G.2, starved );
Error, the answer is unknown: out of memory while reading
gap> CertifiedSize( G, rec( memory := 1, failIfUnknown := false ) );
Error, the answer is unknown: out of memory while reading
gap> starved.failIfUnknown := true;; [ CertifiedSize( G, starved ), CertifiedAbelianInvariants( G, starved ) ];
[ fail, fail ]
gap> CertifiedIsEqual( G.1, G.2, rec( failIfUnknown := true, memory := "1G", threads := 1, timeout := 59.5 ) );
false

# Bad options and questions.
gap> DehnSize( G, rec( timelimit := 1 ) );
Error, there is no option `timelimit` here. The options are
timeout, memory, threads, method, maxWork, maxMemory
gap> DehnSize( G, rec( timeout := 0 ) );
Error, the option `timeout` must be a positive number of seconds
gap> DehnSize( G, rec( threads := "2" ) );
Error, the option `threads` must be a positive integer
gap> CertifiedSize( G, rec( method := "guess; exit 0", failIfUnknown := true ) );
Error, dehn refused the input or an option; see its message above
gap> DehnAsk( G, "a = c" );
Error, dehn refused the input or an option; see its message above
gap> DehnAsk( G, "a = a\nb = b" );
Error, ask one question at a time
gap> DehnAsk( G, "" );
Error, the question must be a string, or a list of strings and objects

# A program that is missing, or goes wrong.
gap> preferred := UserPreference( "dehn", "Program" );; F := FreeGroup( "a" );;
gap> SetUserPreference( "dehn", "Program", "/" ); CertifiedSize( F );
Error, the preference "Program" is not the path of a program: /
Call SetUserPreference( "dehn", "Program", "/path/to/dehn" );
or set it to "" to search the PATH
gap> SetUserPreference( "dehn", "Program", "" ); OnPath := DEHN.OnPath;; DEHN.OnPath := ReturnFail;;
gap> CertifiedSize( F );
Error, the program dehn is not on the PATH.
Install it with `cargo install --path solver` in dehn's sources, or call
SetUserPreference( "dehn", "Program", "/path/to/dehn" );
gap> DEHN.OnPath := OnPath;; SetUserPreference( "dehn", "Program", Filename( DehnTest.folder, "mock-dehn" ) );
gap> Faulty := fault -> CertifiedIsEqual( F.1, F.1^2, rec( method := fault, failIfUnknown := true ) );;
gap> Faulty( "killed" );
Error, dehn was killed, or could not run
gap> Faulty( "cancelled" );
Error, the answer is unknown: interrupted
gap> Faulty( "truncated" );
Error, the program's output is not JSON, at byte 21
gap> Faulty( "silent" );
Error, dehn gave no reply
gap> Faulty( "uncertified" );
Error, dehn gave an answer without a certificate
gap> Faulty( "other" );
Error, dehn answered another question:
group <a | >
a = a
gap> SetUserPreference( "dehn", "Program", preferred ); DEHN.folders;
[  ]

# JSON.
gap> DEHN.ParseJson( "{\"a\":[-1,2.5e-1,true,false,null,[],{}],\"b\":\" \\\"\\\\\\n\\u0041 \"}" );
rec( a := [ -1, 0.25, true, false, fail, [  ], rec(  ) ], b := " \"\\\nA " )
gap> DEHN.ParseJson( "[1,]" );
Error, the program's output is not JSON, at byte 4
gap> DEHN.ParseJson( "1 2" );
Error, the program's output is not JSON, at byte 2
gap> STOP_TEST( "unknowns.tst" );
