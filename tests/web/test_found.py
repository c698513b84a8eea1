"""Asymptotics and a family's recurrence on the pages."""

import requests


def page(site, address):
    reply = requests.get(site + address, timeout=120)
    assert reply.status_code == 200
    return reply.text


def test_a_numerical_formula_is_copied_as_empirical(families_site):
    text = page(families_site, "/seq/apery:2,0")
    assert "<code>Empirical: a(n) ~ 4^n/sqrt(Pi*n)</code>" in text
    assert "It is numerical" in text


def test_an_exact_one_is_not(families_site):
    assert "<code>a(n) ~ n^2</code>" in page(families_site, "/seq/column:3")


def test_only_the_page_of_one_family_has_its_recurrence(families_site):
    assert "One recurrence for the family" in page(families_site, "/?family=pole")
    assert "One recurrence for the family" not in page(families_site, "/")
