"""Write the arc-flow MIP of a .dow instance as an MPS file, independently of ndcl's own reader.

usage: mip_model.py INSTANCE.dow weak|strong MODEL.mps
"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TypeAlias

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Table: TypeAlias = NDArray[np.float64]


def read_dow(path: Path) -> tuple[int, Table, Table]:
    """The node count, the arc rows and the commodity rows of a file with a title line."""
    rows = [line.split() for line in path.read_text().splitlines()[1:] if line.strip()]
    nodes, arcs = int(rows[0][0]), int(rows[0][1])
    return (
        nodes,
        np.array([row[:5] for row in rows[1 : 1 + arcs]], dtype=float),
        np.array([row[:3] for row in rows[1 + arcs :]], dtype=float),
    )


def build(path: Path, strong: bool) -> highspy.HighsLp:
    """Columns: one z per arc, then one x per commodity and arc that is wide enough for it."""
    nodes, arcs, commodities = read_dow(path)
    tail, head = (arcs[:, column].astype(int) - 1 for column in (0, 1))
    origin, destination = (commodities[:, column].astype(int) - 1 for column in (0, 1))
    unit_cost, fixed_cost, demand = arcs[:, 2], arcs[:, 4], commodities[:, 2]
    capacity = np.where(arcs[:, 3] < 0, demand.sum(), arcs[:, 3])
    k, a = np.nonzero((demand[:, None] <= capacity) & (tail != head))
    z, x = np.arange(len(arcs)), len(arcs) + np.arange(len(a))
    columns = len(z) + len(x)

    def block(height: int, rows: NDArray[np.intp], at: NDArray[np.intp], values: Table) -> sparse.coo_matrix:
        return sparse.coo_matrix((values, (rows, at)), shape=(height, columns))

    ones, balances = np.ones(len(x)), len(demand) * nodes
    supply = np.zeros(balances)
    supply[np.arange(len(demand)) * nodes + origin] += 1
    supply[np.arange(len(demand)) * nodes + destination] -= 1
    blocks = [
        block(balances, k * nodes + tail[a], x, ones) - block(balances, k * nodes + head[a], x, ones),
        block(len(z), a, x, demand[k]) - block(len(z), z, z, capacity),
    ]
    if strong:
        blocks.append(block(len(x), x - len(z), x, ones) - block(len(x), x - len(z), a, ones))
    matrix = sparse.vstack(blocks).tocsc()
    inequalities = matrix.shape[0] - balances

    model = highspy.HighsLp()
    model.num_row_, model.num_col_ = matrix.shape
    model.col_cost_ = np.concatenate([fixed_cost, demand[k] * unit_cost[a]])
    model.col_lower_, model.col_upper_ = np.zeros(columns), np.ones(columns)
    model.row_lower_ = np.concatenate([supply, np.full(inequalities, -highspy.kHighsInf)])
    model.row_upper_ = np.concatenate([supply, np.zeros(inequalities)])
    model.integrality_ = [highspy.HighsVarType.kInteger] * columns
    model.a_matrix_.start_ = matrix.indptr
    model.a_matrix_.index_ = matrix.indices
    model.a_matrix_.value_ = matrix.data
    return model


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    writer = highspy.Highs()
    writer.setOptionValue("output_flag", False)
    writer.passModel(build(Path(sys.argv[1]), sys.argv[2] == "strong"))
    writer.writeModel(sys.argv[3])
