"""The language server on Linux 6.12: how soon it answers, how much memory it keeps, and whether edits lead it astray."""
import argparse
import json
import queue
import random
import re
import subprocess
import sys
import threading
import time
from pathlib import Path

import common
from common import BASE, KCONF, KERNEL

KCONFIG_FILES = ["drivers/net/Kconfig", "fs/Kconfig", "init/Kconfig", "mm/Kconfig", "lib/Kconfig.debug"]
DEFCONFIG = "arch/x86/configs/x86_64_defconfig"
REQUESTS = ["hover", "completion", "definition", "prepareRename", "documentSymbol", "foldingRange",
            "semanticTokens/full", "codeAction"]
SCRAPS = ["\n", "\t", '"', "(", "$(", "\\\n", "#", " && ", " if ", "é", "NET", "CONFIG_USB=m\n", "\nconfig NEW\n",
          "\n\tselect USB\n", "\n\thelp\n", "\nchoice\n", "\nendif\n", "\nif NET\n"]
PATIENCE = 120


class Editor:
    """A client that notes when each message arrives."""

    def __init__(self, build: Path):
        self.texts: dict[str, str] = {}
        self.count = 0
        self.inbox: queue.Queue = queue.Queue()
        command = [KCONF, "-C", KERNEL, "-O", build, "lsp", "--trust"]
        self.server = subprocess.Popen(command, env=BASE, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        threading.Thread(target=self.listen, daemon=True).start()
        self.ask("initialize", {"rootUri": KERNEL.as_uri(), "capabilities": {}})

    def listen(self) -> None:
        while header := self.server.stdout.readline():
            self.server.stdout.readline()
            self.inbox.put(json.loads(self.server.stdout.read(int(header.split()[1]))))

    def send(self, method: str, params: dict, **more) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def wait(self, fits) -> dict:
        while not fits(message := self.inbox.get(timeout=PATIENCE)):
            if message.get("method") == "window/showMessage" and "could not" in message["params"]["message"]:
                sys.exit(message["params"]["message"])
        return message

    def ask(self, method: str, params: dict):
        self.count += 1
        self.send(method, params, id=self.count)
        reply = self.wait(lambda message: message.get("id") == self.count)
        if "error" in reply:
            sys.exit(f"{method} failed: {reply['error']} for {params}")
        return reply["result"]

    def position(self, name: str, offset: int) -> dict:
        lines = self.texts[name][:offset].split("\n")
        return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}

    def ask_at(self, request: str, name: str, offset: int):
        at = self.position(name, offset)
        params = {"textDocument": self.document(name), "position": at, "range": {"start": at, "end": at}}
        return self.ask(f"textDocument/{request}", params)

    def document(self, name: str) -> dict:
        return {"uri": (KERNEL / name).as_uri(), "version": self.count}

    def open(self, name: str, text: str | None = None) -> dict:
        self.texts[name] = (KERNEL / name).read_text() if text is None else text
        document = self.document(name)
        self.send("textDocument/didOpen", {"textDocument": document | {"text": self.texts[name]}})
        return document

    def edit(self, name: str, start: int, end: int, text: str) -> dict:
        change = {"range": {"start": self.position(name, start), "end": self.position(name, end)}, "text": text}
        self.texts[name] = self.texts[name][:start] + text + self.texts[name][end:]
        self.count += 1
        self.send("textDocument/didChange", {"textDocument": self.document(name), "contentChanges": [change]})
        return self.document(name)

    def diagnostics_of(self, version: dict) -> list:
        return self.wait(lambda message: version.items() <= message.get("params", {}).items())["params"]["diagnostics"]

    def all_diagnostics(self) -> dict:
        return {name: self.ask_at("diagnostic", name, 0)["items"] for name in self.texts}

    def megabytes(self, field: str) -> int:
        return int(re.search(rf"{field}:\s+(\d+)", Path(f"/proc/{self.server.pid}/status").read_text())[1]) // 1024

    def close(self) -> None:
        self.server.stdin.close()
        self.server.wait(PATIENCE)


def timed(times: list[float], action):
    start = time.perf_counter()
    result = action()
    times.append(1000 * (time.perf_counter() - start))
    return result


def report(what: str, times: list[float], goal: int | None = None) -> bool:
    times = sorted(times)
    slow = times[int(0.95 * (len(times) - 1) + 0.5)]
    common.row(what, len(times), f"{times[len(times) // 2]:.0f} ms", f"{slow:.0f} ms", f"{goal} ms" if goal else "")
    return goal is None or slow <= goal


