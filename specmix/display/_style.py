"""The book's matplotlib style and its colours."""

from pathlib import Path

#: The style sheet, for ``plt.style.use(STYLE)``.
STYLE = Path(__file__).with_name("book.mplstyle")

#: Okabe and Ito's colour-blind-safe palette, and a grey.
COLORS = {
    "blue": "#0072B2",
    "orange": "#E69F00",
    "green": "#009E73",
    "red": "#D55E00",
    "purple": "#CC79A7",
    "sky": "#56B4E9",
    "yellow": "#F0E442",
    "grey": "#767676",
    "black": "#000000",
}
