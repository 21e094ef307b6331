"""`python -m course_lib` is the `optcourse` command."""

import sys

from course_lib.cli import main

sys.exit(main())
