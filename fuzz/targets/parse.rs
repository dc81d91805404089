//! Every parser and importer: no panic, and printing then parsing gives the same statement.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match dehn::parse(bytes) {
        Err(error) => assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n')),
        Ok(problem) => {
            for statement in problem.statements().expect("the checker takes what the parser gives")
            {
                let again = dehn::parse(&statement).unwrap_or_else(|error| panic!("{error}"));
                assert_eq!(again.statements().unwrap(), [statement]);
            }
        }
    }
});
