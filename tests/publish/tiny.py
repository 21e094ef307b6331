"""A tiny lesson with a cell of every kind, for tests that need no real one."""

import io

import nbformat
from nbformat import v4
from PIL import Image

from course_lib.plots.picture import Picture
from course_lib.plots.stepper import Stepper

NAME = "01_tiny"
DRAFT = "02_draft"
SECRET = "quokka"  # only the solution has this word
FRAMES = ("red", "green", "navy", "gold", "pink", "teal", "plum")


def picture(colour):
    png = io.BytesIO()
    Image.new("RGB", (1080, 552), colour).save(png, format="png")
    return Picture(colour, f"A {colour} rectangle", png.getvalue())


def text(source, slide_type="-", *tags):
    return v4.new_markdown_cell(source, metadata={"slideshow": {"slide_type": slide_type}, "tags": list(tags)})


def code(source, slide_type="-", *tags, output=None):
    metadata = {"slideshow": {"slide_type": slide_type}, "tags": list(tags)}
    return v4.new_code_cell(source, metadata=metadata, outputs=[output] if output else [])


def printed(words, name="stdout"):
    return v4.new_output("stream", name=name, text=words)


def drawn(colour):
    data, metadata = picture(colour)._repr_mimebundle_()
    return v4.new_output("display_data", data=data, metadata=metadata)


def fold(summary, body):
    return text(details(summary, body), "skip", summary.lower())


def details(summary, body):
    return f"<details>\n<summary>{summary}</summary>\n\n{body}\n\n</details>"


def box(kind, *paragraphs):
    return "\n\n".join([f'<div class="oc-{kind}" style="padding:0.6em 1em">', *paragraphs, "</div>"])


def stepper():
    return Stepper("Colours", [(picture(colour), f"Now {colour}, for $5 or $6") for colour in FRAMES], key=3)


# The sliders pick the picture's shade and its description. `_` is taken, as it is in many a lesson.
EXPLORING = """
import io
from PIL import Image
from course_lib.plots.explorer import Explorer, slider
from course_lib.plots.picture import Picture
_ = unit = "kg"

def draw(weight, price):
    Image.new("RGB", (1080, 480), (100 + weight, int(100 * price), 0)).save(png := io.BytesIO(), format="png")
    return Picture("shade", f"A weight of {weight} {unit} at {price}", png.getvalue())
"""
EXPLORER = """Explorer(
    draw,
    weight=slider("Weight <w>", -9, 9, start=2, stops=[-9, 2, 3]),
    price=slider("Price", 0, 1, start=0.5, step=0.05, stops=[0.25, 0.5]),
)"""


def explorer_cells(explorer=EXPLORER):
    """A whole lesson that, unlike the other, can be run."""
    return [
        text("# An explorer", "slide"),
        code(EXPLORING, "skip", "setup"),
        code("print(1 / 0)", "skip", "figure"),  # other figures are not drawn again
        code(explorer, "slide", "explorer", "cover", output=drawn("orange")),
        code("1 / 0", "skip"),
    ]


def cells():
    choices = details("Odd", "✗ **No.** Count again."), details("Even", "✓ **Yes.** They pair off.")
    long_sum = " + ".join(f"x_{{{k}}}" for k in range(24))
    return [
        text("# A tiny lesson\n\nIs $a < b$?", "slide"),
        code("import the_setup", "skip", "setup"),
        text("## The convex hull\n\n$$\n\\begin{aligned} a &< b \\\\ c &= d \\end{aligned}\n$$", "slide"),
        text("A remark on $x_i$ for the speaker.", "notes"),
        text("The answer is **yes**.", "fragment"),
        code("raise SystemExit('never run')", output=printed("<b>stored</b> output\n")),
        code("draw_cover()", "slide", "figure", "cover", output=drawn("blue")),
        code(
            "draw_steps()",
            "slide",
            "figure",
            output=v4.new_output("display_data", data={"text/html": stepper()._repr_html_()}),
        ),
        text("That was the last colour.", "fragment"),
        text(box("prediction", "**Predict.** Is $2x$ odd or even?", *choices), "slide", "prediction"),
        code("print(parity())", "fragment", "reveal", output=printed("remainder nought")),
        text(details("What happened", "Two divides it."), "-", "reveal"),
        text("Move the slider.", "-", "notebook-only"),
        text(f"See [above](#The-convex-hull).\n\n$$\n{long_sum}\n$$\n\nOr inline, ${long_sum}$.", "skip"),
        text("|" + " heading |" * 12 + "\n|" + "---|" * 12 + "\n|" + " $y$ |" * 12, "skip"),
        code(f"numbers = {list(range(60))}  # endofline", "skip"),
        text("### Exercise 1.1 (warm-up): Double\n\n" + box("task", "Return $2x$."), "slide", "task"),
        code("def double(x):\n    return ...", "-", "exercise"),
        code('check("double", double)', "skip", "check", output=printed("not tried yet")),
        fold("Hint", "Try adding."),
        fold("Solution", f"The {SECRET} says $x + x$.\n\n```python\ndef double(x):\n    return x + x\n```"),
        text("## Going further: halves\n\nBeyond the core.", "skip"),
        text("## Your progress", "skip"),
        code("progress()", "skip", "progress", output=printed("not tried yet")),
    ]


def write_draft(folder):
    """A second lesson, which so far has only a title, a line and a cell that was never run."""
    draft = v4.new_notebook(cells=[v4.new_markdown_cell("# A draft\n\nTo come."), v4.new_code_cell("1 + 1")])
    nbformat.write(draft, folder / f"{DRAFT}.ipynb")


def write(folder, *extra_cells, first=None):
    """Write the lesson into `folder`, and return the folder."""
    content = [*(first or cells()), *extra_cells]
    notebook = v4.new_notebook(cells=content, metadata={"optcourse": {"summary": "Small & whole."}})
    folder.mkdir(exist_ok=True)
    nbformat.write(notebook, folder / f"{NAME}.ipynb")
    return folder
