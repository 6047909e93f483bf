"""Documents as A4 PDF."""

from fieldtool.reports.pdf.layout import render_pdf

__all__ = ["render_pdf"]
