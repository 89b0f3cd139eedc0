"""A problem as *blocks*, such as nurses, and the *links* among them, such as head counts.

Each block's rules become a decision diagram, so its best answer to any prices is a cheapest path.
"""
