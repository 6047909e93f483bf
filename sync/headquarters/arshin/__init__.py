"""ФГИС «Аршин», the state registry: the upload, its deadline, and the record numbers that come back."""
