"""Solve guaranteed-service trees with stockpyl and with HiGHS, and print both optima as JSON.

Each argument is the stem of two files: STEM.json lists the nodes of a tree, and STEM.mps is the
program that ato wrote for it. Every promise is 95%.
"""

import json
import statistics
import sys
from pathlib import Path

import highspy
from stockpyl import (  # type: ignore[import-not-found, import-untyped, unused-ignore]
    gsm_tree,
    supply_chain_network,
)


def by_stockpyl(path: Path) -> float:
    nodes = dict(enumerate(json.loads(path.read_text(encoding="utf-8")), start=1))
    sold = {k: node for k, node in nodes.items() if node["deviation"] > 0}
    tree = supply_chain_network.network_from_edges(
        edges=[(part + 1, k) for k, node in nodes.items() for part in node["parts"]],
        processing_time={k: node["time"] for k, node in nodes.items()},
        local_holding_cost={k: node["cost"] for k, node in nodes.items()},
        demand_bound_constant=statistics.NormalDist().inv_cdf(0.95),
        external_inbound_cst={k: 0 for k, node in nodes.items() if not node["parts"]},
        external_outbound_cst={k: node["window"] for k, node in sold.items()},
        demand_type=dict.fromkeys(sold, "N"),
        mean=dict.fromkeys(sold, 100),
        standard_deviation={k: node["deviation"] for k, node in sold.items()},
    )
    return float(gsm_tree.optimize_committed_service_times(tree)[1])


def by_highs(path: Path) -> float:
    solver = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.readModel(str(path))
    solver.run()
    return float(solver.getInfo().objective_function_value)


def main() -> None:
    optima = [
        {
            "stockpyl": by_stockpyl(Path(stem + ".json")),
            "highs": by_highs(Path(stem + ".mps")),
        }
        for stem in sys.argv[1:]
    ]
    print(json.dumps(optima))


if __name__ == "__main__":
    main()
