"""Asking for a secret that is being chosen."""

import sys

import click


def ask_new_secret(label: str) -> str:
    """Twice on a terminal, or else from the next line of the input."""
    if sys.stdin.isatty():
        return str(click.prompt(label, hide_input=True, confirmation_prompt=True, err=True))
    return sys.stdin.readline().rstrip("\r\n")
