# What dehn said to one question: an answer with its certificate, or an unknown with its cause.
DeclareCategory( "IsDehnReply", IsObject );

# Whether there is an answer.
DeclareOperation( "DehnIsKnown", [ IsDehnReply ] );

# true, false, an integer, infinity or a list. For an unknown it is an error.
DeclareOperation( "DehnAnswer", [ IsDehnReply ] );

# The presentation and the question, as they were understood.
DeclareOperation( "DehnStatement", [ IsDehnReply ] );

# Why there is no answer, as a keyword and in words. Both are fail if there is one.
DeclareOperation( "DehnCause", [ IsDehnReply ] );
DeclareOperation( "DehnReason", [ IsDehnReply ] );

# The line of `dehn solve --json --witness`, as a record.
DeclareOperation( "DehnReport", [ IsDehnReply ] );

# A record of GAP objects that show the answer to be right, or fail if the proof has none.
DeclareAttribute( "DehnWitness", IsDehnReply );

# The bytes of the certificate, as a string.
DeclareOperation( "DehnCertificate", [ IsDehnReply ] );

# DehnSaveCertificate( reply, filename ): writes the file whole or not at all.
DeclareOperation( "DehnSaveCertificate", [ IsDehnReply, IsString ] );

# DehnCheckCertificate( reply or filename[, options] ): the theorems that the checker finds in it.
DeclareGlobalFunction( "DehnCheckCertificate" );

# DehnExplanation( reply[, options] ): the proof in words, or in another format.
DeclareGlobalFunction( "DehnExplanation" );
