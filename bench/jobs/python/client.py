"""all_bands.py through gbt's Python package. Arguments: the file, and `specutils` or `numpy` for the form of a spectrum."""
import json
import sys

import gbt

file, form = sys.argv[1:]
result = {"tsys": [], "samples": []}
with gbt.Session(file) as s:
    for ifnum in range(5):
        for plnum in range(2):
            s.getps(1, ifnum=ifnum, plnum=plnum)
            samples = s.spectrum().flux.value if form == "specutils" else s.getdata()
            result["tsys"].append(s.eval("!g.s[0].tsys"))
            result["samples"] += samples[8192:24576:64].tolist()
print(json.dumps(result))
