"""A Sphinx extension that writes what a reader needs to run the chapters without a clone."""

import re
import zipfile
from pathlib import Path
from typing import Any

import nbformat
import notebook_copies
from link_preview import site_address
from site_hooks import COLAB_BRANCH
from sphinx.application import Sphinx
from wheels import write_wheel

import mixclf

GUIDE = "book/getting-started"
WHEEL = f"handouts/mixclf-{mixclf.__version__}-py3-none-any.whl"
ARCHIVE = "downloads/mixclf-chapters.zip"
FROM_SOURCES = "../../"
"""The way from a published notebook to the site's root, which download.js completes."""


def has_downloads(app: Sphinx) -> bool:
    return app.builder.name == "html" and GUIDE in app.env.found_docs


def notebooks(app: Sphinx) -> dict[str, nbformat.NotebookNode]:
    paths = sorted(Path(app.env.doc2path(name)) for name in app.env.found_docs)
    return {p.name: nbformat.read(p, as_version=4) for p in paths if p.suffix == ".ipynb"}


def link_downloads(app: Sphinx, page: str, template: str, context: Any, tree: Any) -> None:
    if not has_downloads(app):
        return
    if not site_address(app):
        app.add_js_file("download.js", defer="defer")
    if page == GUIDE:
        body = context["body"].replace("mixclf-*.whl", Path(WHEEL).name)
        for path in (WHEEL, ARCHIVE):
            name = (
                rf'<code [^>]*><span class="pre">{re.escape(Path(path).name)}</span></code>'
            )
            body = re.sub(name, rf'<a download href="../{path}">\g<0></a>', body)
        context["body"] = body


def write_downloads(app: Sphinx, error: Exception | None) -> None:
    """Write the wheel, each page's notebook, and the archive that has them all."""
    if error or not has_downloads(app):
        return
    site, wheel = site_address(app), Path(app.outdir, WHEEL)
    for old in wheel.parent.glob("*.whl"):  # of an earlier version
        old.unlink()
    write_wheel(wheel.parent)
    path = Path(app.outdir, ARCHIVE)
    path.parent.mkdir(exist_ok=True)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in (wheel, Path(app.srcdir, "LICENSE")):
            archive.write(file, f"{path.stem}/{file.name}")
        for name, notebook in notebooks(app).items():
            alone = notebook_copies.for_download(notebook, site or FROM_SOURCES, WHEEL)
            nbformat.write(alone, Path(app.outdir, "_sources", "book", name))
            archived = notebook_copies.for_archive(notebook, site, wheel.name)
            archive.writestr(f"{path.stem}/{name}", nbformat.writes(archived) + "\n")


def write_colab_copies(app: Sphinx, error: Exception | None) -> None:
    options = app.config.html_theme_options
    if error or not options["repository_url"]:
        return
    install = "%pip install --quiet git+{repository_url}@{repository_branch}".format(
        **options
    )
    folder = Path(app.outdir).parent / COLAB_BRANCH / "book"
    folder.mkdir(parents=True, exist_ok=True)
    for name, notebook in notebooks(app).items():
        copy = notebook_copies.for_colab(notebook, site_address(app), install)
        nbformat.write(copy, folder / name)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", link_downloads)
    app.connect("build-finished", write_downloads)
    app.connect("build-finished", write_colab_copies)
    return {"parallel_read_safe": True}
