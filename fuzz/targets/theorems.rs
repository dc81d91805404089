//! False theorems: whatever mutated certificate the checker accepts must survive an independent judge.
#![no_main]

dehn_fuzz::mutate_certificates!();

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    dehn_fuzz::cross_check(bytes);
});
