"""Bytes to text: byte-order marks, UTF-16 and legacy code pages."""

import codecs
import re
import unicodedata
from collections.abc import Collection

from charset_normalizer import from_bytes

from warehouse.sources.context import Context
from warehouse.sources.text import plain

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The commonest first, since it wins a tie.
_CODE_PAGES = (
    "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "iso8859-2", "cp850", "mac-roman",
    "cp866", "koi8-r",
)  # fmt: skip
_EASTERN_CODE_PAGES = ("cp932", "cp949", "gb18030", "big5", "euc-jp")
_ALPHABETS = (
    "áéíóúüñ", "àâæçéèêëîïôœùûü", "äöüßé", "åäöé", "æøåé", "áàâãçéêíóôõú", "àèéìòù", "áðéíóúýþæö",
    "čšžćđ", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "çğıöşü",
    "ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž", "абвгдежзийклмнопрстуфхцчшщъыьэюяёіїєјљњћђџ",
    "αβγδεζηθικλμνξοπρστυφχψωςάέήίόύώϊϋ",
)  # fmt: skip
_SAMPLE_WORDS = 2000


def decode(data: bytes, context: Context, declared: str | None = None) -> str:
    """The text, with plain line ends. `declared` is the encoding that the file itself names."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or context.entry.encoding or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except (UnicodeError, LookupError) as error:
        if encoding:
            raise context.refusal(
                f"byte {getattr(error, 'start', 0):,}",
                f"the text is not valid {encoding}; the file may be cut off or damaged.",
                "Download it again, or save it as UTF-8.",
            ) from None
        text = _legacy(data, declared, context)
    text = text.rstrip("\0")
    if "\0" in text:
        raise context.refusal(
            None,
            "it is a binary file of no known format, or a damaged one.",
            "Give CSV, a workbook, PC-Axis, JSON-stat or Parquet.",
        )
    if "\ufffd" in text:
        text = _mended(text, context)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    # One name must be one area, whether its accents are letters or combining marks.
    return unicodedata.normalize("NFC", text).lstrip("\ufeff").removesuffix("\x1a")


def _mended(text: str, context: Context) -> str:
    """A file that was once saved in the wrong code page has lost its accented letters."""
    words = set(re.findall(r"[^\W\d]*\ufffd(?:[^\W\d]|\ufffd)*", text[:1_000_000]))
    for word in sorted(words, key=len, reverse=True)[:_SAMPLE_WORDS]:
        form = re.compile(plain(word).replace("\ufffd", "."))
        fitting = list(filter(form.fullmatch, context.known_words))
        if len(fitting) == 1 and len(word) > 3 * word.count("\ufffd"):
            text = text.replace(word, fitting[0].title() if word[0].isupper() else fitting[0])
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) < min(len(data), 2000) / 10 or min(even, odd) > max(even, odd) / 10:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _legacy(data: bytes, declared: str | None, context: Context) -> str:
    if declared:
        try:
            # A declared Latin-1 mostly means Windows-1252, which has dashes where it has none.
            is_latin = codecs.lookup(declared).name == "iso8859-1"
            return data.decode("cp1252" if is_latin else declared)
        except (UnicodeError, LookupError):
            pass  # PC-Axis files often declare one code page and use another
    words: set[bytes] = set()
    for found in re.finditer(rb"[\x80-\xff][^\n]{0,400}", data):
        around = data[max(found.start() - 30, 0) : found.end()]
        # Between digits, the byte of a no-break space is one in all of these code pages.
        around = re.sub(rb"(?<=\d)\xa0(?=\d)", b" ", around)
        words.update(w for w in re.findall(rb"[A-Za-z\x80-\xff]+", around) if not w.isascii())
        if len(words) > _SAMPLE_WORDS:
            break
    valid = sum(len(word.decode("utf-8", "ignore").encode()) == len(word) for word in words)
    if valid > len(words) / 2:
        line = data[: _first_invalid(data)].count(b"\n") + 1
        raise context.refusal(
            f"line {line}", "the text is UTF-8 with damaged or foreign bytes.", "Save it as UTF-8."
        )
    known = context.known_words
    scores = {page: _plausibility(words, page, known) for page in _CODE_PAGES}
    page = max(scores, key=scores.__getitem__)
    eastern = {each: _known_eastern_words(data, each, known) for each in _EASTERN_CODE_PAGES}
    if max(eastern.values()) > 1:
        page = max(eastern, key=eastern.__getitem__)
    elif scores[page] < 0 and (guess := from_bytes(data[:100_000]).best()) and len(words) > 5:
        page = guess.encoding
    context.note(
        "info", f"The text is not UTF-8 and was read as {page}; sources can name another encoding."
    )
    return data.decode(page, "replace")


def _known_eastern_words(data: bytes, page: str, known: Collection[str]) -> int:
    text = data[:20_000].decode(page, "replace")
    if text[:-2].count("\ufffd") > len(text) / 1000:
        return 0
    return sum(word in text for word in known if len(word) > 1 and word[0] > "\u3000")


def _first_invalid(data: bytes) -> int:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        return error.start
    return 0


def _plausibility(words: set[bytes], page: str, known: Collection[str]) -> float:
    """Words that we know count most, then words that are spelt in one language's letters."""
    texts = [part for word in words for part in word.decode(page, "replace").split()]
    spelt = []
    score = 0.0
    for text in texts:
        foreign = [letter for letter in text.lower() if not letter.isascii()]
        if not foreign or text in "–—…’°№©®":
            continue
        is_latin = foreign[0] < "\u0370"
        is_mixed = len(foreign) < len(text)
        is_cased = text.islower() or text.isupper() or text.istitle()
        if (
            text.isalpha()
            and is_cased
            and (is_mixed or len(text) < 3 if is_latin else not is_mixed)
        ):
            spelt.append(set(foreign))
            score += 3 * (len(text) > 2 and plain(text) in known)
        else:
            score -= 1
    return score + max(sum(letters <= set(each) for letters in spelt) for each in _ALPHABETS)
