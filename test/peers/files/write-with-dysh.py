"""Has dysh calibrate a file and write it in each of its ways. Prints what dysh holds of the averaged spectrum."""
import json
import os
import sys

from dysh.fits.gbtfitsload import GBTFITSLoad

os.chdir(json.load(sys.stdin)["folder"])
data = GBTFITSLoad("raw.fits")
data.flag_channel([[10, 12]])
data.apply_flags()
data.write("rows.fits")

which = {"scan": 1, "ifnum": 0, "plnum": 0, "fdnum": 0}
data.gettp(**which).write("counts.fits")
data.getps(**which, units="ta*", zenith_opacity=0.01).write("corrected.fits")
block = data.getps(**which)
block.write("integrations.fits")
spectrum = block.timeaverage().smooth("box", 4)
spectrum.write("average.fits", format="sdfits")

print(json.dumps({
    "sample": float(spectrum.flux.value[30]),
    "frequencyHz": float(spectrum.spectral_axis.to("Hz").value[30]),
    "nchan": len(spectrum.flux),
    "tsys": float(spectrum.meta["TSYS"]),
    "exposure": float(spectrum.meta["EXPOSURE"]),
}))
