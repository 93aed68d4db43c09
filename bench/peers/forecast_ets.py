"""Forecast each column of a wide history with statsforecast's AutoETS, from several origins.

Usage: forecast_ets.py DEMAND.csv SEASON PERIODS ORIGIN...

Prints JSON: the processor seconds of the fits, and by origin and column the total of the next PERIODS.
"""

import csv
import json
import sys
import time
import warnings

import numpy as np
from statsforecast.models import AutoETS  # type: ignore[import-not-found, import-untyped, unused-ignore]


def main() -> None:
    path, season, periods, *origins = sys.argv[1:]
    with open(path, newline="", encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    demand = np.array([[float(cell) for cell in row[1:]] for row in rows])
    model = AutoETS(season_length=int(season))

    def total(past: np.ndarray) -> float:
        return float(np.maximum(model.forecast(past, int(periods))["mean"], 0).sum())

    warnings.simplefilter("ignore")
    total(demand[:, 0])  # The first fit loads code, which is not timed.
    started = time.process_time()
    totals = [
        {
            name: total(demand[: int(origin), column])
            for column, name in enumerate(header[1:])
        }
        for origin in origins
    ]
    json.dump({"seconds": time.process_time() - started, "totals": totals}, sys.stdout)


if __name__ == "__main__":
    main()
