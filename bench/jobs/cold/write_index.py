"""Has dysh write the .index file that the observatory keeps beside a FITS file."""
import sys

from dysh.fits import index_file
from dysh.fits.gbtfitsload import GBTFITSLoad

file = sys.argv[1]
rows = GBTFITSLoad(file).index()
index_file.write_index(index_file.get_index_path(file), index_file.create_index_metadata(), rows)
