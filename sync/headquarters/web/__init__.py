"""Headquarters over HTTP: the routes that laptops call, and the pages that people read."""
