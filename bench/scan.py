"""scan and cover on Debian's kernel, with make and the compiler as the judges."""
import argparse
import json
import random
import re
import statistics
import sys
from collections import Counter

from common import KCONF, KERNEL, WORK, fresh, measure, prepare_kernel, row, run

faults = []


def fault(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
    faults.append(text)


def sources() -> list[str]:
    paths = (str(p.relative_to(KERNEL)) for suffix in "cS" for p in KERNEL.rglob(f"*.{suffix}"))
    return sorted(p for p in paths if not re.match(r"(tools|Documentation)/|arch/(?!x86/)", p))


def places(build, names: list[str]) -> list[dict]:
    chunks = (names[i:i + 12000] for i in range(0, len(names), 12000))
    return [place for chunk in chunks for place in json.loads(run(KCONF, "-C", KERNEL, "-O", build, "show", "--json", *chunk).stdout)["places"]]


def built_files() -> None:
    """make -n prints every command that a whole build would run."""
    files = sources()
    for goal in [["defconfig"]] + [["randconfig", "--seed", seed] for seed in "123"]:
        build = fresh("scan")
        run(KCONF, "-C", KERNEL, "-O", build, *goal)
        run(KCONF, "-C", KERNEL, "-O", build, "syncconfig")
        # Even a dry run skips an object whose generated header needs a tool, or an image, that does not exist.
        run("make", "-C", KERNEL, f"O={build}", "-j2", "-k", "scripts", check=False)
        (build / "vmlinux").touch()
        commands = run("make", "-C", KERNEL, f"O={build}", "-n", "-k", "-i", "-j2", "--output-sync", "V=1", check=False).stdout
        # Programs for the build machine are not part of the kernel; its own files are all compiled with __KERNEL__.
        compiled = re.findall(rf"gcc [^;\n]*-D__KERNEL__[^;\n]* -[cS] -o \S+ {KERNEL}/([^\s;]+)", commands)
        theirs = {str((KERNEL / path).resolve().relative_to(KERNEL)) for path in compiled} & set(files)
        verdicts = {place["file"]: place["ownObject"] or ("no" if place["compiled"] == "no" else "unknown") for place in places(build, files)}
        ours = {path for path, verdict in verdicts.items() if verdict == "yes"}
        wrong = (ours - theirs) | {path for path in theirs if verdicts[path] == "no"}
        share = len(ours & theirs) / len(ours | theirs)
        row(f"files built for {' '.join(goal)}", f"{len(theirs)}: {share:.2%} agree, {len(theirs - ours - wrong)} unknown, {len(wrong)} wrong")
        if share < 0.995 or wrong:
            fault(f"{goal}: wrong {sorted(wrong)[:20]}, unknown {sorted(theirs - ours - wrong)[:20]}")


def scan() -> None:
    build = fresh("scan")
    run(KCONF, "-C", KERNEL, "-O", build, "defconfig")
    cost = measure(["sh", "-c", '"$@" > scan.json', "sh", KCONF, "-C", KERNEL, "-O", build, "scan", "--json"], WORK, {}, (1,))
    report = json.loads((WORK / "scan.json").read_text())
    row("scan, x86", f"{cost.seconds:.0f} s, {cost.megabytes:.0f} MB")
    row("scan: findings", ", ".join(f"{count} {rule}" for rule, count in Counter(f["rule"] for f in report["findings"] if f["scope"] == "tree").items()))
    row("scan: looked at", ", ".join(f"{count} {name}" for name, count in report["counts"].items()))
    if cost.seconds > 120 or cost.megabytes > 2048:
        fault("scan is too slow or too large")


def guarded_lines():
    """Statements directly under a conditional on a CONFIG_ name, one from each of some files drawn at random."""
    chance = random.Random(1)
    files = [path for path in sources() if path.endswith(".c") and not path.startswith(("scripts/", "samples/", "usr/"))]
    for path in chance.sample(files, len(files)):
        lines = (KERNEL / path).read_text("latin-1").split("\n")
        found = [i + 2 for i, line in enumerate(lines[:-1])
                 if re.match(r"#\s*if.*CONFIG_.*[^\\]$", line) and re.match(r"(\t|static )[^#/*\\]*[;,)]$", lines[i + 1])]
        if found:
            yield path, chance.choice(found)


def is_in_output(output: str, path: str, line: int) -> bool:
    number, inside = 0, False
    for text in output.split("\n"):
        if marker := re.match(r'# (\d+) "(.*)"', text):
            number, inside = int(marker[1]), marker[2].endswith(path)
            continue
        if inside and number == line and text.strip():
            return True
        number += 1
    return False


def cover(count: int) -> None:
    build, times, shown, elsewhere = fresh("cover"), [], 0, 0
    kconf = [KCONF, "-C", KERNEL, "-O", build]
    for path, line in guarded_lines():
        run(*kconf, "allnoconfig")
        cost = measure([*kconf, "cover", "--yes", f"{path}:{line}"], WORK, {}, (0, 1))
        if cost.status:
            elsewhere += 1
            continue
        times.append(cost.seconds)
        run(*kconf, "syncconfig")
        # A file that another includes has no object of its own.
        includer = next((p for p in (KERNEL / path).parent.glob("*.c") if f'"{(KERNEL / path).name}"' in p.read_text("latin-1")), KERNEL / path)
        target = includer.relative_to(KERNEL).with_suffix(".i")
        if run("make", "-C", KERNEL, f"O={build}", "-j2", target, check=False).returncode:
            # Some generated headers are made only for the object.
            run("make", "-C", KERNEL, f"O={build}", target.with_suffix(".o"), check=False)
            run("make", "-C", KERNEL, f"O={build}", target, check=False)
        if (build / target).exists() and is_in_output((build / target).read_text("latin-1"), path, line):
            shown += 1
        else:
            fault(f"cover {path}:{line}")
        if len(times) == count:
            break
    row("cover from allnoconfig: median, slowest", f"{statistics.median(times):.2f} s, {max(times):.2f} s")
    row("cover: lines that `make FILE.i` shows", f"{shown} of {len(times)} ({elsewhere} more were drawn, and reported as not for x86)")
    if statistics.median(times) > 2:
        fault("cover is too slow")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=50)
    parser.add_argument("--only", choices=["files", "scan", "cover"])
    options = parser.parse_args()
    prepare_kernel()
    row("Work", "Result")
    row("---", "---")
    for name, work in {"files": built_files, "scan": scan, "cover": lambda: cover(options.lines)}.items():
        if options.only in (None, name):
            work()
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    main()
