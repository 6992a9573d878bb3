import fs from "node:fs";
import path from "node:path";
import { assertClose } from "../../support/assertions";

export const SET_UP = fs.readFileSync(path.join(__dirname, "set-up.pro"), "utf8");

const FIT = "perror=e, bestnorm=b, dof=d, covar=c, npegged=n, yfit=f, /quiet";
const SITE = "lat=38.43312d, lon=-79.83983d, altitude=824.6d";

/**
 * Statements, the expressions to compare after them (parted by semicolons), and the tolerance as a fraction of each
 * value's largest element. Positions are held to about 1″, since the library's own series are shorter than ours.
 */
// prettier-ignore
export const CASES = [
  [`p = mpfitfun('bell', x, y, err, start, ${FIT})`, "p; e; b; d; c; n; f[18:20]", 1e-5],
  [`p = mpfitfun('bell', float(x), float(y), float(err), float(start), ${FIT})`, "p; e; b", 2e-3],
  [`p = mpfitfun('bell', x, y + 1, 0, start, weights=x, functargs={floor: 1}, ${FIT})`, "p; e; b; d", 1e-5],
  [`r = rules(3) & r[1].fixed = 1 & r.value = start & p = mpfitfun('bell', x, y, err, parinfo=r, ${FIT})`, "p; e; b; d; c", 1e-4],
  [`r = rules(3) & r[0].limited = [0, 1] & r[0].limits = [0, 2.5] & p = mpfitfun('bell', x, y, err, start, parinfo=r, ${FIT})`, "p; e; b; d; n", 1e-5],
  [`r = rules(3) & r[0].limited = 1 & r[0].limits = [2, 9] & r[1].mpmaxstep = 0.1 & r[2].step = 1d-7 & p = mpfitfun('bell', x, y, err, start, parinfo=r, ${FIT})`, "p; e; n", 1e-5],
  [`r = rules(3) & r[2].tied = 'P(0) / 2' & p = mpfitfun('bell', x, y, err, start, parinfo=r, ${FIT})`, "p; e; b; d", 1e-4],
  [`z = y & z[7] = !values.d_nan & p = mpfitfun('bell', x, z, err, start, /nan, ${FIT})`, "p; e; b; d", 1e-5],
  ["p = mpfit('misfit', start, functargs={x: x, y: y}, perror=e, nfree=n, /quiet)", "p; e; n", 1e-5],
  [`p = mpfitexpr('p[0] + p[1] * sin(x)', x, y, err, [1d, 1d], ${FIT})`, "p; e; b", 1e-5],
  [`p = mpfit2dfun('plane', x, cos(x), y, err, start, ${FIT})`, "p; e; b", 1e-5],
  ["p = start & f = mpcurvefit(x, y, 1 / err^2, p, e, function_name='bell_with_slopes', chisq=b, yerror=s, /quiet)", "p; e; b; s; f[18:20]", 1e-5],
  ["f = mpfitpeak(x, y + 1, p, error=err, sigma=e, chisq=b, yerror=s)", "p; e; b; s; f[18:20]", 1e-5],
  ["f = mpfitpeak(x, x / 9 - y, p, nterms=5, /lorentzian, /negative)", "p", 1e-4],
  ["f = mpfitpeak(x, 3 / (1 + (x - 5)^2)^2 + noise / 9, p, /moffat)", "p", 1e-4],
  ["z = 1 + bell(x, [3d, 4, 1]) # bell(x[0:30], [1d, 3, 0.6]) + 0.1 * noise # noise[0:30] & f = mpfit2dpeak(z, p, x, x[0:30])", "p; f[16, 12]", 1e-5],
  ["p = robust_poly_fit(x, line, 2, f, s, /double)", "p; f[0:2]; s", 1e-6],
  ["p = robust_linefit(x, line, f, s, e)", "double(p); s; double(e)", 1e-5],
  ["fitexy, x, 2 + x / 2 + noise, a, b, e, c, x_sigma=err, y_sigma=err", "double([a, b]); double(c)", 1e-3],
  ["resistant_mean, line - x / 2, 3, m, s, n, goodvec=g", "m; s; n; g", 1e-9],
  ["resistant_mean, image, 2, m, s, n, dimension=2", "m; s; n", 1e-9],
  ["m = biweight_mean(line - x / 2, s, w)", "m; s; w", 1e-6],
  ["meanclip, line - x / 2, m, s, subs=g", "m; s; g", 1e-9],
  ["", "medsmooth(y, 7); meanabsdev(y); gaussian(x[0:3], [2d, 1, 0.5, 1], /double); planck([2000d, 5000], 6000d); nint([-2.5, 3.4]); nint(1e5)", 1e-7],
  ["linterp, x, y, [-1, 2.1d, 5.3, 20], a & quadterp, x, y, [0.1d, 5.3, 9.9, 20], b, missing=-9 & tabinv, reverse(x), [2.1d, 11], c", "a; b; c", 1e-7],
  ["match2, [3, 5, 5, 9], [9, 1, 3], a, b", "a; b", 0],
  ["srcor, [1., 1.1, 5, 9], [1., 1, 5, 9], [5.1, 1.2], [5., 1], 0.5, a, b, option=1, /silent", "a; b", 0],
  [`eq2hor, [120d, 200], [30d, -10], jd, a, b, c, ${SITE}`, "a; b; c", 5e-6],
  [`eq2hor, 120d, 30d, jd, a, b, ${SITE}, refract_=0, aberration_=0, nutate_=0, /ws`, "[a, b]", 2e-6],
  [`hor2eq, [40d, 12], [100d, 250], jd, a, b, c, ${SITE}`, "a; b; c", 1e-5],
  ["hadec2altaz, [10d, 300], [20d, -5], 38d, a, b & altaz2hadec, a, b, 38d, c, d", "a; b; c; d", 1e-9],
  ["nutate, jd, a, b", "[a, b]; co_refract([1d, 20], altitude=800.); co_refract(5d, /to_observed, pressure=900., temperature=270.)", 1e-4],
  ["co_aberration, jd, 120d, 30d, a, b & co_nutate, jd, 120d, 30d, c, d", "[a, b, c, d]", 2e-3],
  ["a = [120d, 359.9] & b = [30d, -70] & precess, a, b, 1975, 2030", "a; b; premat(1975d, 2030d); premat(1950d, 1900d, /fk4)", 1e-7],
  ["bprecess, [120d, 3], [30d, -70], a, b & jprecess, [120d, 3], [30d, -70], c, d", "a; b; c; d", 3e-6],
  ["a = dblarr(6) & b = a & for i = 0, 5 do begin & euler, 120d, 30d, c, d, i + 1 & a[i] = c & b[i] = d & endfor & euler, 120d, 30d, c, d, 5, /fk4", "a; b; [c, d]", 2e-6],
  ["gcirc, 1, 8d, 30d, [8.1d, 20], [31d, -5], a & posang, 1, 8d, 30d, 7.9d, 29d, b & c = [-10d, 725] & cirrange, c", "a; b; c", 1e-9],
  ["radec, [123.456d, -3], [-0.5123d, 45.678], a, b, c, d, e, f", "a; b; c; d; e; f; tenv([-1, 2], [30, 15], [36., 0])", 1e-9],
  ["get_coords, a, instring='17 00 45.2 -0 4 32.4'", "a", 1e-7],
  ["baryvel, jd, 2000, a, b & baryvel, jd, 0, c, d", "a; b; d", 4e-5],
  ["", "helio_jd(jd - 2400000, 120d, 30d, /time_diff)", 2e-4],
  ["sunpos, jd, a, b, c, d", "[a, b, c, d]", 1e-5],
  ["moonpos, jd, a, b, c, d, e", "[a, b, d, e]; c", 1e-6],
  ["jdcnv, 2024, [2, 12], 29, 5.5d, a & daycnv, a, b, c, d, e & juldate, [2024, 2, 10, 5, 30], f", "a - jd; b; c; d; e; f", 1e-9],
  ["ct2lst, a, -79.8d, 0, jd & ct2lst, b, -79.8d, -5, 15.5d, 30, 7, 2008 & ydn2md, 2024, 61, c, d", "a; b; c; long(d); ymd2dn(2024, 3, 1)", 1e-8],
  ["", "date_conv('2024-02-10T05:30:12.5', 'S'); date_conv(jd, 'F'); date_conv(' 3-MAR-2021', 'F'); date_conv('2024-02-10T05:30:12.5', 'V'); date_conv([2024, 41, 5, 30, 0], 'M'); date_conv(jd); month_cnv([1, 12], /short); month_cnv('feb')", 1e-12],
  ["", "double(lumdist([0.01d, 2], /silent)); double(lumdist(1d, h0=50, omega_m=0.3, lambda0=0, /silent)); double(lumdist(1d, q0=-0.5, lambda0=0.8, /silent)); galage(1d, 20d, /silent)", 1e-5],
  ["a = !null & foreach name, ['kpno', 'ctio', 'eso', 'lick', 'keck', 'palomar', 'apo'] do begin & observatory, name, c & a = [a, c.longitude, c.latitude, c.altitude / 100, c.tz] & endforeach", "a", 1e-6],
  ["a = valid_num(['1.5d3', 'x', ' -2 ', '1e'], b) & c = strnumber('2.5', d)", "a; b; c; d; valid_num('1.5', /integer); strnumber('abc')", 0],
  ["a = '  one,two,3' & b = gettok(a, ',') & fdecomp, '/data/run.1/a.b.fits', c, d, e, f", "a; b; d; e; f; repchr('a:b', ':', '-'); strn(12); strn(1.5, format='(f6.2)'); strn(7, length=3, padchar='0')", 0],
  ["a = {one: 1, two: {three: 3.}} & b = tag_exist(a, 'Two', index=c) & d = {one: 0., four: 4} & copy_struct, a, d", "b; c; tag_exist(a, 'three'); tag_exist(a, 'three', /top_level); d.one", 0],
  ["", "hanning(5); hanning(3, 4, alpha=0.54); a_correlate(y, [-2, 0, 3]); c_correlate(y, line, [-2, 0, 3]); c_correlate(y, line, [1, 2], /covariance)", 1e-6],
  ["a = spl_init(x, y) & b = spl_init(x, y, yp0=1d, ypn_1=0d)", "a; b; spl_interp(x, y, a, [0.1d, 5.1])", 1e-6],
  ["", "interpolate(image, [0.5d, 3.2], [1.5d, 2.1], /double); interpolate(image, [0.5d, 3.2], [1.5d, 2, 3], /grid, /double); interpolate(image, [1.5d, 2], /double); interpolate(y, [4.3d, 20.5], cubic=-0.5, /double); congrid(image, 4, 3, /interp, /minus_one)", 1e-6],
  ["", "convol(image, square); convol(image, square, 2, /edge_truncate); convol(image, square, /edge_wrap); convol(image, square, /edge_zero); (median(image, 3))[1:4, 1:3]", 1e-7],
  ["", "hist_2d([0, 1, 1, 3], [2, 0, 0, 1]); hist_2d(x, y, bin1=4, bin2=2, min2=-1, max2=4)", 0],
  ["", "invert(square); (determ(square))[0]; trace(square); norm(y); norm(square); crossp([1, 2, 3], [4, 5, 7])", 1e-9],
  ["sixlin, x, line, a, b, c, d", "a; b; c; d[[0, 1, 2, 3, 5]]", 1e-5],
  [`p = mpfitfun('bell', x, y, err, reform(start, 1, 3), ${FIT})`, "p", 1e-5],
];

