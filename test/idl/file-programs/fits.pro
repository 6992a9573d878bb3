image = findgen(4, 3, 2) / 2
mkhdr, h, image
sxaddpar, h, 'OBJECT', 'W3', ' The source'
sxaddpar, h, 'RESTFREQ', 1420405751.78d
sxaddpar, h, 'GAIN', 1.5, after='NAXIS3'
sxaddpar, h, 'OBJECT', 'W3OH'
fxaddpar, h, 'GOOD', 'T'
sxaddhist, ['first', 'second'], h
writefits, 'i.fits', image, h
back = readfits('i.fits', g, /silent)
print, size(back), total(back)
print, '<' + sxpar(g, 'object', comment=c) + '>', strtrim(c, 2), sxpar(g, 'NAXIS*'), sxpar(g, 'none', count=n), n
for k = 0, 4 do print, size(sxpar(g, (['GAIN', 'RESTFREQ', 'NAXIS', 'GOOD', 'OBJECT'])[k]), /type)
print, sxpar(g, 'RESTFREQ'), format='(f16.4)'
print, sxpar(g, 'HISTORY'), strmid(g[6], 0, 4), float(fxpar(g, 'GAIN'))
sxdelpar, g, 'GAIN' & sxaddpar, g, 'OBSERVER', 'me' & modfits, 'i.fits', 0, g
print, sxpar(headfits('i.fits'), 'OBSERVER'), sxpar(headfits('i.fits'), 'GAIN')
print, readfits('i.fits', nslice=1, /silent)
writefits, 'u.fits', [0u, 40000u, 65535u]
print, readfits('u.fits', /silent), readfits('u.fits', /silent, /noscale)
mkhdr, h, [1, 2, 3] & sxaddpar, h, 'BSCALE', 0.5 & sxaddpar, h, 'BZERO', 10.
writefits, 's.fits', [1, 2, 3], h
print, readfits('s.fits', h, /silent), sxpar(h, 'O_BSCALE'), mrdfits('s.fits', /dscale, /silent)

rows = replicate({name: '', n: 0L, x: 0d, m: fltarr(2, 3), z: complex(0), u: 0u, ok: 'T'}, 3)
rows.name = ['a', 'bcd', 'ef'] & rows.n = [1, 2, 3] & rows.x = [.5d, 1.5d, 2.5d] & rows.u = [1u, 2u, 50000u]
rows[1].m = findgen(2, 3) & rows[2].z = complex(1, 2) & rows[1].ok = 'F'
mwrfits, rows, 't.fits', /create, logical_cols=[7], /silent
mwrfits, indgen(2, 2), 't.fits', /silent
mwrfits, [{s: 'ab', i: 12, d: 0.125d}, {s: 'c', i: -3, d: 1d10}], 't.fits', /ascii, /silent
t = mrdfits('t.fits', 1, h, /silent)
print, tag_names(t), '<' + t.name + '>', t.n, t.x, t.u, t.ok, t[1].m, t[2].z
t = mrdfits('t.fits', 1, range=[1, 2], /silent) & print, tag_names(t), t.n
print, mrdfits('t.fits', 2, /silent)
t = mrdfits('t.fits', 3, /silent) & print, strtrim(t.s, 2), long(t.i), t.d
t = mrdfits('t.fits', 9, status=status, /silent) & print, status lt 0
ftab_ext, 't.fits', 'n,x', n, x & print, n, x
bytes = readfits('t.fits', h, exten_no=1, /silent) & print, tbget(h, bytes, 'X', [0, 2])
fits_open, 't.fits', block & fits_read, block, data, exten_no=2 & print, long(block.nextend), data & fits_close, block

fxhmake, h, /extend, /initialize & fxwrite, 'b.fits', h
fxbhmake, h, 2, 'LINES', /initialize
fxbaddcol, first, h, 0d, 'FREQ', tunit='Hz' & fxbaddcol, second, h, fltarr(3), 'DATA' & fxbaddcol, third, h, 'xxxx', 'ID'
fxbcreate, unit, 'b.fits', h
for row = 1, 2 do begin
  fxbwrite, unit, row * 1d9, first, row & fxbwrite, unit, findgen(3) + row, second, row & fxbwrite, unit, 'abcd', third, row
endfor
fxbfinish, unit
fxbopen, unit, 'b.fits', 'LINES', h
fxbread, unit, data, 'DATA' & print, data
fxbread, unit, data, 1, 2 & print, data
fxbreadm, unit, ['FREQ', 'ID'], freq, id & print, freq, id
fxbclose, unit

mkhdr, h, fltarr(20, 10)
keys = ['CRVAL1', 'CRVAL2', 'CRPIX1', 'CRPIX2', 'CDELT1', 'CDELT2', 'CROTA2']
values = [0.5d, -30d, 10d, 5d, -0.5d, 0.5d, 20d]
for k = 0, 6 do sxaddpar, h, keys[k], values[k]
sxaddpar, h, 'EQUINOX', 2000.
for k = 0, 3 do begin
  code = (['TAN', 'SIN', 'CAR', 'SFL'])[k]
  sxaddpar, h, 'CTYPE1', 'RA---' + code & sxaddpar, h, 'CTYPE2', 'DEC--' + code
  xyad, h, [0d, 19d], [1d, 8d], ra, dec & adxy, h, 2d, -31d, x, y
  print, ra, dec, x, y, format='(6f13.7)'
endfor
sxaddpar, h, 'CTYPE1', 'RA---TAN' & sxaddpar, h, 'CTYPE2', 'DEC--TAN'
hextract, findgen(20, 10), h, part, g, 2, 4, 1, 2, /silent
print, part, float(sxpar(g, 'CRPIX*'))
t = mrd_struct(['a', 'b'], ['0L', 'fltarr(3)'], 2) & print, size(t.b)
end
