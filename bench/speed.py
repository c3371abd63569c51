"""kconf beside the C conf and Kconfiglib. Every pair's outputs are compared before its times count."""
import argparse
import json
import re
import shutil
import statistics
import sys
from pathlib import Path

from common import (CONF, IF_SUCCESS, KCONF, KERNEL, WORK, alternate, corpus, fresh, heading, kernel_variables,
                    measure, on_kernel, prepare_kernel, row, run, same)

X86_DEFCONFIG = ["--defconfig=arch/x86/configs/x86_64_defconfig", "Kconfig"]
missed = []


def report(work: str, theirs: str, ours: str, ratio: float, at_least=None, at_most=None) -> None:
    target = ""
    holds = True
    if at_least:
        target = f"{at_least}×"
        holds = ratio >= at_least
    elif at_most:
        target = f"at most {at_most}×"
        holds = ratio <= at_most
    if not holds:
        missed.append(work)
    row(work, theirs, ours, f"{ratio:.1f}×", target)


def compare(work: str, peer: list, args: list, env: dict, rounds: int, at_least=None, before=lambda: None):
    theirs = fresh("theirs")
    ours = fresh("ours")

    def kconf():
        before()
        return measure([KCONF, "conf", *args], ours, env)

    slow, fast = alternate(lambda: measure(peer, theirs, env), kconf, rounds)
    same(theirs / ".config", ours / ".config")
    report(work, f"{slow.seconds:.3f} s", f"{fast.seconds:.3f} s", slow.seconds / fast.seconds, at_least)
    return slow, fast


def case(suite: Path, pattern: str, tree: Path) -> tuple[list, dict]:
    """The arguments and variables of a recorded run, pointed at this tree."""
    folder = min((suite / "cases").glob(pattern))
    recorded = json.loads((folder / "case.json").read_text())
    args = [arg.replace("=src/", f"={tree}/") for arg in recorded["args"]]
    env = {name: re.sub("^src", str(tree), value) for name, value in recorded["env"].items()}
    return args, env | {"PATH": f"{suite / 'bin'}:/usr/bin:/bin", "KCONF_NO_CACHE": "1"}


def without_probes(source: Path) -> Path:
    tree = fresh("engine") / "tree"
    shutil.copytree(source, tree)
    include = tree / "scripts/Kconfig.include"
    text = re.sub(IF_SUCCESS, "if-success = $(2)", include.read_text())
    # Every test now succeeds, so the checks that the compiler is usable would stop the run.
    text = re.sub(r"(?m)^\$\(error-if.*\n", "", text)
    include.write_text(text)
    return tree


def renamed(text: str, copy: int) -> str:
    """A Kconfig file as this copy of the tree has it."""
    def rename(word: re.Match) -> str:
        is_no_symbol = re.fullmatch(r"source.*|\$.*|\d[0-9a-f]*|0[xX]\w+", word[0])
        return word[0] if is_no_symbol else f"{word[0]}_{copy}"

    # Source lines and macros are matched whole, so that the capitals in them stay.
    text = re.sub(r'source\s+".*|\$\(\w+\)|\b[A-Z0-9]\w*\b', rename, text)
    text = re.sub(r'(?m)^(mainmenu .*|source "scripts/Kconfig.include")$', "", text)
    text = re.sub(r'(?m)^(\s*source\s+")', rf"\g<1>{copy}/", text)
    # A tree may have only one modules symbol.
    if copy > 0:
        text = re.sub(r"(?m)^\tmodules$", "", text)
    return text


def enlarge(tree: Path, times: int) -> Path:
    """The tree, `times` over: each copy has its own files and its own names for every symbol."""
    big = fresh(f"times{times}")
    files = [p for p in tree.rglob("Kconfig*") if p.is_file() and p.name != "Kconfig.include"]
    for copy in range(times):
        for path in files:
            target = big / str(copy) / path.relative_to(tree)
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_text(renamed(path.read_text("latin-1"), copy), "latin-1")
    shutil.copytree(tree / "scripts", big / "scripts")
    sources = "".join(f'source "{copy}/Kconfig"\n' for copy in range(times))
    (big / "Kconfig").write_text('source "scripts/Kconfig.include"\n' + sources)
    return big


def engine(rounds: int) -> None:
    suite = corpus("linux-6.12")
    tree = without_probes(suite / "tree")
    _, env = case(suite, "allnoconfig-x86", tree)
    slow, fast = compare("Engine alone, no cache", [CONF, *X86_DEFCONFIG], X86_DEFCONFIG, env, rounds, at_least=4)
    report("Peak memory", f"{slow.megabytes:.0f} MB", f"{fast.megabytes:.0f} MB",
           slow.megabytes / fast.megabytes, at_least=1)
    growth(tree, env, rounds)


