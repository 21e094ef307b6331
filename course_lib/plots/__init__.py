"""The lessons' figures: one module a lesson, one shared style, and the frame stepper."""
