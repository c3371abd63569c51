"""Each limit and fault, tried on the native kconf under a cap on memory and time."""
import gzip
import os
import resource
import signal
import subprocess
import sys
import time

from common import BASE, KCONF, WORK, alternate, fresh, heading, measure, row

CPU_SECONDS = 20
NOBODY = 65534
failed = []


def verdict(name: str, holds: bool, result: str) -> None:
    row(name, result if holds else f"FAILED: {result}")
    if not holds:
        failed.append(name)


def ending(errors: str) -> str:
    return errors.strip()[-60:]


def cap(file_size=resource.RLIM_INFINITY):
    def apply():
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
        resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size))
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    return apply


def heap(mebibytes: int = 1024) -> dict[str, str]:
    """The collector reserves far more address space than it uses, so the cap on memory is its own."""
    # It ignores a number that starts with 0x.
    return {"DOTNET_GCHeapHardLimit": f"{mebibytes << 20:x}"}


def start(folder, *args, file_size=resource.RLIM_INFINITY, env={}, under=(), **more) -> subprocess.Popen:
    return subprocess.Popen(
        [*under, KCONF, *args], cwd=folder, env=BASE | heap() | env,
        preexec_fn=cap(file_size), restore_signals=False,
        stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, errors="replace", **more)


def finish(process: subprocess.Popen) -> tuple[int, str]:
    _, errors = process.communicate(timeout=30)
    return process.returncode, errors


def succeeds(process: subprocess.Popen) -> bool:
    status, _ = finish(process)
    return status == 0


def tree(files: dict[str, str | bytes]):
    folder = fresh("limits")
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


def chain(length: int) -> str:
    links = "".join(f'config S{i}\n\tbool "s"\n\tdefault S{i + 1}\n' for i in range(length))
    return links + f"config S{length}\n\tdef_bool y\n"


def refused(name: str, cause: str, files: dict[str, str | bytes], command=("olddefconfig",)) -> None:
    folder = tree(files)
    began = time.perf_counter()
    status, errors = finish(start(folder, *command, env={"KCONF_SHELL_TIMEOUT": "1"}))
    seconds = time.perf_counter() - began
    first_line = errors.partition("\n")[0]
    holds = status == 2 and cause in errors and seconds < 2
    verdict(name, holds, f"status {status} in {seconds:.2f} s: {first_line[:110]}")


def size_limits() -> None:
    refused("File size", "larger than", {"Kconfig": 'source "/dev/zero"\n'})
    refused("Unpacked size", "unpacks to more", {"Kconfig": "", ".config": gzip.compress(bytes(200 << 20), 1)})


