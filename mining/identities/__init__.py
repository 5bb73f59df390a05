"""Find identities among proved formulas, and prove them (docs/mining.md)."""
