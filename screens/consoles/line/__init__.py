"""The line console: plain questions and answers, with no escape sequences.

It runs the same pages unseen, reads them out and presses their keys. So whatever can be done on the
full screen can be done here, and a new page needs no second version.
"""
