// Routines that GDL lacks or has otherwise. Values with many digits are scipy's, and the rest follow by hand.
import { assertClose, assertUserError } from "../../support/assertions";
import { createGuideSession } from "../../support/guide";
import { SET_UP } from "./gdl-cases";

let session;
beforeEach(() => {
  session = createGuideSession();
  session.runScript(`${SET_UP}\nend\n`);
});

const valuesOf = (expression) =>
  session.run(`print, double(${expression}), format='(e25.16)'`).trim().split(/\s+/).map(Number);

function warningsOf(statement) {
  const warn = jest.spyOn(session.workspace.console, "warn");
  session.run(statement);
  return warn.mock.calls.join("\n");
}

const BELL_FIT = [3.054940158, 4.987201396, 0.9918932446, 0.06898842216, 0.02603535742, 0.02574939309];
const BELL = "function_name='bell_with_slopes'";

// prettier-ignore
test.each([
  ["beselj", 0, [0.9975015621, -0.2600519549, 0.0476893108, 0.007366890584, -0.03329855488]],
  ["beselj", 2.5, [0.000168088719, 0.4127100322, 0.07242267383, -0.08751431141, 0.04606328299]],
  ["beselj", 20, [3.919437721e-45, 1.227594674e-15, 0.0002512132702, 0.1277939336, -0.006481151689]],
  ["besely", 0, [-1.534238651, 0.37685001, -0.2252373126, 0.1259364171, -0.03183188973]],
  ["besely", 2.5, [-758.2044715, -0.3690407301, 0.2212122794, -0.09103096788, -0.0005573200364]],
  ["besely", 20, [-4.06070842e42, -1.311354004e13, -79.3496974, 0.04516182057, -0.04565948985]],
  ["beseli", 2.5, [0.0001683290173, 1.515339447, 14448.19892, 1.376196708e16, 4.429389038e128]],
  ["beselk", 0, [2.427069025, 0.03473950439, 2.200825397e-6, 8.3928611e-19, 3.723694855e-132]],
  ["beselk", 20, [6.376867527e42, 1.625464395e13, 2.729958338, 1.07030238e-16, 7.242973423e-132]],
])("%s of order %d", (name, order, expected) => {
  const ratios = valuesOf(`${name}([0.1d, 3, 12, 40, 300], ${order})`).map((value, i) => value / expected[i]);
  assertClose(ratios, [1, 1, 1, 1, 1], 1e-9);
});

