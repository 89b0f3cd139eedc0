"""What searches for sets of solutions share: members, the optimum, and the frame of a search."""
