; Sums, extremes, filters and fits.
v = [3.,1,4,1,5,9,2,6] & m = reform(v,4,2) & blank = [1., !values.f_nan, 3, 8]
print, total(v), total(fix(v)), total(v,/double), total(m,1), total(m,2), total(v,/cumulative), total(5)
print, total(fix(v),/integer), total([200b,100b],/preserve_type), product(v), total(v gt 3)
print, mean(v), mean([1,2]), stddev(v), variance(v), moment(v), mean(double(v)), mean(m,dimension=2)
print, finite([total(blank), mean(blank)]), total(blank,/nan), mean(blank,/nan), stddev(blank,/nan)
print, median(v), median([1,2,3]), median(blank), median(m,dimension=1), median([1d,2])
print, max(v,i), i, min(v,j), j, max(v,min=low), low, min(fix(v),max=high,subscript_max=k), high, k
print, max(blank,/nan), min(blank,/nan), max(m,p,dimension=1), p, min(m,dimension=2), max(['a','c','b']), max([-5,3],/absolute)
print, smooth(v,3), smooth(v,4), smooth(v,1), smooth(v,3,/edge_truncate), smooth(fix(v),3), smooth(v,3,/edge_wrap)
print, smooth([1.,2,!values.f_nan,4,8],3,/nan)
print, convol(v,[1,2,1]), convol(v,[1,2,3],6), convol(v,[1,2,3],/edge_truncate), convol(v,[1,2,3],/edge_wrap)
print, convol(v,[1,2,3],center=0), convol(fix(v),[1,2,1],4), convol(v,[1.,2,1],/normalize,/edge_truncate)
print, convol([1.,2,!values.f_nan,4,8],[1.,1,1],/nan,/normalize,/edge_truncate)
x = findgen(8)
print, poly(2.,[1,2,3]), poly(x,[1,0.5]), poly(2d,[1.,1,1])
c = poly_fit(double(x),double(v),2,yfit=fit,chisq=chi)
print, c, fit, chi, format='(4F12.6)'
print, linfit(x,v), correlate(x,v), format='(3F10.4)'
print, poly_fit(double(x),double(v),1,measure_errors=x+1d,sigma=errors), errors, format='(4F12.6)'
print, interpol(v,x,[0.5,2.25,-1,8]), interpol(v,x,1.5), interpol([0.,10],5)
print, invert([[2.,1],[4,3]])
print, deriv(v), deriv(x*2,v)
print, fft(v), format='(4F10.5)'
print, abs(fft(v[0:4])), float(fft(fft(v),/inverse)), real_part(fft(fft(v,-1),1)), abs(fft(m)), format='(8F9.4)'
help, fft(v), fft(double(v)), abs(fft(v))
print, julday(1,1,2000), julday(2,29,2024,18,0,0), format='(I0,1X,F12.3)'
caldat, 2460370.25d, month, day, year, hour & print, month, day, year, hour
end
