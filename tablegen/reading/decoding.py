"""Bytes as text."""

import codecs
import re
from typing import NamedTuple

from tablegen.core.errors import TablegenError, quoted

_CODE_PAGE = "cp1252"
_OPENING = 1 << 16
# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_SIGNATURES = {
    b"PK\x03\x04": "a zip archive",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook",
    b"%PDF-": "a PDF",
    b"\x1f\x8b": "a gzip archive",
    b"{\\rtf": "rich text",
}
_DECLARED = re.compile(rb"""<meta[^<>]{0,200}charset=["']?([\w-]{1,30})""", re.I)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f\ud800-\udfff]")
_ASCII_CONTROL = _CONTROL.findall("".join(map(chr, range(128))))
# Western words hardly ever have three accents running; other scripts, misread, nearly always do.
_OTHER_SCRIPT = re.compile("[\xc0-\xff]{3}|[^\x00-\xa0]{4}")


class Decoded(NamedTuple):
    text: str
    encoding: str
    is_guess: bool = False


def decode(data: bytes, name: str, encoding: str | None = None) -> Decoded:
    """The text of ``data``. A byte-order mark outranks ``encoding``, and stays in the text."""
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise TablegenError(f"{name} is {kind}, not plain text; save the data as CSV")
    known = _marked_encoding(data) or encoding or _unmarked_utf16(data[:_OPENING])
    if known is None:
        _refuse_binary(data[:_OPENING].decode("latin-1"), name)
        decoded = _utf8_or_code_page(data, name)
    else:
        decoded = Decoded(_decode_as(data, name, known), known)
    _refuse_binary(decoded.text, name)
    return decoded


def _marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)


def _unmarked_utf16(opening: bytes) -> str | None:
    """Digits and delimiters in UTF-16 leave every other byte zero."""
    even, odd = opening[::2].count(0), opening[1::2].count(0)
    if max(even, odd) <= len(opening) / 4 or min(even, odd) > len(opening) / 20:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _utf8_or_code_page(data: bytes, name: str) -> Decoded:
    try:
        return Decoded(data.decode("utf-8"), "utf-8")
    except UnicodeDecodeError:
        declared = _DECLARED.search(data[:_OPENING])
    if declared and not declared[1].lower().startswith((b"utf", b"iso-8859-1", b"us-ascii")):
        return Decoded(_decode_as(data, name, declared[1].decode()), declared[1].decode())
    text = data.decode(_CODE_PAGE, errors="replace")
    if "\ufffd" in text or _OTHER_SCRIPT.search(text):
        raise TablegenError(
            f"{name} is neither UTF-8 nor Western Windows text; "
            f"name its encoding, such as --encoding cp1251"
        )
    return Decoded(text, _CODE_PAGE, is_guess=True)


def _decode_as(data: bytes, name: str, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError:
        raise TablegenError(
            f"{name} is not valid {quoted(encoding)} text; "
            f"give the right --encoding, or save it again as UTF-8"
        ) from None
    except (LookupError, ValueError):
        raise TablegenError(
            f"unknown encoding {quoted(encoding)}; use a name such as utf-8, utf-16 or cp1252"
        ) from None


def _refuse_binary(text: str, name: str) -> None:
    # To seek each character by itself is several times as fast.
    if any(one in text for one in _ASCII_CONTROL) if text.isascii() else _CONTROL.search(text):
        raise TablegenError(f"{name} is binary, not text; save the data as CSV")
