"""Frames, dicts and graphs are read as their files are."""

import pickle
import random
import re
import unittest
import warnings
from datetime import timedelta

import networkx
import numpy
import pandas
from program import ROOT, InFolder

import ndcl

ARC = [("A", "C", 10, 1)]


def cost(instance):
    return ndcl.solve(instance, iterations=200, threads=1).cost


def random_tables(draw):
    """With synonyms, units, blanks, durations, stray columns, slips, and demand as a list or as a matrix."""
    names = draw.choice((["A", "Köln", "x, y", "=1+1", "a"], [1, 2, 30, 400, 5], ["N1", "N2", "N3", "007", 'say "hi"']))

    def column(rows, *values, blanks=0.15):
        return [None if draw.random() < blanks else draw.choice(values) for _ in range(rows)]

    def rarely(value):
        return [value] if draw.random() < 0.1 else []

    def some(optional):
        return {draw.choice(titles.split("|")): cells for titles, cells in optional.items() if draw.random() < 0.45}

    times = draw.choice(((1, 2.5, 7), (timedelta(minutes=50), timedelta(hours=26, minutes=5)), ("5:30", "0:20")))
    ring = {draw.choice(("from", "Source")): names, draw.choice(("to", "Target")): names[1:] + names[:1]}
    arcs = {
        **ring,
        draw.choice(("fixed_cost", "Build cost (k€)", "fixed_cost (€/km)")): column(5, 10, 0.1, 1e6, blanks=0.01),
        draw.choice(("unit_cost", "cost per tonne")): column(5, 0, 1, 2.25, *rarely(numpy.inf), blanks=0),
        **some({
            "capacity|Cap (t)": column(5, 4, 12.5, numpy.inf),
            "max_units": column(5, 1, 3),
            "km|length (m)": column(5, 3, 0.7, blanks=0),
            "time|time (h)|time (min)": column(5, *times),
            "direction": column(5, *draw.choice((("shared", "duplex"), ("north", "south")))),
            "activation_cost": column(5, 5, 7, *rarely(-0.5)),
            "remark": column(5, "new", "old"),
        }),
    }  # fmt: skip
    trips = {
        "origin": column(3, *names[:2], blanks=0),
        "destination": column(3, *names[2:], blanks=0),
        **some({"demand|Quantity (kg)|Tonnes": column(3, 1, 0.3, 2), "max_time|max_time (h)": column(3, 9, 400)}),
    }
    if draw.random() < 0.3:
        trips = {"from/to": names[:2], **{name: column(2, 1, 2.5, blanks=0) for name in names[2:]}}
    listed = names[: draw.choice((4, 5))]
    nodes = {
        "id": listed,
        "lon": column(len(listed), 7, 8.5, blanks=0),
        "lat": column(len(listed), 50, 51.25, blanks=0),
    }
    nodes |= some({"hub_cost": column(len(listed), 4, 9, blanks=0.5), "handling_time (min)": column(len(listed), 30)})
    return {"arcs": pandas.DataFrame(arcs), "commodities": pandas.DataFrame(trips), "nodes": pandas.DataFrame(nodes)}


def outcome(read):
    """The instance as text, or the error; and the warnings. A place becomes its table and its row from 1."""

    def placeless(message):
        message = re.sub(
            r"[^:]*?(\w+)(?:\.csv|\]):(\d+):", lambda at: f"{at[1]} {int(at[2]) - 1}:", str(message), count=1
        )
        return re.sub(r"^(?:row (\d+) of )?the (\w+):", lambda at: f"{at[2]} {at[1] or 0}:", message)

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            instance = read()
            found = instance._rows, instance.to_pandas()[2].attrs
        except ndcl.InputError as error:
            found = placeless(error)
    return found, [placeless(warning.message) for warning in caught]


