"""The g.f. of a linear recurrence whose coefficients do not depend on n, with its parameters left in."""

from .algebra import ONE, add, power, shift_of, summands_of
from .definition import Definition
from .simplify import simplified
from .tree import Call, Formula, Invert, Multiply, Name, Negate, calls, free_names

_X = Name("x")


def gf_of_recurrence(definition: Definition) -> Formula | None:
    """If a(n) = Sum_j c_j*a(n-j) past the initial values, then (1 - Sum_j c_j*x^j)*A(x) has no term past them.

    None for any other definition.

    >>> from .printing import oeis_text
    >>> from .sentences.definitions import read_definition
    >>> oeis_text(gf_of_recurrence(read_definition("a(n) = k*a(n-1) - a(n-2), a(0) = 2, a(1) = k")))
    '(2 - k*x)/(1 - k*x + x^2)'
    """
    initial, offset = dict(definition.initial), definition.offset
    if not definition.form.is_in_n or offset < 0 or list(initial) != list(range(offset, offset + len(initial))):
        return None
    steps = [_step(term) for term in summands_of(definition.formula)]
    if not initial or None in steps:
        return None
    minus_c = [(j, Negate(c)) for j, c in filter(None, steps)]
    top: list[Formula] = []
    for n, value in initial.items():
        coefficient = add([value, *(Multiply((c, initial[n - j])) for j, c in minus_c if n - j in initial)])
        top.append(Multiply((simplified(coefficient), power(_X, n))))
    bottom = add([ONE, *(Multiply((c, power(_X, j))) for j, c in minus_c)])
    return simplified(Multiply((add(top), Invert(bottom))))


def _step(term: Formula) -> tuple[int, Formula] | None:
    """The j and the c of a term c*a(n-j), where c is free of n and of a()."""
    match term:
        case Negate(operand):
            step = _step(operand)
            return step and (step[0], Negate(step[1]))
        case Call("a"):
            shift = shift_of(term)
            return (-shift, ONE) if shift and shift < 0 else None
        case Multiply(factors):
            constants = [factor for factor in factors if not calls(factor, "a") and "n" not in free_names(factor)]
            others = [factor for factor in factors if factor not in constants]
            step = _step(others[0]) if len(others) == 1 else None
            return step and (step[0], Multiply((step[1], *constants)) if constants else step[1])
        case _:
            return None
