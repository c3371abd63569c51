"""kconf beside the C conf and Kconfiglib. Every pair's outputs are compared before its times count."""
import argparse
import json
import re
import shutil
import sys
from pathlib import Path

from common import CONF, KCONF, KERNEL, WORK, alternate, corpus, fresh, kernel_variables, measure, prepare_kernel, row, run, same

missed = []


def report(work: str, theirs: str, ours: str, ratio: float, need: float | None = None, at_most: bool = False) -> None:
    if need and (ratio > need if at_most else ratio < need):
        missed.append(work)
    row(work, theirs, ours, f"{ratio:.1f}×", f"{'at most ' * at_most}{need}×" if need else "")


def compare(work: str, peer: list, args: list, env: dict, rounds: int, need=None, before=lambda: None):
    theirs, ours = fresh("theirs"), fresh("ours")

    def kconf():
        before()
        return measure([KCONF, "conf", *args], ours, env)

    slow, fast = alternate(lambda: measure(peer, theirs, env), kconf, rounds)
    same(theirs / ".config", ours / ".config")
    report(work, f"{slow.seconds:.3f} s", f"{fast.seconds:.3f} s", slow.seconds / fast.seconds, need)
    return slow, fast


def case(suite: Path, pattern: str, tree: Path) -> tuple[list, dict]:
    recorded = json.loads((sorted((suite / "cases").glob(pattern))[0] / "case.json").read_text())
    env = {name: re.sub("^src", str(tree), value) for name, value in recorded["env"].items()}
    return [arg.replace("=src/", f"={tree}/") for arg in recorded["args"]], env | {"PATH": f"{suite / 'bin'}:/usr/bin:/bin", "KCONF_NO_CACHE": "1"}


def without_probes(source: Path) -> Path:
    tree = fresh("engine") / "tree"
    shutil.copytree(source, tree)
    include = tree / "scripts/Kconfig.include"
    # Every test now succeeds, so the checks that the compiler is usable would stop the run.
    include.write_text(re.sub(r"(?m)^\$\(error-if.*\n", "", re.sub(r"(?m)^if-success = .*", "if-success = $(2)", include.read_text())))
    return tree


def enlarge(tree: Path, times: int) -> Path:
    """The tree, `times` over: each copy has its own files and its own names for every symbol."""
    big = fresh(f"times{times}")
    files = [p for p in tree.rglob("Kconfig*") if p.is_file() and p.name != "Kconfig.include"]
    for copy in range(times):
        for path in files:
            text = re.sub(r'source\s+".*|\$\(\w+\)|\b[A-Z0-9]\w*\b',
                          lambda m: m[0] if re.fullmatch(r"source.*|\$.*|\d[0-9a-f]*|0[xX]\w+", m[0]) else f"{m[0]}_{copy}", path.read_text("latin-1"))
            text = re.sub(r'(?m)^(\s*source\s+")', rf"\g<1>{copy}/", re.sub(r'(?m)^(mainmenu .*|source "scripts/Kconfig.include")$', "", text))
            text = re.sub(r"(?m)^\tmodules$", "", text) if copy else text
            target = big / str(copy) / path.relative_to(tree)
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_text(text, "latin-1")
    shutil.copytree(tree / "scripts", big / "scripts")
    (big / "Kconfig").write_text('source "scripts/Kconfig.include"\n' + "".join(f'source "{copy}/Kconfig"\n' for copy in range(times)))
    return big


