SetPackageInfo( rec(
  PackageName := "dehn",
  Subtitle := "Certified answers about finitely presented groups and monoids",
  Version := "0.1.0",
  Date := "2027-01-01",
  License := "MIT OR Apache-2.0",
  Status := "dev",

  # GAP requires addresses, and the package has none. The domain `invalid` is reserved for that.
  PackageWWWHome := "https://dehn.invalid/",
  README_URL := "https://dehn.invalid/README.md",
  PackageInfoURL := "https://dehn.invalid/PackageInfo.g",
  ArchiveURL := "https://dehn.invalid/dehn",
  ArchiveFormats := ".tar.gz",

  AbstractHTML := "Orders, indices, equality and membership, each with a checked certificate.",
  PackageDoc := [],
  Dependencies := rec(
    GAP := ">= 4.12",
    NeededOtherPackages := [ [ "GAPDoc", ">= 1.6" ] ],
    SuggestedOtherPackages := [],
    ExternalConditions := [ "the program dehn" ] ),

  # The program is looked for at each call, so that its path can be set after loading.
  AvailabilityTest := ReturnTrue,
  BannerString := "dehn: certified answers about finitely presented groups and monoids\n",
  TestFile := "tst/testall.g",
  Keywords := [ "finitely presented group", "word problem", "certificate" ] ) );
