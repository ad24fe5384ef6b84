"""Measures urfaust against the reference compiler: what it computes, and how fast."""