def starts(build: Path, rounds: int) -> bool:
    first, proved = [], []
    for turn in range(rounds):
        name = KCONFIG_FILES[turn % len(KCONFIG_FILES)]
        start = time.perf_counter()
        editor = Editor(build)
        editor.diagnostics_of(editor.open(name))
        first.append(1000 * (time.perf_counter() - start))
        timed(proved, editor.all_diagnostics)
        editor.close()
    return report("From the start to the first diagnostics", first, 1000) & report("Then, `check`'s findings", proved)


def typing(build: Path, edits: int) -> bool:
    """Misspells a name and mends it, in turn. Hover and completion are asked while the tree is loading."""
    dice = random.Random(1)
    editor = Editor(build)
    for name in KCONFIG_FILES:
        editor.diagnostics_of(editor.open(name))
    shown, hovers, completions, memory = [], [], [], []
    for turn in range(edits):
        is_mistake = turn % 2 == 0
        if is_mistake:
            name = dice.choice(KCONFIG_FILES)
            place = dice.choice(list(re.finditer(r"(?m)^\tdepends on [A-Z]\w+", editor.texts[name]))).end()
        start = time.perf_counter()
        version = editor.edit(name, place, place, "QQ") if is_mistake else editor.edit(name, place, place + 2, "")
        problems = editor.diagnostics_of(version)
        shown.append(1000 * (time.perf_counter() - start))
        if is_mistake != any("QQ is not defined" in problem["message"] for problem in problems):
            sys.exit(f"wrong diagnostics in {name}: {problems}")
        memory.append(editor.megabytes("VmRSS"))
        if turn % 10 == 9:
            ask_while_loading(editor, name, dice, hovers, completions)
        if turn % 100 == 99:
            editor.all_diagnostics()
    met = report("From an edit to its diagnostics", shown, 300)
    met &= report("Hover, just after an edit", hovers, 30) & report("Completion, just after an edit", completions, 30)
    peak = editor.megabytes("VmHWM")
    editor.close()
    fifth = edits // 5
    early, late = (sorted(part)[fifth // 2] for part in (memory[fifth:2 * fifth], memory[-fifth:]))
    print(f"\nMemory: at most {peak} MB; median {early} MB in the second fifth of the edits, and {late} MB in the last.")
    return met and peak < 400 and late < 1.1 * early


def ask_while_loading(editor: Editor, name: str, dice: random.Random, hovers: list, completions: list) -> None:
    end = len(editor.texts[name])
    names = list(re.finditer(r"(?m)^\t(?:depends on|select) ([A-Z]\w+)", editor.texts[name]))
    editor.edit(name, end, end, "\n")
    for symbol in dice.sample(names, 5):
        timed(hovers, lambda: editor.ask_at("hover", name, symbol.start(1)))
        typed = dice.randint(symbol.start(1), symbol.end(1))
        timed(completions, lambda: editor.ask_at("completion", name, typed))
    editor.ask_at("definition", name, end)
    editor.edit(name, end, end + 1, "")
    editor.ask_at("definition", name, end)


def random_edits(build: Path, seeds: int) -> bool:
    differing = found = 0
    for seed in range(seeds):
        dice = random.Random(seed)
        editor = Editor(build)
        for name in [dice.choice(KCONFIG_FILES), DEFCONFIG, "kernel/configs/debug.config", "kernel/fork.c"]:
            editor.open(name)
        for _ in range(40):
            name = dice.choice(list(editor.texts))
            start = dice.randrange(len(editor.texts[name]))
            editor.edit(name, start, start + dice.choice([0, 0, 1, 9]), dice.choice(SCRAPS))
            editor.ask_at(dice.choice(REQUESTS), name, dice.choice([start, dice.randrange(len(editor.texts[name]))]))
        fresh = Editor(build)
        for name, text in editor.texts.items():
            fresh.open(name, text)
        expected = fresh.all_diagnostics()
        differing += editor.all_diagnostics() != expected
        found += sum(map(len, expected.values()))
        editor.close()
        fresh.close()
    print(f"\nRandom edits: {differing} of {seeds} runs differ from a fresh start, which has {found} diagnostics in all.")
    return differing == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--starts", type=int, default=20)
    parser.add_argument("--edits", type=int, default=1000)
    parser.add_argument("--seeds", type=int, default=10, help="runs of 40 random edits")
    options = parser.parse_args()
    common.prepare_kernel()
    build = common.fresh("lsp")
    common.run(*common.on_kernel(build, "defconfig"))
    common.heading("", "Samples", "Median", "95th percentile", "Goal")
    parts = [(starts, options.starts), (typing, options.edits), (random_edits, options.seeds)]
    if not all([part(build, count) for part, count in parts if count]):
        sys.exit("a goal is missed")


if __name__ == "__main__":
    main()
