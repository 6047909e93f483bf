"""Each meter's past: its control chart, and a warning when today departs from it."""
