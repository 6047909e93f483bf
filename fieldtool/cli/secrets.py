"""Asking for a passphrase or a password."""

import sys

import click

from fieldtool.language import _


def ask_new_secret(label: str) -> str:
    """Twice on a terminal, or else from the next line of the input."""
    if sys.stdin.isatty():
        return str(click.prompt(label, hide_input=True, confirmation_prompt=True, err=True))
    return sys.stdin.readline().rstrip("\r\n")


def ask_passphrase() -> str:
    """From the terminal, or else from the first line of the input."""
    if sys.stdin.isatty():
        return str(click.prompt(_("Passphrase"), hide_input=True, err=True))
    return sys.stdin.readline().rstrip("\r\n")
