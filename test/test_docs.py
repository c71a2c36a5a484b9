"""Runs the manual's commands and examples, and follows its links. manual.py says how a block is marked."""

import contextlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import xml.etree.ElementTree
from pathlib import Path
from urllib.parse import unquote

import manual
import overlay
import pytest
import yaml
from manual import PAGES, ROOT

PATIENCE = 120
INTERPRETERS = {"sh": ["bash", "-e", "-o", "pipefail", "-c"], "python": [sys.executable, "-c"]}
INTERPRETERS["bash"] = INTERPRETERS["sh"]
PARSERS = {
    "yaml": lambda code: list(yaml.safe_load_all(code)),
    "json": json.loads,
    "jsonl": lambda code: [json.loads(line) for line in code.splitlines()],
    "xml": xml.etree.ElementTree.fromstring,
    "python": lambda code: compile(code, "block", "exec"),
}
ONLY_SHOWN = {"", "text", "csv", "mermaid"}
HAS_ROS2 = shutil.which("ros2") is not None
# The ros2 command does not wait for a node that has only just started. Its user would try again.
NOT_DISCOVERED = re.compile("Node not found|does not appear to be published yet")


class Skipped(Exception):
    pass


class Command:
    """A block's process and all that it starts."""

    def __init__(self, block, reader):
        self.block = block
        self.log = reader.folder / f".output-{block.line}"
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [*INTERPRETERS[block.language], block.code],
                cwd=reader.folder,
                env=reader.environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )

    def output(self):
        return self.log.read_text(errors="replace")

    def wait(self, seconds):
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(seconds)
        return self.process.returncode

    def wait_until_up(self):
        """A node is up once it has logged something. One that logs nothing gets ten seconds."""
        deadline = time.monotonic() + 10
        while not re.search(r"\[[\d.]+\] \[", self.output()) and time.monotonic() < deadline:
            if self.wait(0.05) is not None:
                break

    def end(self):
        for sent in (signal.SIGINT, signal.SIGKILL):
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.process.pid, sent)
            self.wait(10)


class Reader:
    """Follows one page from its top, as a user would in a checkout."""

    def __init__(self, page, folder, environment):
        self.folder, self.environment = folder, environment
        self.blocks, self.outcomes = manual.blocks(page), {}
        self.running, self.not_started = [], []
        self.last_output = None
        for name in overlay.SHARED:
            shutil.copytree(ROOT / name, folder / name)

    def outcome(self, wanted):
        """What went wrong with the block, if anything, once those before it have had their turn."""
        while wanted.line not in self.outcomes:
            block = self.blocks[len(self.outcomes)]
            try:
                self.outcomes[block.line] = self.follow(block)
            except Exception as fault:
                self.outcomes[block.line] = fault
        return self.outcomes[wanted.line]

    def follow(self, block):
        assert set(block.rules) <= manual.RULES, f"unknown rule in {list(block.rules)}"
        self.leave_section(block.section)
        runs = block.language in INTERPRETERS and "file" not in block.rules
        if reason := self.reason_to_skip(block, runs):
            self.last_output = None
            self.not_started += [block] if "background" in block.rules else []
            raise Skipped(reason)
        if block.language in PARSERS:
            PARSERS[block.language](block.code)
        if "file" in block.rules:
            saved = self.folder / block.rules["file"]
            saved.parent.mkdir(parents=True, exist_ok=True)
            saved.write_text(block.code)
        elif "output" in block.rules:
            assert not missing_lines(block.code, self.last_output), f"the output was:\n{self.last_output}"
        elif runs:
            self.run(block)
        elif block.language not in PARSERS:
            assert is_excerpt(block), "it is no excerpt of a source file, which would be compiled and tested"

    def reason_to_skip(self, block, runs):
        if "skip" in block.rules:
            assert block.rules["skip"], "a skip needs a reason"
            return block.rules["skip"]
        for need in block.rules.get("needs", "").split():
            if not shutil.which(need) and not (self.folder / need).exists():
                return f"needs {need}"
        if runs and not HAS_ROS2 and re.search(r"\bros2 (?!run antroute )", block.code):
            return "needs the ros2 command"
        if runs and self.not_started and re.search(r"\b(ros2|rclpy|antroute_client)\b", block.code):
            return f"needs what {self.not_started[0]} starts"
        if "output" in block.rules and self.last_output is None:
            return "its command was not run"
        return None

    def run(self, block):
        self.check_background()
        if "background" in block.rules:
            self.running.append(Command(block, self))
            self.running[-1].wait_until_up()
        else:
            deadline = time.monotonic() + PATIENCE
            status = self.attempt(block, deadline)
            while status and NOT_DISCOVERED.search(self.last_output) and time.monotonic() < deadline:
                status = self.attempt(block, deadline)
            logs = "".join(f"\n--- {other.block}:\n{other.output()[-2000:]}" for other in self.running)
            expected = int(block.rules.get("exit", 0))
            assert status == expected, f"exit status {status}:\n{self.last_output[-3000:]}{logs}"
        self.check_background()

    def attempt(self, block, deadline):
        command = Command(block, self)
        try:
            while (status := command.wait(0.5)) is None and time.monotonic() < deadline:
                self.check_background()
        finally:
            command.end()
        self.last_output = command.output()
        return status

    def check_background(self):
        for other in self.running:
            assert other.process.poll() is None, f"{other.block} has ended:\n{other.output()}"

    def leave_section(self, section):
        def lasts(block):
            return section is not None and (block.section == section or block.rules["background"] == "page")

        for command in self.running:
            if not lasts(command.block):
                command.end()
        self.running = [command for command in self.running if lasts(command.block)]
        self.not_started = [block for block in self.not_started if lasts(block)]


