"""The prose of an entry, read as claims about its terms. formula/ parses and evaluates what is found there."""
