"""`optcourse lab`, as a student and a presenter meet it."""

import os
import re
import subprocess
import sys
import time

import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.looking import LESSONS, assert_steps_by_keyboard

ADDRESS = re.compile(r"(http://127\.0\.0\.1:\d+)/lab\?(token=\w+)\s")


@pytest.fixture(scope="module")
def lab(chromium, tmp_path_factory):
    """A function from a path to its address on a fresh `optcourse lab`, which knows nothing of the user's Jupyter."""
    home = tmp_path_factory.mktemp("lab")
    places = ("JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | {place: str(home / place.lower()) for place in places}
    settings = home / "jupyter_config_dir/lab/user-settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings"
    settings.parent.mkdir(parents=True)
    settings.write_text('{"windowingMode": "none"}', encoding="utf-8")  # so that cells out of view can be found
    log = home / "log.txt"
    with log.open("wb") as output:
        command = [sys.executable, "-m", "course_lib", "lab", str(home / "workbook"), "--no-browser"]
        server = psutil.Popen(command, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 180
        while not (address := ADDRESS.search(said := log.read_text(encoding="utf-8", errors="replace"))):
            assert server.poll() is None and time.monotonic() < deadline, said
            time.sleep(0.2)
        yield lambda path: f"{address[1]}/{path}?{address[2]}"
    finally:
        family = [*server.children(recursive=True), server] if server.poll() is None else []
        for process in family:
            process.kill()
        psutil.wait_procs(family, timeout=30)


def open_lesson(page, address):
    page.goto(address)
    page.get_by_text("| Idle").wait_for()


def run(cell, source):
    """Type over a cell's code, and run it."""
    cell.locator(".cm-content").click()
    cell.page.keyboard.press("ControlOrMeta+a")
    cell.page.keyboard.insert_text(source)
    cell.page.keyboard.press("Shift+Enter")


def test_a_lesson_works_on_first_opening_and_runs_a_cell(page, lab):
    open_lesson(page, lab(f"lab/tree/{LESSONS[0]}.ipynb"))
    assert_steps_by_keyboard(page, page.locator(".oc-stepper").first)

    solution = page.locator("details:has(> summary:text-is('Solution')):has(mjx-container)").first
    expect(solution.locator("mjx-container").first).to_be_hidden()
    solution.locator("summary").click()
    expect(solution.locator("mjx-container").first).to_be_visible()

    setup = page.locator(".jp-CodeCell").first
    run(setup, "from course_lib import partition; print(partition.split([1, 2, 3], method='ordered').bounds)")
    expect(setup.locator(".jp-OutputArea-output")).to_have_text("(0, 2, 3)")


def test_a_lesson_is_presented_live_with_its_kernel_and_steppers(browser, lab):
    # Not the strict `page`: RISE logs errors of its own for any notebook, even an empty one.
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(120_000)
    open_lesson(page, lab(f"lab/workspaces/talk/tree/{LESSONS[-1]}.ipynb"))
    run(page.locator(".jp-CodeCell").first, "answer = 6 * 7")  # the set-up cell is on no slide
    page.locator(".jp-MarkdownCell h1").click()  # the show starts at the selected cell
    page.locator("[data-command='RISE:preview']").click()
    show = page.frame_locator("iframe[src*='/rise/']")
    slide = show.locator("section.present > section.present")
    slide.locator("h1").click()

    for _ in range(100):
        if slide.locator(".oc-stepper:visible").count():
            break
        page.keyboard.press("Space")
    cell = slide.locator(".jp-CodeCell:visible").first
    expect(cell).to_contain_class("jp-mod-active")  # RISE selects it a moment later, and takes the focus
    page.wait_for_timeout(1000)  # it does so once more for each slide that was rushed past
    place = slide.get_attribute("id")
    assert_steps_by_keyboard(page, slide.locator(".oc-stepper"))
    assert slide.get_attribute("id") == place
    run(cell, "print(answer)")
    expect(show.locator(f"#{place} .jp-OutputArea-output").first).to_have_text("42")
