"""One recurrence for a family: the command, and the line in the entry of its array."""

from support import write

LEGENDRE = "G.f.: 1/sqrt(1 - 2*k*x + q*x^2)"


def test_it_is_proved_in_the_stored_cells_and_a_conjecture_elsewhere(cli):
    cli("family add f", LEGENDRE)
    cli("build --family f --k 0..2 --q 0..2 --terms 5")
    found = cli("family recurrence f --json").json
    assert found["formula"] == "n*a(n) = k*(2*n-1)*a(n-1) - q*(n-1)*a(n-2) for n >= 2"
    assert (found["cells"], found["proved"]) == (9, 9)
    assert "proved in all 9 stored cells. For any other k and q it is a conjecture." in cli("family recurrence f").out


def test_other_letters_and_fractions(cli):
    cli("family add f", "E.g.f.: exp(m*x + x^2/2)")
    cli("build --family f --with m=1/2,1,3/2,2 --terms 5")
    assert cli("family recurrence f --json").json["formula"] == "a(n) = m*a(n-1) + (n-1)*a(n-2) for n >= 2"


def test_a_growing_order_is_tabulated(cli):
    cli("family add f", "a(n) = Sum_{i=0..n} binomial(n,i)^k")
    cli("build --family f --k 1..5 --terms 5")
    found = cli("family recurrence f --json --seconds 600", code=1).json
    assert (found["formula"], found["grows_with"]) == (None, ["k"])
    assert found["orders"] == {f"f:{k}": (k + 1) // 2 for k in range(1, 6)}  # as Franel conjectured
    assert "order  1  1  2  2  3" in cli("family recurrence f --seconds 600", code=1).out


def test_one_stored_cell_that_refutes_it_is_enough(cli):
    cli("family add f", "a(n) = k^n + binomial(k, 30)*n")
    cli("build --family f --k 2..9,30 --terms 5")
    assert "f:30 refutes it" in cli("family recurrence f", code=1).out


def test_what_cannot_have_one(cli):
    cli("family add f", LEGENDRE)
    assert "build --family f" in cli("family recurrence f", code=1).err
    cli("family add g", "a(n) = n!")
    assert "no parameter" in cli("family recurrence g", code=2).err


def test_the_entry_of_an_array_has_it_as_a_conjecture(cli):
    cli("family add f", "E.g.f.: exp(x + k*x^2/2)")
    entry = cli("export entry f:k").out
    assert "Conjecture: A(n,k) = A(n,k-1) + n*(k-1)*A(n,k-2) for k >= 2." in entry
    assert "Conjecture: A(n,k) = A(n-1,k) + k*(n-1)*A(n-2,k) for n >= 2." in cli("export entry f:k:columns").out
    findings = cli("oeis check --json", write("array.seq", entry)).json
    assert [each["level"] for each in findings if each["message"].startswith("Conjecture")] == ["passed"]


def test_an_array_that_is_defined_by_it_does_not_repeat_it(cli):
    cli("family add f", "a(n) = k*a(n-1) + n*a(n-2), a(0) = 0, a(1) = 1")
    assert "Conjecture" not in cli("export entry f:k").out
