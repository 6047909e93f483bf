"""The first page: the list of verifications, and what can be started from it."""
