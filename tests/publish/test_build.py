"""Whole builds of a tiny lesson. `tests/browser` builds the real ones."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from PIL import ImageColor
from pypdf import PdfReader

from course_lib.plots import style
from optcourse import lessons
from optcourse.publish import build, find_browser, handouts, lesson
from tests.publish import tiny
from tests.publish.reading import names_this_computer, page_texts

PAGE = f"lessons/{tiny.NAME}.html"
HANDOUT = f"handouts/{tiny.NAME}.pdf"
CORE = f"handouts/{tiny.NAME}_core.pdf"


def build_tiny(folder, *extra_cells, draft=False, **options):
    with pytest.MonkeyPatch.context() as patch:
        notebooks = tiny.write(folder.parent / "notebooks", *extra_cells)
        if draft:
            tiny.write_draft(notebooks)
        patch.setattr(lessons, "folder", lambda: notebooks)
        patch.setattr("optcourse.publish.site._MODULES", ())  # the reference would take most of the time
        build(folder, **options)
    return folder


def texts(site):
    """Every file's text. A PDF's and a wheel's is packed, so those are unpacked too."""
    found = {}
    for path in filter(Path.is_file, site.rglob("*")):
        pages = [page.extract_text() for page in PdfReader(path).pages] if path.suffix == ".pdf" else []
        if path.suffix == ".whl":
            with zipfile.ZipFile(path) as wheel:
                pages = [wheel.read(name).decode("latin-1") for name in wheel.namelist()]
        found[path.relative_to(site).as_posix()] = "".join(pages) + path.read_bytes().decode("latin-1")
    return found


def parsed(site, name):
    return BeautifulSoup((site / name).read_text(encoding="utf-8"), "html.parser")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    in_the_notes = tiny.text(f"Tell them of the {tiny.SECRET}.", "notes", "solution")
    steps = tiny.details("Hint 1: the decisions", "Name them."), tiny.details("Hint 2: the rules", "List them.")
    case = tiny.text("### Exercise 1.2 (case): Ovens", "skip", "task"), tiny.text("\n\n".join(steps), "skip", "hint")
    return build_tiny(tmp_path_factory.mktemp("tiny") / "my síte #1", in_the_notes, *case, draft=True)


@pytest.fixture
def site(built, tmp_path):
    return shutil.copytree(built, tmp_path / "site")


def test_the_site_is_ready_for_any_host(built):
    assert (built / ".nojekyll").is_file()
    assert not [name for name, text in texts(built).items() if names_this_computer(text, built.parent)]


def test_a_draft_is_published_as_far_as_it_goes(built):
    card = parsed(built, "index.html").select(".oc-card")[-1]
    forms = [f"lessons/{tiny.DRAFT}.html", f"slides/{tiny.DRAFT}.html", f"downloads/{tiny.DRAFT}.ipynb"]
    forms += [f"handouts/{tiny.DRAFT}.pdf"] if find_browser() else []
    assert {link["href"] for link in card("a")} == set(forms) and card.img is None
    assert "To come." in parsed(built, forms[0]).text and "To come." in parsed(built, forms[1]).text


def test_the_download_is_what_lab_would_copy(built):
    name = f"{tiny.NAME}.ipynb"
    assert lessons.read(built / "downloads" / name) == lessons.student_copy(built.parent / "notebooks" / name)


def test_the_page_folds_what_would_spoil_a_prediction(built):
    article = parsed(built, PAGE).article
    assert "Move the slider" not in article.text
    folded = "".join(fold.extract().text for fold in article("details"))
    for words in ("the_setup", "Count again", "remainder nought", "Two divides it"):
        assert words in folded and words not in article.text
    assert "print(parity())" in article.text


