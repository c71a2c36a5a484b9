"""Fixtures for the tests that run the built programs against stock rclpy over DDS."""

import os
import tempfile

import pytest

# Set before ROS is imported: traffic stays on this machine, in a domain that a second test run is unlikely to share.
os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
os.environ.pop("ROS_STATIC_PEERS", None)
os.environ["ROS_DOMAIN_ID"] = os.environ.get("ANTROUTE_TEST_DOMAIN", str(1 + os.getpid() % 100))


@pytest.fixture(scope="session")
def ros_context():
    import rclpy

    with tempfile.TemporaryDirectory() as logs:
        os.environ["ROS_LOG_DIR"] = logs
        rclpy.init()
        yield
        rclpy.try_shutdown()


@pytest.fixture
def ros(ros_context, tmp_path):
    """A client node in a namespace of its own. The programs that it starts end with the test."""
    from harness import Ros

    ros = Ros(tmp_path)
    yield ros
    ros.close()


@pytest.fixture
def planner(ros):
    """A running planner that has the graph `valley()`, with the vehicle at its camp."""
    from planner import Planner, valley

    planner = Planner(ros)
    planner.load(valley())
    planner.place(0, 0)
    return planner
