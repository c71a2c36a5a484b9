//! Progress along a plan, and when to replan.
