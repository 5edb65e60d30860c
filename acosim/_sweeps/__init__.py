"""Sweeps: one scenario over a grid of parameters and seeded runs."""
