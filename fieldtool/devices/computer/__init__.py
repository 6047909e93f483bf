"""A flow computer at work: live values, provings and meter checks."""
