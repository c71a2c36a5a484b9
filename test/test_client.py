"""antroute_client against the running planner."""

import json
import signal

import pytest
from antroute.msg import MissionStatus, TerrainGraph
from harness import LATCHED
from planner import PREVIEW, Planner, Result, named, passes


def start(ros, *arguments, **options):
    return ros.start("antroute_client", "--wait", 60, *arguments, **options)


def finish(ros, program, status=0):
    ros.until(lambda: program.process.poll() is not None, "the client to end", timeout=90)
    assert program.process.returncode == status, program.output()
    return program.output()


def run(ros, *arguments, status=0, **options):
    return finish(ros, start(ros, *arguments, **options), status)


def events(output):
    return [json.loads(line) for line in output.splitlines() if line.startswith("{")]


@pytest.fixture
def file(tmp_path):
    def write(text, name="mission.yaml"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def test_a_preview_carries_every_part_of_the_mission_and_moves_nothing(ros, planner, file):
    # By the ford (15 s), wait there until 20 and dwell 5, the lake at 40, the mine at 50. Vertex 0 is a real start.
    mission = file("""
        start: 0
        goal: {x: 300, y: 0}
        waypoints: [{at: lake, after: [ford], latest: 40}, {at: ford, earliest: 20, dwell: 5}]
        limits: {energy: 5, risk: 0}
    """)
    result = events(run(ros, "--json", "send", mission, "--mode", "preview", "--strategy", "reference"))[-1]
    assert (result["event"], result["status"], result["route"]["cost"]) == ("result", "optimal", 50)
    assert [(visit["waypoint"], visit["departure"]) for visit in result["route"]["visits"]] == [(1, 25), (0, 40)]
    assert planner.status.state == MissionStatus.IDLE and not planner.path.poses


def test_track_tells_the_progress_and_returns_on_arrival(ros, planner, file):
    client = start(ros, "send", file("{start: mine, goal: lake, waypoints: [ridge]}"), "--from-vehicle")
    ros.until(lambda: "duration 20 s, proven best" in client.output(), "the plan")
    planner.drive((100, 0), (150, 0))
    ros.until(lambda: "served waypoint 0" in client.output(), "the waypoint")
    assert client.process.poll() is None
    planner.drive((200, 0))
    assert "spent: length" in finish(ros, client)


def test_ctrl_c_cancels_the_mission(ros, planner, file):
    client = start(ros, "send", file("goal: mine"))
    ros.until(lambda: planner.leg.poses, "a leg")
    client.process.send_signal(signal.SIGINT)
    finish(ros, client, 130)
    ros.until(lambda: not planner.leg.poses and planner.status.state == MissionStatus.IDLE, "the stop")


def test_an_alternative_can_be_chosen(ros, planner, file):
    mission = file("goal: lake")
    (other,) = events(run(ros, "--json", "send", mission, "--mode", "preview", "--alternatives", 1))[-1]["alternatives"]
    run(ros, "send", mission, "--mode", "activate", "--route", other["id"])
    ros.until(lambda: passes(planner.path, 100, -80), "the route by the ford")


def test_an_active_mission_is_shown_edited_and_cleared(ros, planner, file):
    run(ros, "send", file("goal: lake"), "--mode", "activate")
    run(ros, "add", "ford", "--dwell", 3)
    ros.until(lambda: passes(planner.path, 100, -80) and planner.status.schedule, "the route by the ford")
    assert "waypoint 0 at (100.0, -80.0)" in run(ros, "status")
    run(ros, "remove", 7, status=1)
    run(ros, "remove", 0)
    ros.until(lambda: passes(planner.path, 100, 0), "the route by the ridge")
    run(ros, "clear")
    planner.await_state(MissionStatus.IDLE)


def test_a_restored_mission_is_resumed(ros, file, tmp_path):
    graph = file("{vertices: [{id: 1, x: 0, y: 0}, {id: 2, x: 50, y: 0}], edges: [{from: 1, to: 2}]}", "graph.yaml")
    options = {"graph_file": graph, "state_file": tmp_path / "state.json"}
    first = Planner(ros, "first", **options)
    first.place(0, 0)
    assert first.plan(2).error_code == Result.NONE
    first.program.stop()
    second = Planner(ros, "second", **options)
    second.place(0, 0)
    second.await_state(MissionStatus.PAUSED)
    run(ros, "--namespace", f"{ros.namespace}/second", "resume")
    second.await_state(MissionStatus.DRIVING)


def test_roads_are_closed_and_reopened(ros, planner):
    planner.plan("lake")
    run(ros, "close", 2)
    ros.until(lambda: passes(planner.path, 100, -80), "the route by the ford")
    run(ros, "close", "--at", "x=150,y=-41")
    planner.await_state(MissionStatus.NO_ROUTE)
    run(ros, "reopen", 2)
    ros.until(lambda: passes(planner.path, 100, 0), "the route by the ridge")
    seen = len(planner.paths)
    run(ros, "close", 2, "--for", 2)
    ros.until(lambda: any(not path.poses for path in planner.paths[seen:]) and planner.path.poses, "a stop and a start")
    assert "999" in run(ros, "close", 999, status=1)


def test_a_graph_arrives_whole(ros, file):
    graphs = ros.listen(TerrainGraph, "terrain_graph", LATCHED)
    site = """
        frame: site
        datum: {lat: 42.5, lon: 1.5}
        vertices: [{id: 0, x: 0, y: 0, z: 2, name: Café}, {id: 7, x: 80, y: 0, z: 10}]
        edges:
          - {id: 0, from: 0, to: 7, costs: {toll: 3}, reverse_costs: {toll: 1}, shape: [[40, 30]], confidence: 0.5}
          - {id: 4, from: 7, to: 0, oneway: true, blocked: true, speed_limit: 2}
    """
    # The client ends as soon as a planner has the graph, so the planner starts only once the test has heard it too.
    client = start(ros, "graph", file(site, "site.yaml"))
    (graph,) = ros.until(lambda: graphs, "the graph")
    planner = Planner(ros)
    assert "2 vertices, 2 edges" in finish(ros, client)
    route = planner.plan("Café", start=7, minimize="toll", mode=PREVIEW).route
    assert (list(route.edges), route.cost, route.path.header.frame_id) == ([0], 1, "site")
    assert (route.confidence, named(route.totals)["length"]) == pytest.approx((0.5, 100), abs=0.4)
    assert (graph.datum_latitude, graph.edges[0].shape[0].z, graph.edges[1].speed_limit) == (42.5, 6, 2)


def test_a_map_of_another_format_is_published(ros, file):
    planner = Planner(ros)
    line = {"type": "LineString", "coordinates": [[1.5, 42.5], [1.5, 42.501]]}
    streets = {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {}, "geometry": line}]}
    run(ros, "graph", file(json.dumps(streets), "streets.geojson"))
    mission = file("{start: {lat: 42.5, lon: 1.5}, goal: {lat: 42.501, lon: 1.5}, minimize: length}")
    # A thousandth of a degree of latitude is 111 m.
    assert "length 111" in run(ros, "send", mission, "--mode", "preview")
    assert planner.status.has_graph


def test_each_kind_of_failure_has_its_exit_status(ros, planner, file):
    assert "energy" in run(ros, "send", file("{goal: lake, limits: {energy: 1}}"), status=1)
    assert "nowhere" in run(ros, "send", file("goal: nowhere"), status=2)
    assert "mission.yaml:2" in run(ros, "send", file("goal: lake\nlimts: {energy: 1}"), status=2)
    error = events(run(ros, "--json", "graph", "missing.yaml", status=2))[-1]
    assert error["event"] == "error" and "missing.yaml" in error["message"]


@pytest.mark.parametrize("command", [["status"], ["clear"], ["close", "1"]])
def test_it_gives_up_where_there_is_no_planner(ros, command):
    assert "is antroute_node running" in finish(ros, ros.start("antroute_client", "--wait", 0.2, *command), 3)


def test_track_ends_when_the_planner_is_replaced_by_one_that_knows_nothing_of_it(ros, planner, file):
    client = start(ros, "send", file("goal: mine"))
    ros.until(lambda: "proven best" in client.output(), "the plan")
    planner.program.stop(signal.SIGKILL)
    ros.start("antroute_node")
    assert "restarted" in finish(ros, client, 3)
