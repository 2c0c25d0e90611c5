"""The chapters and a live explorer in real JupyterLab, as Binder shows them."""

import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from specmix.display._explore import PRECOMPUTE
from tools import ROOT
from tools.kernel import own_kernel

CHAPTERS = sorted((ROOT / "book").glob("*.ipynb"))
FAULTY = [r"$\nonsense$", ":::{nonsense}\nText.\n:::", r"$$\nonsense$$", "::{note} Text."]

CODE = """
import matplotlib.pyplot as plt
import numpy as np

import specmix as sm
from specmix.display import SimplexSliders, explore

t = np.linspace(0, 1, 21)
fig, ax = plt.subplots(figsize=(3, 2))
ax.set(xlim=(0, 1), ylim=(0.5, 1))
explore(
    fig,
    lambda theta: ax.plot(t, sm.paper_model().at(theta).pickands(t)),
    theta=SimplexSliders(2, start=(0, 1)),
    caption="The function $A$.",
    alt="A convex curve.",
)
"""
PATIENCE = 120  # seconds


def write(path, cells):
    metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(new_notebook(cells=cells, metadata=metadata), path)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def address(folder):
    """A JupyterLab on loopback, with no settings of the user's."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    env = os.environ | own_kernel() | {PRECOMPUTE: "0", "JUPYTER_TOKEN": token}
    for name in "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR":
        env[name] = str(folder / name.lower())
    # By default, JupyterLab renders only the cells that are in view.
    settings = folder / "jupyter_config_dir/lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text(json.dumps({"windowingMode": "none"}))
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--port={port}",
        "--port-retries=0",
        "--expose-app-in-browser",
        # The next three keep the server off the network.
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    command = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(command, cwd=folder, env=env, stdin=subprocess.DEVNULL) as server:
        try:
            deadline = time.monotonic() + PATIENCE
            while not listening(port):
                assert server.poll() is None and time.monotonic() < deadline, "no JupyterLab"
                time.sleep(0.2)
            yield f"http://127.0.0.1:{port}/lab?token={token}"
        finally:
            server.terminate()


def listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture(scope="module")
def page(browser, address):
    with browser.new_page(viewport={"width": 1280, "height": 1400}) as page:
        page.set_default_timeout(1000 * PATIENCE)
        page.goto(address)
        page.wait_for_function("window.jupyterapp?.restored.then(() => true)")
        yield page


def open_notebook(page, name, kernel):
    """Open a notebook in place of the last one, and return its panel."""
    page.evaluate(
        """async ([path, shouldStart]) => {
            for (const widget of [...jupyterapp.shell.widgets("main")]) widget.dispose();
            const options = { path, kernelPreference: { shouldStart, canStart: shouldStart } };
            const panel = await jupyterapp.commands.execute("docmanager:open", options);
            await panel.context.ready;
            if (shouldStart) await panel.sessionContext.ready;
        }""",
        [name, kernel],
    )
    return page.locator(".jp-NotebookPanel")


def unrendered(page, path):
    """The text of each Markdown cell in which a formula or a directive has failed."""
    cells = [c for c in nbformat.read(path, as_version=4).cells if c.cell_type == "markdown"]
    rendered = open_notebook(page, path.name, kernel=False).locator(".jp-MarkdownCell .myst")
    expect(rendered.filter(has_text=re.compile(r"\S"))).to_have_count(
        len(cells), timeout=1000 * PATIENCE
    )
    return rendered.evaluate_all(r"""(cells) => cells.flatMap((original) => {
        const cell = original.cloneNode(true);
        // jupyterlab-myst marks a failure in yellow or red, or leaves the source as it was.
        const marked = cell.querySelector("[class*=text-yellow-], [class*=text-red-]");
        cell.querySelectorAll("code, .katex").forEach((e) => e.remove());
        return marked || /::|\$|\\[a-z]/.test(cell.textContent) ? [original.textContent] : [];
    })""")


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_a_chapter_renders(page, folder, path):
    assert unrendered(page, shutil.copyfile(path, folder / path.name)) == []


def test_faulty_markdown_is_noticed(page, folder):
    write(folder / "faulty.ipynb", [new_markdown_cell(text) for text in FAULTY])
    assert len(unrendered(page, folder / "faulty.ipynb")) == len(FAULTY)


def test_a_live_slider_redraws_its_figure(page, folder):
    write(folder / "live.ipynb", [new_code_cell(CODE)])
    panel = open_notebook(page, "live.ipynb", kernel=True)
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    before = panel.get_by_alt_text("Shown for θ₁ = 0, θ₂ = 1.").get_attribute("src")
    panel.locator(".noUi-handle").first.press("ArrowRight")
    assert panel.get_by_alt_text("Shown for θ₁ = 0.5, θ₂ = 0.5.").get_attribute("src") != before
    panel.locator("figcaption mjx-container").wait_for()
