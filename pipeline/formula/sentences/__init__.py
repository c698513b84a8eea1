"""The sentences around formulas: headings, equations, conditions and abbreviations."""
