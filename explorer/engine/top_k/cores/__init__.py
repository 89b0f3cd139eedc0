"""The core-guided search for a list, and the ways in which it goes on beyond the optimum."""
