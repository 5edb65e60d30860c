"""Speed, always as a ratio of runs made side by side. See docs/performance.md."""
