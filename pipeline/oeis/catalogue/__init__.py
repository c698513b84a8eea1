"""The imported copy of the OEIS: downloading it, importing it, and keeping the stored links up to date with it."""
