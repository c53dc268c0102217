"""Take the options that a message suggests from its words, as a user would."""

import ast
import re

from covclust import InputError
from covclust.reader.options import ReadOptions
from covclust.reader.read import read_file

_QUOTED = r"""'[^']*'|"[^"]*\""""
_CHOICE = (
    rf"{_QUOTED}|UTC[-+:\d]*|\b(?:[A-Z]{{1,3}}|first|last|true|false|wide|long|transposed|drop|keep|space)\b"
)


def attempt(path, options):
    """The series, or None if the file is refused, and all that was said."""
    try:
        reading = read_file(path, ReadOptions.checked(options), dates_required=False)
    except InputError as error:
        return None, str(error)
    return reading.series, " ".join(map(str, reading.warnings + reading.dropped))


def suggestions(message):
    """Each (option, value) that the message spells out. None stands for leaving the option out."""
    found = [(option, None) for option in re.findall(r"(?i)leave out the option `(\w+)`", message)]
    found += [(o, None) for o in re.findall(r"option `(\w+)`[^`]*leave (?:it|the option) out", message, re.I)]
    offer = "to one of:|picks one:|to|says. Choose from:|says. Did you mean"
    for option, rest in re.findall(rf"`(\w+)` (?:{offer}) ([^`]*)", message):
        listed = re.match(rf"(?:(?:{_CHOICE})(?:, | or | if they are, or to )?)*", rest)[0]
        choices = [ast.literal_eval(c) if c[0] in "'\"" else c for c in re.findall(_CHOICE, listed)]
        if option == "sheet":
            choices = rest.rstrip(".").split(", ")
        if option == "header_row":
            choices = re.findall(r"from row (\d+)", message)
        found += [(option, choice) for choice in choices]
    return found + [("encoding", name) for name in re.findall(r"' in (cp\d+|gb\d+)", message)]


def assert_remedies_work(path, options, earlier=()):
    """Follow every suggestion. None may be in force already, lead back, or end with no way on."""
    series, said = attempt(path, options)
    further = suggestions(said)
    assert series is not None or further or not earlier, f"{earlier[-1]} led to {options}: {said}"
    for option, value in further:
        changed = {key: given for key, given in (options | {option: value}).items() if given is not None}
        assert changed != options, f"{options} is suggested again: {said}"
        if series is None:
            assert said not in earlier, f"{options} goes in a circle: {said}"
        if series is None or option not in options:
            assert_remedies_work(path, changed, (*earlier, said))
