//! Any bytes: the checker never panics, hangs or passes its budget, and what decodes has one encoding.
#![no_main]

use dehn_format::v2;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let decoded = v2::decode(bytes);
    if let Ok(certificate) = &decoded {
        assert_eq!(v2::encode(certificate), bytes);
    }
    // Version 1's reader agrees on its own files, though it may name another fault.
    let old = dehn_format::decode(bytes);
    if let Ok(certificate) = &old {
        assert_eq!(dehn_format::encode(certificate), bytes);
    }
    if bytes.starts_with(b"DEHN\x01") {
        assert_eq!(old.ok().map(v2::Certificate::from), decoded.clone().ok());
    } else {
        assert!(old.is_err());
    }
    match dehn_check::check(bytes, dehn_fuzz::limits()) {
        Ok(theorems) => assert_eq!(theorems.len(), decoded.unwrap().questions.len()),
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
});
