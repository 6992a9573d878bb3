for pass = 0, 1 do begin
  b = 0 & s = 0 & same = 0
  restore, (['plain.sav', 'packed.sav'])[pass]
  print, b, i, u, l, q, f, d, c, z, '<' + t + '>', bytes, shorts
  print, size(f), size(z), size(u, /type), tag_names(s), tag_names(s[0].first, /structure_name)
  print, s.name, s[1].more.x, s[0].first.y, *s[1].p, ptr_valid(s[0].p), same eq s[1].p
endfor
restore, 'all.sav'
print, one, two
end
