ReadPackage( "dehn", "gap/program.gd" );
ReadPackage( "dehn", "gap/reply.gd" );
ReadPackage( "dehn", "gap/questions.gd" );
