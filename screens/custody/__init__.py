"""Pages for the work between verifications: meter checks, archives, passports and reports."""

from fieldtool.language import N_
from screens.parts.page import key

REPORTS_KEY = key("f6", "reports", N_("Reports"), N_("Archives, quality passports, reports, acts and logs."))
