"""Pure formulas, shared by the procedures. Pressures are gauge, in MPa; temperatures in °C."""