def growth(tree: Path, env: dict, rounds: int) -> None:
    def allmodconfig(times: int):
        scaled = env | {"srctree": str(enlarge(tree, times))}
        folder = fresh(f"ours{times}")
        return lambda: measure([KCONF, "conf", "--allmodconfig", "Kconfig"], folder, scaled)

    one, ten = alternate(allmodconfig(1), allmodconfig(10), rounds)
    run(CONF, "--allmodconfig", "Kconfig", cwd=fresh("theirs"), env=env | {"srctree": str(WORK / "times10")})
    same(WORK / "theirs/.config", WORK / "ours10/.config")
    report("Ten times the tree: time, against once", f"{one.seconds:.3f} s", f"{ten.seconds:.3f} s",
           ten.seconds / one.seconds, at_most=12)
    report("Ten times the tree: memory", f"{one.megabytes:.0f} MB", f"{ten.megabytes:.0f} MB",
           ten.megabytes / one.megabytes, at_most=12)


def empty_cache() -> None:
    shutil.rmtree(WORK / "cache", ignore_errors=True)


def real(rounds: int) -> None:
    peer = [CONF, *X86_DEFCONFIG]
    env = kernel_variables("x86")
    compare("Real kernel and compiler, empty cache", peer, X86_DEFCONFIG, env, rounds, at_least=1.7, before=empty_cache)
    compare("The same again", peer, X86_DEFCONFIG, env, rounds, at_least=10)


def batch(every: int) -> None:
    paths = sorted(KERNEL.glob("arch/*/configs/**/*defconfig"))
    sample = paths[::every]
    out = fresh("batch")
    theirs = fresh("theirs")
    command = on_kernel(fresh("ours"), "batch", "--all", "--out", out)
    # Our runs are spread among theirs, so that both meet the same load on the machine.
    stride = len(sample) // 3 + 1
    slow = 0.0
    cold = []
    warm = []
    for index, path in enumerate(sample):
        if index % stride == 0:
            empty_cache()
            cold.append(measure(command, WORK, {}).seconds)
            warm.append(measure(command, WORK, {}).seconds)
        arch = path.relative_to(KERNEL).parts[1]
        name = path.relative_to(KERNEL / "arch" / arch / "configs")
        slow += measure([CONF, f"--defconfig={path}", "Kconfig"], theirs, kernel_variables(arch)).seconds
        same(theirs / ".config", out / arch / f"{name}.config")
    slow *= len(paths) / len(sample)

    scope = f"`batch --all`, {len(paths)} defconfigs"
    if every > 1:
        scope += f" (conf: from {len(sample)} of them)"
    for state, times in ("empty cache", cold), ("again", warm):
        fast = statistics.median_high(times)
        report(f"{scope}, {state}", f"{slow:.0f} s", f"{fast:.2f} s", slow / fast, at_least=50)


def buildroot(rounds: int) -> None:
    suite = corpus("buildroot")
    args, env = case(suite, "defconfig-*", suite / "tree")
    # Debian's kconfig-conf is the unpatched Linux 4.11, so both run as that.
    env |= {"KCONF_DIALECT": "linux-4.11", "CONFIG_": ""}
    compare("Buildroot, against kconfig-conf", ["kconfig-conf", *args], args, env, rounds)


def nuttx(rounds: int) -> None:
    suite = corpus("nuttx")
    args, env = case(suite, "defconfig-*", suite / "tree")
    defconfig = args[0].split("=")[1]
    root = args[1]
    peer = ["/usr/bin/python3", "-m", "defconfig", "--kconfig", root, defconfig]
    compare("NuttX, against Kconfiglib", peer, args, env, rounds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--every", type=int, default=1, metavar="N",
                        help="for batch, run conf on every Nth defconfig only; all take a quarter of an hour")
    options = parser.parse_args()
    prepare_kernel()
    heading("Work", "Peer", "kconf", "Ratio", "Must reach")
    has_corpus = corpus("linux-6.12") is not None
    if has_corpus:
        engine(options.rounds)
    real(options.rounds)
    batch(options.every)
    if has_corpus:
        buildroot(options.rounds)
        nuttx(options.rounds)
    else:
        print("The rows that need ../shared/corpus were left out.")
    sys.exit(f"missed: {'; '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
