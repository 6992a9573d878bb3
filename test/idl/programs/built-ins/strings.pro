; Strings and their routines.
print, 'it''s', "say ""hi""", 'a\nb', "it's", '; not a comment & $'
print, 's'+string(7), string(7L), string(7.), string(7d), string(65b), string([72b,105b]), '|'
print, '['+strtrim('  a b  ')+']', '['+strtrim('  a b  ',1)+']', '['+strtrim('  a b  ',2)+']', strtrim(1.5,2)
print, strtrim([1,22],2)
print, '['+strcompress('  a   b ')+']', strcompress(' a  b ',/remove_all), strcompress(12,/rem)
print, strlowcase(['AB','Cd']), strupcase('aBc1'), strlen('abc'), strlen(['','ab']), strlen(5)
print, strpos('abcabc','c'), strpos('abcabc','c',3), strpos('abcabc','c',/reverse_search), strpos('abc','z'), strpos(['ab','ba'],'a')
print, strmid('abcdef',2), strmid('abcdef',1,3), strmid('abc',5,2)+'|', strmid('abcdef',2,2,/reverse_offset)
print, strmid(['abc','def'],1,1)
print, strmid('abcdef',[0,2,4],2), strmid('abc',-1,2)
print, strsplit(' a bb  c',/extract), strsplit('a,b;c',',;',/extract), strsplit('a bb c'), strsplit('a,,b',',',/extract,/preserve_null)
print, strsplit('a12b3c','[0-9]+',/regex,/extract), n_elements(strsplit('abc',',',/extract))
parts = strsplit('x=1 y=22',' ',length=lengths,count=n) & print, parts, lengths, n
print, strjoin(['a','b','c'],'-'), strjoin(['a','b']), strjoin(strtrim(indgen(3),2),', ')
print, strjoin([['a','b'],['c','d']],'+')
print, strcmp('abc','abd'), strcmp('abc','abd',2), strcmp('ABC','abc',/fold_case), strcmp(['a','b'],'a')
print, strmatch('NGC2415','NGC*'), strmatch(['a1','b2','a22'],'a?'), strmatch('abc','A*',/fold_case), strmatch('b','[a-c]'), strmatch('a.c','a.c')
print, stregex('scan 152 x','[0-9]+'), stregex('scan 152 x','[0-9]+',/extract), stregex(['a1','b'],'[[:digit:]]',/boolean)
print, stregex('ra=12.5','([a-z]+)=(.*)',/subexpr,/extract), stregex('abc','z'), stregex('abc','B',/fold_case,length=n), n
s = 'abcdef' & strput, s, 'XY', 2 & print, s
print, byte('Az'), string(byte('abc')-32b), byte(['ab','c']), string(9b)+'tab'
print, file_basename('/a/b/c.fits'), ' ', file_basename('/a/c.fits','.fits'), ' ', file_dirname('/a/b/c.fits'), ' ', file_dirname('c')
help, string([1,2]), string(1,2), string('a',1.5), string([1,2],format='(I2)'), string([1,2],format='(2I2)')
x = 0 & y = 0. & rest = '' & reads, '12, 3.5 the rest', x, y, rest & help, x, y, rest
row = fltarr(3) & reads, '1 2 3 4', row & print, row
reads, ' 12 3.5', x, y, format='(I3,F4.1)' & print, x, y
end
