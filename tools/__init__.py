"""The programs that build the book and its coursework. They are not part of the package."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
