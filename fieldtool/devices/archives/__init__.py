"""A flow computer's archives."""
