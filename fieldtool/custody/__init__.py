"""The work between verifications: archives, the reports made of them, and each meter's drift."""
