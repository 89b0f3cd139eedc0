"""One strategy a file. Its `slots` is given the search, and says on what terms it runs."""
