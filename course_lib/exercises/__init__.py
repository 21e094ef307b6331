"""The exercises' checks: one module a lesson, and one shared checker.

A check holds small instances and a brute-force referee. The worked solutions are in the notebooks only.
"""
