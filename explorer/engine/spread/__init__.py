"""The k solutions within a cost limit whose least distance between any two is greatest."""
