"""The manual and the completion keep up with `ienc --help`."""
import re
import sys

import pytest


@pytest.fixture(scope="module")
def flags(run):
    """Each command, with the flags that its help lists."""
    commands = re.findall(r"^  (\w+) ", run("ienc", "--help").stdout, re.M)
    found = {command: {flag for pair in re.findall(r"^ +(?:(-\w), )?(--[\w-]+)",
                                                   run("ienc", command, "--help").stdout, re.M)
                       for flag in pair if flag} for command in commands}
    assert {"-o", "--t-srs"} <= found["convert"]
    return found


@pytest.fixture
def complete(run, root):
    def complete(line):
        script = ('source "$1"; COMP_LINE=$2 COMP_POINT=${#2}; _ienc ienc "$3"; '
                  'echo "${COMPREPLY[@]}"')
        return set(run("bash", "-c", script, "bash", root / "scripts" / "ienc-completion.bash",
                       line, re.split("[ :=]", line)[-1]).stdout.split())
    return complete


def test_the_manual_has_every_command_with_exactly_its_flags(root, flags):
    sections = {}
    for section in (root / "docs" / "ienc.md").read_text().split("\n## ")[1:]:
        terms = " ".join(re.findall(r"^\| (`-[^|]*)\|", section, re.M))
        sections[section.split("\n")[0]] = set(re.findall(r"`(-[\w-]+)", terms))
    common = sections.pop("Common options")
    del sections["Exit status"]
    assert sections == {command: own - common for command, own in flags.items()}


@pytest.mark.needs("posix")
def test_the_man_page_is_made_from_the_manual_and_is_sound(run, root, flags):
    page = root / "docs" / "ienc.1"
    assert page.read_text() == run(sys.executable, root / "scripts" / "make-man-page").stdout
    done = run("groff", "-man", "-ww", "-Tascii", "-P-cbou", page)
    assert done.stderr == ""
    for command, own in flags.items():
        assert f"IENC {command.upper()}" in done.stdout
        assert own <= set(re.findall(r"-[\w-]+", done.stdout))


def test_every_summary_starts_in_lower_case(run):
    initials = re.findall(r"^  \w+ +(.)", run("ienc", "--help").stdout, re.M)
    assert initials and "".join(initials).islower()


@pytest.mark.parametrize("command", ["convert -o out", "style -o out.qlr", "validate"])
@pytest.mark.parametrize("flag", ["--profile", "--profile-dir", "--encoding"])
def test_a_bad_common_option_is_told_once(run, root, tmp_path, command, flag):
    done = run("ienc", *command.split(), root / "data", flag, "nonesuch", code=2, cwd=tmp_path)
    assert done.stderr.count("nonesuch") == 1
    assert list(tmp_path.iterdir()) == []


def test_completion_offers_every_command_and_flag(complete, flags):
    assert complete("ienc ") == {*flags, "--help", "--version"}
    for command, own in flags.items():
        assert complete(f"ienc {command} -") == {*own, "--help"}


@pytest.mark.parametrize("line, offered", [
    ("ienc co", {"convert"}),
    ("ienc convert x --t-srs auto:cg", {"cgcs2000-3", "cgcs2000-6"}),
    ("ienc convert --format=Sh", {"Shapefile"}),
    ("ienc catalogue r", {"ru"}),
    ("ienc validate --language ", {"national", "en", "ru", "zh"}),
    ("ienc convert -o ", set()),
])
def test_completion_offers_values_and_leaves_files_to_bash(complete, line, offered):
    assert complete(line) == offered


@pytest.mark.parametrize("command", ["info", "convert -o out", "style -o out.qlr", "validate"])
def test_every_command_takes_the_same_languages(run, samples, tmp_path, command):
    words = "ienc", *command.split(), samples["ru"], "--language"
    for language in ("national", "en", "RU", "zh"):
        (tmp_path / language).mkdir()
        run(*words, language, cwd=tmp_path / language)
    assert "national, en, ru or zh" in run(*words, "fr", code=2, cwd=tmp_path).stderr


@pytest.mark.parametrize("command", ["convert -o out", "validate", "pack -o out"])
def test_progress_is_printed_in_percent(run, samples, tmp_path, command):
    done = run("ienc", *command.split(), samples["ru"], "--progress", cwd=tmp_path)
    steps = [int(step) for step in re.findall(r"^ienc: progress: (\d+)$", done.stderr, re.M)]
    assert steps == sorted(steps) and 0 < steps[-1] <= 100
