"""The work between verifications: collecting archives, and the reports made of them."""
