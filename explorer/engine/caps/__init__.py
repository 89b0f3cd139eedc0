"""Any search under caps on groups, and with groups that come first."""
