"""setup --csv. A sheet with addresses that are not the test's own always gets --no-scan."""

import os

import pytest
import yaml
from harness import ROOT, free_port

SAMPLE = (ROOT / "tests/data/campus.csv").read_text()
LOBBY = {
    "name": "Café screen",
    "model": "QM55R",
    "port": "tcp://192.0.2.20",
    "address": "0",
    "area": "Ground floor",
    "inputs": {"HDMI 1": "Signage", "HDMI 2": ""},
    "read_only": "false",
    "watts": {"on": "140", "standby": "0.5"},
    "labels": {"asset": "007", "installed": "2024-03-15"},
}


class Site:
    def __init__(self, workspace):
        self._workspace = workspace
        self.main_file = workspace.write_config({})
        self.folder = workspace.folder / "displays.d"

    def load(self, sheet, options=("--no-scan", "--yes"), stdin=""):
        path = self._workspace.folder / "sheet.csv"
        path.write_bytes(sheet if isinstance(sheet, bytes) else sheet.encode())
        words = ["setup", "--csv", path, "-c", self.main_file, *options]
        return self._workspace.run(*words, stdin=stdin, timeout=90)

    @property
    def saved(self):
        files = self.folder.glob("*.yaml")
        return {
            file.stem: yaml.safe_load(file.read_text())["displays"][file.stem] for file in files
        }


@pytest.fixture
def site(workspace):
    return Site(workspace)


def mistakes(done):
    """The messages about each row, by its number."""
    rows = {}
    for line in done.stderr.split("\n"):
        if ", row " in line:
            number = int(line.split(", row ")[1].split()[0].rstrip(":"))
            rows[number] = rows.get(number, "") + line
    return rows


def test_each_row_becomes_a_display_and_a_second_run_changes_nothing(site, run):
    assert site.load(SAMPLE, ["--no-scan"], stdin="no\n").returncode == 1
    assert site.saved == {}

    done = site.load(SAMPLE, ["--no-scan"], stdin="\n")

    assert done.returncode == 0, done.stderr
    assert "labels, which are published: asset, installed" in done.stdout
    assert site.saved["lobby"] == LOBBY
    assert site.saved["wall-left"]["name"] == "Wall, left"
    assert "4 displays" in run("check", "-c", site.main_file).stdout

    def files():
        return {
            file.name: (file.inode(), file.stat().st_mtime_ns) for file in os.scandir(site.folder)
        }

    before = files()
    respelt = (
        SAMPLE.replace("QM55R", "samsung-mdc").replace(".20,", ".20:1515,").replace("false", "NO")
    )
    for sheet in (SAMPLE, respelt):
        assert site.load(sheet).stdout == "4 of 4 rows are configured already.\n"
    done = site.load(SAMPLE.replace("007", "7") + "new,,pjlink,192.0.2.40\n")
    assert (done.returncode, list(mistakes(done))) == (1, [2])
    assert "differs in: labels" in done.stderr
    assert files() == before


HEADER = "ID|Name|Model|Port|Address|Area|Inputs|Read only|Watts (on)|watts_standby|Asset|INSTALLED"
ROW = (
    "lobby|Café screen|QM55R|192.0.2.20|0|Ground floor|HDMI 1: Signage/HDMI 2|false|140|0.5|007"
    "|2024-03-15"
)


def spelt(separator, between_inputs):
    return f"{HEADER}\n{ROW}\n".replace("|", separator).replace("/", between_inputs)


@pytest.mark.parametrize(
    "sheet",
    [
        ("sep=;\r\n" + spelt(";", ",").replace("0.5", "0,5").replace("\n", "\r\n")).encode(
            "cp1252"
        ),
        spelt("\t", ";").replace("140", "1.40E+02").encode("utf-16"),
        ("Displays, by name\n,,,\n\n" + spelt(",", ";") + ",,,\n\n").encode("utf-8-sig"),
        spelt(" | ", ";")
        .replace("007", '="007"')
        .replace("lobby", "lobby\xa0")
        .replace("\n", "\r"),
        spelt(",", ";").replace("HDMI 1: Signage;HDMI 2", '"HDMI 1=Signage\nHDMI 2"')
        + HEADER.replace("|", ","),
    ],
    ids=["German Excel", "Unicode text", "title", "pasted", "two lines in a cell"],
)
def test_a_sheet_is_taken_as_spreadsheets_save_it(site, sheet):
    done = site.load(sheet)
    assert site.saved == {"lobby": LOBBY}, done.stderr


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("id,port,adress\na,b,1", 'nearly spells the key "address"'),
        ("id,port,Modell\na,b,1", 'nearly spells the key "model"'),
        ("id,port,Admin Pass-word\na,b,sesame", "would be published"),
        ("id,port,labels.password\na,b,sesame", "would be published"),
        ("id,port,name,Name\na,b,c,d", "is there twice"),
        ("id,IP,model\na,b,c", 'no column is headed "port"'),
        ("", 'no column is headed "id"'),
        ("id,port\n", "rows below its header"),
        ('id,port,name\na,b,"Hall\nc,d,e\n', "row 2 opens a quotation mark"),
        (b"PK\3\4\0", "save the sheet as CSV"),
    ],
)
def test_an_unusable_file_or_header_is_refused(site, sheet, cause):
    done = site.load(sheet)
    assert (done.returncode, site.saved) == (2, {})
    assert cause in done.stderr
    assert "sesame" not in done.stderr


