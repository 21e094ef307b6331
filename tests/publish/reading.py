"""What tests read out of a built site's files."""

import sys
import tempfile
from pathlib import Path

from pypdf import PdfReader

from optcourse import lessons


def page_texts(pdf):
    """The text of each page, by its number."""
    return {k: " ".join(page.extract_text().split()) for k, page in enumerate(PdfReader(pdf).pages, 1)}


def names_this_computer(text, built_in):
    """Whether the text has the path of the course, of Python, or of a folder that the build used."""
    places = (lessons.folder().parent, built_in, Path(sys.prefix), Path(tempfile.gettempdir(), "optcourse"))
    return any(f"{place.as_posix()}{after}" in text for place in places for after in "/-")
