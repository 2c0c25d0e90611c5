"""Build the book, or one page of it, with warnings as errors: ``python -m tools.build_book``."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

import nbformat
import yaml
from jupyter_book.sphinx import build_sphinx

from tools import ROOT


def pages() -> list[Path]:
    """The source of every page, in reading order."""
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    names = [toc["root"], *(page["file"] for part in toc["parts"] for page in part["chapters"])]
    return [ROOT / (name + (".ipynb" if Path(name).name[0].isdigit() else ".md")) for name in names]


def build(out: Path, source: Path = ROOT) -> bool:
    """Run every notebook and write the site to ``out/html``. Return whether all went well."""
    shutil.rmtree(out / "html", ignore_errors=True)
    status = build_sphinx(
        source,
        out / "html",
        noconfig=True,
        path_config=ROOT / "_config.yml",
        confoverrides={
            "external_toc_path": (ROOT / "_toc.yml").as_posix(),
            "latex_individualpages": False,
        },
        freshenv=True,
        warningiserror=True,
        keep_going=True,
    )
    if isinstance(status, Exception) and status.__cause__:
        # Sphinx names the notebook that failed, but not the cell or its error.
        print(status.__cause__, file=sys.stderr)
    return status == 0


def build_only(out: Path, chosen: dict[Path, Path]) -> bool:
    """Build with the chosen pages read from the given files, and a bare title for the rest.

    The chosen pages keep their chapter numbers, and their links to other pages are checked.
    """
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder).resolve()
        shutil.copytree(
            ROOT / "book", source / "book", ignore=shutil.ignore_patterns("*.ipynb", "*.md")
        )
        (source / "book" / "refs.bib").touch()
        for page in pages():
            target = source / page.relative_to(ROOT)
            if page in chosen:
                shutil.copyfile(chosen[page], target)
            else:
                target.write_text(_placeholder(page), encoding="utf-8")
        return build(out, source)


def _placeholder(page: Path) -> str:
    text = f"# {page.stem}\n"
    if page.stem == "bibliography":
        text += "```{bibliography}\n```\n"
    if page.suffix == ".md":
        return text
    cells = [nbformat.v4.new_markdown_cell(text)]
    metadata = {"mystnb": {"execution_mode": "off"}}
    return nbformat.writes(nbformat.v4.new_notebook(cells=cells, metadata=metadata))


def main(argv: list[str] | None = None) -> int:
    by_name = {page.stem: page for page in pages()}
    parser = argparse.ArgumentParser(prog="python -m tools.build_book", description=__doc__)
    parser.add_argument(
        "--only",
        nargs="+",
        metavar="PAGE",
        help="build only these pages: each a name such as 04-estimation, or a draft so named",
    )
    parser.add_argument("--out", type=Path, default=ROOT / "_build", help="write to OUT/html")
    args = parser.parse_args(argv)
    out = args.out.resolve()

    chosen = {}
    for given in map(Path, args.only or []):
        if given.stem not in by_name:
            parser.error(f"no page is called {given.stem}; choose from {', '.join(by_name)}")
        page = by_name[given.stem]
        chosen[page] = given if given.suffix else page
        if not chosen[page].is_file():
            parser.error(f"{chosen[page]} does not exist")

    if not (build_only(out, chosen) if chosen else build(out)):
        print("The build failed: see the warnings and errors above.", file=sys.stderr)
        return 1
    for name in [page.relative_to(ROOT) for page in chosen] or [Path("index")]:
        print("Open", out / "html" / name.with_suffix(".html"))
    return 0


if __name__ == "__main__":
    sys.exit(main())
