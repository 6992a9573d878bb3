; Literals, promotion, wrapping and conversion.
help, 5, 5L, 5., 5e3, 5d, 5d3, 5b, 5u, 5ul, 5ll, 5ull, 40000, 3000000000, .5, 1.e-3, 1.5D-2
help, 'FF'x, 'ff'xb, '17'o, 'FFFF'xl
print, 7/2, -7/2, 7/(-2), 7./2, 7/2d, 7L/2, 1/3*3., 1/3.*3
print, 7 mod 3, -7 mod 3, 7 mod (-3), 7.5 mod 2, -7.5d mod 2
print, 300*300, 300L*300, 32767+1, 255b+1b, 255b+1, 0u-1u, 2147483647L+1, 65536L*65536L
print, 123456789L*987654321L, 100000ll*100000ll, 0ul-1ul
print, 2^10, 2^15, 2L^31, 2^(-1), 2.^(-1), 2^0.5, 2^3^2, -2^2, (-2)^3, 0^0
print, 16777216.+1, 16777216d + 1, 0.1+0.2, 0.1d + 0.2d, 0.1+0.2d, 1e38*10, 1e-45
print, 16777217L + 0., 16777217L eq 16777216., 0.1 eq 0.1d
print, !pi, !dpi, !dtor, !radeg, !pi*1d
print, 1e5, 1e6, 123456.7, 1234567., 0.0001, 0.00001, 999999.5, 1d7, 1d8, 1d-300, -0.5, 0.
print, round(2.5), round(-2.5), round(2.4999), floor(-2.5), ceil(-2.5), round([0.5,1.5,-0.5])
print, fix(2.9), fix(-2.9), long(2.9d), fix(40000.), fix(40000L), byte(300), byte(-1), uint(-1), ulong(-1)
print, fix('12'), fix(' 12.9 '), long('1000'), float('1.5d2'), double('0.1'), float('-.5e-1'), fix('')
print, '4'+1, 1+'4', '4.5'+1., '10' gt 9, '10' gt '9', '4'+'1'
help, 1b+1b, 1b+1, 1+1L, 1L+1., 1.+1d, 1u+1L, 1ll+1., 1 eq 1., 1+1u, 1u+1
help, fix(3.7, type=3), fix(3, type=5), fix(3, type=7), float([1,2]), -(1b), abs(-3L)
print, 1./0, -1./0, 1d/0, finite([1., !values.f_nan, !values.f_infinity])
print, finite([1., !values.f_nan, !values.f_infinity], /nan), finite(!values.d_infinity, /infinity)
print, sqrt(2), sqrt(2d), exp(1), alog(10), alog10(1000), sin(!pi/6), cos(0), tan(1d)
print, asin(0.5), acos(0.5), atan(1.), atan(1., -1.), atan([1,-1], -1d), sinh(1), cosh(1), tanh(1)
print, erf(0.5), erf(-3d), erfc(4d), erfc(0.1d), factorial(10)
print, ishft(1, 4), ishft(256L, -3)
z = complex(1, 2)
print, z*z, z+1, z/complex(0,1), conj(z), abs(z), imaginary(z), real_part(z), float(z)
print, sqrt(complex(-4,0)), exp(complex(0,1)), z^2, atan(z, /phase), z eq z
help, z*1d, z*[1,2], dcomplex(1,2)
end
