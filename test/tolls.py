"""A graph on which every one of a thousand updates leaves a trace, so that one that is lost shows."""

from antroute.msg import Edge, EdgeUpdate, GraphUpdate, TerrainGraph, Vertex
from planner import PREVIEW, amounts, named
from rclpy.qos import QoSProfile


class TollRoad:
    """Edges 1 to 1000 lead west from vertex 0 to "far", and each has a toll. A shortcut and a detour lead to "near"."""

    LENGTH = 1000
    SHORTCUT, DETOUR = 2001, [2002, 2003]

    def __init__(self, planner):
        self.planner = planner
        road = range(1, self.LENGTH + 1)
        vertices = [Vertex(id=id, x=-0.1 * id, name="far" if id == self.LENGTH else "") for id in [0, *road]]
        vertices += [Vertex(id=2001, x=10.0, name="near"), Vertex(id=2002, x=5.0, y=10.0)]
        edges = [Edge(id=id, from_id=id - 1, to_id=id, costs=amounts({"toll": 0})) for id in road]
        edges += [
            Edge(id=id, from_id=a, to_id=b) for id, a, b in [(2001, 0, 2001), (2002, 0, 2002), (2003, 2002, 2001)]
        ]
        planner.load(TerrainGraph(vertices=vertices, edges=edges))
        # Deep enough that the publisher itself drops nothing of a burst.
        qos = QoSProfile(depth=2 * self.LENGTH)
        planner.updates = planner.ros.publisher(GraphUpdate, planner.updates_topic, qos, listeners=2)

    def set_tolls(self, toll):
        """One update for each edge, as fast as they can be sent."""
        for id in range(1, self.LENGTH + 1):
            self.planner.update(EdgeUpdate(edge_id=id, costs=amounts({"toll": toll})))

    def await_tolls(self, toll):
        def total():
            return named(self.planner.plan("far", start=0, mode=PREVIEW).route.totals).get("toll")

        self.planner.ros.until(lambda: total() == toll * self.LENGTH, f"a toll of {toll} on every edge")
