"""The prose of an entry, read as claims about its terms. formula/sentences/ reads each sentence of it."""
