"""scan and cover on Debian's kernel, with make and the compiler as the judges."""
import argparse
import json
import random
import re
import statistics
import sys
from collections import Counter

from common import KERNEL, WORK, fresh, heading, make, measure, on_kernel, prepare_kernel, row, run

# As many file names as one command line holds.
NAMES_PER_RUN = 12000
CONFIG_CONDITIONAL = r"#\s*if.*CONFIG_.*[^\\]$"
STATEMENT = r"(\t|static )[^#/*\\]*[;,)]$"
faults = []


def fault(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
    faults.append(text)


def sources() -> list[str]:
    paths = (str(p.relative_to(KERNEL)) for suffix in "cS" for p in KERNEL.rglob(f"*.{suffix}"))
    return sorted(p for p in paths if not re.match(r"(tools|Documentation)/|arch/(?!x86/)", p))


def places(build, names: list[str]):
    for start in range(0, len(names), NAMES_PER_RUN):
        shown = run(*on_kernel(build, "show", "--json", *names[start:start + NAMES_PER_RUN]))
        yield from json.loads(shown.stdout)["places"]


def is_built(place: dict) -> str:
    """yes, no or unknown."""
    if place["ownObject"]:
        return place["ownObject"]
    return "no" if place["compiled"] == "no" else "unknown"


def built_by_make(build) -> set[str]:
    """make -n prints every command that a whole build would run."""
    # Even a dry run skips an object whose generated header needs a tool, or an image, that does not exist.
    make(build, "-j2", "-k", "scripts", check=False)
    (build / "vmlinux").touch()
    commands = make(build, "-n", "-k", "-i", "-j2", "--output-sync", "V=1", check=False).stdout
    # Programs for the build machine are not part of the kernel; its own files are all compiled with __KERNEL__.
    compiled = re.findall(rf"gcc [^;\n]*-D__KERNEL__[^;\n]* -[cS] -o \S+ {KERNEL}/([^\s;]+)", commands)
    return {str((KERNEL / path).resolve().relative_to(KERNEL)) for path in compiled}


def compare_built_files(goal: list[str], files: list[str]) -> None:
    build = fresh("scan")
    run(*on_kernel(build, *goal))
    run(*on_kernel(build, "syncconfig"))
    theirs = built_by_make(build) & set(files)
    verdicts = {place["file"]: is_built(place) for place in places(build, files)}
    ours = {path for path, verdict in verdicts.items() if verdict == "yes"}
    wrong = (ours - theirs) | {path for path in theirs if verdicts[path] == "no"}
    unknown = theirs - ours - wrong
    share = len(ours & theirs) / len(ours | theirs)
    result = f"{len(theirs)}: {share:.2%} agree, {len(unknown)} unknown, {len(wrong)} wrong"
    row(f"files built for {' '.join(goal)}", result)
    if share < 0.995 or wrong:
        fault(f"{goal}: wrong {sorted(wrong)[:20]}, unknown {sorted(unknown)[:20]}")


def built_files() -> None:
    files = sources()
    compare_built_files(["defconfig"], files)
    for seed in "1", "2", "3":
        compare_built_files(["randconfig", "--seed", seed], files)


def listed(counts: dict[str, int]) -> str:
    return ", ".join(f"{count} {name}" for name, count in counts.items())


def scan() -> None:
    build = fresh("scan")
    run(*on_kernel(build, "defconfig"))
    command = on_kernel(build, "scan", "--json")
    cost = measure(["sh", "-c", '"$@" > scan.json', "sh", *command], WORK, {}, statuses=(1,))
    report = json.loads((WORK / "scan.json").read_text())
    rules = Counter(finding["rule"] for finding in report["findings"] if finding["scope"] == "tree")
    row("scan, x86", f"{cost.seconds:.0f} s, {cost.megabytes:.0f} MB")
    row("scan: findings", listed(rules))
    row("scan: looked at", listed(report["counts"]))
    if cost.seconds > 120 or cost.megabytes > 2048:
        fault("scan is too slow or too large")


def guarded_lines_of(path: str):
    """The numbers of the statements that stand directly under a conditional on a CONFIG_ name."""
    lines = (KERNEL / path).read_text("latin-1").split("\n")
    for number, (above, line) in enumerate(zip(lines, lines[1:]), start=2):
        if re.match(CONFIG_CONDITIONAL, above) and re.match(STATEMENT, line):
            yield number


def guarded_lines():
    """One guarded line from each of some files drawn at random."""
    chance = random.Random(1)
    not_kernel = "scripts/", "samples/", "usr/"
    files = [path for path in sources() if path.endswith(".c") and not path.startswith(not_kernel)]
    for path in chance.sample(files, len(files)):
        found = list(guarded_lines_of(path))
        if found:
            yield path, chance.choice(found)


def is_in_output(output: str, path: str, line: int) -> bool:
    number = 0
    inside = False
    for text in output.split("\n"):
        if marker := re.match(r'# (\d+) "(.*)"', text):
            number = int(marker[1])
            inside = marker[2].endswith(path)
            continue
        if inside and number == line and text.strip():
            return True
        number += 1
    return False


def compiled_through(source):
    """A file that another includes has no object of its own."""
    for neighbour in source.parent.glob("*.c"):
        if f'"{source.name}"' in neighbour.read_text("latin-1"):
            return neighbour
    return source


def preprocess(build, path: str) -> str:
    """What the preprocessor makes of the file; empty if that fails."""
    target = compiled_through(KERNEL / path).relative_to(KERNEL).with_suffix(".i")
    if make(build, "-j2", target, check=False).returncode:
        # Some generated headers are made only for the object.
        make(build, target.with_suffix(".o"), check=False)
        make(build, target, check=False)
    output = build / target
    return output.read_text("latin-1") if output.exists() else ""


def cover(count: int) -> None:
    build = fresh("cover")
    times = []
    shown = 0
    elsewhere = 0
    for path, line in guarded_lines():
        run(*on_kernel(build, "allnoconfig"))
        cost = measure(on_kernel(build, "cover", "--yes", f"{path}:{line}"), WORK, {}, statuses=(0, 1))
        if cost.status:
            elsewhere += 1
            continue
        times.append(cost.seconds)
        run(*on_kernel(build, "syncconfig"))
        if is_in_output(preprocess(build, path), path, line):
            shown += 1
        else:
            fault(f"cover {path}:{line}")
        if len(times) == count:
            break
    median = statistics.median(times)
    row("cover from allnoconfig: median, slowest", f"{median:.2f} s, {max(times):.2f} s")
    row("cover: lines that `make FILE.i` shows",
        f"{shown} of {len(times)} ({elsewhere} more were drawn, and reported as not for x86)")
    if median > 2:
        fault("cover is too slow")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=50)
    parser.add_argument("--only", choices=["files", "scan", "cover"])
    options = parser.parse_args()
    prepare_kernel()
    heading("Work", "Result")
    if options.only in (None, "files"):
        built_files()
    if options.only in (None, "scan"):
        scan()
    if options.only in (None, "cover"):
        cover(options.lines)
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    main()
