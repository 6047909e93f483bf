"""Finding how to speak to an unknown instrument, and confirming its points."""
