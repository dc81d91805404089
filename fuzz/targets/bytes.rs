//! Any bytes: the checker never panics, hangs or passes its budget, and what decodes has one encoding.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let decoded = dehn_format::decode(bytes);
    if let Ok(certificate) = &decoded {
        assert_eq!(dehn_format::encode(certificate), bytes);
    }
    match dehn_check::check(bytes, dehn_fuzz::limits()) {
        Ok(theorems) => assert_eq!(theorems.len(), decoded.unwrap().questions.len()),
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
});
