"""The papers' experiments. Each is a scenario in scripts/, a sweep, a plot and a verdict."""
