"""Simulate a serial plant with stockpyl, and print its total cost and the seconds as JSON.

The argument is a JSON file with the lists lead_times, holding_costs and base_stocks, from the
first stage to the last, and with backlog_cost and each period's demand.
The seconds are processor time, and leave out starting up and building the network.
"""

import json
import sys
import time
from pathlib import Path

from stockpyl import sim, supply_chain_network  # type: ignore[import-not-found, import-untyped, unused-ignore]


def main() -> None:
    plant = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    network = supply_chain_network.serial_system(
        num_nodes=len(plant["lead_times"]),
        shipment_lead_time=plant["lead_times"],
        local_holding_cost=plant["holding_costs"],
        in_transit_holding_cost=0,
        stockout_cost=plant["backlog_cost"],
        policy_type="BS",
        base_stock_level=plant["base_stocks"],
        demand_type="D",
    )
    network.sink_nodes[0].demand_source.demand_list = plant["demand"]
    started = time.process_time()
    cost = sim.simulation(
        network, len(plant["demand"]), progress_bar=False, consistency_checks="N"
    )
    print(json.dumps({"cost": cost, "seconds": time.process_time() - started}))


if __name__ == "__main__":
    main()
