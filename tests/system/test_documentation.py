"""The manual's pages lead to each other, and the README leads to all of them."""

import re

from harness import ROOT

README = ROOT / "README.md"
PAGES = sorted((ROOT / "docs").rglob("*.md"))


def local_links(page):
    """Each link within the project, as (file, anchor)."""
    for link in re.findall(r"\]\(([^):]+)\)", page.read_text()):
        path, _, anchor = link.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text())
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    broken = [
        f"{page.name}: {target}#{anchor}"
        for page in [*ROOT.glob("*.md"), *PAGES]
        for target, anchor in local_links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_links_to_every_page():
    assert PAGES
    assert set(PAGES) - {target for target, _ in local_links(README)} == set()


def test_the_architecture_names_every_folder_of_c_code():
    page = (ROOT / "docs/architecture.md").read_text()
    named = {ROOT / name for name in re.findall(r"`([\w/]+)/`", page)}
    tops = re.findall(r"foreach\(folder (.*)\)", (ROOT / "CMakeLists.txt").read_text())[0].split()
    folders = {file.parent for top in tops for file in (ROOT / top).rglob("*.c")}
    assert ROOT / "gateway/engine" in folders
    assert folders - named == {ROOT / "gateway"}  # which has only main.c
