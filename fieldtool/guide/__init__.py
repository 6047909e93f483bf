"""Walks a procedure's steps. It knows no terminal and no database."""

from fieldtool.guide.guide import Guide
from fieldtool.guide.journal import Entry, Journal
from fieldtool.guide.series.guide import SeriesGuide, SeriesView

__all__ = ["Entry", "Guide", "Journal", "SeriesGuide", "SeriesView"]
