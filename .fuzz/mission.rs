//! Fuzzes the readers of missions, waypoints and settings.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| antroute::fuzz::mission(bytes));
