"""Sphinx's settings for the site."""

import gc
import re
import sys
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

gc.disable()  # Sphinx runs for seconds, in a process of its own, and is quicker without it
sys.path.insert(0, str(Path(__file__).parents[2]))  # the reference describes this very copy of the library

project = html_title = "optcourse"
language = "en"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_copybutton"]
myst_enable_extensions = ["dollarmath"]
myst_update_mathjax = False
smartquotes_action = "D"  # dashes only: a curled quotation mark round an option would not run
mathjax_path = "vendor/tex-svg-full.js"
mathjax_config_path = "static/maths.js"
copybutton_exclude = ".gp, .go"  # of an example, only the code is copied, without its prompts and output

default_role = "literal"
add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_custom_sections = [("Attributes", "params_style")]  # not under "Variables", which here means a model's
toc_object_entries_show_parents = "hide"

html_theme = "sphinx_book_theme"
html_static_path = ["static"]
html_css_files = ["cells.css", "site.css"]
html_js_files = ["enlarge.js", "explorer.js", "site.js"]
html_favicon = "static/icon.svg"
html_context = {"default_mode": "auto"}
html_copy_source = html_use_index = html_domain_indices = html_show_copyright = False
html_theme_options = {
    "navbar_persistent": [],
    "search_bar_text": "Search the course",
    "home_page_in_toc": True,
    "use_download_button": False,
    "use_fullscreen_button": False,
    "footer_content_items": ["extra-footer.html"],
    "extra_footer": "optcourse is free to use, change and teach from, under the MIT licence. "
    "This site carries MathJax (Apache 2.0 licence) and reveal.js (MIT licence).",
    "pygments_light_style": "a11y-high-contrast-light",
    "pygments_dark_style": "a11y-high-contrast-dark",
}

_MARKUP = re.compile(
    r"""
    (?P<kept> `[^`]*` | (?<![\w*]) \*\*? \w [^*]* (?<!\s) \*\*? (?!\w) )  # code, *italics* and **bold**
    | (?: (?<=\b\w) | (?<=Δ\w) ) _ (?P<sub> [i-n]{1,2} | \d ) \b  # x_j, but not a name such as time_limit
    | \^ (?P<sup> [-−]? \w+ )
    | [|*] | _\b  # mathematics, as in |d|
    """,
    re.VERBOSE,
)


def setup(app: Sphinx) -> None:
    """Sphinx calls this with itself."""
    app.connect("autodoc-process-docstring", _drop_tour, priority=50)
    app.connect("autodoc-process-docstring", _keep_symbols, priority=100)  # before napoleon adds its markup
    app.connect("autodoc-process-docstring", _qualify_examples)
    app.connect("autodoc-process-signature", _hide_constructor)
    app.connect("html-page-context", _load_mathjax, priority=100)


def _drop_tour(app: Sphinx, what: str, name: str, thing: object, options: object, lines: list[str]) -> None:
    """A package's docstring is for readers of its source. Callers get the introduction in `templates/reference`."""
    if what == "module":
        lines.clear()


def _keep_symbols(app: Sphinx, what: str, name: str, thing: object, options: object, lines: list[str]) -> None:
    """Stop reStructuredText from reading a docstring's mathematics as markup. Examples stay as they are."""
    paragraphs = "\n".join(lines).split("\n\n")
    for k, text in enumerate(paragraphs):
        if ">>>" not in text:
            paragraphs[k] = _MARKUP.sub(_typeset, text)
    lines[:] = "\n\n".join(paragraphs).split("\n")
    if lines and what in ("property", "attribute", "data"):
        lines[:0] = ["..", ""]  # an empty comment, or napoleon reads a first line's colon as "type: description"


def _typeset(found: re.Match[str]) -> str:
    if role := next((role for role in ("sub", "sup") if found[role]), None):
        return rf"\ :{role}:`{found[role]}`\ "
    return found["kept"] or rf"\{found[0]}"


def _qualify_examples(app: Sphinx, what: str, name: str, thing: object, options: object, lines: list[str]) -> None:
    """Write `solver.solve(` for `solve(` in an example, so that it runs after the import at the top of its page."""
    module = name.split(".")[1]
    if public := getattr(sys.modules[f"course_lib.{module}"], "__all__", None):
        call = re.compile(rf"(?<![\w.])({'|'.join(public)})\(")
        lines[:] = [call.sub(rf"{module}.\1(", line) if line.startswith((">>>", "...")) else line for line in lines]


def _hide_constructor(
    app: Sphinx, what: str, name: str, thing: object, options: object, given: str | None, *_: object
) -> tuple[str, None] | None:
    """Users are handed results and errors, and never build them."""
    return ("", None) if given and what in ("class", "exception") else None


def _load_mathjax(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: object) -> None:
    """Sphinx cannot see the mathematics in HTML that it is handed, or in the search's snippets."""
    if page == "search" or r'class="math' in context.get("body", ""):
        context["has_maths_elements"] = True
