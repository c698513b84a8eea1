"""The definition in a sentence: its one formula, its initial values and its offset."""

from ... import limits
from ...errors import InputError, excerpt
from ..algebra import ZERO, shift_of
from ..definition import Definition, Form
from ..endless_loop import OF_NUMBERS, with_numbers_cut_off
from ..errors import NotationError
from ..foreign.translation import sequence_name, translated
from ..functions import FUNCTIONS, is_transcendental
from ..functions.choices import CHOICE
from ..sentences.advice import meant_by, with_suggestion
from ..sentences.cases import joined, solved_case
from ..sentences.equality import Equality, fixed_index
from ..sentences.grammar import THE_SERIES, Sentence, read_sentence
from ..sentences.tables import is_of_table, read_table
from ..tree import Call, Formula, Power, bound_name, calls, free_names, walk


def read_definition(text: str, offset: int | None = None) -> Definition:
    """Read a definition. The offset defaults to the first initial value, or the start of `for n >= ...`, or 0.

    >>> definition = read_definition("a(n) = k*a(n-1) + a(n-2), with a(1) = a(2) = 1.")
    >>> definition.offset, definition.parameters, definition.is_implicit
    (1, ('k',), True)
    """
    if len(text) > limits.DEFINITION_CHARACTERS:
        limit = limits.DEFINITION_CHARACTERS
        raise NotationError(text, limit, f"the definition is past the limit of {limit:,} characters. Shorten it.")
    if offset is not None and abs(offset) > limits.INDEX:
        raise InputError(f"The offset is past the limit of {limits.INDEX:,}. Choose one nearer to 0.")
    try:
        return _read_sequence(text, offset)
    except NotationError as error:
        if not is_of_table(text):
            raise with_suggestion(error) from None
    return read_table(text, offset)


def _read_sequence(text: str, offset: int | None) -> Definition:
    sentence = read_sentence(text, sequence=sequence_name(text))
    rules = _rules(sentence)
    rule = rules[0]
    if sentence.form.is_in_n:
        definition = _sequence(sentence, rules, offset)
    else:
        definition = Definition(sentence.form, _series(sentence, rule), offset or 0)
    _check_names(sentence, rule, definition)
    _check_series(sentence, rule, definition)
    _check_parameters(sentence, rule, definition)
    return definition


def _rules(sentence: Sentence) -> list[Equality]:
    """The equations that are no initial values. If there are several, they are cases."""
    rules = [equation for equation in sentence.equations if equation.given_index is None]
    if not rules:
        cause = "expected a formula, such as a(n) = n^2 or G.f.: 1/(1-x)."
        raise NotationError(sentence.text, len(sentence.text), cause)
    for rule in rules:
        if len(rule.sides) > 2:
            raise sentence.error(rule, "this has a second '='. Keep the one formula that defines the sequence.")
    return rules


def _series(sentence: Sentence, rule: Equality) -> Formula:
    *left, formula = rule.sides
    if left not in ([], [THE_SERIES]):
        raise sentence.error(rule, "write the equation as G.f. A(x) satisfies ...")
    return formula


def _check_series(sentence: Sentence, rule: Equality, definition: Definition) -> None:
    if sentence.has_heading and sentence.is_bare and _has_transcendental_part(definition.formula):
        raise sentence.error(rule, "such an expansion often means the e.g.f. Begin with 'E.g.f.:' or 'G.f.:'.")
    variable = "x" if definition.form.is_series else None
    if any(with_numbers_cut_off(formula, variable, ZERO) != formula for formula in definition.formulas):
        raise sentence.error(rule, f"{OF_NUMBERS}. Give it an upper limit.")


def _has_transcendental_part(series: Formula) -> bool:
    """Of such a series, an entry named 'Expansion of ...' mostly lists n! times the coefficients, without saying so."""
    for node in walk(series):
        match node:
            case Call(name, (argument,)) if is_transcendental(name) and "x" in free_names(argument):
                return True
            case Power(_, exponent) if "x" in free_names(exponent):
                return True
            case _:
                pass
    return False


