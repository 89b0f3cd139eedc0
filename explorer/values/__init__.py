"""The values that everything passes around: instances, solutions, costs and errors."""
