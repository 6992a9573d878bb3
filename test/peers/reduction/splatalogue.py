"""For each [formula, MHz], the km/s to the nearest line of that species in the Splatalogue database that CASA ships."""
import importlib.util
import json
import pathlib
import sqlite3
import sys

folder = pathlib.Path(importlib.util.find_spec("casadata").origin).parent
database = sqlite3.connect(f"file:{folder}/__data__/ephemerides/splatalogue.db?mode=ro&immutable=1", uri=True)
rows = database.execute("select s_name_noparens, orderedfreq from main join species using (species_id)")
by_species = {}
for name, mhz in rows:
    by_species.setdefault(name.partition(" ")[0], []).append(mhz)

print(json.dumps([299792.458 * min(abs(other / mhz - 1) for other in by_species[name]) for name, mhz in json.load(sys.stdin)]))
