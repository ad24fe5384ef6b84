"""Checks of the block diagrams that need other programs: `make check-diagrams`."""
