; Less common routines of IDL, and forms that old library code uses.
print, strtrim(89b, 2), strlen(byte('four')), strupcase(byte('abc')), strmid(byte('abc'), 1)
for direction = 0, 7 do print, rotate(indgen(3, 2), direction)
print, rotate([1, 2, 3], 2)
print, interpolate([1., 4, 9], [-1, 0.5, 1.25, 2, 7])
print, interpolate([1d, 4, 9], [-1, 0.5, 7], missing=-5)
print, gamma([0.5d, 5, -1.5, 20.25])
print, lngamma([0.1d, 1.5, 3.5, 200])
single = machar()
twice = machar(/double)
print, single.eps, single.epsneg, single.xmin, single.xmax, single.it, single.maxexp
print, twice.eps, twice.epsneg, twice.xmin, twice.xmax, twice.it, twice.minexp
all = moment([1d, 2, 4, 9], mean=centre, variance=spread)
print, centre, spread
case 2 of
  1: begin & print, 'one' & endcase
  2: begin
    print, 'two'
  endcase
endcase
end
