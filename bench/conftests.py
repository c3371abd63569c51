"""Runs the kernel's own scripts/kconfig/tests, from Debian's source, with kconf in the place of conf."""
import argparse
import os
import shlex
import sys
from pathlib import Path
from xml.etree import ElementTree

from common import KCONF, KERNEL, fresh, give_up, heading, prepare_kernel, row, run

# The tests type Enter until conf has ended, and die of a broken pipe if they fill it first, as they do with any program
# that is slow to start. So what is left is read away. A link would not do either: a managed build cannot see its name.
STAND_IN = """#!/bin/sh
{kconf} conf "$@"
status=$?
exec 3<&0
cat <&3 >/dev/null 2>&1 &
exit $status
"""


def outcomes(kconf: Path, tree: Path) -> dict[str, bool]:
    """Whether each test passed. One that was skipped did not."""
    # The tests run scripts/kconfig/conf below the working folder.
    build = fresh("conftests")
    conf = build / "scripts/kconfig/conf"
    conf.parent.mkdir(parents=True)
    conf.write_text(STAND_IN.format(kconf=shlex.quote(str(kconf))))
    conf.chmod(0o755)
    report = build / "report.xml"
    command = ["/usr/bin/python3", "-B", "-m", "pytest", "-p", "no:cacheprovider", f"--junitxml={report}",
               tree / "scripts/kconfig/tests"]
    done = run(*command, cwd=build, env={"KCONF_DIALECT": "linux-6.12"} | runtime(), check=False, timeout=1200)
    if done.returncode not in (0, 1) or not report.exists():
        give_up(command, done.returncode, done.stdout + done.stderr)
    if done.returncode:
        print(done.stdout, file=sys.stderr)
    cases = ElementTree.parse(report).iter("testcase")
    return {f"{case.get('classname').removesuffix('.__init__')}: {case.get('name')}": passed(case) for case in cases}


def passed(case: ElementTree.Element) -> bool:
    return not any(child.tag in ("failure", "error", "skipped") for child in case)


def runtime() -> dict[str, str]:
    """A managed build must find .NET."""
    return {name: value for name, value in os.environ.items() if name.startswith("DOTNET_ROOT")}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kconf", type=Path, default=KCONF, help="the program to test")
    parser.add_argument("--tree", type=Path, help="Linux 6.12, if it is unpacked already")
    options = parser.parse_args()
    if options.tree is None:
        prepare_kernel()

    results = outcomes(options.kconf.resolve(), (options.tree or KERNEL).resolve())
    heading("Test", "Result")
    for name, holds in results.items():
        row(name, "passes" if holds else "FAILS")
    print(f"\n{sum(results.values())} of {len(results)} pass")
    sys.exit(0 if all(results.values()) else 1)


if __name__ == "__main__":
    main()
