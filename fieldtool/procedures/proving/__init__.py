"""What the procedures that prove a meter against a prover have in common."""
