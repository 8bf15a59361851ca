"""The race against symbolic tools that bench/race runs. See docs/performance.md."""
