"""The chapters as they are stored, and their exercises as a student meets them."""

import copy
import json
import re

import nbformat
import pytest
from nbclient import NotebookClient

from tools import ROOT
from tools.build_book import pages
from tools.coursework import exercises, student_copy, tags
from tools.kernel import own_kernel

CHAPTERS = sorted((ROOT / "book").glob("*.ipynb"))
TEACHING = [page for page in pages() if page.name[:2] in {"02", "03", "04", "05", "06", "08"}]


def over(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def read(path):
    return nbformat.read(path, as_version=4)


def code(cells):
    return [cell for cell in cells if cell.cell_type == "code"]


def test_the_chapters_are_those_of_the_table_of_contents():
    assert [page for page in pages() if page.suffix == ".ipynb"] == CHAPTERS


@over(CHAPTERS)
def test_stored_without_outputs(path):
    notebook = read(path)
    nbformat.validate(notebook)
    assert notebook.metadata.kernelspec.name == "python3"
    assert "widgets" not in notebook.metadata
    for cell in code(notebook.cells):
        assert cell.outputs == [] and cell.execution_count is None, cell.source


@over(CHAPTERS)
def test_what_the_site_hides_is_collapsed_in_jupyterlab(path):
    cells = read(path).cells
    for cell in code(cells):
        if {"hide-input", "solution"} & set(tags(cell)):
            assert cell.metadata.get("jupyter", {}).get("source_hidden"), cell.source
    for cell in cells:
        if cell.cell_type == "markdown" and "solution" in tags(cell):
            whole = r"(:{3,}|`{3,})\{solution\} \S+\n:class: dropdown\n.*\n\1"
            assert re.fullmatch(whole, cell.source.strip(), re.DOTALL), cell.source


@over(TEACHING)
def test_has_an_explorer_a_summary_and_four_exercises_of_both_kinds(path):
    notebook = read(path)
    assert any(re.search(r"^explore\(", cell.source, re.MULTILINE) for cell in code(notebook.cells))
    assert any(re.search(r"^## Summary", cell.source, re.MULTILINE) for cell in notebook.cells)
    found = exercises(notebook)
    assert len(found) >= 4
    assert {bool(exercise.starter) for exercise in found} == {True, False}


@over(CHAPTERS)
def test_the_student_copy_has_no_solution(path):
    notebook = read(path)
    student = student_copy(notebook)
    nbformat.validate(student)
    assert not re.search(r'\{solution|"solution"|"mistakes"', json.dumps(student))
    kept = [cell.source for cell in student.cells]
    for exercise in exercises(notebook):
        assert all(cell.source not in kept for cell in exercise.solution)
        assert all(cell.source in kept for cell in exercise.starter + exercise.self_check)


@over([path for path in CHAPTERS if '"self-check"' in path.read_text(encoding="utf-8")])
def test_self_checks_tell_open_wrong_and_right_answers_apart(path, tmp_path, monkeypatch):
    """Runs the set-up cells and the exercises only; the build runs the rest of the chapter."""
    notebook = read(path)
    steps = []  # (source, what its output must match or None for anything, why)

    def run(cells, pattern, why):
        steps.extend((cell.source, pattern, why) for cell in code(cells))

    no_error = r"(?!.*Traceback:)"
    in_exercises = False
    for cell in student_copy(notebook).cells:
        in_exercises |= "{exercise}" in cell.source
        if "self-check" in tags(cell):
            run([cell], no_error + ".*still open", "an untouched exercise is reported as open")
        elif in_exercises or "setup" in tags(cell):
            run([cell], no_error, "exercises need only the cells tagged 'setup'")

    for exercise in exercises(notebook):
        mistakes = [(c, m) for c in exercise.solution for m in c.metadata.get("mistakes", [])]
        assert bool(mistakes) == bool(exercise.starter), f"{exercise.title}: list some mistakes"
        for cell, (right, wrong) in mistakes:
            assert right in cell.source, f"{exercise.title}: {right!r} is not in the solution"
            answer = copy.deepcopy(exercise.solution)
            answer[exercise.solution.index(cell)].source = cell.source.replace(right, wrong)
            run(exercise.starter + answer, None, "")
            run(exercise.self_check, r".*not yet\. Hint: \S", f"{wrong!r} earns a hint")
        run(exercise.solution, no_error, "the solution needs only the cells tagged 'setup'")
        run(exercise.self_check, no_error + "(?!.*still open).*passed", "the solution passes")

    for name, value in own_kernel().items():
        monkeypatch.setenv(name, value)
    trial = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(s) for s, _, _ in steps])
    NotebookClient(trial, kernel_name="python3", allow_errors=True).execute(cwd=tmp_path)
    for cell, (source, pattern, why) in zip(trial.cells, steps, strict=True):
        output = "".join(
            f"Traceback: {o.ename}: {o.evalue}" if o.output_type == "error" else o.get("text", "")
            for o in cell.outputs
        )
        if pattern is not None and not re.match(pattern, output, re.DOTALL):
            pytest.fail(f"Expected that {why}, but\n\n{source}\n\ngave\n\n{output}", pytrace=False)
