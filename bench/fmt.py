"""Formats a copy of each corpus tree, and checks that it settles at once and that nothing but layout has changed.

    bench/run fmt [SUITE...]

There are two judges. `kconf export` gives the model of the whole tree, with its help texts. Kconfiglib reads each
changed file alone, which also covers files that the tree does not source, and dialects that kconf cannot load.
"""
import json
import os
import re
import shutil
import sys
import time
from pathlib import Path

from common import CORPUS, KCONF, corpus, fresh, heading, row, run

# Debian installs it for its own Python alone.
sys.path.append("/usr/lib/python3/dist-packages")
import kconfiglib  # noqa: E402

# The corpus lacks the files by which a project is recognised, so its style and dialect are named.
STYLES = {"buildroot", "nuttx", "klipper", "esp-idf"}
LOOKALIKES = {"zephyr": "kconfiglib", "esp-idf": "kconfiglib"}
LEAST_KEPT_IN_LINUX = 0.95


def whole_tree_case(suite: Path) -> dict:
    cases = sorted(path for path in suite.glob("cases/*/case.json") if not path.parent.name.startswith("small-"))
    return json.loads(cases[0].read_text())


def export(suite: Path, tree: Path, case: dict) -> str:
    variables = case["env"] | {"srctree": ".", "PATH": f"{suite / 'bin'}:/usr/bin:/bin"}
    variables = {name: value.removeprefix("src/") for name, value in variables.items()}
    return run(KCONF, "--kconfig", case["args"][-1], "export", "--format", "json", cwd=tree, env=variables).stdout


class OneFile(kconfiglib.Kconfig):
    """A macro stands for its own text, so that no command runs."""

    def _fn_val(self, args):
        return re.sub(r"[^A-Za-z0-9]", lambda other: f"_{ord(other[0])}_", ",".join(args))


def read_alone(text: bytes, folder: Path) -> list | None:
    """Every entry with its help, and every variable, as Kconfiglib reads them. None where it cannot."""
    # Both replacements keep the indent, which decides where a help text ends.
    text = re.sub(rb'(?m)^([ \t]*)o?r?source([ \t]+)"?([^"\s]+)"?', rb'\1comment\2"\3"', text)
    text = re.sub(rb"(?m)^([ \t]*)configdefault", rb"\1config", text)
    text = re.sub(rb"(?m)^([ \t]*)(modules|transitional|reset)\b", rb"\1default \2", text)
    (folder / "Kconfig").write_bytes(text)
    try:
        kconfig = OneFile(str(folder / "Kconfig"), warn=False, encoding="latin-1")
    except kconfiglib.KconfigError:
        return None
    variables = [(name, variable.value) for name, variable in kconfig.variables.items()]
    return [(node.linenr, str(node)) for node in kconfig.node_iter()] + variables


def without_trailing_blanks(reading: list) -> list:
    """The C tools drop these from help lines, and Kconfiglib does not."""
    return [(place, re.sub(r"(?m)[ \t]+$", "", text)) for place, text in reading]


def judge_files(original: Path, tree: Path, names: list[str], dialect: str) -> int:
    """Returns how many files Kconfiglib could read."""
    folder = fresh("fmt-alone")
    tidy = list if dialect == "kconfiglib" else without_trailing_blanks
    compared = 0
    for name in names:
        before = read_alone((original / name).read_bytes(), folder)
        if before is None:
            continue
        after = read_alone((tree / name).read_bytes(), folder)
        if after is None or tidy(before) != tidy(after):
            sys.exit(f"Kconfiglib reads {tree / name} differently now")
        compared += 1
    return compared


def count_lines(tree: Path) -> int:
    """A lower bound, as fmt knows a few more names."""
    paths = [path for pattern in ("Kconfig*", "Config.in*") for path in tree.rglob(pattern) if path.is_file()]
    return sum(path.read_bytes().count(b"\n") for path in paths)


def measure_suite(name: str) -> None:
    suite = corpus(name)
    tree = fresh("fmt") / "tree"
    shutil.copytree(suite / "tree", tree, symlinks=True)
    case = whole_tree_case(suite)
    dialect = LOOKALIKES.get(name, case["env"]["KCONF_DIALECT"])
    command = [KCONF, "--dialect", dialect, "fmt", "--json", "--style", name if name in STYLES else "kernel"]
    model = None if name in LOOKALIKES else export(suite, tree, case)

    start = time.perf_counter()
    first = json.loads(run(*command, cwd=tree, check=False).stdout)
    seconds = time.perf_counter() - start
    if json.loads(run(*command, cwd=tree, check=False).stdout)["changed"]:
        sys.exit(f"{name}: a second run changes more")
    if model and model != export(suite, tree, case):
        sys.exit(f"{name}: the model has changed")
    changed = [file["file"] for file in first["changed"]]
    compared = judge_files(suite / "tree", tree, changed, dialect)

    kept = 1 - sum(file["lines"] for file in first["changed"]) / count_lines(tree)
    row(name, first["files"], len(changed), len(first["failed"]), f"{kept:.1%}", "same" if model else "not loaded",
        f"{compared} same", f"{seconds:.1f} s")
    for file in first["failed"]:
        print(file["message"], file=sys.stderr)
    if name.startswith("linux") and kept < LEAST_KEPT_IN_LINUX:
        sys.exit(f"{name}: too many lines change")


def main() -> None:
    suites = sys.argv[1:] or [path.name.removesuffix(".tar.xz") for path in sorted(CORPUS.rglob("*.tar.xz"))]
    if not suites:
        sys.exit(f"there is no corpus in {CORPUS}")
    # Kconfiglib would expand the variables of this process.
    os.environ.clear()
    heading("Tree", "Files", "Changed", "Refused", "Lines left alone", "Model", "Files by Kconfiglib", "Time")
    for name in suites:
        measure_suite(name)


if __name__ == "__main__":
    main()
