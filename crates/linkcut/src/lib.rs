//! Sleator–Tarjan dynamic trees.
