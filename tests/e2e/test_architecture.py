"""The code has the shape that docs/architecture.md gives it."""
import collections
import json
import re
import shlex


def sources(root, pattern="*"):
    return sorted(path for path in (root / "driver").rglob(pattern)
                  if path.suffix in (".c", ".cpp", ".h"))


def rows_of_folders(root):
    """Each folder of the table, with the number of its row and the text of that."""
    lines = re.findall(r"^\| (`\w+/`.*)$", (root / "docs" / "architecture.md").read_text()
                       .split("## Decisions")[0].split("|---|---|")[1], re.M)
    return {folder: (number, line) for number, line in enumerate(lines)
            for folder in re.findall(r"`(\w+)/`", line.split("|")[0])}


def test_the_table_names_every_folder(root):
    assert set(rows_of_folders(root)) == {p.name for p in (root / "driver").iterdir() if p.is_dir()}


def test_a_folder_includes_only_those_in_the_rows_above_its_own(root):
    rows, wrong = rows_of_folders(root), []
    for path in sources(root):
        folder = path.relative_to(root / "driver").parts[0]
        row, text = rows[folder]
        only = re.search(r"uses only `(\w+)/`", text)
        for used in set(re.findall(r'#include "(\w+)/', path.read_text())) - {folder}:
            if rows[used][0] >= row or (only and used != only[1]):
                wrong.append(f"{path.relative_to(root)} includes {used}/")
    assert wrong == []


def test_no_two_types_share_a_name(root):
    places = collections.defaultdict(list)
    for path in sources(root, "*.h"):
        for name in re.findall(r"^(?:\}|typedef (?!struct \w+ \w+;).*) (ienc_\w+);",
                               path.read_text(), re.M):
            places[name].append(path.name)
    assert len(places) > 100
    assert {name: paths for name, paths in places.items() if len(paths) > 1} == {}


def test_all_c_headers_can_be_included_together(root, build, tmp_path, run):
    commands = json.loads((build / "compile_commands.json").read_text())
    command = next(c for c in commands if c["file"].endswith("cli/main.c"))
    words = shlex.split(command["command"])
    headers = [path for path in sources(root, "*.h") if "namespace " not in path.read_text()
               and path.name != "compat.h"]
    (tmp_path / "all.c").write_text("".join(f'#include "{path}"\n' for path in headers))
    run(*words[:words.index("-o")], "-fsyntax-only", tmp_path / "all.c", cwd=command["directory"])
