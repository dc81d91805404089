//! False theorems: whatever changed certificate the checker accepts must survive an independent judge.
#![no_main]

use libfuzzer_sys::Corpus;

dehn_fuzz::mutate_certificates!();

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    // A rejected certificate is many changes from an accepted one, and would crowd those out.
    if dehn_fuzz::cross_check(bytes) { Corpus::Keep } else { Corpus::Reject }
});
