"""set and check on Debian's kernel, with its C conf as the judge."""
import argparse
import json
import random
import re
import shutil
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from common import (CORPUS, KCONF, WORK, Judge, corpus, fresh, heading, measure, on_kernel, prepare_kernel, row, run,
                    values)

DEFCONFIGS = {"x86": "x86_64_defconfig", "arm64": "defconfig", "riscv": "defconfig", "powerpc": "ppc64_defconfig"}
REQUEST_SIZES = 1, 3, 10
REQUESTS_PER_RANDCONFIG = 5
faults = []


def expect(holds: bool, fault: str) -> None:
    if not holds:
        faults.append(fault)


@dataclass
class Attempt:
    seconds: float
    reached: bool
    stable: bool


def has_value(config: str, name: str, value: str) -> bool:
    return values(config).get(name, "n") == value


def draw_requests(judge: Judge, start: str, count: int, chance: random.Random):
    """Values are taken from a random configuration, so they are known to be possible together."""
    for index in range(count):
        if index % REQUESTS_PER_RANDCONFIG == 0:
            other, _ = judge.run("--randconfig", KCONFIG_SEED=str(index + 1))
            differing = sorted(pair for pair in values(other).items() if not has_value(start, *pair))
        size = REQUEST_SIZES[index % len(REQUEST_SIZES)]
        yield dict(chance.sample(differing, size))


def attempts_on(arch: str, count: int, chance: random.Random):
    judge = Judge(arch)
    folder = fresh("set")
    start, _ = judge.run(f"--defconfig=arch/{arch}/configs/{DEFCONFIGS[arch]}")
    kconf = on_kernel(folder, "--arch", arch)
    run(*kconf, "alldefconfig")
    for wanted in draw_requests(judge, start, count, chance):
        words = [f"{name}={value}" for name, value in wanted.items()]
        (folder / ".config").write_text(start, "latin-1")
        # Answering through a terminal would cost what --dry-run does, which looks for three ways; so that is timed.
        cost = measure([*kconf, "set", "--dry-run", *words], WORK, {}, statuses=(0, 1, 3))
        run(*kconf, "set", "--yes", *words, check=False)
        result = (folder / ".config").read_text("latin-1")
        reached = all(has_value(result, name, value) for name, value in wanted.items())
        judged, _ = judge.run("--olddefconfig", result)
        stable = values(judged) == values(result)
        expect(reached and stable, f"{arch}: set {' '.join(words)}")
        yield Attempt(cost.seconds, reached, stable)


def requests(count: int) -> None:
    chance = random.Random(1)
    attempts = []
    for arch in DEFCONFIGS:
        attempts.extend(attempts_on(arch, count // len(DEFCONFIGS), chance))
    solved = sum(attempt.reached for attempt in attempts)
    stable = sum(attempt.stable for attempt in attempts)
    times = sorted(attempt.seconds for attempt in attempts)
    median = statistics.median(times)
    slow = times[int(len(times) * 0.95) - 1]
    row("set: requests solved", f"{solved} of {len(attempts)}")
    row("set: results that olddefconfig leaves alone", f"{stable} of {len(attempts)}")
    row("set: median, 95th percentile, slowest", f"{median:.2f} s, {slow:.2f} s, {max(times):.2f} s")
    expect(median <= 1 and slow <= 5, "set is too slow")


def unmet(messages: str) -> set[str]:
    return set(re.findall(r"unmet direct dependencies detected for (\w+)", messages))


def under_rule(findings: list[dict], rule: str) -> list[dict]:
    return [finding for finding in findings if finding["rule"] == rule]


def is_confirmed(judge: Judge, finding: dict) -> bool:
    witness = Path(finding["witness"]).read_text("latin-1")
    _, messages = judge.run("--olddefconfig", witness)
    return finding["symbol"] in unmet(messages)


def survey(judge: Judge, count: int) -> tuple[set[str], set[str]]:
    """The symbols that the C tool warns of in any of these random configurations, and those that are on in any."""
    with ThreadPoolExecutor(2) as pool:
        runs = list(pool.map(lambda seed: judge.run("--randconfig", KCONFIG_SEED=str(seed)), range(1, count + 1)))
    warned = set()
    alive = set()
    for config, messages in runs:
        warned |= unmet(messages)
        alive |= {name for name, value in values(config).items() if value != "n"}
    return warned, alive


def check(count: int) -> None:
    judge = Judge("x86")
    folder = fresh("check")
    command = on_kernel(folder, "--arch", "x86", "check", "--json", "--witnesses", folder)
    findings = json.loads(run(*command, check=False).stdout)["findings"]
    cost = measure(command, WORK, {}, statuses=(1,))
    row("check, x86", f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB")
    expect(cost.seconds <= 60 and cost.megabytes <= 1024, "check is too slow or too large")

    selects = under_rule(findings, "unmet-select")
    confirmed = sum(is_confirmed(judge, finding) for finding in selects)
    row("check: witnesses on which the C tool warns", f"{confirmed} of {len(selects)}")

    warned, alive = survey(judge, count)
    missed = warned - {finding["symbol"] for finding in selects}
    wrong = alive & {finding["symbol"] for finding in under_rule(findings, "dead-symbol")}
    row(f"check: unmet in {count} random configurations, and missed", f"{len(warned)}, {len(missed)}")
    row("check: symbols on in any of them, and called dead", f"{len(alive)}, {len(wrong)}")
    expect(confirmed == len(selects) and not missed and not wrong, f"check: missed {missed}, wrongly dead {wrong}")


def tally(work: str, command: list, cwd, env: dict) -> None:
    cost = measure(["sh", "-c", '"$@" > report.json', "sh", *command, "--json"], cwd, env, statuses=(0, 1))
    findings = json.loads((cwd / "report.json").read_text())["findings"]
    rules = "unmet-select", "dead-symbol", "undefined-symbol"
    counts = [f"{len(under_rule(findings, rule))} {rule}" for rule in rules]
    row(work, f"{cost.seconds:.1f} s: {', '.join(counts)}")


def every_tree() -> None:
    widest = ["check", "--all-arches", "--any-toolchain"]
    tally(" ".join(widest), on_kernel(".", *widest), fresh("check"), {})
    for archive in sorted(CORPUS.glob("*.tar.xz")):
        suite = corpus(archive.name.removesuffix(".tar.xz"))
        case_folder = max((suite / "cases").glob("allnoconfig*"))
        case = json.loads((case_folder / "case.json").read_text())
        folder = fresh("check")
        env = case["env"] | {"PATH": f"{suite / 'bin'}:/usr/bin:/bin"}
        shutil.copytree(suite / "tree", folder / env["srctree"], dirs_exist_ok=True)
        name = suite.name.rsplit("-", 1)[0]
        root = case["args"][-1]
        tally(f"check, corpus {name}", [KCONF, "--kconfig", root, "check"], folder, env)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=200)
    parser.add_argument("--random", type=int, default=500)
    parser.add_argument("--only", choices=["set", "check", "trees"])
    options = parser.parse_args()
    prepare_kernel()
    heading("Work", "Result")
    if options.only in (None, "set"):
        requests(options.requests)
    if options.only in (None, "check"):
        check(options.random)
    if options.only in (None, "trees"):
        every_tree()
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    main()
