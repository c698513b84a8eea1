"""The spellings of Maple, Mathematica, Maxima, PARI, SymPy, Sage and LaTeX, translated in front of the parser."""
