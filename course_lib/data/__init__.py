"""The course's data sets, and a reader for your own tables."""

from course_lib.data.sets import census, chapter_words, hundred_values, sample

__all__ = ["census", "chapter_words", "hundred_values", "sample"]
