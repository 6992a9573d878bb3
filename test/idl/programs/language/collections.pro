; Lists and hashes.
pro append, target, value
  target.add, value
end

l = list(1, 'two', [3., 4])
print, n_elements(l), l.count(), l[1], l[2]
same = l
append, same, {a: 5}
print, n_elements(l), (l[3]).a, l[2, 1]
l[2, 0] = 9
doubled = l[2] * 2
print, l[2], doubled
l.add, 'first', 0
l.remove, 2
print, l.remove(0), l->count(), typename(l), isa(l, 'list'), size(l)
print, (l[0:1])[1], n_elements(l[0:1])

peaks = list()
print, n_elements(peaks), fix(peaks.isempty())
for i = 0, 3 do peaks.add, i * 1.5
peaks.add, [1.5, 8], /extract
print, peaks.toarray(), peaks.where(1.5)
help, peaks.toarray(type=5)
print, (list(1, 2.7)).toarray()
foreach peak, peaks[[0, 5]] + list(2), i do print, i, peak

rows = list([1, 2, 3], [4, 5, 6])
print, rows.toarray()
print, rows.toarray(/transpose)
print, rows.toarray(dimension=1)

tsys = hash('xx', 18.5, 'yy', 19.25)
tsys[3] = 'three'
tsys['xx'] += 1
print, tsys['xx'], tsys[3L], n_elements(tsys), fix(tsys.haskey('yy')), fix(tsys.haskey('YY'))
tsys.remove, 3
keys = (tsys.keys()).toarray()
print, keys[sort(keys)], total((tsys.values()).toarray())
sum = 0.
foreach value, tsys, key do sum += value * strlen(key)
print, sum, (tsys.tostruct()).yy
scans = hash(['a', 'b'], [6, 8])
scans['c'] = list(10, 12)
print, scans['b'], scans['c', 1]
holder = {scans: list(4, 5)}
holder.scans.add, 6
print, n_elements(holder.scans), (holder.scans)[2]

; An array may have the name of either.
list = [7, 8, 9]
print, list[1]
end
