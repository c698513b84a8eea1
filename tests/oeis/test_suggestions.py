"""What `oeis draft` proposes when it is given no label."""

from support import stripped, write


def suggested(cli, options=""):
    return [line.split()[0] for line in cli(f"oeis draft {options}").out.splitlines()[1:]]


def test_gaps_beside_known_entries_come_first_and_then_the_array(cli):
    cli("family add squares 'a(n) = (k*n)^2 + 7'")
    cli("build --family squares --k 0..7 --terms 20")
    entries = {f"A40000{k}": [(k * n) ** 2 + 7 for n in range(40)] for k in (4, 6)}
    cli("oeis import", write("stripped", stripped(entries)))
    assert suggested(cli) == ["squares:5", "squares:3", "squares:7", "squares:k:columns", "squares:1"]
    assert "next to A400004? (squares:4), A400006? (squares:6)" in cli("oeis draft").out


def test_a_family_can_be_chosen(cli):
    cli("family add mixed 'a(n) = k*n^2 + q^n + 5'")
    cli("build --family mixed --k 1..2 --q 2,1/2 --terms 20")
    assert suggested(cli) == suggested(cli, "--family mixed") == ["mixed:k,2:columns", "mixed:1,2", "mixed:2,2"]
    assert suggested(cli, "--family a")[0] == "a:4,5"
    assert "--family" in cli("oeis draft mixed:1,2 --family a --author A --out out", code=2).err
