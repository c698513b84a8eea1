"""The four languages that cannot be run here, against their own spellings. Spaces are ignored."""

import pytest

from seqgrid.pipeline.formula.printing.programs import program
from seqgrid.pipeline.formula.sentences.definitions import read_definition

LANGUAGES = ("Maple", "Mathematica", "Magma", "SageMath")
FUNCTION = ("a := n -> {}:", "a[n_] := {};", "a := func<n | {}>;", "def a(n): return {}")
TERMS = {
    "Sum_{i=1..n} i": ("add(i, i=1..n)", "Sum[i, {i, 1, n}]", "&+[i: i in [1..n]]", "sum(i for i in (1..n))"),
    "Product_{i=1..n} i": ("mul(i, i=1..n)", "Product[i, {i, 1, n}]", "&*[i: i in [1..n]]", "prod(i for i in (1..n))"),
    "Product_{i=2..n} i": (
        "mul(i, i=2..n)",
        "Product[i, {i, 2, n}]",
        "&*[Integers()| i: i in [2..n]]",
        "prod(i for i in (2..n))",
    ),
    "Sum_{d|n} d": (
        "add(d, d in numtheory[divisors](n))",
        "Sum[d, {d, Divisors[n]}]",
        "&+[d: d in Divisors(n)]",
        "sum(d for d in divisors(n))",
    ),
    "Product_{d|n} d": (
        "mul(d, d in numtheory[divisors](n))",
        "Product[d, {d, Divisors[n]}]",
        "&*[d: d in Divisors(n)]",
        "prod(d for d in divisors(n))",
    ),
    "n!": ("n!", "n!", "Factorial(n)", "factorial(n)"),
    "binomial(n,2)": ("binomial(n,2)", "Binomial[n,2]", "Binomial(n,2)", "binomial(n,2)"),
    "Fibonacci(n)": ("combinat[fibonacci](n)", "Fibonacci[n]", "Fibonacci(n)", "fibonacci(n)"),
    "Lucas(n)": (
        "combinat[fibonacci](n-1) + combinat[fibonacci](n+1)",
        "LucasL[n]",
        "Lucas(n)",
        "fibonacci(n-1) + fibonacci(n+1)",
    ),
    "Catalan(n)": ("binomial(2*n,n)/(n+1)", "CatalanNumber[n]", "Catalan(n)", "catalan_number(n)"),
    "Stirling1(n,2)": (
        "Stirling1(n,2)",
        "StirlingS1[n,2]",
        "StirlingFirst(n,2)",
        '(-1)^(n+2)*stirling_number1(n, 2, "flint")',
    ),
    "Stirling2(n,2)": ("Stirling2(n,2)", "StirlingS2[n,2]", "StirlingSecond(n,2)", "stirling_number2(n,2)"),
    "gcd(n,6,4)": ("igcd(igcd(n,6),4)", "GCD[GCD[n,6],4]", "Gcd(Gcd(n,6),4)", "gcd(gcd(n,6),4)"),
    "lcm(n,6)": ("ilcm(n,6)", "LCM[n,6]", "Lcm(n,6)", "lcm(n,6)"),
    "2*mod(n+1,3)": ("2*modp(n+1,3)", "2*Mod[n+1,3]", "2*((n+1) mod 3)", "2*((n+1)%3)"),
    "2*floor(n/3)": ("2*floor(n/3)", "2*Floor[n/3]", "2*(n div 3)", "2*(n//3)"),
    "ceiling(n/3)": ("ceil(n/3)", "Ceiling[n/3]", "Ceiling(n/3)", "ceil(n/3)"),
    "floor(sqrt(n))": ("floor(sqrt(n))", "Floor[Sqrt[n]]", "Isqrt(n)", "isqrt(n)"),
    "abs(n-3)": ("abs(n-3)", "Abs[n-3]", "Abs(n-3)", "abs(n-3)"),
    "sign(n-3)": ("signum(n-3)", "Sign[n-3]", "Sign(n-3)", "sgn(n-3)"),
    "min(n,3)": ("min(n,3)", "Min[n,3]", "Min(n,3)", "min(n,3)"),
    "max(n,3)": ("max(n,3)", "Max[n,3]", "Max(n,3)", "max(n,3)"),
    "numerator(n/6)": ("numer(n/6)", "Numerator[n/6]", "Numerator(n/6)", "numerator(n/6)"),
    "denominator(n/6)": ("denom(n/6)", "Denominator[n/6]", "Denominator(n/6)", "denominator(n/6)"),
    "(-1)^(n-2)": ("(-1)^(n-2)", "(-1)^(n-2)", "(-1)^Abs(n-2)", "(-1)^abs(n-2)"),
    "n, a(1) = 5, a(2) = 7": (
        "`if`(n < 3, [5,7][n], n)",
        "If[n < 3, {5,7}[[n]], n]",
        "n lt 3 select [5,7][n] else n",
        "[5,7][n-1] if n < 3 else n",
    ),
    "n, a(4) = 7": ("`if`(n = 4, 7, n)", "If[n == 4, 7, n]", "n eq 4 select 7 else n", "7 if n == 4 else n"),
}
PROGRAMS = {
    "a(n) = 2*a(n-1), a(1) = 3": (
        "a := proc(n) option remember; `if`(n < 2, 3, 2*a(n-1)) end proc: seq(a(n), n=1..9);",
        "a[1] = 3; a[n_] := a[n] = 2*a[n-1]; Table[a[n], {n, 1, 9}]",
        "function a(n) v := AssociativeArray(); for m in [1..n] do v[m] := m lt 2 select 3 else 2*v[m-1]; end for;"
        "return v[n]; end function; [a(n): n in [1..9]];",
        "@cached_function def a(n): return 3 if n < 2 else 2*a(n-1) print([a(n) for n in (1..9)])",
    ),
    "E.g.f.: exp(x)/cos(x)": (
        "N := 10: A := series(exp(x)/cos(x), x, N): seq(n!*coeff(A, x, n), n=1..N-1);",
        "nmax = 9; Drop[CoefficientList[Series[Exp[x]/Cos[x], {x, 0, nmax}], x]*Range[0, nmax]!, 1]",
        "N := 10; R<x> := PowerSeriesRing(Rationals(), N); A := R!(Exp(x)/Cos(x));"
        "[Factorial(n)*Coefficient(A, n): n in [1..N-1]];",
        "N = 10; R.<x> = PowerSeriesRing(QQ, default_prec=N) A = R(exp(x)/cos(x))"
        "print([factorial(n)*A[n] for n in (1..N-1)])",
    ),
    "A(x) = 1 + x*A(x^2)": (
        "N := 10: A := 1: to N do A := convert(series(1 + x*subs(x=x^2, A), x, N), polynom) end do:"
        "seq(coeff(A, x, n), n=1..N-1);",
        "nmax = 9; A = 1; Do[A = Normal[Series[1 + x*(A /. x -> x^2), {x, 0, nmax}]], {nmax}];"
        "Drop[PadRight[CoefficientList[A, x], nmax+1], 1]",
        "N := 10; R<x> := PowerSeriesRing(Rationals(), N); A := R!(1);"
        "for n in [1..N] do A := R!(1 + x*Evaluate(A, x^2)); end for; [Coefficient(A, n): n in [1..N-1]];",
        "N = 10; R.<x> = PowerSeriesRing(QQ, default_prec=N) A = R(1)"
        "for _ in range(N): A = R(1 + x*A(x^2)).add_bigoh(N) print([A[n] for n in (1..N-1)])",
    ),
}
PARTS = {
    "G.f.: arcsin(x)": ("arcsin(x)", "ArcSin[x]", "Arcsin(x)", "(x.derivative()/sqrt(1 - x^2)).integral()"),
    "G.f.: arctan(x)": ("arctan(x)", "ArcTan[x]", "Arctan(x)", "(x.derivative()/(1 + x^2)).integral()"),
    "G.f.: arcsinh(x)": ("arcsinh(x)", "ArcSinh[x]", "Argsinh(x)", "log(x + sqrt(1 + x^2))"),
    "G.f.: arctanh(x)": ("arctanh(x)", "ArcTanh[x]", "Argtanh(x)", "log((1 + x)/(1 - x))/2"),
    "[x^n] (1+x)^n": (
        "coeff(series((1+x)^n, x, n+2), x, n)",
        "SeriesCoefficient[(1+x)^n, {x, 0, n}]",
        "Coefficient(R!((1+x)^n), n) where x is R.1 where R is PowerSeriesRing(Rationals(), n+2)",
        '(lambda R, x: R((1+x)^n)[n])(*PowerSeriesRing(QQ, "x", default_prec=n+2).objgen())',
    ),
}


