"""One page for each kind of step, whatever the procedure."""
