ReadPackage( "dehn", "gap/json.gi" );
ReadPackage( "dehn", "gap/program.gi" );
ReadPackage( "dehn", "gap/presentation.gi" );
ReadPackage( "dehn", "gap/witness.gi" );
ReadPackage( "dehn", "gap/reply.gi" );
ReadPackage( "dehn", "gap/certificate.gi" );
ReadPackage( "dehn", "gap/questions.gi" );