def test_with_no_repository_the_home_page_hands_out_a_course_that_installs(built, tmp_path):
    home = parsed(built, "index.html").article
    wheel = Path(shutil.copy(built / home.select_one("#how-to-start a[download]")["href"], tmp_path))
    assert f"pip install {wheel.name}" in home.text and not re.search("repository|Binder|start.py", home.text)
    install = ["-m", "uv", "pip", "install", "--offline", "--no-deps", "--no-cache", "--python", sys.executable]
    subprocess.run([sys.executable, *install, "--target", tmp_path / "env", wheel], check=True)
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "env"), "JUPYTER_DATA_DIR": str(tmp_path / "jupyter")}
    subprocess.run([sys.executable, "-m", "optcourse", "lab", "--copy-only"], cwd=tmp_path, env=environment, check=True)
    assert [path.stem for path in sorted((tmp_path / "workbook").glob("*.ipynb"))] == [tiny.NAME, tiny.DRAFT]
    assert list((tmp_path / "workbook" / "samples").glob("*.csv"))


def test_a_build_without_solutions_over_a_full_one_leaks_nothing(site):
    leaks = {name.split("/")[0] for name, text in texts(site).items() if tiny.SECRET in text}
    assert leaks == {"lessons", "slides", "downloads", "searchindex.js"} | ({"handouts"} if find_browser() else set())
    after = texts(build_tiny(site, tiny.text(tiny.SECRET, "notes", "solution"), solutions=False))
    assert not [name for name, text in after.items() if tiny.SECRET in text]
    assert "Try adding" in after[PAGE] and "Going over" not in after[f"slides/{tiny.NAME}.html"]


@pytest.fixture(scope="module")
def pages(chromium, built):
    return page_texts(built / HANDOUT)


def test_the_handout_is_made_for_paper(built, pages):
    text = " ".join(pages.values())
    main, hints, answers, solutions = text.rsplit("Appendix: ", 3)
    assert "endofline" in main and "(a) Odd (b) Even" in main
    assert re.findall(r"Frame (\d) of 7. Now (\w+)", main) == list(zip("1234567", tiny.FRAMES, strict=True))
    assert "print(parity())" in main and "Beyond the core" in main
    for part, kept in (
        (answers, ["Count again", "remainder nought What happened Two divides it"]),
        (hints, ["Try adding", "Hint 1: the decisions Name them. Hint 2: the rules List them."]),
        (solutions, [tiny.SECRET]),
    ):
        assert all(words in part and text.count(words) == part.count(words) for words in kept)
    assert "Exercise 1.1 in “The convex hull”" in hints
    assert not re.search(r"\\|Next|slider|file:", text)
    assert b"file:" not in (built / HANDOUT).read_bytes()
    links = [link for page in PdfReader(built / HANDOUT).pages for link in page.get("/Annots", [])]
    targets = {link.get_object().get("/Dest") for link in links}
    assert {"/exercise-1.1", "/hint-exercise-1.1", "/prediction-1", "/answer-prediction-1"} <= targets


def test_the_core_is_printed_by_itself_with_its_own_appendix(chromium, built):
    text = " ".join(page_texts(built / CORE).values())
    assert all(words in text for words in ("The convex hull", "Count again", "Try adding", tiny.SECRET))
    assert "Beyond the core" not in text and "Ovens" not in text
    for name, root in (("index.html", ""), (PAGE, "../")):
        assert {root + CORE, root + HANDOUT} <= {link["href"] for link in parsed(built, name).select("article a")}


def test_a_stepper_is_printed_with_its_ends_and_its_key_frame(chromium, built):
    shown = [image.image.getpixel((0, 0)) for page in PdfReader(built / HANDOUT).pages for image in page.images]
    assert [colour for colour in tiny.FRAMES if ImageColor.getrgb(colour) in shown] == ["red", "gold", "pink", "plum"]


def test_a_wrong_forecast_of_a_page_number_is_put_right(chromium, site, monkeypatch):
    script = site / "_static" / "handout.js"
    script.write_text(script.read_text(encoding="utf-8").replace("height: 1026", "height: 400"), encoding="utf-8")
    monkeypatch.setattr(lessons, "folder", lambda: tiny.write(site.parent / "notebooks"))
    [whole] = lesson.load(site / "pictures", solutions=True)
    handouts.write(replace(whole, cells=whole.core), site, chromium)
    pages = page_texts(site / HANDOUT)
    assert "Try adding" in pages[int(re.search(r"Hint: page (\d+)", " ".join(pages.values()))[1])]


