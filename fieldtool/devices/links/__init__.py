"""Ports, frames and requests: how bytes reach an instrument and come back."""
