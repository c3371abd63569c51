"""set and check on Debian's kernel, with its C conf as the judge."""
import argparse
import json
import random
import re
import shutil
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor

from common import KCONF, KERNEL, REPOSITORY, WORK, Judge, corpus, fresh, measure, prepare_kernel, row, run, values

DEFCONFIGS = {"x86": "x86_64_defconfig", "arm64": "defconfig", "riscv": "defconfig", "powerpc": "ppc64_defconfig"}
faults = []


def expect(holds: bool, fault: str) -> None:
    if not holds:
        faults.append(fault)


def requests(count: int) -> None:
    """Values are taken from a random configuration, so they are known to be possible together."""
    chance, times, solved, stable = random.Random(1), [], 0, 0
    for arch, defconfig in DEFCONFIGS.items():
        judge, folder = Judge(arch), fresh("set")
        start = judge.run(f"--defconfig=arch/{arch}/configs/{defconfig}")[0]
        kconf = [KCONF, "-C", KERNEL, "-O", folder, "--arch", arch]
        run(*kconf, "alldefconfig")
        for index in range(count // len(DEFCONFIGS)):
            if index % 5 == 0:
                other = values(judge.run("--randconfig", KCONFIG_SEED=str(index + 1))[0])
                differing = sorted(pair for pair in other.items() if values(start).get(pair[0], "n") != pair[1])
            wanted = dict(chance.sample(differing, (1, 3, 10)[index % 3]))
            words = [f"{name}={value}" for name, value in wanted.items()]
            (folder / ".config").write_text(start, "latin-1")
            # Answering through a terminal would cost what --dry-run does, which looks for three ways; that is the one timed.
            times.append(measure([*kconf, "set", "--dry-run", *words], WORK, {}, (0, 1, 3)).seconds)
            run(*kconf, "set", "--yes", *words, check=False)
            result = (folder / ".config").read_text("latin-1")
            reached = all(values(result).get(name, "n") == value for name, value in wanted.items())
            unchanged = values(judge.run("--olddefconfig", result)[0]) == values(result)
            solved, stable = solved + reached, stable + unchanged
            expect(reached and unchanged, f"{arch}: set {' '.join(words)}")
    median, slowest = statistics.median(times), sorted(times)[int(len(times) * 0.95) - 1]
    row("set: requests solved", f"{solved} of {len(times)}")
    row("set: results that olddefconfig leaves alone", f"{stable} of {len(times)}")
    row("set: median, 95th percentile, slowest", f"{median:.2f} s, {slowest:.2f} s, {max(times):.2f} s")
    expect(median <= 1 and slowest <= 5, "set is too slow")


def unmet(messages: str) -> set[str]:
    return set(re.findall(r"unmet direct dependencies detected for (\w+)", messages))


def check(count: int) -> None:
    judge, folder = Judge("x86"), fresh("check")
    command = [KCONF, "-C", KERNEL, "-O", folder, "--arch", "x86", "check", "--json", "--witnesses", folder]
    findings = json.loads(run(*command, check=False).stdout)["findings"]
    cost = measure(command, WORK, {}, (1,))
    row("check, x86", f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB")
    expect(cost.seconds <= 60 and cost.megabytes <= 1024, "check is too slow or too large")

    selects = [f for f in findings if f["rule"] == "unmet-select"]
    confirmed = sum(f["symbol"] in unmet(judge.run("--olddefconfig", open(f["witness"], encoding="latin-1").read())[1]) for f in selects)
    row("check: witnesses on which the C tool warns", f"{confirmed} of {len(selects)}")
    with ThreadPoolExecutor(2) as pool:
        runs = list(pool.map(lambda seed: judge.run("--randconfig", KCONFIG_SEED=str(seed)), range(1, count + 1)))
    warned = set().union(*(unmet(messages) for _, messages in runs))
    alive = set().union(*({name for name, value in values(config).items() if value != "n"} for config, _ in runs))
    missed, wrong = warned - {f["symbol"] for f in selects}, alive & {f["symbol"] for f in findings if f["rule"] == "dead-symbol"}
    row(f"check: unmet in {count} random configurations, and missed", f"{len(warned)}, {len(missed)}")
    row("check: symbols on in any of them, and called dead", f"{len(alive)}, {len(wrong)}")
    expect(confirmed == len(selects) and not missed and not wrong, f"check: missed {missed}, wrongly dead {wrong}")


def tally(work: str, command: list, cwd, env: dict) -> None:
    cost = measure(["sh", "-c", '"$@" > report.json', "sh", *command, "--json"], cwd, env, (0, 1))
    findings = json.loads((cwd / "report.json").read_text())["findings"]
    counts = [f"{sum(f['rule'] == rule for f in findings)} {rule}" for rule in ("unmet-select", "dead-symbol", "undefined-symbol")]
    row(work, f"{cost.seconds:.1f} s: {', '.join(counts)}")


def every_tree() -> None:
    tally("check --all-arches --any-toolchain", [KCONF, "-C", KERNEL, "-O", ".", "check", "--all-arches", "--any-toolchain"], fresh("check"), {})
    for archive in sorted((REPOSITORY.parent / "shared/corpus").glob("*.tar.xz")):
        suite = corpus(archive.name.removesuffix(".tar.xz"))
        case = json.loads((max((suite / "cases").glob("allnoconfig*")) / "case.json").read_text())
        folder = fresh("check")
        env = case["env"] | {"PATH": f"{suite / 'bin'}:/usr/bin:/bin"}
        shutil.copytree(suite / "tree", folder / env["srctree"], dirs_exist_ok=True)
        tally(f"check, corpus {suite.name.rsplit('-', 1)[0]}", [KCONF, "--kconfig", case["args"][-1], "check"], folder, env)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=200)
    parser.add_argument("--random", type=int, default=500)
    parser.add_argument("--only", choices=["set", "check", "trees"])
    options = parser.parse_args()
    prepare_kernel()
    row("Work", "Result")
    row("---", "---")
    for name, work in {"set": lambda: requests(options.requests), "check": lambda: check(options.random), "trees": every_tree}.items():
        if options.only in (None, name):
            work()
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    main()
