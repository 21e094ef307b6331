"""The library behind optcourse, a short course on integer optimisation."""
