"""Sweep the parameters: prove, cross-reference and collect findings (docs/mining.md)."""
