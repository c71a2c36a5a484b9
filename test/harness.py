"""Starts our programs and talks to them through rclpy.

There are no threads: callbacks run only inside `Ros.until`, which is how a test waits for anything.
"""

import itertools
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import DurabilityPolicy, HistoryPolicy, QoSProfile, ReliabilityPolicy

ROOT = Path(__file__).resolve().parent.parent
# Generous, since a loaded machine is slow and a passing test does not wait it out.
PATIENCE = 60.0

RELIABLE = QoSProfile(history=HistoryPolicy.KEEP_LAST, depth=1000)
LATCHED = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
BEST_EFFORT = QoSProfile(depth=100, reliability=ReliabilityPolicy.BEST_EFFORT)

_numbers = itertools.count()


def executable(name):
    folder = os.environ.get("ANTROUTE_BIN")
    assert folder, "ANTROUTE_BIN is not set: run scripts/test, or source scripts/lib/dev.sh"
    return str(Path(folder) / name)


class Program:
    """One of our executables, running."""

    def __init__(self, command, log):
        self.command, self.log = command, log
        with log.open("w") as output:
            self.process = subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT)

    def output(self):
        return self.log.read_text(errors="replace")

    def stop(self, how=signal.SIGTERM):
        """Ends it, and returns its exit status."""
        self.process.send_signal(how)
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()


class Ros:
    def __init__(self, folder):
        self.folder = folder
        self.namespace = f"/test_{os.getpid()}_{next(_numbers)}"
        self.node = rclpy.create_node("tester", namespace=self.namespace, enable_rosout=False)
        self.executor = SingleThreadedExecutor()
        self.executor.add_node(self.node)
        self.programs = []

    def start(self, name, *arguments, namespace="", remap=None, ros_args=(), **parameters):
        """Starts an executable in this test's namespace, or in `namespace` below it."""
        command = [executable(name), *map(str, arguments), "--ros-args", *map(str, ros_args)]
        for source, target in {"__ns": f"{self.namespace}/{namespace}".rstrip("/"), **(remap or {})}.items():
            command += ["-r", f"{source}:={target}"]
        for key, value in parameters.items():
            command += ["-p", f"{key}:={json.dumps(value, default=str)}"]
        self.programs.append(Program(command, self.folder / f"{name}-{len(self.programs)}.log"))
        return self.programs[-1]

    def until(self, condition, what="a condition", timeout=PATIENCE):
        """Runs callbacks until `condition()` is true, and returns its value."""
        deadline = time.monotonic() + timeout
        while not (value := condition()):
            assert time.monotonic() < deadline, f"waited {timeout} s in vain for {what}"
            self.executor.spin_once(timeout_sec=0.02)
        return value

    def result(self, future, what="an answer", timeout=PATIENCE):
        self.until(future.done, what, timeout)
        return future.result()

    def listen(self, kind, topic, qos=RELIABLE):
        """A list that grows by each message on the topic."""
        messages = []
        self.node.create_subscription(kind, topic, messages.append, qos)
        return messages

    def publisher(self, kind, topic, qos=RELIABLE, listeners=1):
        """A publisher that has found that many subscriptions."""
        publisher = self.node.create_publisher(kind, topic, qos)
        self.until(lambda: publisher.get_subscription_count() >= listeners, f"a subscriber to {topic}")
        return publisher

    def every(self, seconds, action):
        """Repeats an action while the test waits. Returns the timer, to cancel."""
        return self.node.create_timer(seconds, action)

    def call(self, kind, name, request=None):
        client = self.node.create_client(kind, name)
        self.until(client.service_is_ready, f"the service {name}")
        response = self.result(client.call_async(request or kind.Request()), f"an answer from {name}")
        self.node.destroy_client(client)
        return response

    def now(self):
        return self.node.get_clock().now().to_msg()

    def close(self):
        for program in self.programs:
            program.stop()
            # pytest shows this only for a test that has failed.
            print(f"--- {' '.join(program.command)}\n{program.output()[-4000:]}", file=sys.stderr)
        self.executor.shutdown()
        for action in list(self.node.waitables):
            action.destroy()
        self.node.destroy_node()