def nesting_limits() -> None:
    deep = 1_000_000
    head = "config A\n\tbool\n\tdepends on "
    refused("Brackets", "nesting-limit", {"Kconfig": head + "(" * deep + "B" + ")" * deep})
    refused("Negations", "nesting-limit", {"Kconfig": head + "!" * deep + "B"})
    refused("Operands", "nesting-limit", {"Kconfig": head + " || ".join(f"B{i}" for i in range(deep // 10))})
    refused("Blocks", "nesting-limit", {"Kconfig": "if A\n" * deep})


def source_limits() -> None:
    def each_sourcing_the_next(count: int, times: int) -> dict[str, str]:
        return {f"Kconfig{i or ''}": f'source "Kconfig{i + 1}"\n' * times for i in range(count)}

    refused("Source depth", "nesting-limit", each_sourcing_the_next(300, times=1))
    refused("Repeated sources", "source-limit", each_sourcing_the_next(60, times=2) | {"Kconfig60": ""})

    u_boot = {
        "Kconfig": 'mainmenu "U-Boot $(UBOOTVERSION)"\n',
        "Makefile": "VERSION = 2025\n",
        "configs/c15_defconfig": "",
    }
    includes = {f"configs/c{i}_defconfig": f"#include <configs/c{i + 1}_defconfig>\n" * 4 for i in range(15)}
    refused("Repeated includes", "source-limit", u_boot | includes, ["--dialect", "u-boot", "defconfig", "c0"])


def macro_limits() -> None:
    doubling = "a := $(a)$(a)\n"
    calls = "".join(f"f{i + 1} = $(f{i})$(f{i})\n" for i in range(60))
    refused("Macro recursion", "macro-limit", {"Kconfig": "f = $(f,$(1))\n$(f,x)\n"})
    refused("Macro growth", "macro-limit", {"Kconfig": "a := x\n" + doubling * 60})
    refused("Macro calls", "macro-limit", {"Kconfig": f"f0 =\n{calls}$(f60)\n"})
    refused("Macro text", "macro-limit", {"Kconfig": "a := x\n" + doubling * 19 + "b := $(a)\n" * 100_000})


def makefile_limits() -> None:
    def linux(lines: str) -> dict[str, str]:
        marks = dict.fromkeys(["Kconfig", "Kbuild", "init/Kconfig", "arch/x86/Kconfig"], "")
        return marks | {"Makefile": f"VERSION = 6\nPATCHLEVEL = 12\nSUBLEVEL = 0\n{lines}export ARCH\n"}

    refused("Makefile recursion", "refers to itself", linux("ARCH = $(ARCH)x\n"))
    refused("Makefile growth", "MiB to expand", linux("ARCH := x\n" + "ARCH := $(ARCH)$(ARCH)\n" * 60))
    refused("Makefile functions", "MiB to expand", linux(f"A := {'a ' * 100_000}\nARCH := $(subst a,$(A),$(A))\n"))


def limits() -> None:
    size_limits()
    nesting_limits()
    source_limits()
    macro_limits()
    makefile_limits()
    refused("A probe that hangs", "sleep 60", {"Kconfig": "$(shell,sleep 60)\n"})


def growth() -> None:
    def on_chain(length: int, command: list[str]):
        return lambda: measure([KCONF, *command], WORK / f"chain{length}", heap())

    for length in 20_000, 200_000:
        (fresh(f"chain{length}") / "Kconfig").write_text(chain(length))
    for command in ["allyesconfig"], ["savedefconfig"], ["why", "S0"]:
        short, long = alternate(on_chain(20_000, command), on_chain(200_000, command), rounds=9)
        holds = long.seconds <= 12 * short.seconds and long.megabytes < 1024
        result = f"{long.seconds / short.seconds:.1f}× the time, {long.megabytes / short.megabytes:.1f}× the memory"
        verdict(f"`{command[0]}`, a chain of 200,000 against 20,000", holds, result)


def little_memory() -> None:
    folder = tree({"Kconfig": chain(200_000)})
    status, errors = finish(start(folder, "allyesconfig", env=heap(96)))
    holds = status == 2 and "out-of-memory" in errors and not (folder / ".config").exists()
    verdict("Too little memory", holds, ending(errors))
    # No cap on the heap, so that the collector sizes itself by the address space.
    status, errors = finish(start(folder, "allyesconfig", env=heap(0), under=["prlimit", f"--as={600 << 20}"]))
    verdict("A cap on address space", status == 0, f"status {status} for a chain of 200,000 in 600 MiB")


def on_a_full_disk(folder, *args) -> tuple[int, str]:
    """Runs kconf on a copy of the folder in a file system with no block free, and copies back what it leaves."""
    script = """mount -t tmpfs -o size=16m disk "$DISK" && cp -a . "$DISK" || exit 99
        cat /dev/zero >"$DISK/filler" 2>/dev/null
        (cd "$DISK" && "$@"); status=$?
        rm "$DISK/filler"; find . -mindepth 1 -delete; cp -a "$DISK/." .; exit $status"""
    under = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, "sh"]
    return finish(start(folder, *args, env={"DISK": str(fresh("disk"))}, under=under))


class Build:
    """A folder that two goals configure in turn, and the files that each goal leaves when nothing goes wrong."""

    GOALS = "allnoconfig", "allyesconfig"
    FILES = ".config", "include/config/auto.conf", "include/generated/autoconf.h"

    def __init__(self):
        self.folder = tree({"Kconfig": chain(1500)})
        self.states = [self.settle(goal) for goal in self.GOALS]

    def read(self) -> list[bytes]:
        return [(self.folder / name).read_bytes() for name in self.FILES]

    def settle(self, goal: str) -> list[bytes]:
        assert succeeds(start(self.folder, goal))
        assert succeeds(start(self.folder, "syncconfig"))
        return self.read()

    def is_sound(self) -> bool:
        """Each file is whole, as one goal or the other writes it, and syncconfig makes them agree."""
        for index, text in enumerate(self.read()):
            if not any(text == state[index] for state in self.states):
                return False
        return succeeds(start(self.folder, "syncconfig")) and self.read() in self.states

    def temporary_files(self) -> list:
        return list(self.folder.rglob("*.tmp"))


def kills(build: Build) -> None:
    sound = True
    cut = 0
    for moment in range(60):
        goal = Build.GOALS[moment // 2 % 2]
        # Every other kill is of the syncconfig that follows the goal.
        if moment % 2:
            finish(start(build.folder, goal))
            process = start(build.folder, "syncconfig")
        else:
            process = start(build.folder, goal)
        time.sleep(moment / 2000)
        process.kill()
        status, _ = finish(process)
        if status == -signal.SIGKILL:
            cut += 1
        sound &= build.is_sound()
    verdict("A kill at any moment", sound and cut > 0, f"files whole and repaired after {cut} kills")


def runs_at_once(build: Build) -> None:
    sound = True
    for _ in range(10):
        runs = [start(build.folder, goal) for goal in (*Build.GOALS, "syncconfig", "syncconfig")]
        successes = [succeeds(run) for run in runs]
        sound &= all(successes) and build.is_sound()
    verdict("Four runs at once", sound, "files whole and repaired")


def no_room(build: Build) -> None:
    def check(name: str, status: int, errors: str) -> None:
        holds = status == 2 and "cannot write" in errors and not build.temporary_files() and build.is_sound()
        verdict(name, holds, ending(errors))

    for left_by_a_kill in build.temporary_files():
        left_by_a_kill.unlink()
    build.settle("allyesconfig")
    check("A cap on file size", *finish(start(build.folder, "allnoconfig", file_size=4096)))
    check("A full disk, for .config", *on_a_full_disk(build.folder, "allnoconfig"))
    finish(start(build.folder, "allnoconfig"))
    check("A full disk, for the headers", *on_a_full_disk(build.folder, "syncconfig"))


def read_only_folder(build: Build) -> None:
    build.settle("allyesconfig")
    # Root may write anywhere, so it hands this one to nobody.
    user = NOBODY if os.getuid() == 0 else None
    build.folder.chmod(0o555)
    status, errors = finish(start(build.folder, "allnoconfig", user=user))
    build.folder.chmod(0o755)
    holds = status == 2 and "permission denied" in errors and build.is_sound()
    verdict("A read-only folder", holds, ending(errors))


def closed_pipe(build: Build) -> None:
    process = start(build.folder, "export", "--format", "json")
    process.stdout.close()
    holds = process.stderr.read() == "" and process.wait() in (0, -signal.SIGPIPE)
    verdict("A closed pipe", holds, "no message")


def interrupt(build: Build) -> None:
    process = start(build.folder, "config", stdin=subprocess.PIPE)
    process.stdout.read(1)
    process.send_signal(signal.SIGINT)
    process.wait()
    status, errors = finish(process)
    holds = status in (-signal.SIGINT, 128 + signal.SIGINT) and errors == "" and build.is_sound()
    verdict("Ctrl-C", holds, "no message")


def faults() -> None:
    build = Build()
    kills(build)
    runs_at_once(build)
    no_room(build)
    read_only_folder(build)
    closed_pipe(build)
    interrupt(build)


def main() -> None:
    heading("Trial", "Result")
    limits()
    growth()
    little_memory()
    faults()
    sys.exit(f"failed: {'; '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main()
