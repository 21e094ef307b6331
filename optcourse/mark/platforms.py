"""Read who sent a file from the name that Moodle, Canvas, Blackboard or Brightspace gave it."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import NamedTuple

from optcourse.mark.unpack import File

_MOODLE = re.compile(r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_[a-z]+_?(?P<rest>.*)")
_BLACKBOARD = re.compile(r"[^_]*_(?P<name>.+?)_attempt_(?P<attempt>\d{4}(-\d\d){5})(_(?P<rest>.+)|\.txt)")
_CANVAS = re.compile(r"(?P<name>.+?)(_LATE|_late)?_(?P<id>\d+)_((?P<upload>\d{3,})_(?P<rest>.+)|(text|link)\.html)")
_ANONYMOUS = re.compile(  # Canvas's, in anonymous grading
    r"(LATE_|late_)?(?P<name>anon_(?P<id>[a-zA-Z\d]{5}))_((?P<upload>\d+)_(?P<rest>.+)|(text|link)\.html)"
)
_FIELD = r"((?! - ).)*"  # text up to Brightspace's separator
_BRIGHTSPACE = re.compile(rf"(?P<id>\d+)-\d+ - (?P<name>.+?) - (?P<date>{_FIELD}\d{{4}}{_FIELD})( - (?P<rest>.+))?")
_TYPED_IN = re.compile(r"^(Submission Field|Comments):\s*+(?!There (is|are) no|Comments:|Files:)\S", re.MULTILINE)


class Sender(NamedTuple):
    name: str
    id: str = ""  # that tells two students of one name apart. Blackboard's is the user name
    attempt: str = ""  # Blackboard's or Brightspace's time, which the files of one attempt share
    upload: int = 0  # Canvas's number for the file, which is higher for a later one
    place: tuple[str, ...] = ()  # the file's path as the student sent it
    is_receipt: bool = False
    is_moodle: bool = False


NO_SENDER = Sender("")


def senders(files: Sequence[File], whose: Callable[[str], str]) -> dict[File, Sender]:
    """The files that a platform named. `whose` gives the part of a file's name that may be a person's."""
    found: dict[File, Sender] = {}
    for pattern in (_MOODLE, _BLACKBOARD, _BRIGHTSPACE, _ANONYMOUS):
        found |= {file: sender for file in files if file not in found and (sender := _sender(file, pattern))}
    canvas = {file: sender for file in files if file not in found and (sender := _sender(file, _CANVAS))}
    return _with_receipts(found) | _believed(canvas, whose)


def _sender(file: File, pattern: re.Pattern[str]) -> Sender | None:
    first = file.depth - 1 if pattern is _CANVAS else 0  # any folder above may happen to have two numbers in its name
    for k, part in enumerate(file.place[first:], start=first):
        if match := pattern.fullmatch(part):
            field = defaultdict(str, match.groupdict(default=""))
            place = tuple(filter(None, (field["rest"], *file.place[k + 1 :])))
            is_receipt = pattern is _BLACKBOARD and not place
            name, attempt, upload = field["name"], field["attempt"] or _time(field["date"]), int(field["upload"] or 0)
            return Sender(name, field["id"] or name, attempt, upload, place, is_receipt, pattern is _MOODLE)
    return None


def _time(date: str) -> str:
    """Brightspace's "Dec 5, 2026 949 AM" in a form that sorts, or nothing if it is in another language."""
    words = re.sub(r"(\d\d?)\D?(\d\d)\s?([AP]M)?$", r"\1:\2\3", date.replace(",", "").upper())
    for day in ("%b %d %Y", "%B %d %Y", "%d %b %Y", "%d %B %Y", "%Y-%m-%d"):
        for clock in ("%I:%M%p", "%H:%M"):
            with contextlib.suppress(ValueError):
                return str(datetime.strptime(words, f"{day} {clock}"))
    return ""


def _with_receipts(found: dict[File, Sender]) -> dict[File, Sender]:
    """A receipt tells the user name from a title with "_" in it. It is a hand-in if the student typed into it."""
    users = {}
    for file, sender in found.items():
        if sender.is_receipt and not file.fault:
            with contextlib.suppress(OSError):
                text = file.path.read_text("utf-8-sig", "replace")
                if (user := re.match(r".*\((.+)\)", text)) and sender.name.endswith(f"_{user[1]}"):
                    users[sender.name] = user[1]
                found[file] = sender._replace(is_receipt=not _TYPED_IN.search(text))
    named = {file: users[sender.name] for file, sender in found.items() if sender.name in users}
    return found | {file: found[file]._replace(name=user, id=user) for file, user in named.items()}


def _believed(found: dict[File, Sender], whose: Callable[[str], str]) -> dict[File, Sender]:
    """Names such as hw_1_2026_ann and hw_1_2026_ben only look like Canvas's, and would make two students one.

    Canvas gives each file a number of its own, and no one student has sent most of a class's notebooks.
    """
    notebooks = defaultdict(list)
    for sender in found.values():
        if sender.place and ".ipynb" in sender.place[0]:
            notebooks[sender.name, sender.id].append(sender)
    total = sum(map(len, notebooks.values()))
    false = {
        student
        for student, sent in notebooks.items()
        if len({whose(one.place[0].partition(".ipynb")[0]) for one in sent}) > 1
        and (2 * len(sent) > total + 1 or len({one.upload for one in sent}) < len(sent))
    }
    return {file: sender for file, sender in found.items() if sender[:2] not in false}
