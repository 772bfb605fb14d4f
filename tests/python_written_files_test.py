"""The Python package writes the workbooks, GeoJSON and marked CSV of the command line."""

import codecs
import unittest

from program import InFolder, run

import ndcl

NODES = [("Köln", 6.96, 50.94), ("Bonn", 7.1, 50.73)]
ARCS = [("Köln", "Bonn", 10, 1)]


class WrittenFiles(InFolder):
    def test_files_are_those_of_the_command_line(self):
        instance = ndcl.Instance(ARCS, [("Köln", "Bonn")], NODES)
        result, at = ndcl.solve(instance), self.folder.joinpath
        instance.write(at("instance.json"))
        instance.write(at("instance.xlsx"))
        result.write_tables(at("design.xlsx"))
        run("convert", at("instance.json"), "-o", at("cli instance.xlsx"))
        run("solve", at("instance.json"), "--tables", at("cli design.xlsx"), "--geojson", at("map"))
        for name in ("instance.xlsx", "design.xlsx"):
            self.assertEqual(at(name).read_bytes(), at(f"cli {name}").read_bytes())
        self.assertEqual(result.to_geojson(), at("map").read_text(encoding="utf-8"))

    def test_csv_has_the_mark_only_on_request(self):
        instance = ndcl.Instance(ARCS, [("Köln", "Bonn")])
        comparison, at = ndcl.what_if(instance, ndcl.sweep("capacity", [2])), self.folder.joinpath
        for options in ({}, {"bom": True}):
            instance.write(at("instance"), **options)
            comparison[0].write_tables(at("design"), **options)
            comparison.write(at("comparison.csv"), **options)
            for name in ("instance/arcs.csv", "design/routes.csv", "comparison.csv"):
                self.assertEqual(at(name).read_bytes().startswith(codecs.BOM_UTF8), bool(options), name)
        comparison.write(at("comparison.xlsx"))
        self.assertEqual(at("comparison.xlsx").read_bytes()[:2], b"PK")

    def test_geojson_needs_a_design_and_coordinates(self):
        with self.assertRaisesRegex(ndcl.InputError, "no design"):
            ndcl.solve(ndcl.Instance(ARCS, [("Bonn", "Köln")], NODES)).to_geojson()
        with self.assertRaisesRegex(ndcl.InputError, "needs coordinates"):
            ndcl.solve(ndcl.Instance(ARCS, [("Köln", "Bonn")])).to_geojson()
        with self.assertWarnsRegex(ndcl.InputWarning, "no geometry"):
            ndcl.solve(ndcl.Instance(ARCS, [("Köln", "Bonn")], [NODES[0], ndcl.Node("Bonn")])).to_geojson()


if __name__ == "__main__":
    unittest.main()
