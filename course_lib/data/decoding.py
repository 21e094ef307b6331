"""From the bytes of a text file to its text, in whatever encoding it was saved."""

import codecs
import contextlib
import re
import warnings

import charset_normalizer

_UNICODE = ["utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"]  # UTF-32's marks begin like UTF-16's, so come first
_CODE_PAGES = ["gbk", "cp949", "cp932", "cp950", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"]
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|[£¥³¹¿¯¾¼Ÿ][a-zó]|\ufffd")  # other alphabets, misread as cp1252


def text_of(content: bytes, encoding: str | None) -> str:
    """The text, with plain line endings."""
    text = _decode(content, encoding).lstrip("\ufeff").rstrip("\x1a")
    text = re.sub(r"\r(?:\r?\n)?", "\n", text)
    if any(chr(code) in text for code in range(9)):
        raise ValueError("it is not a CSV, TSV or xlsx file. If it is, name its encoding, as in encoding='utf-16'.")
    return text


def _decode(content: bytes, encoding: str | None) -> str:
    encoding = encoding or next((name for name in _UNICODE if content.startswith("\ufeff".encode(name))), None)
    if encoding is None and b"\0" in content:  # UTF-16 with no mark: plain letters have one zero byte
        encoding = "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
        if not re.search(r"[\n\d]", content.decode(encoding, "replace")):
            encoding = "latin-1"  # not text at all, as the caller will find
    try:
        return content.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"encoding={encoding!r} is unknown. Try 'utf-8', 'utf-16' or 'cp1252'.") from None
    except UnicodeDecodeError as error:
        row = content.count(b"\n", 0, error.start) + 1
        if encoding:
            raise ValueError(f"save it as UTF-8, or pass another encoding=: row {row} is not {encoding}.") from None
    return _decode_code_page(content)


def _decode_code_page(content: bytes) -> str:
    """A file does not say which code page it is in. Only its labels are at stake, so read on, and say so."""
    encoding = "cp1252"
    if _NOT_WESTERN.search(content.decode(encoding, "replace")):
        words = b" ".join(re.findall(rb"[^\d,;\t\r\n]+", content[:100_000]))
        best = charset_normalizer.from_bytes(words, cp_isolation=[encoding, *_CODE_PAGES]).best()
        encoding = best.encoding if best else encoding
    text = content.decode(encoding, "replace")
    row, line = next((k, line) for k, line in enumerate(content.splitlines(), start=1) if not line.isascii())
    word = next(word for word in re.split(rb"[,;\t]", line) if not word.isascii())
    others: dict[str, str] = {}  # how that word reads in each other code page that fits the file
    for page in dict.fromkeys([*_CODE_PAGES, "cp1252"]):
        with contextlib.suppress(UnicodeDecodeError):
            codecs.getincrementaldecoder(page)().decode(content[:100_000])
            others.setdefault(word.decode(page)[:20], page)
    others.pop(word.decode(encoding, "replace")[:20], None)
    offers = ", ".join(f"encoding={page!r} for {reading!r}" for reading, page in others.items())
    warnings.warn(
        f"The file is not UTF-8, so it was read as {encoding}, and row {row} as "
        f"{line.decode(encoding, 'replace').strip()[:60]!r}. If that looks wrong, pass {offers or 'its encoding='}.",
        stacklevel=6,
    )
    return text
