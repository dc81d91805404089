# The symmetries of a heptagon, for Sage.
F.<r, s> = FreeGroup()
G = F / [r^7, s^2, (r*s)^2]
