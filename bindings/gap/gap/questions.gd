# Each question has two functions: `Dehn...` gives the reply, and `Certified...` only its answer.
# All of them take a record of options as a last argument.

# ( D ): the number of elements of a group, subgroup, monoid or semigroup.
DeclareGlobalFunction( "DehnSize" );
DeclareGlobalFunction( "CertifiedSize" );

# ( g ): the order of an element of a group, or of a group.
DeclareGlobalFunction( "DehnOrder" );
DeclareGlobalFunction( "CertifiedOrder" );

# ( u, v ): whether two elements of a group, monoid or semigroup are equal.
DeclareGlobalFunction( "DehnIsEqual" );
DeclareGlobalFunction( "CertifiedIsEqual" );

# ( g, H ): whether g lies in H, which is a subgroup or a list of its generators.
DeclareGlobalFunction( "DehnIn" );
DeclareGlobalFunction( "CertifiedIn" );

# ( G, H ): the index of such an H in the whole group.
DeclareGlobalFunction( "DehnIndex" );
DeclareGlobalFunction( "CertifiedIndex" );

# ( G, u, v ): whether u and v are conjugate in the whole group.
DeclareGlobalFunction( "DehnIsConjugate" );
DeclareGlobalFunction( "CertifiedIsConjugate" );

# ( G, K ): whether two groups are isomorphic. G may be a subgroup of finite index.
DeclareGlobalFunction( "DehnIsIsomorphic" );
DeclareGlobalFunction( "CertifiedIsIsomorphic" );

# ( G ): the invariant factors of G/G', each dividing the next, with a 0 for each Z.
DeclareGlobalFunction( "DehnInvariantFactors" );
DeclareGlobalFunction( "CertifiedInvariantFactors" );

# ( G ): the same as prime powers, in the order of `AbelianInvariants`.
DeclareGlobalFunction( "CertifiedAbelianInvariants" );

# ( D, question ): any question in dehn's language, as a string or a list of strings and objects.
DeclareGlobalFunction( "DehnAsk" );
DeclareGlobalFunction( "CertifiedAnswer" );

# ( D ): what the generators are called in questions and statements.
DeclareGlobalFunction( "DehnGeneratorNames" );
