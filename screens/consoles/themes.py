"""Colours. With few of them, the focus is shown by reverse video, which every terminal has."""

from textual.theme import Theme

SUNLIGHT = Theme(
    name="sunlight",
    dark=False,
    primary="#000000",
    accent="#000000",
    foreground="#000000",
    background="#ffffff",
    surface="#ffffff",
    panel="#ffffff",
    variables=dict.fromkeys(("text", "text-muted", "text-accent", "text-success", "text-warning"), "#000000")
    | {"text-error": "#a00000", "text-disabled": "#555555", "scrollbar": "#000000"}
    | {"block-cursor-foreground": "#ffffff", "block-cursor-background": "#000000"},
)


def theme_name(choice: str, is_lean: bool) -> str:
    if choice == "sunlight":
        return SUNLIGHT.name
    return "ansi-dark" if is_lean else "textual-dark"
