"""menuconfig on Debian's Linux 6.12: how soon it answers, and whether it writes what the C mconf writes."""
import contextlib
import fcntl
import os
import pty
import select
import statistics
import struct
import subprocess
import sys
import termios
import time

from common import BASE, KCONF, KERNEL, WORK, fresh, prepare_kernel, row, run, same

TERMINAL = {"TERM": "xterm-256color", "LC_ALL": "C.UTF-8"}
DOWN, ENTER = "\x1b[B", "\r"
# Each symbol is reached through the search, and then gets these keys.
EDITS = [("BTRFS_FS", ["m"]), ("BTRFS_FS_POSIX_ACL", ["y"]), ("SOUND", ["n"]), ("XFS_FS", ["Space", "Space"]), ("KERNEL_XZ", ["Enter"]),
         ("LOG_BUF_SHIFT", ["Enter", "BSpace", "BSpace", "20", "Enter"]), ("LOCALVERSION", ["Enter", '-a "b"', "Enter"]),
         ("EXPERT", ["y"]), ("PHYSICAL_START", ["Enter", *["BSpace"] * 9, "2000000", "Enter"]), ("E1000", ["m"])]


def kconf(folder, *args) -> list:
    return [KCONF, "-C", KERNEL, "-O", folder, *args]


@contextlib.contextmanager
def on_terminal(command: list):
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 40, 120, 0, 0))
    process = subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env=BASE | TERMINAL, start_new_session=True)
    try:
        yield ours
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)


def read(terminal: int, seconds: float) -> bytes:
    return os.read(terminal, 1 << 16) if select.select([terminal], [], [], seconds)[0] else b""


def first_screen(terminal: int) -> None:
    seen = b""
    while b"quit" not in seen:
        seen += read(terminal, 30) or sys.exit(f"no first screen: {seen[-500:]}")


def answer(terminal: int, key: str) -> float:
    """From the key to the last byte of the rows that it changed, in milliseconds."""
    start = last = time.perf_counter()
    os.write(terminal, key.encode())
    # Every row that is drawn sets a style; the library's periodic question about the window's size does not.
    while chunk := read(terminal, 0.1 if last > start else 5):
        last = time.perf_counter() if b"m" in chunk else last
    return (last - start) * 1000 if last > start else sys.exit(f"no answer to {key!r}")


def timings() -> bool:
    folder, starts = fresh("menus"), []
    run(*kconf(folder, "defconfig"))
    for _ in range(9):
        start = time.perf_counter()
        with on_terminal(kconf(folder, "menuconfig")) as terminal:
            first_screen(terminal)
            starts.append(time.perf_counter() - start)
    row("First screen: median, slowest", f"{statistics.median(starts):.2f} s, {max(starts):.2f} s", "0.7 s")
    holds = statistics.median(starts) <= 0.7
    with on_terminal(kconf(folder, "menuconfig")) as terminal:
        first_screen(terminal)
        while read(terminal, 0.3):
            pass
        for name, keys in ("Moving", ["d", ENTER, *[DOWN] * 60]), ("Searching", ["/", *"usb serial\x15" * 4, *"btrfs_fs"]), ("Changing", [ENTER, *" " * 45]):
            times = sorted(answer(terminal, key) for key in keys)
            row(f"{name}: median, 95th percentile", f"{statistics.median(times):.0f} ms, {times[len(times) * 95 // 100]:.0f} ms", "30 ms")
            holds &= statistics.median(times) <= 30
    return holds


class Tmux:
    def __init__(self, command: list, first: str):
        self.call("new-session", "-d", "-x", "120", "-y", "40", "sh", "-c", 'trap : INT; "$@"; echo ended; sleep 600', "sh", *command)
        self.wait(first)

    def call(self, *args) -> str:
        return run("tmux", "-u", "-f", "/dev/null", "-S", WORK / "tmux", *args, env=TERMINAL).stdout

    def send(self, *keys: str) -> None:
        for key in keys:
            self.call("send-keys", "--", key)
            time.sleep(0.35 if key == "Escape" else 0.08)

    def wait(self, text: str) -> None:
        for _ in range(1200):
            if text in (screen := self.call("capture-pane", "-p")):
                return
            time.sleep(0.1)
        self.call("kill-server")
        sys.exit(f"no {text!r} in:\n{screen}")

    def quit(self, question: str) -> None:
        self.send("C-c")
        self.wait(question)
        self.send("y")
        self.wait("ended")
        self.call("kill-server")
        time.sleep(0.5)


def ten_edits() -> None:
    theirs, ours = fresh("theirs"), fresh("ours")
    for folder in theirs, ours:
        run(*kconf(folder, "defconfig"))
    tmux = Tmux(["make", "-C", KERNEL, f"O={theirs}", "menuconfig"], "General setup")
    for name, keys in EDITS:
        # mconf lands on a choice rather than on its member, so the list is opened and the member reached by its letter.
        tmux.send("/", f"^{name}$", "Enter", "1", *(["Enter", "x"] if name == "KERNEL_XZ" else []), *keys)
    tmux.quit("Do you wish to save")
    tmux = Tmux(kconf(ours, "menuconfig"), "General setup")
    for name, keys in EDITS:
        tmux.send("/", name, "Enter", *keys)
    tmux.quit("first?")
    same(theirs / ".config", ours / ".config")
    changed = run(KCONF, "diff", ours / ".config.old", ours / ".config", check=False).stdout
    if missing := [name for name, _ in EDITS if name not in changed.replace("=", " ").replace("+", " ").replace("-", " ").split()]:
        sys.exit(f"these edits did not happen: {missing}")
    row("Ten edits here and in the C mconf", "identical files", "")


def hidden_option() -> None:
    folder = fresh("ours")
    run(*kconf(folder, "allnoconfig"))
    tmux = Tmux(kconf(folder, "menuconfig"), "General setup")
    tmux.send("/", "posix btrfs", "Enter", "y")
    tmux.wait("also set")
    tmux.send("Enter")
    tmux.quit("first?")
    saved = (folder / ".config").read_text()
    run("make", "-C", KERNEL, f"O={folder}", "olddefconfig")
    if "CONFIG_BTRFS_FS_POSIX_ACL=y" not in saved or saved != (folder / ".config").read_text():
        sys.exit("the option is off, or make olddefconfig changed the file")
    row("From allnoconfig, a hidden option through the solver", "`make olddefconfig` changes nothing", "")


prepare_kernel()
row("Work", "Result", "Must reach")
row(*["---"] * 3)
is_fast = timings()
hidden_option()
ten_edits()
sys.exit(0 if is_fast else "a timing was missed")
