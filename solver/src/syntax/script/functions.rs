//! The functions and methods that are understood, by their names in each language.

use super::dialect::Program;
use crate::syntax::characters::is_among;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    FreeGroup,
    FreeMonoid,
    FreeSemigroup,
    /// SymPy's `free_group`, which gives the group and then each generator.
    FreeGroupAndGenerators,
    /// SymPy's `xfree_group`, which gives the group and the list of its generators.
    FreeGroupAndList,
    /// It also gives each generator's name to a variable.
    FreeGroupAndVariables,
    Quotient,
    /// Oscar's `quo`.
    QuotientAndMap,
    Subgroup,
    /// Oscar's `sub`.
    SubgroupAndMap,
    Generators,
    Generator,
    Rank,
    Relators,
    FreeGroupOf,
    NameGenerators,
    ParseRelators,

    Identity,
    Inverse,
    Commutator,
    /// Of the entries of a list.
    LeftNormedCommutator,
    Conjugate,
    Product,

    /// Adds an entry to a list, in place.
    Add,
    /// Adds the entries of one list to another, in place.
    Extend,
    Concatenation,
    /// A copy of a list, perhaps with a function applied to each entry.
    Copy,
    Length,
    /// Python's `range`.
    Range,
    Call,

    Order,
    IsIdentity,
    AreEqual,
    Index,
    AbelianInvariants,
    IsConjugate,
    IsIsomorphic,
    IsAbelian,
    IsNormal,
    Print,
    /// It changes a setting of the program, and no value.
    Setting,
    /// It only reports something, and dehn has no such question.
    Report,
}

use Function::*;

type Table = &'static [(&'static str, Function)];

const GAP: Table = &[
    ("FreeGroup", FreeGroup),
    ("FreeMonoid", FreeMonoid),
    ("FreeSemigroup", FreeSemigroup),
    ("FactorGroupFpGroupByRels FactorFreeGroupByRelators FactorFreeMonoidByRelations", Quotient),
    ("FactorFreeSemigroupByRelations", Quotient),
    ("Subgroup SubgroupNC", Subgroup),
    ("GeneratorsOfGroup GeneratorsOfMonoid GeneratorsOfSemigroup", Generators),
    ("RelatorsOfFpGroup", Relators),
    ("FreeGroupOfFpGroup", FreeGroupOf),
    ("AssignGeneratorVariables", NameGenerators),
    ("ParseRelators", ParseRelators),
    ("One Identity", Identity),
    ("Inverse", Inverse),
    ("Comm", Commutator),
    ("LeftNormedComm", LeftNormedCommutator),
    ("Product", Product),
    ("Add", Add),
    ("Append", Extend),
    ("Concatenation", Concatenation),
    ("List ShallowCopy", Copy),
    ("Length", Length),
    ("CallFuncList", Call),
    ("Size Order", Order),
    ("IsOne", IsIdentity),
    ("Index IndexNC", Index),
    ("AbelianInvariants", AbelianInvariants),
    ("IsomorphismGroups IsIsomorphicGroup", IsIsomorphic),
    ("Print Display View", Print),
    ("LoadPackage SetInfoLevel SetName SetReducedMultiplication SizeScreen", Setting),
    ("IdGroup IdSmallGroup StructureDescription Exponent", Report),
    ("Elements String Runtime", Report),
];

const MAGMA: Table = &[
    ("FreeGroup", FreeGroup),
    ("FreeMonoid", FreeMonoid),
    ("FreeSemigroup", FreeSemigroup),
    ("Ngens NumberOfGenerators", Rank),
    ("Relations", Relators),
    ("Id Identity", Identity),
    ("Append Include", Add),
    ("Order", Order),
    ("IsId IsIdentity", IsIdentity),
    ("print", Print),
    ("SetVerbose SetColumns SetSeed", Setting),
    ("Index", Index),
    ("AbelianQuotientInvariants AQInvariants", AbelianInvariants),
    ("IdentifyGroup GroupName Cputime", Report),
];

const PYTHON: Table =
    &[("list tuple", Copy), ("len", Length), ("range", Range), ("print show pprint", Print)];

