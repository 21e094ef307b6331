import io

import matplotlib as mpl
import pytest
from PIL import Image

from course_lib.plots import style
from course_lib.plots.picture import SMALLEST_TEXT, picture
from course_lib.plots.stepper import Stepper


@style.styled
def titled(text):
    figure, ax = style.canvas(height=2)
    ax.set_title(text)
    return picture(figure, "titled", text)


def test_a_label_stays_text_and_the_user_s_settings_stay_theirs():
    before = dict(mpl.rcParams)
    drawn = titled(r'$\notacommand$ <b> "x"')  # Matplotlib would fail on this as maths
    assert Image.open(io.BytesIO(drawn.png)).size == (1080, 240)
    assert r'alt="$\notacommand$ &lt;b&gt; &quot;x&quot;"' in drawn._repr_html_()
    assert mpl.rcParams["font.size"] == before["font.size"]


def test_a_picture_records_its_smallest_visible_text():
    figure, ax = style.canvas(height=2)
    ax.text(0, 0, "hidden", fontsize=3, visible=False)
    ax.legend(ax.plot([0, 1]), ["a line"], fontsize=9)
    recorded = Image.open(io.BytesIO(picture(figure, "line", "A line").png)).info[SMALLEST_TEXT]
    assert float(recorded) == 15  # 9 points at 120 pixels an inch


def test_without_scripts_a_stepper_shows_its_start_frame_alone():
    frames = [(titled("a"), caption) for caption in ("one", "<two>", "three")]
    shown = Stepper("Steps", frames, start=1)._repr_html_().split('class="oc-frame" style="display:')[1:]
    assert [frame.split('"')[0] for frame in shown] == ["none", "block", "none"]
    assert "&lt;two&gt;" in shown[1]
    for name in ("start", "key"):
        with pytest.raises(ValueError, match=f"{name} must pick one of the 3 frames"):
            Stepper("Steps", frames, **{name: 3})


def test_a_folded_picture_gives_nothing_away():
    data, _ = titled("The answer is 10")._repr_mimebundle_()
    preview = next(line for line in data["text/html"].split("\n") if line)  # what JupyterLab shows of a folded output
    assert preview.isspace() and 'alt="The answer is 10"' in data["text/html"]