def test_a_heading_that_only_resembles_a_key_is_a_label(site):
    site.load("id,port,model,Date,Rack,Room,labels.Mode\na,192.0.2.1,pjlink,1,2,3,4")
    assert site.saved["a"]["labels"] == {"date": "1", "rack": "2", "room": "3", "mode": "4"}


def test_a_line_break_in_a_name_is_a_space_and_a_control_code_is_refused(site):
    row = "id,port,model,name\na,192.0.2.1,pjlink,"
    assert "unprintable" in site.load(row + "\x1b[32mHall").stderr
    site.load(row + '"Great\nhall"')
    assert site.saved["a"]["name"] == "Great hall"


def test_every_bad_row_is_named_and_nothing_is_saved(site):
    rows = {
        "good,pjlink,192.0.2.1": None,
        "": None,
        "GOOD,pjlink,192.0.2.2": "row 3 has the same id",
        "a/b,pjlink,192.0.2.3": "one level of a topic",
        ",pjlink,192.0.2.4": "no id",
        "portless,pjlink": "no port",
        "modelless,,192.0.2.5": "no model",
        "twin,pjlink,192.0.2.1": "good",
        "long,pjlink,192.0.2.6,1,2": "5 cells",
        'hungry,pjlink,192.0.2.7,"1,200"': "thousands",
        "col\x1b[0mour,pjlink,192.0.2.10": "only the letters",
        "odd\u2028id,pjlink,192.0.2.8": "only the letters",
    } | {f"typo{n},QM55Q-x{n}?,192.0.2.9": "QM55Q" for n in range(110)}

    done = site.load("Title\nid,model,port,watts\n" + "\n".join(rows).replace("QM55Q", "zzQM55Q"))

    expected = {number: cause for number, cause in enumerate(rows.values(), 3) if cause}
    found = mistakes(done)
    assert list(found) == list(expected)
    assert [found[number] for number, cause in expected.items() if cause not in found[number]] == []
    assert (done.returncode, site.saved) == (1, {})


def test_a_scan_checks_the_rows_and_fills_in_what_they_leave_out(site, simulator):
    chain = simulator("neovo-pd:1-2").display.port
    hall = simulator("pjlink", options=["--password", "sesame"]).display.port
    site.main_file.chmod(0o644)
    good = f"id,port,address,model,password\none,{chain},1,PD-65Q\nhall,{hall},,,sesame\n"
    bad = f"two,{chain},2,neovo-qx\ngone,tcp://127.0.0.1:{free_port()},1\n"

    done = site.load(good + bad, ["--yes"])

    assert list(mistakes(done)) == [4, 5]
    assert "says that it is neovo-pd" in mistakes(done)[4]
    assert "no display answered" in mistakes(done)[5]
    assert site.saved == {}

    good += f"two,{chain},2\n"
    assert site.load(good, ["--yes"]).returncode == 0
    assert site.saved["two"] == {"port": chain, "address": "2", "model": "neovo-pd"}
    assert site.saved["hall"] == {"port": hall, "password": "sesame", "model": "pjlink"}
    assert (site.folder / "hall.yaml").stat().st_mode & 0o007 == 0
    assert site.load(good, ["--yes"]).stdout == "3 of 3 rows are configured already.\n"


def test_a_first_import_writes_the_main_file_too(site, broker):
    site.main_file.unlink()
    done = site.load(SAMPLE, ["--no-scan", "--yes", "--broker", broker.url, "--base-topic", "east"])
    assert (done.returncode, len(site.saved)) == (0, 4)
    assert yaml.safe_load(site.main_file.read_text())["mqtt"]["base_topic"] == "east"


def test_a_login_on_an_unusual_port_is_saved(site, simulator):
    display = simulator("epson-escvp@tcp").display
    done = site.load(f"id,port,model\nhall,{display.port},epson-escvp\n", ["--yes"])
    assert done.returncode == 0, done.stderr
    assert site.saved["hall"]["login"] == "escvp"


@pytest.mark.parametrize("heading", ["Kennwort", "Mot de passe", "Wachtwoord", "Contraseña"])
def test_a_password_column_in_another_language_is_not_published(run, tmp_path, heading):
    sheet = tmp_path / "sheet.csv"
    sheet.write_text(f"id;model;port;{heading}\nhall;pjlink;127.0.0.1:9;sesame\n")
    done = run("setup", "--csv", sheet, "--no-scan", "--yes", config={})
    assert "would be published as a label" in done.stderr
    assert not (tmp_path / "displays.d/hall.yaml").exists()
