"""Countries by name or code, as Eurostat's codes."""

import re
from functools import cache

from babel import Locale
from babel.core import get_global

from warehouse.sources.vocabulary import LANGUAGES, label_file, plain

_EUROSTAT_CODES = {"GR": "EL", "GB": "UK"}
_NO_COUNTRIES = {"EU", "EZ", "UN", "QO", "XA", "XB", "ZZ"}


def _key(name: str) -> str:
    words = re.findall(r"[^\W_]+", plain(name).replace("&", " and "))
    return " ".join(words[1:] if words[:1] == ["the"] else words)


def _territories(language: str) -> dict[str, str]:
    names = Locale(language).territories
    return {
        _EUROSTAT_CODES.get(code, code): name
        for code, name in names.items()
        if code.isalpha() and code not in _NO_COUNTRIES
    }


@cache
def _by_name(language: str) -> dict[str, str]:
    names = {_key(name): code for code, name in _territories(language).items()}
    if language == "en":
        for code, others in label_file("countries.yml").items():
            names |= dict.fromkeys(map(_key, others), code)
    return names


@cache
def _by_code() -> dict[str, str]:
    codes = {code: code for code in _territories("en")} | _EUROSTAT_CODES
    for alias, targets in get_global("territory_aliases").items():
        if len(alias) == 3 and alias.isalpha() and len(targets) == 1 and targets[0] in codes:
            codes[alias] = codes[targets[0]]
    return codes


def country_code(label: str) -> str | None:
    """From an ISO, Eurostat or Human Mortality Database code, or a name in a known language."""
    if label.isascii() and label.upper() in _by_code():
        return _by_code()[label.upper()]
    key = _key(label)
    if len(key) < 4 and "." not in label:
        return None
    return next((code for each in LANGUAGES if (code := _by_name(each).get(key))), None)
