"""Carries Debian's Linux 6.1 configurations to 6.12, beside make's olddefconfig."""
import json
import lzma
import os
import re
import shutil
from pathlib import Path

from common import KERNEL, WORK, fresh, heading, make, measure, median_cost, on_kernel, prepare_kernel, row, run, values

OLD_KERNEL = WORK / "linux-source-6.1"
TARGETS = {"amd64": ["ARCH=x86"], "arm64": ["ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-"]}
LABELS = Path(__file__).with_name("renames-6.1-6.12.txt")


def debian_config(arch: str) -> Path:
    """From the package of that architecture, fetched with package lists of our own."""
    folder = WORK / f"debian-{arch}"
    if not (folder / "config").exists():
        fresh(folder.name)
        (folder / "partial").mkdir()
        settings = {"APT::Architecture": arch, "APT::Architectures": arch, "Dir::State::Lists": folder,
                    "Dir::Cache": folder, "Dir::State::status": "/dev/null"}
        apt = ["apt-get", *(f"-o{name}={value}" for name, value in settings.items())]
        run(*apt, "update", env=dict(os.environ))
        run(*apt, "download", "linux-config-6.1", cwd=folder, env=dict(os.environ))
        run("dpkg", "-x", next(folder.glob("*.deb")), folder)
        packed = folder / f"usr/src/linux-config-6.1/config.{arch}_none_{arch}.xz"
        (folder / "config").write_bytes(lzma.decompress(packed.read_bytes()))
    return folder / "config"


def module_symbols(tree: Path) -> dict[str, set[str]]:
    """Each name in an obj-$(CONFIG_X) line, with those symbols. A plain search, so as not to judge kconf by itself."""
    found = {}
    for makefile in [*tree.rglob("Makefile"), *tree.rglob("Kbuild")]:
        text = re.sub("#.*", "", makefile.read_text("latin-1")).replace("\\\n", " ")
        for symbol, words in re.findall(r"(?m)^\s*obj-\$\(CONFIG_(\w+)\)\s*[:+]?=(.*)", text):
            for name in re.findall(r"([\w-]+)\.o\b", words):
                found.setdefault(name.replace("-", "_"), set()).add(symbol)
    return found


def lost_modules(before: Path, after: Path, old_modules: dict, new_modules: dict) -> list[str]:
    old, new = values(before.read_text()), values(after.read_text())
    built = [name for name, symbols in old_modules.items() if any(old.get(symbol) == "m" for symbol in symbols)]
    existing = [name for name in built if name in new_modules]
    return sorted(name for name in existing if all(new.get(symbol, "n") == "n" for symbol in new_modules[name]))


def report_renames(arch: str, config: Path, report: dict) -> None:
    labelled = {tuple(line.split()) for line in LABELS.read_text().splitlines() if not line.startswith("#")}
    known = {pair for pair in labelled if pair[0] in values(config.read_text())}
    applied = {(item["symbol"], item["newSymbol"]) for item in report["carried"] if item["kind"] == "renamed"}
    offered = {(item["symbol"], item["newSymbol"]) for item in report["offered"]}
    row(arch, "applied renames that are right", f"{len(applied & known)} of {len(applied)}", sorted(applied - known))
    row(arch, "offers that are right", f"{len(offered & known)} of {len(offered)}", sorted(offered - known))
    missed = known - applied - offered
    row(arch, "known renames applied or offered", f"{len(known) - len(missed)} of {len(known)}", sorted(missed))


def compare(arch: str, modules: tuple[dict, dict]) -> None:
    config = debian_config(arch)
    ours, theirs = fresh("upgrade-ours"), fresh("upgrade-theirs")
    command = on_kernel(ours, *TARGETS[arch], "upgrade", "--from", OLD_KERNEL, config, "--yes")
    cost = median_cost([measure([*command, "--no-cache"], WORK, {}) for _ in range(3)])
    row(arch, "time, with no probe remembered", f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB", "")
    report_renames(arch, config, json.loads(run(*command, "--json").stdout))

    shutil.copy(config, theirs / ".config")
    make(theirs, *TARGETS[arch], "olddefconfig")
    for tool, build in ("kconf upgrade", ours), ("make olddefconfig", theirs):
        lost = lost_modules(config, build / ".config", *modules)
        row(arch, f"modules lost by {tool}", len(lost), " ".join(lost))

    shutil.copy(ours / ".config", theirs / ".config")
    make(theirs, *TARGETS[arch], "olddefconfig")
    unchanged = (theirs / ".config").read_bytes() == (ours / ".config").read_bytes()
    row(arch, "the C tool leaves the result unchanged", "yes" if unchanged else "NO", "")


def main() -> None:
    prepare_kernel()
    if not OLD_KERNEL.exists():
        run("tar", "xf", "/usr/src/linux-source-6.1.tar.xz", "-C", WORK)
    modules = module_symbols(OLD_KERNEL), module_symbols(KERNEL)
    heading("Architecture", "Measure", "Result", "Exceptions")
    for arch in TARGETS:
        compare(arch, modules)


main()
