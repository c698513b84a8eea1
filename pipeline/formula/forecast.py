"""What a growing amount, such as the steps of a loop or the size of a term, will have come to by the last round.

It only serves to refuse early what would be refused anyway, so every forecast is meant to be too low.
"""

from bisect import bisect_right
from math import exp, log
from operator import itemgetter

_MARGIN = 4  # the first rounds of a nested sum may be several times as long as its average round
_STEEP = 3.5  # below this exponent, one that rises may still be that of a polynomial
_DOUBLED = 1.6  # that of c^n doubles along with n; this leaves room for smaller terms beside it
_LARGEST_LOG = 100  # e^100 is past every limit, and within the range of a float


class Forecast:
    """The amount is taken to grow like a power of the rounds, or geometrically if that power keeps doubling.

    Below `noticeable`, nothing is foreseen.

    >>> squares = Forecast(noticeable=5_000)
    >>> max(squares.after(1000, done, done**2) for done in range(1, 100)) in range(10**5, 10**6)
    True
    """

    def __init__(self, noticeable: int) -> None:
        self.due = 1
        """The next round that is worth noting."""
        self._noticeable = noticeable
        self._noted: list[tuple[int, int]] = []

    def after(self, rounds: int, done: int, amount: int) -> int:
        """Note the amount after `done` rounds, and give what it will be after all of them, or 0."""
        if done < self.due:
            return 0
        spacing = done // 4 if amount < self._noticeable // 100 else done // 32  # closer once it begins to matter
        self.due = done + 1 + spacing
        self._noted.append((done, amount))
        if amount < self._noticeable or rounds <= done:
            return 0
        exponent, earlier = self._exponent(done), self._exponent(done // 2)
        if earlier > _STEEP and exponent > _DOUBLED * earlier:  # as for c^n, whose exponent is in proportion to n
            growth = exponent * log(2) * min(rounds - done, _LARGEST_LOG * done) / (done / 2)
        else:
            exponent = max(1, min(exponent, 2 * earlier))  # one dear round is not a trend
            growth = exponent * (log(rounds) - log(done)) - log(exponent)
        return int(amount * exp(min(growth, _LARGEST_LOG)) / _MARGIN)

    def _exponent(self, done: int) -> float:
        """The power by which the amount grew over the second half of so many rounds."""
        middle, end = (bisect_right(self._noted, rounds, key=itemgetter(0)) - 1 for rounds in (done // 2, done))
        if middle in (-1, end):
            return 1
        (earlier, smaller), (later, larger) = self._noted[middle], self._noted[end]
        return log(max(larger, 1) / max(smaller, 1)) / log(later / earlier)
