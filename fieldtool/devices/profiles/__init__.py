"""Profiles, which map named quantities and commands to points."""
