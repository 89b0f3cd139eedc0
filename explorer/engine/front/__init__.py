"""The front of some groups: one solution for each vector of their costs that none beats."""
