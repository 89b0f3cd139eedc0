"""The problem as linear inequalities, and HiGHS on those. No figure of HiGHS is taken on trust."""
