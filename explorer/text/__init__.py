"""Values in words and in HTML, with users' text kept as text."""
