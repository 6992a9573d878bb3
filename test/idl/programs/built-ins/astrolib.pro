; The helpers of the astronomy library, which GDL takes from that library itself.
scans = [10, 11, 12, 13]
names = ['a', 'b', 'c', 'd']
remove, [3, 0], scans, names
print, scans
print, names
remove, 0, scans
help, scans
match, [7, 3, 9, 5], [5, 1, 7], in_a, in_b, count=n
print, n, in_a
print, in_b
match, ['M31', 'M33'], ['M33', 'M1', 'M31'], in_a, in_b
print, in_b
match, [1.5, 2.5], [3.5, 4.5], in_a, in_b, count=n
print, n, in_a[0], in_b[0]
source = 'NGC [24] 15'
remchar, source, ' '
print, source
noise = [0.3, -0.1, 0.2, 25, -0.4, 0.1, 0, -0.2, 0.5, -0.3, 0.7, 0.15]
print, robust_sigma([1., 1, 1, 1, 2]), format='(F9.5)'
print, tsum(noise), tsum(findgen(12)^2, noise), tsum(findgen(12), noise, 1, 2), format='(3F9.3)'
print, ten(12, 30, 36), ten([-1, 30]), ten(0, -30, 0), ten('-00:30:36'), ten('12 30')
print, sixty(10.1)
print, sixty(-0.51d)
print, sixty(-12.5d, /trailsign)
print, adstring(114.2375d, 35.241944d)
print, adstring([30.42, -0.23], 2)
print, adstring(14.9999999d, -5.5d, 0)
print, adstring(-12.51)
print, adstring([10d, 200d], [-45.5d, 7.25d]), format='(A)'
glactc, 7.615833d, 35.241944d, 2000, l, b, 1
print, l, b, format='(2F9.3)'
glactc, ra, dec, 1975, [10d, 250d], [-5d, 60d], 2, /degree
print, ra, dec, format='(4F9.3)'
glactc, 83.25d, 22d, 1950, l, b, 1, /degree, /fk4
print, l, b, format='(2F9.3)'
forprint, [1, 2, 3], ['a', 'b', 'c'], format='I3,1X,A', textout='rows.txt', comment='# two', startline=2, /silent
spawn, 'cat rows.txt', lines
print, lines, format='(A)'
file_delete, 'rows.txt'
end