class Tables(InFolder):
    def setUp(self):
        super().setUp()
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("error", ndcl.InputWarning)

    def test_csv_a_workbook_and_frames_give_one_instance_and_the_same_warnings(self):
        import xlsxwriter

        errors, warned = 0, set()
        for seed in range(150):
            frames = random_tables(random.Random(seed))
            with xlsxwriter.Workbook(self.folder / "plan.xlsx", {"strings_to_formulas": False}) as book:
                duration = book.add_format({"num_format": "[h]:mm:ss"})
                for name, frame in frames.items():
                    frame.to_csv(self.folder / f"{name}.csv", index=False)
                    sheet = book.add_worksheet(name)
                    for row, cells in enumerate([frame.columns, *frame.astype(object).values]):
                        for at, cell in ((at, cell) for at, cell in enumerate(cells) if not pandas.isna(cell)):
                            style = duration if isinstance(cell, timedelta) else None
                            sheet.write(row, at, "inf" if cell == numpy.inf else cell, style)
            with self.subTest(seed):
                from_frames = outcome(lambda frames=frames: ndcl.Instance(**frames))
                self.assertEqual(outcome(lambda: ndcl.read(self.folder)), from_frames)
                self.assertEqual(outcome(lambda: ndcl.read(self.folder / "plan.xlsx")), from_frames)
                errors += isinstance(from_frames[0], str)
                warned |= {re.sub(r"'[^']*'|\d+", "", warning)[:50] for warning in from_frames[1]}
        self.assertTrue(0 < errors < 50, errors)
        self.assertGreater(len(warned), 12)

    def test_a_frame_gets_the_warnings_of_its_file(self):
        arcs = pandas.DataFrame(
            {"from": "A", "to": ["B", "C"], "fixed_cost": 10, "unit_cost": 1, "capacity": [None, 9]}
        )
        loads = pandas.DataFrame({"origin": "A", "destination": ["B", "C"], "demand": [40, None]})
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            self.assertEqual(cost(ndcl.Instance(arcs, loads)), 61)
        self.assertEqual([warning.filename for warning in caught], [__file__] * 2)
        self.assertIn("row 1 of the arcs: an empty capacity", str(caught[0].message))
        self.assertIn("row 2 of the commodities: an empty demand", str(caught[1].message))

    def test_demand_in_any_shape_keeps_its_values(self):
        listed = pandas.DataFrame({"origin": ["A"], "destination": ["C"], "demand": [7]})
        series = listed.set_index(["origin", "destination"])["demand"]
        for demand in (
            {("A", "C"): 7},
            {("A", "C"): {"demand": 7}},
            {"A": {"C": 7}},
            listed.to_dict("list"),
            listed.to_dict(),
            listed.to_dict("records"),
            series,
            series.unstack(),
            series.unstack(0),
            series.to_frame().unstack(),
            pandas.DataFrame([[7]], ["A"], ["C"]),
        ):
            with self.subTest(str(demand)), warnings.catch_warnings():
                warnings.filterwarnings("ignore", ".*the rows are read as destinations")
                self.assertEqual(cost(ndcl.Instance(ARC, demand)), 17)
        self.assertEqual(cost(ndcl.Instance({("A", "C"): (10, 1)}, [("A", "C", 7)], {"A": (0, 0), "C": (1, 1)})), 17)

    def test_narrow_floats_gain_no_digits(self):
        loads = pandas.DataFrame({"origin": "A", "destination": "C", "demand": [2.4] * 5})
        for demand in (
            loads.astype({"demand": "float32"}),
            loads.astype({"demand": "Float32"}),
            [("A", "C", numpy.float32(2.4))] * 5,
        ):
            self.assertEqual(cost(ndcl.Instance([("A", "C", 100, 0, 12, 5)], demand)), 100)

    def test_durations_are_hours_and_meet_a_deadline_exactly(self):
        arcs = pandas.DataFrame({"from": list("ABA"), "to": list("BCC"), "fixed_cost": [10, 10, 50], "unit_cost": 0})
        arcs["time"] = pandas.to_timedelta([20, 50, 30], unit="min")
        instance = ndcl.Instance(arcs, [ndcl.Commodity("A", "C", max_time=timedelta(minutes=70))])
        tighter = ndcl.Scenario("tighter", [("set_max_time", "*", numpy.timedelta64(69, "m"))])
        self.assertEqual((instance.arcs[2].time, cost(instance), cost(tighter.apply(instance))), (0.5, 20, 50))

    def test_ids_come_back_as_they_were_given(self):
        ids = [(0, 1), 2.0, " padded ", frozenset({3}), numpy.int64(2**60 + 1), "=1", "NA", b"x", True, "two\nlines"]
        arcs = [(tail, head, 1, 0, 9, 1, tail) for tail, head in zip(ids, ids[1:], strict=False)]
        result = ndcl.solve(ndcl.Instance(arcs, [(ids[0], ids[-1], 1, 1, ("milk", 1))]), iterations=50)
        self.assertEqual(list(map(repr, result.routes[0].nodes)), list(map(repr, ids)))
        self.assertEqual((result.routes[0].commodity, list(result.routes[0].arcs)), (("milk", 1), ids[:-1]))

    def test_a_list_of_nodes_may_hold_only_the_hubs(self):
        arcs = [("A", "B", 1, 0), ("B", "C", 1, 0)]
        self.assertEqual(cost(ndcl.Instance(arcs, [("A", "C")], [ndcl.Node("B", hub_cost=7)])), 9)
        with self.assertWarnsRegex(ndcl.InputWarning, "is not in the list of nodes"):
            ndcl.Instance(arcs, [("A", "C")], [ndcl.Node("Hub", hub_cost=7)])

    def test_a_number_that_may_be_an_index_gets_a_warning(self):
        arcs = pandas.DataFrame({"from": list("ABA"), "to": list("BCC"), "fixed_cost": [10, 10, 50], "unit_cost": 0})

        def cost_without(frame, arc):
            return ndcl.what_if(ndcl.Instance(frame, [("A", "C")]), {"out": [("close_arc", arc)]}, iterations=100)[
                0
            ].cost

        with self.assertWarnsRegex(ndcl.InputWarning, "a number is a row, counted from 1.*rename_axis") as caught:
            cost_without(arcs, arcs.index[2])
        self.assertEqual(caught.filename, __file__)
        self.assertEqual((cost_without(arcs.rename_axis("id"), arcs.index[2]), cost_without(arcs, "3")), (20, 20))

    def test_the_true_of_numpy_stops_a_run(self):
        instance = ndcl.read(ROOT / "instances" / "freight-rules")
        result = ndcl.solve(instance, 60, on_progress=lambda point: numpy.float64(point.seconds) >= 0)
        self.assertEqual(result.stopped, "interrupted")

    def test_a_graph_says_that_its_coordinates_are_degrees(self):
        graph = networkx.MultiDiGraph([(1, 2)], crs="epsg:4326")
        graph.add_nodes_from([(1, {"x": 10.75, "y": 59.91}), (2, {"x": 11.75, "y": 59.91})])
        instance = ndcl.Instance.from_networkx(graph, [(1, 2)], columns={"fixed_cost": "distance*100", "unit_cost": 0})
        self.assertAlmostEqual(cost(instance), 5574.82, 2)

    def test_every_form_remembers_longitude_and_latitude(self):
        sites = pandas.DataFrame({"id": ["B", "H"], "lon": [13.39, 9.99], "lat": [52.52, 53.57]})
        columns = {"fixed_cost": "distance", "unit_cost": 0}
        first = ndcl.Instance([("B", "H")], [("B", "H")], sites, columns=columns)
        arcs, commodities, nodes = pickle.loads(pickle.dumps(first)).to_pandas()
        copies = [
            ndcl.Instance(arcs[["tail", "head"]], commodities, nodes, columns=columns),
            ndcl.Instance([("B", "H")], [], first.nodes, columns=columns),
        ]
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*ignored (columns|edge attributes)")
            copies.append(ndcl.Instance.from_networkx(first.to_networkx(), [], columns=columns))
            for name in ("tables", "a.xlsx", "a.json", "a.graphml"):
                first.write(self.folder / name)
                copies.append(ndcl.Instance([("B", "H")], [], ndcl.read(self.folder / name).nodes, columns=columns))
        self.assertEqual([round(copy.arcs[0].fixed_cost, 2) for copy in copies], [255.48] * 7)


if __name__ == "__main__":
    unittest.main(verbosity=2)
