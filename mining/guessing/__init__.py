"""Conjecture formulas for any terms (docs/guessing.md)."""
