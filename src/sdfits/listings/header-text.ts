import { celestialSystemOf, fromJ2000, j2000Position } from "../../sky/coordinates";
import { formatSexagesimal } from "../../sky/sexagesimal";
import { wrap, type Direction } from "../../sky/vectors";
import type { SpectrumHeader } from "../../spectrum/header";
import { numberField, textField } from "./fixed-fields";

const RULE = "-".repeat(80);
const NOWHERE: Direction = { longitudeDeg: NaN, latitudeDeg: NaN };

const left = (text: string, width: number) => textField(text.padEnd(width), width);
const clock = (seconds: number) => textField(formatSexagesimal(seconds / 3600, { signed: true }), 11);

function frequency(hz: number, width: number, decimals: number, gap: string): string {
  const power = [3, 2, 1].find((thousands) => Math.abs(hz) >= 1000 ** thousands) ?? 0;
  return `${numberField(hz / 1000 ** power, width, decimals)}${gap}${" kMG"[power]}Hz`;
}

/** Right ascension and declination as stored, or else converted to J2000; and the Galactic position. */
function positions(header: SpectrumHeader) {
  const stored = { longitudeDeg: header.longitude_axis, latitudeDeg: header.latitude_axis };
  const j2000 = j2000Position(header);
  const isEquatorial = header.coordinate_mode === "RADEC";
  return {
    equatorial: isEquatorial ? stored : (j2000 ?? NOWHERE),
    equinox: isEquatorial ? header.equinox : 2000,
    galactic: celestialSystemOf(header) === "GALACTIC" ? stored : j2000 ? fromJ2000(j2000, "GALACTIC") : NOWHERE,
  };
}

/** The 80-column block that GBTIDL's `header` prints. */
export function formatHeader(h: SpectrumHeader): string {
  const { equatorial, equinox, galactic } = positions(h);
  const hours = wrap(equatorial.longitudeDeg, 360) / 15;
  const raDec = `${formatSexagesimal(hours)}  ${formatSexagesimal(equatorial.latitudeDeg, { signed: true, decimals: 0 })}`;
  const hourAngle = wrap(h.lst / 3600 - hours + 12, 24) - 12;
  const columns = [
    [
      `Scan:${numberField(h.scan_number, 10)}`,
      `RADec : ${textField(raDec, 22)}`,
      `Fsky: ${frequency(h.observed_frequency, 10, 6, " ")}`,
    ],
    [
      `Int :${numberField(h.integration, 10)}`,
      `Eqnx  :  ${equinox.toFixed(1)}`,
      `Frst: ${frequency(h.line_rest_frequency, 10, 6, " ")}`,
    ],
    [
      `Pol :     ${textField(h.polarization, 5)}`,
      `V     :  ${left((h.source_velocity / 1e3).toFixed(1), 9)}    ${left(h.velocity_definition, 11)}`,
      `BW  : ${frequency(h.bandwidth, 7, 3, "    ")}`,
    ],
    [
      `IF  :     ${numberField(h.if_number, 5)}`,
      `AzEl  :  ${numberField(h.azimuth, 7, 3)}      ${numberField(h.elevation, 6, 3)}`,
      `delF: ${frequency(Math.abs(h.frequency_interval), 7, 3, "    ")}`,
    ],
    [
      `Feed:     ${numberField(h.feed, 5)}`,
      `Gal   :  ${numberField(galactic.longitudeDeg, 7, 3)}     ${numberField(galactic.latitudeDeg, 7, 3)}`,
      `Exp :  ${left(h.exposure.toFixed(1), 8)}  s`,
    ],
    [
      `Proc:     ${left(h.procedure === "Nod" ? "  Nod" : h.procedure, 10)}`,
      `UT    : ${clock(h.utc)}   ${textField(h.date, 10)}`,
      `Tcal: ${numberField(h.mean_tcal, 7, 2)}    K`,
    ],
    [
      `Seqn:       ${numberField(h.procseqn, 3)}`,
      `LST/HA: ${clock(h.lst)}   ${left(hourAngle.toFixed(2), 6)}`,
      `Tsys: ${numberField(h.tsys, 7, 2)}    K`,
    ],
  ];
  const lines = columns.map(([first, second, third]) => first.padEnd(23) + second.padEnd(35) + third);
  const title = `Proj: ${left(h.projid, 14)}   Src   : ${left(h.source, 24)}    Obs : ${left(h.observer, 15)}`;
  return [RULE, title, "", ...lines, RULE].join("\n");
}
