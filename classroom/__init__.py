"""The command line, and its work as functions: reports, sweeps, assignments and grading."""

from radiolab.classroom._assign import assign
from radiolab.classroom._cli import main
from radiolab.classroom._grade import grade
from radiolab.classroom._report import report
from radiolab.classroom._sweep import sweep

__all__ = ["assign", "grade", "main", "report", "sweep"]