def _sequence(sentence: Sentence, rules: list[Equality], offset: int | None) -> Definition:
    initial = _initial_values(sentence)
    cases = [solved_case(sentence, rule) for rule in rules]
    has_cases = any(case.yields_to or not case.is_endless for case in cases)
    if len(cases) > 1 and not has_cases:
        raise sentence.error(rules[1], "a definition has one formula, and otherwise only initial values like a(0) = 1.")
    if offset is None:
        offset = min(initial, default=min(case.least or 0 for case in cases))
    first = min([offset, *initial])
    formula, least = cases[0].formula, cases[0].least
    if has_cases:
        (formula, initial), least = joined(sentence, cases, first, initial), None
    computed = first  # the first index at which the formula is needed
    while computed in initial:
        computed += 1
    if least is not None and computed < least:
        cause = f"the formula holds from n = {least}, so a({computed}) needs a value. Add a({computed}) = ..."
        raise sentence.error(rules[0], cause)
    steps = [shift_of(call) or 0 for call in calls(formula, "a")]
    if steps and not calls(formula, CHOICE.name) and (not initial or computed + min(steps) < first):
        raise sentence.error(rules[0], f"the recurrence lacks an initial value. Add a({computed}) = ...")
    return Definition(Form.TERM, formula, offset, tuple(sorted(initial.items())))


def _initial_values(sentence: Sentence) -> dict[int, Formula]:
    initial: dict[int, Formula] = {}
    for equation in sentence.equations:
        if equation.given_index is None:
            continue
        *terms, value = equation.sides
        for term in terms:
            index = fixed_index(term) if isinstance(term, Call) and term.name == "a" else None
            if index is None or "n" in equation.names or calls(value, "a"):
                raise sentence.error(equation, "an initial value must be a constant, as in a(0) = a(1) = 1.")
            if abs(index) > limits.INDEX:
                raise sentence.error(equation, f"this index is past the limit of {limits.INDEX:,}.")
            if initial.setdefault(index, value) != value:
                raise sentence.error(equation, f"a({index}) is given two values. Remove one.")
    return initial


def _check_parameters(sentence: Sentence, rule: Equality, definition: Definition) -> None:
    """Refuse a third parameter, and a letter that is more likely a slip than a parameter."""
    letters = definition.parameters
    # Stored families may have k and q both as indices and as parameters.
    indices = {bound_name(node) for node in walk(definition.formula)} - {"k", "q"}
    for letter in letters:
        if letter in indices:
            cause = f"{letter} is an index, but also stands outside its range. Look at the brackets, or rename one."
            raise sentence.error(rule, cause)
        if calls(definition.formula, letter):
            raise sentence.error(rule, f"{letter} is the sequence, so it needs an index, as in {letter}(n-1).")
    if len(letters) > 2:
        named = f"{', '.join(letters[:-1])} and {letters[-1]}"
        raise sentence.error(rule, f"this has the parameters {named}, and a family has at most two. Put in a number.")
    if set(letters) - {"k", "q"} and definition.form.is_series and "x" not in free_names(definition.formula):
        raise sentence.error(rule, "this has no x. Write the series in x.")


def _check_names(sentence: Sentence, rule: Equality, definition: Definition) -> None:
    """Refuse the names and functions that have no meaning in this kind of definition."""

    def first_of(words: set[str]) -> tuple[int, str]:
        """The place of the first of the words, looked for from the first equation on, and that word."""
        tokens = [token for token in translated(sentence.text) if token.start >= sentence.equations[0].position]
        return next(((token.start, token.text) for token in tokens if token.text in words), (rule.position, min(words)))

    variables, itself = definition.form.variables, definition.form.symbol
    for formula in (definition.formula, *(value for _, value in definition.initial)):
        if unknown := free_names(formula) - {*variables, *definition.parameters}:
            position, word = first_of(unknown)
            advice = (
                meant_by(word) or f"This formula may use {', '.join(variables)}, and other small letters as parameters."
            )
            if len(word) == 1 and word.islower():
                advice = f"This formula is in {', '.join(variables)}, and {word} cannot be a parameter of it."
            raise NotationError(sentence.text, position, f"the name {excerpt(word)} is unknown. {advice}")
        for node in walk(formula):
            if not isinstance(node, Call) or node.name in FUNCTIONS:
                continue
            if node.name != itself:
                advice = meant_by(node.name) or "Write out its formula, or put a * after a factor."
                cause = f"the function {excerpt(node.name)} is unknown. {advice}"
                raise NotationError(sentence.text, first_of({node.name})[0], cause)
            if len(node.arguments) != 1:
                raise NotationError(sentence.text, first_of({itself})[0], f"{itself}() takes one argument.")
