"""A problem as *blocks*, such as the nurses of a ward, and the *links* among them, such as head counts.

Each block's rules become a decision diagram, so its best answer to any prices is a cheapest path.
"""
