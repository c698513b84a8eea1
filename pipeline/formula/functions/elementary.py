"""The square root, exp, log, and the circular and hyperbolic functions. Each takes a number or a series.

A program takes them only of series, so `{0}` in a template is the series, and `{1}` the power of x at which it is cut.
"""

from collections.abc import Callable
from dataclasses import replace

from flint import arb, fmpq, fmpq_series

from ...maths.gmp import mpz
from ..algebra import number
from ..budget import Budget
from ..errors import NoValue
from ..irrationals import Ball, PiMultiple
from ..laurent import Series
from ..templates import Binding, Template
from ..values import HALF, Value, power
from .record import BY_NAME, NOWHERE, NUMBER, Function, InLanguages, imported, never

_RING_SERIES = "sympy.polys.ring_series"


def _square_root(budget: Budget, value: Value) -> Value:
    return power(budget, value, HALF)


_PYTHON_ROOT = imported(_RING_SERIES, "rs_nth_root", "rs_nth_root({0}, 2, x, {1})")
_SQRT = Function(
    name="sqrt",
    domain=(NUMBER,),
    value=_square_root,
    ball=arb.sqrt,
    series=lambda series: series**HALF,
    is_whole=never,
    exponent=number(fmpq(1, 2)),
    latex=Template(r"\sqrt{{{0}}}", Binding.POWER),
    programs=InLanguages("sqrt", "Sqrt", "sqrt", _PYTHON_ROOT, "Sqrt", "sqrt"),
)


def _transcendental(
    name: str,
    point: tuple[int, int] = (0, 0),
    require_real: Callable[[Value, Ball], None] | None = None,
    spellings: tuple[str, ...] = (),
    **programs: Template | str,
) -> Function:
    """By Lindemann's theorem, the graph of each has just one `point` whose coordinates are both algebraic.

    FLINT has each under its short name, such as asin. `programs` are the languages that name it in an unusual way.
    """
    short, (centre, value_there) = name.replace("arc", "a"), point
    of_ball, of_series = getattr(arb, short), getattr(fmpq_series, short)

    def value(budget: Budget, argument: Value) -> Value:
        if argument == centre:
            return mpz(value_there)
        if isinstance(argument, PiMultiple) and name in ("cos", "sin"):
            exact = argument.cosine(quarter_turns_back=int(name == "sin"))
            if exact is not None:
                return exact
        ball = Ball.of(budget, argument)
        if require_real:
            require_real(argument, ball)
        return ball.through(of_ball)

    python = imported(_RING_SERIES, f"rs_{short}", f"rs_{short}({{0}}, x, {{1}})")
    return Function(
        name=name,
        spellings=(short, *spellings),
        domain=(NUMBER,),
        value=value,
        ball=of_ball,
        series=lambda series: series.through(of_series, name, centre),
        is_whole=never,
        is_transcendental=True,
        latex=BY_NAME,
        programs=InLanguages(name, name.title(), short, python, name.title(), name)._replace(**programs),
    )


def _require_positive(argument: Value, ball: Ball) -> None:
    if argument == 0:
        raise NoValue("it takes the logarithm of 0")
    if ball.sign() < 0:
        raise NoValue("it takes the logarithm of a negative number")


def _within_one(name: str) -> Callable[[Value, Ball], None]:
    def require(_: Value, ball: Ball) -> None:
        if (ball * ball + mpz(-1)).ball > 0:
            raise NoValue(f"it takes {name} of a number beyond 1 or -1")

    return require


def _reciprocal(name: str, of: Function, *spellings: str) -> Function:
    def value(budget: Budget, argument: Value) -> Value:
        return power(budget, of.at(budget, argument), mpz(-1))

    def of_series(series: Series) -> Series:
        return value(series.frame.budget, series)

    return replace(
        of, name=name, spellings=spellings, value=value, series=of_series, reciprocal_of=of.name, programs=NOWHERE
    )


EXP = replace(_transcendental("exp", (0, 1)), latex=Template("e^{{{0}}}", Binding.POWER))
LOG = _transcendental("log", (1, 0), _require_positive, ("ln",))
_SIN, _COS, _TAN = _transcendental("sin"), _transcendental("cos", (0, 1)), _transcendental("tan")
_SINH, _COSH, _TANH = _transcendental("sinh"), _transcendental("cosh", (0, 1)), _transcendental("tanh")

# SageMath's power series lack the inverse functions, which are written as integrals and logarithms.
_INVERSES = (
    _transcendental(
        "arcsin",
        require_real=_within_one("arcsin"),
        mathematica="ArcSin",
        sage=Template("({0:atom}.derivative()/sqrt(1 - {0:atom}^2)).integral()"),
    ),
    _transcendental(
        "arctan", mathematica="ArcTan", sage=Template("({0:atom}.derivative()/(1 + {0:atom}^2)).integral()")
    ),
    _transcendental(
        "arcsinh",
        spellings=("arsinh",),
        mathematica="ArcSinh",
        python=Template(
            "rs_log({0:sum} + rs_nth_root(1 + {0:atom}**2, 2, x, {1}), x, {1})",
            needs=(f"from {_RING_SERIES} import rs_log", *_PYTHON_ROOT.needs),
        ),
        magma="Argsinh",
        sage=Template("log({0:sum} + sqrt(1 + {0:atom}^2))"),
    ),
    _transcendental(
        "arctanh",
        require_real=_within_one("arctanh"),
        spellings=("artanh",),
        mathematica="ArcTanh",
        magma="Argtanh",
        sage=Template("log((1 + {0:product})/(1 - {0:product}))/2", Binding.PRODUCT),
    ),
)
_RECIPROCALS = (
    _reciprocal("sec", _COS),
    _reciprocal("csc", _SIN, "cosec"),
    _reciprocal("cot", _TAN),
    _reciprocal("sech", _COSH),
    _reciprocal("csch", _SINH, "cosech"),
    _reciprocal("coth", _TANH),
)


def _lambert_value(budget: Budget, argument: Value) -> Value:
    if argument == 0:
        return mpz(0)
    ball = Ball.of(budget, argument)
    if (ball * EXP.at(budget, mpz(1)) + mpz(1)).sign() < 0:
        raise NoValue("it takes LambertW of a number below -1/e")
    return ball.through(arb.lambertw)


def _lambert_series(u: fmpq_series) -> fmpq_series:
    """Newton's method for w*exp(w) = u. Each round doubles the number of right coefficients."""
    if u.prec <= 2:
        return u
    half = _lambert_series(fmpq_series(u.numer().coeffs(), u.denom(), prec=(u.prec + 1) // 2))
    w = fmpq_series(half.numer().coeffs(), half.denom(), prec=u.prec)
    return w - (w - u * (-w).exp()) / (w + 1)


_LAMBERT = Function(
    name="LambertW",
    spellings=("ProductLog",),
    domain=(NUMBER,),
    value=_lambert_value,
    ball=arb.lambertw,
    series=lambda series: series.through(_lambert_series, "LambertW", 0),
    is_whole=never,
    is_transcendental=True,
    latex=BY_NAME,
    programs=InLanguages(
        "LambertW",
        "ProductLog",
        "lambertw",
        imported(_RING_SERIES, "rs_LambertW", "rs_LambertW({0}, x, {1})"),
        Template("Evaluate(Reversion(x*Exp(x)), {0})"),
        Template("(x*exp(x)).reverse()({0})"),
    ),
)

RECORDS = (_SQRT, EXP, LOG, _LAMBERT, _SIN, _COS, _TAN, _SINH, _COSH, _TANH, *_INVERSES, *_RECIPROCALS)