@pytest.mark.parametrize(
    ("reference", "there"),
    [
        (r"Contents The convex hull (\d+)", "The convex hull"),
        (r"Appendix: Solutions (\d+)", f"The {tiny.SECRET} says"),
        (r"see the answer on page (\d+)", "Count again"),
        (r"The result that answers Prediction 1 is on page (\d+)", "remainder nought"),
        (r"Hint: page (\d+)", "Try adding"),
        (r"Exercise 1.1 in “The convex hull”, on page (\d+)", "Exercise 1.1 (warm-up)"),
    ],
)
def test_the_handouts_page_numbers_are_right(pages, reference, there):
    assert there in pages[int(re.search(reference, " ".join(pages.values()))[1])]


def test_the_handout_prints_the_smallest_labels_at_8_points_or_more(chromium, built):
    widths = []

    def measure(operator, operands, matrix, _):
        if operator == b"Do":
            widths.append(matrix[0])

    for page in PdfReader(built / HANDOUT).pages:
        page.extract_text(visitor_operand_before=measure)
    assert len(widths) >= 5 and 12 * min(widths) / (72 * style.WIDTH) >= 8


def test_a_build_with_a_repository_and_without_a_browser(site, monkeypatch, capsys):
    monkeypatch.setenv("OPTCOURSE_BROWSER", "none")
    before = texts(site)
    after = texts(build_tiny(site, repository="https://github.com/a/b.git", solutions=False, draft=True))
    assert "No PDF handouts" in capsys.readouterr().out
    for_colab = f"downloads/{tiny.NAME}_colab.ipynb"
    kept = {name for name in before if not name.endswith((".pdf", ".whl"))}
    assert set(after) == kept | {for_colab, f"downloads/{tiny.DRAFT}_colab.ipynb"}
    assert not [name for name, text in after.items() if tiny.SECRET in text]
    assert parsed(site, "index.html").select_one("#on-colab a[download]")["href"] == for_colab
    install, *cells = lessons.read(site / for_colab).cells
    assert install.source.endswith("\n%pip install --quiet git+https://github.com/a/b.git")
    assert install.cell_type == "code" and cells == lessons.read(site / "downloads" / f"{tiny.NAME}.ipynb").cells
    assert ".pdf" not in after["index.html"]
    assert "git clone https://github.com/a/b.git" in parsed(site, "index.html").text
    binder = f"https://mybinder.org/v2/gh/a/b/HEAD?urlpath=lab/tree/notebooks/{tiny.NAME}.ipynb"
    for name in ("index.html", PAGE):
        assert {"https://github.com/a/b", binder} <= {link["href"] for link in parsed(site, name).select("article a")}


@pytest.mark.parametrize(
    ("source", "words"),
    [("[Here](#Nowhere)", "broken link: ../lessons/01_tiny.html#nowhere"), ("###### Too deep", "Non-consecutive")],
)
def test_a_broken_link_or_a_warning_fails_and_leaves_the_last_site(site, monkeypatch, source, words):
    monkeypatch.setenv("OPTCOURSE_BROWSER", "none")
    before = texts(site)
    with pytest.raises(ValueError, match=words):
        build_tiny(site, tiny.text(source))
    assert texts(site) == before


def test_without_the_extra_it_says_how_to_install_it(tmp_path):
    hide = "sys.modules.update(dict.fromkeys(['sphinx', 'docutils', 'markdown_it', 'myst_parser', 'bs4']))"
    script = f"import sys; {hide}; from optcourse.cli import main; sys.exit(main())"
    run = subprocess.run([sys.executable, "-c", script, "build", tmp_path / "site"], capture_output=True, text=True)
    assert run.returncode == 1
    assert "optcourse[publish]" in run.stderr and "Traceback" not in run.stderr
    assert not (tmp_path / "site").exists()
