"""How Maple, Mathematica, Maxima, PARI, SymPy and Sage write what the notation has."""

from .rewriting import Rules

_LOOPS = {"Sum": ("sum", "Sum", "add", "summation"), "Product": ("product", "Product", "prod", "mul")}
_RANGES = {
    "('F', 'K' = A..B)": "(K = A..B, F)",
    "(F, K = A..B)": "(K = A..B, F)",
    "(F, (K, A, B))": "(K = A..B, F)",
    "(F, K, A, B)": "(K = A..B, F)",
    "[F, {K, A, B}]": "(K = A..B, F)",
    "[F, {K, Divisors[N]}]": "(K|N, F)",
    "[F, {K, B}]": "(K = 1..B, F)",
    "(F, K = divisors(N))": "(K|N, F)",
    "(F, K in divisors(N))": "(K|N, F)",
    "(F for K in divisors(N))": "(K|N, F)",
    "(F for K in (A..B))": "(K = A..B, F)",
    "(F for K in [A..B])": "(K = A..B, F)",
}
_HEADS = {
    "a[n _]": "a(n)",
    "a[A]": "a(A)",
    "a(n) = a(n) =": "a(n) =",  # Mathematica's way to remember values
    "{a(n) = R}": "a(n) = R",
    "a = n ->": "a(n) =",
    "a = (n) ->": "a(n) =",
    "a = lambda n:": "a(n) =",
    "def a(n): return": "a(n) =",
}
_CALLS = {
    "sumdiv(N, K, F)": "Sum(K|N, F)",
    "coeff(F, X, N)": "([X^(N)] (F))",
    "Coefficient[F, X, N]": "([X^(N)] (F))",
    "SeriesCoefficient[F, {X, 0, N}]": "([X^(N)] (F))",
    "coeftayl(F, X = 0, N)": "([X^(N)] (F))",
    "polcoef(F, N)": "([x^(N)] (F))",
    "polcoeff(F, N)": "([x^(N)] (F))",
    "Hypergeometric2F1[A, B, K, F]": "hypergeom([A, B], [K], F)",
    "hyper([": "hypergeom([",
    "stirling(N, K, 1)": "Stirling1(N, K)",
    "stirling(N, K, 2)": "Stirling2(N, K)",
    "stirling_number2(": "Stirling2(",
    "rf(": "Pochhammer(",
    "RisingFactorial(": "Pochhammer(",
    "rising_factorial(": "Pochhammer(",
    "Quotient[A, B]": "floor((A)/(B))",
    "Rational(A, B)": "((A)/(B))",
    "pow(A, B)": "((A)^(B))",
    "%e": "e",
    "%pi": "Pi",
    ".doit()": "",
    **dict.fromkeys(("sympy.", "sp.", "math.", "numtheory:-", "combinat:-"), ""),
    **dict.fromkeys(("numtheory[X]", "combinat[X]"), "X"),
}


def _loops() -> dict[str, str]:
    """Of several ranges, Mathematica's first is the outermost, and SymPy's first is the innermost."""
    rules: dict[str, str] = {}
    for ours, names in _LOOPS.items():
        for name in names:
            rules[f"{name}[F, {{I}}, R]"] = f"{ours}[{ours}[F, R], {{I}}]"
            rules[f"{name}(F, (I), R)"] = f"{ours}({ours}(F, (I)), R)"
            rules |= {name + theirs: ours + rewritten for theirs, rewritten in _RANGES.items()}
    return rules


PROGRAMS = Rules(_loops() | _HEADS | _CALLS)