export const PROGRAM = [
  SET_UP,
  ...CASES.flatMap(([statements, expressions], index) => [
    statements,
    ...expressions.split("; ").map((expression, k) => `show, '${index}.${k}', ${expression}`),
  ]),
  "end\n",
].join("\n");

/** What `show` printed: the type and shape, and the values, by label. */
export function shownValues(printed) {
  const rows = printed.split("\n").map((line) => line.split(" | "));
  return new Map(rows.filter((row) => row.length === 3).map(([label, kind, text]) => [label, { kind, text }]));
}

/** Each result that PROGRAM shows. */
export const RESULTS = CASES.flatMap(([statements, expressions, tolerance], index) =>
  expressions.split("; ").map((expression, k) => ({
    label: `${index}.${k}`,
    title: `${expression} after ${statements || "the set-up"}`,
    tolerance,
  })),
);

const numbersIn = (text) => text.split(" ").map(Number);

export function assertAgree(ours, { kind, text }, tolerance) {
  if (kind.startsWith("STRING")) return expect(ours).toEqual({ kind, text });
  const largest = Math.max(...numbersIn(text).filter(Number.isFinite).map(Math.abs));
  assertClose(numbersIn(ours.text), numbersIn(text), tolerance * largest);
  expect(ours.kind).toBe(kind);
}
