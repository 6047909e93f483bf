"""Requirements that several documents share. Each caller gives its own clause."""

from fieldtool.language import _
from fieldtool.procedures.steps.kinds import Item


def coriolis_inspection(clause: str) -> list[Item]:
    """МП 0933 6.1.2."""
    return [
        Item("complete", clause, _("The meter is complete, as its documents list")),
        Item("undamaged", clause, _("The meter has no damage or defect that prevents its use")),
        Item("legible", clause, _("The markings are legible and agree with the documents")),
        Item("sealed", clause, _("The transmitter's cable entries are tight, and the cables undamaged")),
        Item("earthed", clause, _("Sensor and transmitter are earthed as their manual says")),
    ]


def counting(clause: str) -> list[Item]:
    return [
        Item("starts", clause, _("Counting starts when the piston passes the first detector")),
        Item("stops", clause, _("Counting stops when the piston passes the second detector")),
    ]


def certified(clause: str) -> Item:
    return Item("certificates", clause, _("Every sensor and analyser in use has a valid certificate"))


def vented(clause: str) -> Item:
    return Item("vented", clause, _("Prover, filter and high points are vented of gas and air"))


def valves_tight(clause: str) -> Item:
    return Item("valves", clause, _("Valves that could affect the result are tight or blanked off"))


def stable(clause: str) -> Item:
    return Item("stable", clause, _("Temperature changes by no more than 0.2 °C during a run"))


def zeroed(clause: str) -> Item:
    return Item("zeroed", clause, _("The meter's zero is set as its manual says"))


def entered(clause: str) -> Item:
    return Item("entered", clause, _("The flow computer holds the same initial data as entered here"))