def engine(rounds: int) -> None:
    suite = corpus("linux-6.12")
    tree = without_probes(suite / "tree")
    _, env = case(suite, "allnoconfig-x86", tree)
    args = ["--defconfig=arch/x86/configs/x86_64_defconfig", "Kconfig"]
    slow, fast = compare("Engine alone, no cache", [CONF, *args], args, env, rounds, 4)
    report("Peak memory", f"{slow.megabytes:.0f} MB", f"{fast.megabytes:.0f} MB", slow.megabytes / fast.megabytes, 1)

    def allmodconfig(times: int):
        scaled, folder = env | {"srctree": str(enlarge(tree, times))}, fresh(f"ours{times}")
        return lambda: measure([KCONF, "conf", "--allmodconfig", "Kconfig"], folder, scaled)

    one, ten = alternate(allmodconfig(1), allmodconfig(10), rounds)
    run(CONF, "--allmodconfig", "Kconfig", cwd=fresh("theirs"), env=env | {"srctree": str(WORK / "times10")})
    same(WORK / "theirs/.config", WORK / "ours10/.config")
    report("Ten times the tree: time, against once", f"{one.seconds:.3f} s", f"{ten.seconds:.3f} s", ten.seconds / one.seconds, 12, at_most=True)
    report("Ten times the tree: memory", f"{one.megabytes:.0f} MB", f"{ten.megabytes:.0f} MB", ten.megabytes / one.megabytes, 12, at_most=True)


def empty_cache() -> None:
    shutil.rmtree(WORK / "cache", ignore_errors=True)


def real(rounds: int) -> None:
    args = ["--defconfig=arch/x86/configs/x86_64_defconfig", "Kconfig"]
    compare("Real kernel and compiler, empty cache", [CONF, *args], args, kernel_variables("x86"), rounds, 1.7, empty_cache)
    compare("The same again", [CONF, *args], args, kernel_variables("x86"), rounds, 10)


def batch(every: int) -> None:
    paths = sorted(KERNEL.glob("arch/*/configs/**/*defconfig"))
    out, theirs = fresh("batch"), fresh("theirs")
    command = [KCONF, "-C", KERNEL, "-O", fresh("ours"), "batch", "--all", "--out", out]
    slow, cold, warm = 0.0, [], []
    sample = paths[::every]
    for index, path in enumerate(sample):
        if index % (len(sample) // 3 + 1) == 0:
            empty_cache()
            cold.append(measure(command, WORK, {}).seconds)
            warm.append(measure(command, WORK, {}).seconds)
        arch = path.relative_to(KERNEL).parts[1]
        slow += measure([CONF, f"--defconfig={path}", "Kconfig"], theirs, kernel_variables(arch)).seconds
        same(theirs / ".config", out / arch / f"{path.relative_to(KERNEL / 'arch' / arch / 'configs')}.config")
    slow *= len(paths) / len(sample)
    scope = f"`batch --all`, {len(paths)} defconfigs" + (f" (conf: from {len(sample)} of them)" if every > 1 else "")
    for state, times in ("empty cache", cold), ("again", warm):
        fast = sorted(times)[len(times) // 2]
        report(f"{scope}, {state}", f"{slow:.0f} s", f"{fast:.2f} s", slow / fast, 50)


def others(rounds: int) -> None:
    suite = corpus("buildroot")
    args, env = case(suite, "defconfig-*", suite / "tree")
    # Debian's kconfig-conf is the unpatched Linux 4.11, so both run as that.
    compare("Buildroot, against kconfig-conf", ["kconfig-conf", *args], args, env | {"KCONF_DIALECT": "linux-4.11", "CONFIG_": ""}, rounds)
    suite = corpus("nuttx")
    args, env = case(suite, "defconfig-*", suite / "tree")
    compare("NuttX, against Kconfiglib", ["/usr/bin/python3", "-m", "defconfig", "--kconfig", args[1], args[0].split("=")[1]], args, env, rounds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="for batch, run conf on every Nth defconfig only; all take a quarter of an hour")
    options = parser.parse_args()
    prepare_kernel()
    row("Work", "Peer", "kconf", "Ratio", "Must reach")
    row(*["---"] * 5)
    if has_corpus := corpus("linux-6.12"):
        engine(options.rounds)
    real(options.rounds)
    batch(options.every)
    if has_corpus:
        others(options.rounds)
    else:
        print("The rows that need ../shared/corpus were left out.")
    sys.exit(f"missed: {'; '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
