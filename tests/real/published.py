"""The published tables that results are compared with."""

import pandas as pd

COUNTRIES = {
    "BGR": "BG", "CZE": "CZ", "DNK": "DK", "ESP": "ES", "FIN": "FI", "GRC": "EL",
    "HUN": "HU", "ISL": "IS", "ITA": "IT", "JPN": "JP", "PRT": "PT", "SWE": "SE",
}  # fmt: skip


def hmd_table(path):
    """An HMD text file as rows of its keys, sex and value, in the new borders."""
    table = pd.read_csv(path, sep=r"\s+", skiprows=2, dtype=str).rename(columns=str.lower)
    table = table[~table.year.str.endswith("-")].replace(".", None)
    keys = [key for key in ("year", "age", "cohort") if key in table]
    for key in keys:
        table[key] = pd.to_numeric(table[key].str.rstrip("+-")).astype("Int64")
    return table.melt(keys, var_name="sex").astype({"value": float})


def life_expectancy_gaps(warehouse, area, real_data, country):
    """Absolute gaps from the HMD's life expectancy at birth, by year and sex."""
    published = hmd_table(real_data / "published" / country / "E0per.txt")
    ours = warehouse.frame(
        "select year, sex, life_expectancy from life_tables where area = ? and age = 0", area
    )
    both = published.merge(ours, how="left", on=["year", "sex"]).set_index(["year", "sex"])
    return (both.life_expectancy - both.value).abs().sort_index()