// prettier-ignore
test.each([
  ["[gauss_pdf(1.3d), gauss_cvf(0.025d), chisqr_pdf(7d, 4), chisqr_cvf(0.01d, 30)]", "", [0.9031995154, 1.959963985, 0.8641117746, 50.89218131], 1e-8],
  ["[t_pdf(-1.5d, 6), t_cvf(0.025d, 5), f_pdf(2d, 3, 9), f_cvf(0.05d, 3, 9)]", "", [0.09214036807, 2.570581836, 0.8153926816, 3.862548358], 1e-8],
  ["[igamma([2.5d, 50], [1, 60]), ibeta(2, 3.5, 0.8d), beta(2, 3.5d), legendre(0.3d, [5, 3], [2, -1])]", "", [0.1508549639, 0.9155933189, 0.9864047067, 0.06349206349, -10.462725, -0.0655833201], 1e-8],
  ["[p, e, b, s]", `p = start & f = curvefit(x, y, 1 / err^2, p, e, ${BELL}, chisq=b, status=s)`, [...BELL_FIT, 0.2654048381, 0], 2e-6],
  ["[p, e]", `p = float(start) & f = curvefit(float(x), float(y), 1 / err^2, p, e, ${BELL}, /noderivative)`, BELL_FIT, 1e-3],
  ["[p, e]", `p = start & f = curvefit(x, y, none, p, e, ${BELL})`, [3.053545513, 4.987239148, 0.9927999257, 0.03383558913, 0.01270282927, 0.01270282917], 2e-6],
  ["[p, e[1]]", `p = [2d, 5, 2] & f = curvefit(x, bell(x, [3d, 5, 1]), x, p, e, ${BELL}, fita=[1, 0, 1])`, [3, 5, 1, 0], 1e-8],
  ["[p, e, c]", "p = start & f = lmfit(x, y, p, function_name='bell_at', measure_errors=err, sigma=e, convergence=c)", [...BELL_FIT, 1], 2e-6],
  ["p - [0, 1420, 0]", "v = 1420 + findgen(99) / 100 & p = mpfitfun('bell', v, bell(v, [3, 1420.4, 0.05]), 1, [2, 1420.37, 0.08], /quiet)", [3, 0.4, 0.05], 2e-3],
  ["[p, e]", "p = svdfit(x, line, 3, sigma=e)", [2.622610278, 0.2591439963, 0.02306535888, 0.683367619, 0.3161428906, 0.03056447217], 1e-8],
  ["[p, e]", "p = svdfit(x, line, 3, sigma=e, measure_errors=err)", [2.783960311, 0.1552910813, 0.03367023422, 0.05006079141, 0.02737173795, 0.00290563264], 1e-8],
  ["[svdfit(x, 1 + 2 * cos(x), 3, function_name='waves'), svdfit(x, 3 * x^2, 3, /legendre)]", "", [1, 0, 2, 1, 0, 2], 1e-10],
  ["[c, p[*], e]", "p = regress(transpose([[x], [x^2]]), line, const=c, sigma=e)", [2.622610278, 0.2591439963, 0.02306535888, 0.3161428906, 0.03056447217], 1e-8],
  ["[p, d]", "p = ladfit(x, line, absdev=d)", [2.038351499, 0.4902853212, 0.4480973993], 1e-8],
  ["[a, b, e]", "fitexy, x, 2 + x / 2 + noise, a, b, e, x_sigma=err, y_sigma=err", [2.035411168, 0.4933760427, 0.04086077877, 0.008584535236], 1e-5],
  ["k", "f = sfit(1 + (2 + dindgen(4)) # (3 * dindgen(5)), 1, kx=k)", [1, 6, 0, 3], 1e-10],
  ["p", "f = gauss2dfit(1 + bell(x, [3d, 4, 1]) # bell(x, [1d, 3, 0.6]), p, x, x)", [1, 3, 1, 0.6, 4, 3, 0], 1e-7],
  ["[p, v[0]]", "p = amoeba(1d-13, function_name='valley', p0=[-1d, 2], scale=1, function_value=v)", [1, 1, 1], 1e-5],
  ["[qromb('damped', 0, !dpi), qromo('damped', 0d, /midexp), fx_root([2.8d, 3, 3.5], 'damped', tol=1d-10)]", "", [(1 + Math.exp(-Math.PI)) / 2, 0.5, Math.PI], 1e-10],
  ["newton([1d, 2], 'circle_and_line')", "", [3, 4], 1e-9],
  ["digital_filter(0.2d, 0.5d, 50, 3)", "", [-0.01131914639, -0.05579414204, 0.1044072921, 0.3, 0.1044072921, -0.05579414204, -0.01131914639], 1e-9],
  ["r_correlate([1d, 2, 2, 4, 5, 7], [2, 1, 4, 4, 9, 6])", "", [0.8088235294, 0.0513290632], 1e-9],
  ["[spline(x, x^2, [0.1d, 5.1], 0), spline([0d, 1, 2], [0d, 1, 0], 0.5d, 1d6)]", "", [0.01, 26.01, 0.5], 1e-6],
  ["(gauss_smooth(image, 1, /edge_truncate))[[0, 8, 29]]", "", [-0.1223237009, -0.06635966369, -0.3929804439], 1e-9],
  ["convol([1., 2, 4], [1., 1, 1], /edge_mirror)", "", [4, 7, 10], 0],
  ["[congrid([1, 2, 3, 4], 2), bilinear([[0., 1], [2, 3]], [0.5], [0.25])]", "", [1, 3, 1], 0],
  ["label_region([1, 1, 0, 5, 5, 0, 1, 1])", "", [0, 1, 0, 2, 2, 0, 3, 0], 0],
  ["[max(label_region(identity(5))), max(label_region(identity(5), /all_neighbors))]", "", [3, 1], 0],
  ["[dilate([0, 0, 1, 0, 0], [0, 1, 1]), erode([1, 1, 1, 1, 0], [1, 1, 1])]", "", [0, 0, 1, 1, 0, 0, 1, 1, 0, 0], 0],
  ["[w, svsol(u, w, v, [12, 13, 29])]", "svdc, square, w, u, v", [9.964760862, 6.280744007, 1.50193065, 1, 2, 3], 1e-9],
  ["[la_linear_equation(square, b), cramer(square, b), lusol(a, i, b)]", "b = [12, 13, 29] & a = square & ludc, a, i", [1, 2, 3, 1, 2, 3, 1, 2, 3], 1e-12],
  ["[cholsol(a, d, [8, 8]), eigenql([[2d, 1], [1, 2]])]", "a = [[4d, 2], [2, 3]] & choldc, a, d", [1, 2, 3, 1], 1e-12],
  ["[sphdist(0, 45d, 90, 45, /degrees), a, b]", "stringad, '8 00 00 -0 30 00', a, b", [60, 120, -0.5], 1e-12],
  ["[cgscalevector([1, 2, 5], -1, 1), cgsetdifference([3, 1, 2], [2]), cgsetintersection([1], [2])]", "", [-1, -0.5, 1, 1, 3, -1], 0],
])("%s after '%s'", (expression, statements, expected, tolerance) => {
  session.run(statements);
  assertClose(valuesOf(expression), expected, tolerance);
});

test.each([
  ["a blank", "y[3] = !values.d_nan & r = rules(3)", -16, /not finite/],
  [
    "a start outside its limits",
    "r = rules(3) & r[0].limited = 1 & r[0].limits = [5, 6]",
    0,
    /parameter 0 does not start within/,
  ],
])("with %s, mpfitfun says why it made no fit", (_, statements, status, reason) => {
  expect(warningsOf(`${statements} & p = mpfitfun('bell', x, y, err, start, parinfo=r, status=s, /quiet)`)).toMatch(
    reason,
  );
  expect(valuesOf("[s, finite(p)]")).toEqual([status, 0]);
});

test.each([
  ["p = mpfitfun('bell', x, y, err, [start, 1], /quiet)", /do not fix parameter 3/],
  ["p = mpfitfun('bell', x, y, err, start, maxiter=1, /quiet)", /did not converge/],
  ["p = svdfit([1, 1, 1], [1, 2, 3], 2)", /do not fix 1 of the 2 terms/],
])("%s warns", (statement, warning) => expect(warningsOf(statement)).toMatch(warning));

test.each([
  ["eq2hor, 1, 2, jd, a, b", /needs the site/],
  ["baryvel, 60000, 2000, a", /not between the years/],
  ["p = lumdist(1, omega_m=0.3, lambda0=0.7, k=0.5)", /contradict/],
  ["p = ladfit(x, y[1:*])", /differ in length/],
  ["p = mpfitfun('bell', x[1:*], y, err, start)", /40 values for 41 points/],
  ["p = dilate(image, square, /gray)", /gray is not supported/],
])("%s is refused", (statement, reason) => assertUserError(() => session.run(statement), reason));
