"""Reruns the experiments behind docs/evidence.md, and writes that page."""
