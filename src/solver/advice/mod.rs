//! What a plan alone does not say: why there is no route, alternatives and fall-backs.
