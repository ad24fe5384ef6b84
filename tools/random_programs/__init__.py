"""Seeded random Faust programs, run in several ways that must agree."""
