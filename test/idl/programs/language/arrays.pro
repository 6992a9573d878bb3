; Subscripts, concatenation and shapes.
a = indgen(10)*10
print, a[2:4], a[7:*], a[*], a[0:8:2], a[-1], a[-3:-1], a[2.9]
print, a[[1,3,3]], a[[-5,99]], a[[[0,1],[2,3]]], a(2), a(1:2), (a*2)[3], a[0:*:4]
help, a[3], a[3:3], a[[3]], a[[[0,1],[2,3]]]
b = a & b[0] = 99 & print, a[0], b[0]
b[1:3] = 7 & b[[8,9]] = [1,2] & b[4] = [5,6] & b[6] = 3.9 & b(7) = '12' & print, b
b[*] = 0 & b[0:8:4] = [1,2,3] & b[2] += 5 & b[[0,4]] *= 2 & b[9]++ & print, b
b = indgen(5) & b[[4,3,2,1,0]] = b + 0 & print, b
b[1:*] = b[0:3] & print, b
x = 5 & print, x[0], x[[0,0]] & x[0] = 6.5 & help, x
print, [1,2,3] + [10,20], [1,2,3]*2, [5,6] + [1,2,3], 10 - [1,2], [1,2]/[2.,4.]
help, [1,2L], [1,2.], [1b,2d], [a,a], [[a],[a]], [[[a]],[[a]]], [a,1], [1]
m = indgen(4,3) & columns = [0,3] & rows = [0,2]
print, m, m[1,2], m[5], m[*,1], m[1,*], m[1:2,1:2], m[columns,rows], m[columns,*], m[columns,1]
help, m[*,1], m[1,*], m[*,*], m[*], m[1:2,0:0], m[1,1,0], m+[1,2], fltarr(3,1), fltarr(1,3)
m[*,0] = -1 & m[3,*] = [7,8,9] & m[0,1] = [50,60] & m[1:2,2] = 0 & print, m
m[1,1] = [[1,2],[3,4]] & print, m
print, [m, m], [[m], [m[*,0]]]
c = indgen(2,3,2) & print, c[1,*,*], c[*,1,1], total(c,2) & help, c[*,1,*]
grown = [0.] & for i = 1, 3 do grown = [grown, i] & print, grown[1:*]
print, where(a gt 60, n), n, where(a lt 0, n), n
w = where(a mod 20, n, complement=rest, ncomplement=nrest) & print, w, n, rest, nrest
print, where(['a','','b']), where([0.,0.5])
print, where(1)
v = [3,1,4,1,5,9,2,6]
print, v[sort(v)], sort([3.5,-1,2]), sort(['b','C','a']), uniq([1,1,2,3,3]), v[uniq(v, sort(v))], uniq([7,7])
print, reverse(v), reverse(m), reverse(m,2), shift(v,2), shift(v,-1), shift(m,1,1), shift(m,1)
print, transpose(m), transpose([1,2]), reform(v,4,2) & help, reform(m[1,*]), transpose(c,[2,0,1]), reform(v,[2,2,2])
print, rebin(v,4), rebin(float(v),2), rebin([0.,4],8), rebin([1,2],2,3), rebin(v,4,/sample), rebin(findgen(4,2),2,1)
print, size(5), size(v), size(m), size('a'), size(nothing), size(c,/dimensions), size(5,/dimensions)
print, size(m,/n_dimensions), size(m,/n_elements), size(1d,/type), size(nothing,/type), size(1b,/tname)
print, bytarr(2), intarr(2), lonarr(2), fltarr(2), dblarr(2), strarr(2)+'x', bindgen(2), lindgen(2), dindgen(2), sindgen(2)
print, indgen(3,/float), indgen(3,start=5), findgen(3,increment=0.5), replicate(2.5,2,2), replicate('a',2), identity(2)
help, make_array(3), make_array(2,3,/long), make_array(2,value='a'), make_array(dimension=[2,2],type=5), make_array(size=size(m))
print, make_array(3,/index,/integer), make_array(2,value=3,/double), fltarr(2.9)
print, array_equal(v,v), array_equal(v,1), array_equal([2,2],2), array_equal([1,2],[1,2,3])
print, value_locate([0,10,20],[-1,0,15,25]), value_locate([20.,10,0],[25,15,-1]), array_indices(m,[5,11])
print, histogram(v), histogram(v,binsize=3,min=0,locations=edges), edges
print, histogram([0.1,0.6,0.7,2.],min=0,max=1,binsize=0.5,reverse_indices=r), r, histogram(findgen(10),nbins=4)
end
