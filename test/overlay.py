"""Makes the checkout and its built programs look installed, so that the real `ros2` command finds them."""

import os
import shutil

from manual import ROOT

SHARED = ["config", "examples", "gazebo", "launch", "rviz", "schemas"]


def prefix_path(folder):
    """Lays out an install prefix in the folder, and returns an AMENT_PREFIX_PATH that begins with it."""
    index, share, programs = "share/ament_index/resource_index/packages", "share/antroute", "lib/antroute"
    for name in (index, share, programs):
        (folder / name).mkdir(parents=True)
    (folder / index / "antroute").touch()
    for name in [*SHARED, "action", "msg", "srv"]:
        shutil.copytree(ROOT / name, folder / share / name)
    for source in ROOT.glob("src/bin/*.rs"):
        (folder / programs / source.stem).symlink_to(f"{os.environ['ANTROUTE_BIN']}/{source.stem}")
    return f"{folder}:{os.environ['AMENT_PREFIX_PATH']}"
