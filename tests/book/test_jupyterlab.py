"""A notebook in real JupyterLab, as Binder shows it."""

import os
import secrets
import socket
import subprocess
import sys
import time

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from specmix.display._explore import PRECOMPUTE
from tools.kernel import own_kernel

TEXT = """:::{exercise} Convexity
:label: ex-convex

Show that $A$ is convex.
:::"""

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


@pytest.fixture
def lab(browser, tmp_path):
    """The address of a notebook in a JupyterLab on loopback, with no settings of the user's."""
    cells = [new_markdown_cell(TEXT), new_code_cell(CODE)]
    metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(new_notebook(cells=cells, metadata=metadata), tmp_path / "live.ipynb")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    env = os.environ | own_kernel() | {PRECOMPUTE: "0", "JUPYTER_TOKEN": token}
    for name in "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR":
        env[name] = str(tmp_path / name.lower())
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
    with subprocess.Popen(command, cwd=tmp_path, env=env, stdin=subprocess.DEVNULL) as server:
        try:
            deadline = time.monotonic() + PATIENCE
            while not listening(port):
                assert server.poll() is None and time.monotonic() < deadline, "no JupyterLab"
                time.sleep(0.2)
            yield f"http://127.0.0.1:{port}/lab/tree/live.ipynb?token={token}"
        finally:
            server.terminate()


def listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def test_directives_render_and_a_live_slider_redraws_its_figure(browser, lab):
    with browser.new_page(viewport={"width": 1280, "height": 1400}) as page:
        page.set_default_timeout(1000 * PATIENCE)
        page.goto(lab)
        page.wait_for_function("""() => {
            const session = window.jupyterapp?.shell.currentWidget?.sessionContext;
            return session?.isReady && session.kernelDisplayStatus === "idle";
        }""")
        page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")

        image = page.locator(".widget-html img")
        before = image.get_attribute("src")
        expect(image).to_have_attribute("alt", "A convex curve. Shown for θ₁ = 0, θ₂ = 1.")
        page.locator(".noUi-handle").first.press("ArrowRight")
        page.get_by_alt_text("Shown for θ₁ = 0.5, θ₂ = 0.5.").wait_for()
        assert image.get_attribute("src") != before

        exercise = page.locator(".jp-MarkdownCell .myst").first
        expect(exercise).to_contain_text("Convexity")
        expect(exercise).not_to_contain_text(":::")
        expect(page.locator("figcaption mjx-container")).to_have_count(1)
