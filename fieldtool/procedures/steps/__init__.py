"""Steps are data: the guide walks them, and the screens show them."""