def bare(*lines):
    return "".join("".join(lines).split())


def written(text, place):
    return program(read_definition(text, 1), LANGUAGES[place], "A999001", 9)


each_language = pytest.mark.parametrize("place", range(len(LANGUAGES)), ids=LANGUAGES)


@each_language
def test_functions_sums_and_products(place):
    found = {text: bare(written(f"a(n) = {text}", place)[0]) for text in TERMS}
    assert found == {text: bare(FUNCTION[place].format(bodies[place])) for text, bodies in TERMS.items()}


@each_language
def test_whole_programs(place):
    for text, programs in PROGRAMS.items():
        assert bare(*written(text, place)) == bare(programs[place])


@each_language
def test_functions_and_coefficients_of_series(place):
    for text, parts in PARTS.items():
        assert bare(parts[place]) in bare(*written(text, place))


def test_magma_is_given_a_binomial_of_fractions():
    definition, function, _ = written("binomial(n/2,2)", LANGUAGES.index("Magma"))
    assert "b lt 0 select 0 else &*[Rationals()| (t-j)/(j+1): j in [0..b-1]]" in definition
    assert "RationalBinomial(n/2,2)" in bare(function)


def test_mathematica_is_kept_from_a_series_that_may_be_0_to_the_0():
    assert "If[n-1==0,1,(n*x-x)^(n-1)]" in bare(*written("[x^n] (n*x - x)^(n-1)", LANGUAGES.index("Mathematica")))
