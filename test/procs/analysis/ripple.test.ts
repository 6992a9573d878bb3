import { gaussian, samples, seededRandom, sessionWith } from "../../support/analysis";
import { assertClose } from "../../support/assertions";

describe("bsinusoid", () => {
  const wave = (amplitude, period, phase) => (i) => amplitude * Math.sin((2 * Math.PI * i) / period + phase);

  test("finds two ripples and a slope beside a line", () => {
    const { normal } = seededRandom(1);
    const [ripples, emission] = [(i) => wave(0.5, 310, 1)(i) + wave(0.2, 47, -2)(i) + i / 4000, gaussian(3, 1000, 60)];
    const { g, procs } = sessionWith(samples(2000, (i) => ripples(i) + emission(i) + 0.01 * normal()));
    procs.nregion([0, 800, 1200, 1999]);
    const { amplitude, period, phase } = procs.bsinusoid({ nwaves: 2, nfit: 1, modelbuffer: 1 });
    assertClose([...amplitude, ...phase], [0.5, 0.2, 1, -2], 0.01);
    assertClose(period, [310, 47], 0.1);
    assertClose(g.s[1].data, samples(2000, ripples), 0.004);
    assertClose(g.s[0].data, samples(2000, emission), 0.05);
  });

  test("a first guess picks the weaker ripple, and /noremove leaves the data", () => {
    const y = samples(2000, (i) => wave(0.5, 310, 1)(i) + wave(0.2, 47, -2)(i));
    const { g, procs, takeOutput } = sessionWith(y);
    assertClose(procs.bsinusoid("0.55MHz", { noremove: true }).period, [47], 0.05);
    assertClose(g.s[0].data, y, 1e-7);
    expect(takeOutput()).toMatch(/channels \(0\.4[67]\d+ MHz\)/);
  });
});
