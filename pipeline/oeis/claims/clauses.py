"""The name that stands for the upper limit of an infinite sum or product."""

CUTOFF = "cutoff"