const SAGE: Table =
    &[("FreeGroup", FreeGroup), ("FreeMonoid", FreeMonoid), ("prod", Product), ("order", Order)];

const SYMPY: Table = &[
    ("FreeGroup", FreeGroup),
    ("free_group", FreeGroupAndGenerators),
    ("xfree_group", FreeGroupAndList),
    ("vfree_group", FreeGroupAndVariables),
    ("FpGroup", Quotient),
    ("FpSubgroup", Subgroup),
];

const OSCAR: Table = &[
    ("free_group", FreeGroup),
    ("@free_group", FreeGroupAndVariables),
    ("quo", QuotientAndMap),
    ("sub", SubgroupAndMap),
    ("gens", Generators),
    ("gen", Generator),
    ("ngens number_of_generators", Rank),
    ("relators", Relators),
    ("one", Identity),
    ("inv", Inverse),
    ("comm", Commutator),
    ("conj", Conjugate),
    ("prod", Product),
    ("push!", Add),
    ("append!", Extend),
    ("vcat", Concatenation),
    ("copy collect", Copy),
    ("length", Length),
    ("order", Order),
    ("isone is_one", IsIdentity),
    ("print println display show", Print),
    ("index", Index),
    ("abelian_invariants", AbelianInvariants),
    ("describe small_group_identification", Report),
];

/// `x.f(y)` is read as `f(x, y)`.
const METHODS: Table = &[
    ("quotient", Quotient),
    ("subgroup", Subgroup),
    ("gens generators", Generators),
    ("gen", Generator),
    ("ngens", Rank),
    ("relations", Relators),
    ("free_group", FreeGroupOf),
    ("inject_variables", NameGenerators),
    ("one", Identity),
    ("inverse", Inverse),
    ("commutator", Commutator),
    ("append", Add),
    ("extend", Extend),
    ("copy", Copy),
    ("order cardinality", Order),
    ("is_one", IsIdentity),
    ("equals", AreEqual),
    ("index", Index),
    ("abelian_invariants", AbelianInvariants),
    ("structure_description", Report),
];

/// SymPy's methods that take no brackets.
const PROPERTIES: Table = &[
    ("generators", Generators),
    ("rank", Rank),
    ("relators", Relators),
    ("free_group", FreeGroupOf),
    ("identity", Identity),
    ("is_abelian", IsAbelian),
];

/// These are spelt alike in several languages.
const PREDICATES: Table = &[
    ("IsConjugate is_conjugate", IsConjugate),
    ("IsIsomorphic is_isomorphic", IsIsomorphic),
    ("IsAbelian IsCommutative is_abelian is_commutative", IsAbelian),
    ("IsNormal is_normal is_normal_subgroup", IsNormal),
];

fn find(table: Table, name: &str) -> Option<Function> {
    let entry = table.iter().find(|(names, _)| is_among(names, name));
    entry.map(|(_, function)| *function)
}

/// The others, such as `IsFinite` and `is_cyclic`, only report.
fn predicate(name: &str) -> Option<Function> {
    let is_camel = name.strip_prefix("Is").is_some_and(|rest| rest.starts_with(char::is_uppercase));
    find(PREDICATES, name).or((is_camel || name.starts_with("is_")).then_some(Report))
}

impl Program {
    pub(super) fn function(self, name: &str) -> Option<Function> {
        let found = match self {
            Program::Gap => find(GAP, name),
            Program::Magma => find(MAGMA, name),
            Program::Sage => find(SAGE, name).or_else(|| find(PYTHON, name)),
            Program::SymPy => find(SYMPY, name).or_else(|| find(PYTHON, name)),
            Program::Oscar => find(OSCAR, name),
        };
        found.or_else(|| predicate(name))
    }

    pub(super) fn method(self, name: &str) -> Option<Function> {
        find(METHODS, name).or_else(|| predicate(name)).filter(|_| self.is_python())
    }

    pub(super) fn property(self, name: &str) -> Option<Function> {
        find(PROPERTIES, name).filter(|_| self == Program::SymPy)
    }
}
