//! The solver against brute force, and on cases worked out by hand.

mod by_hand;
mod cases;
mod oracle;
mod properties;
