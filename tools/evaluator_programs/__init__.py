"""Seeded random programs that reach the corners of the evaluator."""
