"""Algorithms side by side on instances: their runs, statistics, tables and pictures."""
