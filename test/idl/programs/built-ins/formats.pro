; Free and explicit formats.
print
print, 1b, 1, 1L, 1u, 1ul, 1ll, 1., 1d, 'a'
print, findgen(14)
print, indgen(25)
print, 'values', dindgen(6)
print, 1., 2., 3., 4., 5., 6., 7., 'tail'
print, indgen(2,2,2)
print, {a:1, b:'x', c:2.5}
print, 'ab', 12, 1.5, 2.25, format='(A-8,I4.4,2F7.2,1X,"K")'
print, 'abcdef', 'ab', 'ab', format='(A3,"|",A5,"|",A,"|")'
print, 5, -5, 5, 5, 5, format='(I0,1X,I0,1X,I03,1X,I-4,"|",I+4)'
print, 12345, 1234.5, -1.5, format='(I3,1X,F5.2,1X,F3.1)'
print, 2.7, -2.7, 3, '42', format='(2I4,F6.1,I4)'
print, 0.125, 0.375, 2.5, 1.005d, format='(F5.2,F5.2,F5.0,F6.2)'
print, 1234.5678, 1234.5678, 1e-10, 0., format='(E12.4,e12.3,E10.2,E10.2)'
print, 1234.5678, 0.00001234, 100., 1e10, format='(4G12.4)'
print, 1.5, 1.5d, 7, 7L, format='(F,F,I,I)'
print, 1.5, 1.5d, format='(E,G)'
print, !pi, -!dpi, 1e10, format='(F0.3,1X,F0.10,1X,F0.1)'
print, 1.5, -1.5, 1.5, 1.5, format='(F07.2,1X,F07.2,1X,F+6.2,1X,F-7.2,"|")'
print, 1420405751.786d, format='(D20.3)'
print, 255, 255, 8, 5, format='(Z4,z4,O4,B6)'
print, indgen(7), format='(3I3)'
print, indgen(5), format='("row",2I3)'
print, indgen(7), format='(I2,":",2(I3,","))'
print, 1, 2.5, 2, 3.5, format='(2(I2,F5.1,2X))'
print, 1, 2, format='(I2,/,I2)'
print, [1,2,3], format='(3(I0,:,", "))'
print, 'no newline', format='(A,$)'
print, ' here', format='($,A)'
print
print, format='("only text")'
print, 7, format="('quoted ',I0)"
print, 3.14159, 42, 'hi', format='(%"%6.2f and %d, %s")'
print, 42, 42, 'a', 255, format='(%"%5d|%05d|%-4s|%X|100%%")'
print, 1234.5, 1, format='(%"%10.3e\n%d")'
print, {a:1, b:2.5, c:'x'}, complex(1,2), format='(I2,F5.1,A2,2F5.1)'
print, !values.f_nan, !values.f_infinity, format='(2F8.2)'
print, 'scan'+string(7,format='(I03)')+'.fits', string(2.5,'(F4.1)'), string(format='(A,I2)','x',3)
end
