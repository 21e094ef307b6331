"""An update replaces a start page that nobody has written in. The two beside this file are as released."""

from pathlib import Path

import pytest

from tests.workbook.tiny import lab, release, second, text

pytestmark = pytest.mark.usefixtures("course")

PAGE = Path("workbook", "START_HERE.md")


@pytest.mark.parametrize("commit", ["e9b67e4", "dc53b1c", None])
@pytest.mark.parametrize("notes", ["", "My notes\n"])
def test_only_an_update_replaces_the_page_and_only_an_untouched_one(commit, notes):
    old = (Path(__file__).with_name(f"start_{commit}.md") if commit else PAGE).read_bytes() + notes.encode()
    PAGE.write_bytes(old)
    release([text("title", "# A new title"), *second()[1:]])
    assert lab() == 0 and PAGE.read_bytes() == old
    assert lab("--update") == 0
    if notes:
        assert PAGE.read_bytes() == old
    else:
        assert all(words in PAGE.read_text(encoding="utf-8") for words in ("[A new title]", "two classes", "estimates"))
