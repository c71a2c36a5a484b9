//! Fuzzes the readers of maps.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| antroute::fuzz::map(bytes));
