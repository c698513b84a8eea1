"""The one lazy cache of terms."""

import pytest

from seqgrid.pipeline.formula.errors import NoValue
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.term_cache import TermCache
from seqgrid.pipeline.formula.terms import terms


def test_the_terms_before_an_error_are_kept_and_the_error_comes_again():
    cache = TermCache(lambda: terms(read_definition("6/(4-n)", 1)), first=1)
    for _ in range(2):
        with pytest.raises(NoValue, match="n = 4"):
            cache[7]
    assert [cache[1], cache[2], cache[3], cache.known] == [2, 3, 6, 3]


def test_there_is_no_term_before_the_first():
    with pytest.raises(IndexError):
        TermCache(lambda: pytest.fail("it began"), first=1)[0]
