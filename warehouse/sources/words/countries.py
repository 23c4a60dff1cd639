"""Countries by name or code, as Eurostat's codes, and the names of their regions."""

import gettext
import re
from functools import cache

import pycountry
from babel import Locale
from babel.core import get_global
from babel.languages import get_official_languages

from warehouse.sources.text import plain
from warehouse.sources.words.vocabulary import label_file, languages_of

_EUROSTAT_CODES = {"GR": "EL", "GB": "UK"}
_ISO_CODES = {ours: theirs for theirs, ours in _EUROSTAT_CODES.items()}
_SHORT = {
    "rep": "republic",
    "dem": "democratic",
    "fed": "federated",
    "st": "saint",
    "sts": "states",
}
_NO_COUNTRIES = {"EU", "EZ", "UN", "QO", "XA", "XB", "ZZ"}


def _key(name: str) -> str:
    """The words in any order, since lists write `Korea, Rep.` and `Iran (Islamic Republic of)`."""
    words = re.findall(r"[^\W_]+", plain(name).replace("&", " and "))
    return " ".join(sorted(_SHORT.get(word, word) for word in words if word not in ("the", "of")))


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
        for country in pycountry.countries:
            code = _EUROSTAT_CODES.get(country.alpha_2, country.alpha_2)
            for field in ("name", "official_name", "common_name"):
                names.setdefault(_key(getattr(country, field, "") or country.name), code)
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
    if (len(key) < 4 and "." not in label and key < "\u3000") or not key:
        return None
    languages = ("en",) if re.search(r"\d", key) else (*languages_of(key), "en")
    return next((code for each in languages if (code := _by_name(each).get(key))), None)


@cache
def _official_names(country: str) -> frozenset[str]:
    iso = _ISO_CODES.get(country, country)
    name = getattr(pycountry.countries.get(alpha_2=iso), "official_name", None)
    spoken = (each.partition("_")[0] for each in get_official_languages(iso, de_facto=True))
    catalogues = (
        gettext.translation("iso3166-1", pycountry.LOCALES_DIR, [each], fallback=True)
        for each in spoken
    )
    return frozenset(_key(each.gettext(name)) for each in catalogues if name)


def is_official_name(label: str, country: str) -> bool:
    """As `Republika Slovenija` is, in one of the country's own languages."""
    return " " in label and _key(label) in _official_names(country)


def area_code(label: str) -> str:
    """An area that stands alone, such as the value of --area."""
    head, slash, rest = label.strip().partition("/")
    return (country_code(head) or head) + slash + rest


@cache
def _regions(country: str) -> frozenset[str]:
    listed = pycountry.subdivisions.get(country_code=_ISO_CODES.get(country, country)) or []
    names = [name for each in listed for name in re.split(r"[\[\]/,(]", each.name)]
    return frozenset(word for name in names for word in _key(name).split() if len(word) > 3)


def names_region(label: str, country: str) -> bool:
    """Whether a label has a word of the name of one of the country's ISO 3166-2 regions."""
    return not _regions(country[:2]).isdisjoint(_key(label).split())