def missing_lines(shown, output):
    def masked(text):
        return " ".join(re.sub(r"\d+(\.\d+)?", "0", text).split())

    return [line for line in shown.splitlines() if line.strip() != "..." and masked(line) not in masked(output)]


def is_excerpt(block):
    def bare(text):
        return "".join(re.sub(r"(?m)^\s*//[/!]( #( .*)?$)?", "", text).split())

    suffix = {"rust": "rs"}.get(block.language, block.language)
    folders = [ROOT / name for name in ("src", "tests", "examples", "benches", "rviz")]
    return any(bare(block.code) in bare(file.read_text()) for folder in folders for file in folder.rglob(f"*.{suffix}"))


@pytest.fixture(scope="module")
def reader(request):
    with tempfile.TemporaryDirectory() as name:
        folder, programs = Path(name), os.environ["ANTROUTE_BIN"]
        environment = {**os.environ, "PATH": f"{folder}/.bin:{programs}:{os.environ['PATH']}"}
        environment["ROS_LOG_DIR"] = f"{folder}/.log"
        if HAS_ROS2:
            environment["AMENT_PREFIX_PATH"] = overlay.prefix_path(folder / ".prefix")
        else:
            # Of the ros2 command, `ros2 run` is all that the private ROS can do.
            stand_in = folder / ".bin/ros2"
            stand_in.parent.mkdir()
            stand_in.write_text('#!/bin/sh\nshift 2\nexec "$@"\n')
            stand_in.chmod(0o755)
        page = Reader(request.param, folder, environment)
        yield page
        page.leave_section(None)
        if HAS_ROS2:
            subprocess.run(["ros2", "daemon", "stop"], env=environment, timeout=PATIENCE, check=True)


BLOCKS = [block for page in PAGES for block in manual.blocks(page) if block.rules or block.language not in ONLY_SHOWN]


@pytest.mark.parametrize(
    ("reader", "block"),
    [pytest.param(block.page, block, id=str(block)) for block in BLOCKS],
    indirect=["reader"],
    scope="module",
)
def test_block(reader, block):
    outcome = reader.outcome(block)
    if isinstance(outcome, Skipped):
        pytest.skip(f"{block}: {outcome}")
    if outcome:
        raise outcome


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_resolve(page):
    broken = []
    for link in manual.links(page):
        name, _, anchor = unquote(link).partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and target.suffix == ".md" and anchor not in manual.anchors(target)):
            broken.append(link)
    assert not broken


def test_every_page_and_picture_is_linked_to():
    linked = {(page.parent / link.partition("#")[0]).resolve() for page in PAGES for link in manual.links(page)}
    files = {file for file in (ROOT / "docs").rglob("*") if file.is_file()}
    assert not files - linked


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_rule_has_lost_its_block(page):
    assert not re.findall(r"(?m)^ *(?:<!-- *test|```).*", manual.prose(page))


def test_the_messages_under_troubleshooting_are_the_programs_own():
    files = [*ROOT.glob("src/**/*.rs"), *ROOT.glob("scripts/lib/*.sh"), *ROOT.glob("cmake/*"), *ROOT.glob("rviz/*.txt")]
    source = "".join(file.read_text() for file in files)
    quoted = re.findall(r"(?m)^\| `(.*?)` \|", (ROOT / "docs/troubleshooting.md").read_text())
    assert quoted and not [part for message in quoted for part in message.split(" ... ") if part not in source]
