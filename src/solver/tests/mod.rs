thread_local! { pub(super) static FORCED_BOUNDS: std::cell::Cell<Option<super::cp::Bounds>> = const { std::cell::Cell::new(None) }; }
